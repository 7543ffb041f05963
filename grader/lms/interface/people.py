"""A student as a download, a roster or a gradebook names them."""

import re
import unicodedata
from collections.abc import Mapping
from typing import NamedTuple


class Person(NamedTuple):
    """A name, and the ids that go with it."""

    name: str
    ids: Mapping[str, str]  # by kind; "id" is an id of no known kind
    group: str = ""
    group_in_download: str = ""  # the same name, as the download spells it
    lms: str = ""  # whose download gave the name and ids
    real: bool = True  # an LMS's test student may hand in work, but is never missed


def name_words(name: str) -> list[str]:
    """Split a name into words, without case, accents and apostrophes."""
    bare = re.sub("['’\u0300-\u036f]", "", unicodedata.normalize("NFKD", name[:200]))
    return re.findall(r"[^\W_]+", bare.casefold())


def name_spellings(name: str) -> list[str]:
    """Run a name together in every rotation, so that "Quill, Ada Mae" is "Ada Mae Quill"."""
    words = name_words(name)
    return ["".join(words[cut:] + words[:cut]) for cut in range(len(words))]


def is_group_name(name: str, member: str) -> bool:
    """Whether work under this name, which has this member's id, looks like a whole group's."""
    ours, theirs = "".join(name_words(name)), "".join(name_words(member))
    says_so = any(word in ours and word not in theirs for word in ("team", "group"))
    return not resembles(name, member) or (says_so and ours not in name_spellings(member))


def resembles(one: str, other: str) -> bool:
    """Whether two names share a word, even where one is run together as in quillada."""
    ours, theirs = name_words(one), name_words(other)
    return "".join(ours) in name_spellings(other) or any(
        word in second or (len(word) > 2 and len(second) == 1 and word in second[0])
        for first, second in ((ours, theirs), (theirs, ours))
        for word in first
    )
