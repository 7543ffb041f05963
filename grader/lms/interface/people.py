"""A student as a download, a roster or a gradebook names them."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import NamedTuple

_AND = re.compile("^(?:and|und|with|et|en|y|e|n)")


class Person(NamedTuple):
    """A name, and the ids that go with it."""

    name: str
    ids: Mapping[str, str]  # by kind; "id" is an id of no known kind
    group: str = ""
    group_in_download: str = ""  # the same name, as the download spells it
    lms: str = ""  # whose download gave the name and ids
    real: bool = True  # an LMS's test student may hand in work, but is never missed
    has_work: bool = False  # whether their row shows work
    beside: tuple[str, ...] = ()  # words beside the name in a download: a group's name, or an id


def name_words(name: str) -> list[str]:
    """Split a name into words, without case, accents and apostrophes."""
    bare = re.sub("['’\u0300-\u036f]", "", unicodedata.normalize("NFKD", name[:200]))
    return re.findall(r"[^\W_]+", bare.casefold())


def name_spellings(name: str) -> list[str]:
    """Run a name together in every rotation, so that "Quill, Ada Mae" is "Ada Mae Quill"."""
    words = name_words(name)
    return ["".join(words[cut:] + words[:cut]) for cut in range(len(words))]


def is_own_id(word: str, person: Person) -> bool:
    """Whether a word is one of a person's ids."""
    return word.casefold() in (value.casefold() for value in person.ids.values())


def is_group_name(name: str, member: str, others: Iterable[Person]) -> bool:
    """Whether work under this name, which has this member's id, looks like a whole group's.

    `others` have no work of their own, and a group may be named after some of them too.
    """
    ours, theirs = "".join(name_words(name)), "".join(name_words(member))
    if ours in name_spellings(member):
        return False
    says_so = any(word in ours and word not in theirs for word in ("team", "group"))
    if says_so or not resembles(name, member):
        return True
    rest = _rest_of(ours, name_words(member))
    return any(_names(part, word) for p in others for word in name_words(p.name) for part in rest)


def _rest_of(name: str, own: list[str]) -> set[str]:
    """Give the parts of a name that are not its owner's, with and without a leading "and"."""
    for word in sorted(own, key=len, reverse=True):
        name = name.replace(word, " ", 1) if len(word) > 1 else name
    parts = {
        part
        for part in re.findall(r"[^\d ]+", name)
        if not any(word != part and word.startswith(part) for word in own)  # Ben, for Benjamin
    }
    return parts | {_AND.sub("", part) for part in parts} | {p.removesuffix("and") for p in parts}


def _names(part: str, word: str) -> bool:
    """Whether a part of a run-together name is this word, holds it at one end, or shortens it."""
    if min(len(part), len(word)) < 3:
        return len(word) == 2 and part == word
    return part.startswith(word) or part.endswith(word) or word.startswith(part)


def resembles(one: str, other: str) -> bool:
    """Whether two names share a word, even where one is run together as in quillada."""
    ours, theirs = name_words(one), name_words(other)
    return "".join(ours) in name_spellings(other) or any(
        word in second or (len(word) > 2 and len(second) == 1 and word in second[0])
        for first, second in ((ours, theirs), (theirs, ours))
        for word in first
    )
