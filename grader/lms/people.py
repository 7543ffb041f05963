"""Finds each student's row in a roster or gradebook, or says why none is certain."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

# An LMS's own numbers mean nothing elsewhere: Moodle's participant 731 is not ID number 731.
OWN_KINDS = ("canvas_id", "participant", "brightspace_id")
_SHARED_KINDS = ("login", "number", "email")
KINDS = (*OWN_KINDS, "id", *_SHARED_KINDS)
_ANOTHER_ID = "the row with that name has another id"


class Person(NamedTuple):
    name: str
    ids: Mapping[str, str]  # by kind; "id" is an id of no known kind
    group: str = ""
    lms: str = ""  # whose download gave the name and ids
    real: bool = True  # an LMS's test student may hand in work, but is never missed


class Match(NamedTuple):
    """`rows` has several for a group. If it has none, `rivals` are the rows that came close."""

    rows: tuple[int, ...] = ()
    by: str = ""  # the kind of id in the row, "name" or "group"
    rivals: tuple[int, ...] = ()
    why: str = ""


def student_person(student: str, name: str, details: Mapping[str, str]) -> Person:
    ids = {kind: details[kind] for kind in KINDS if details.get(kind)}
    if "lms" in details or "roster" in details:
        return Person(name, ids, lms=details.get("lms", ""))
    # A folder's name may be an id of any kind, or the student's name.
    return Person(name or student, {"id": student} | ids)


def _words(name: str) -> list[str]:
    bare = re.sub("['’\u0300-\u036f]", "", unicodedata.normalize("NFKD", name[:200]))
    return re.findall(r"[^\W_]+", bare.casefold())


def _spellings(name: str) -> list[str]:
    """Run together in every rotation, so "Quill, Ada Mae" and "Ada Mae Quill" are one name."""
    words = _words(name)
    return ["".join(words[cut:] + words[:cut]) for cut in range(len(words))]


def resembles(one: str, other: str) -> bool:
    """Whether two names share a word, even where one is run together as in quillada."""
    ours, theirs = _words(one), _words(other)
    return "".join(ours) in _spellings(other) or any(
        word in second or (len(word) > 2 and len(second) == 1 and word in second[0])
        for first, second in ((ours, theirs), (theirs, ours))
        for word in first
    )


def match_all(people: list[Person], rows: Mapping[int, Person]) -> list[Match]:
    index = _Index(rows, people)
    matches = [index.match(person) for person in people]
    # Ids that place some of the class tell a namesake from the student that a row is for.
    proven = {match.by for match in matches}
    matches = [
        Match(rivals=match.rows, why=_ANOTHER_ID)
        if match.by == "name" and _differs(person, rows[match.rows[0]], proven)
        else match
        for person, match in zip(people, matches, strict=True)
    ]
    claims = Counter(row for match in matches for row in match.rows)
    return [
        Match(rivals=match.rows, why="another submission fits the same row")
        if any(claims[row] > 1 for row in match.rows)
        else match
        for match in matches
    ]


class _Index:
    def __init__(self, rows: Mapping[int, Person], people: list[Person]) -> None:
        self.rows = rows
        self.found: dict[tuple[str, str], set[int]] = defaultdict(set)
        for number, row in rows.items():
            for key in _keys(row):
                self.found[key].add(number)
        domains = Counter(
            p.ids["email"].casefold().partition("@")[2] for p in people if "email" in p.ids
        )
        self.home = {domain for domain, count in domains.items() if 2 * count > domains.total() > 1}

    def match(self, person: Person) -> Match:
        if person.lms == "moodle" and (
            members := self.found.get(("group", person.name.casefold()))
        ):
            return Match(tuple(sorted(members)), "group")
        for keys in self.tiers(person):
            hits = {row: key[0] for key in keys for row in self.found.get(key, ())}
            if len(hits) > 1:
                return Match(rivals=tuple(sorted(hits)), why=f"{len(hits)} rows have that id")
            for row, kind in hits.items():
                if _coincides(person, self.rows[row], kind, keys):
                    why = f'the row with that id is for "{self.rows[row].name}"'
                    named = self.by_name(person)
                    return named if named.rows else Match(rivals=(row, *named.rivals), why=why)
                return Match((row,), kind.removesuffix("~"))
        return self.by_name(person)

    def by_name(self, person: Person) -> Match:
        rows = tuple(sorted(self.found.get(("name", "".join(_words(person.name))), ())))
        if len(rows) > 1:
            return Match(rivals=rows, why=f"{len(rows)} rows have that name")
        sure = (*OWN_KINDS, "login") if person.lms == "blackboard" else OWN_KINDS
        for row in rows:
            theirs = self.rows[row].ids
            if any(person.ids[k] != theirs[k] for k in sure if k in person.ids and k in theirs):
                return Match(rivals=rows, why=_ANOTHER_ID)
            return Match(rows, "name")
        return Match(why="no row has that id or name")

    def tiers(self, person: Person) -> Iterator[list[tuple[str, str]]]:
        """Ids of the same kind, then of kinds that institutions mix, then loosely spelled."""
        ids = {kind: value.casefold() for kind, value in person.ids.items()}
        yield from ([(kind, ids[kind])] for kind in KINDS if kind in ids and kind != "id")
        mixed = [(other, value) for kind, value in ids.items() for other in _comparable(kind)]
        yield mixed
        local, _, domain = ids.get("email", "").partition("@")
        loose = [(f"{kind}~", value.lstrip("0")) for kind, value in mixed]
        yield loose + [("login", local)] * (domain in self.home)


def _comparable(kind: str) -> Iterable[str]:
    return KINDS if kind == "id" else ("id",) if kind in OWN_KINDS else ("id", *_SHARED_KINDS)


def _keys(row: Person) -> Iterator[tuple[str, str]]:
    for kind, value in row.ids.items():
        value = value.casefold()
        yield kind, value
        # A spreadsheet drops leading zeros, and a login is often the start of the address.
        if value.isdigit():
            yield f"{kind}~", value.lstrip("0")
        elif "@" in value:
            yield f"{kind}~", value.partition("@")[0]
    yield from (("name", spelling) for spelling in _spellings(row.name))
    if row.group:
        yield "group", row.group.casefold()


def _differs(person: Person, row: Person, kinds: set[str]) -> bool:
    """Whether both have an id of one of these kinds, though no id led the person to the row."""
    unknown = person.ids.get("id", "")
    for kind in kinds & row.ids.keys():
        theirs = row.ids[kind].casefold()
        if kind != "id" and kind in person.ids:
            # An address at another domain may be the same student's private one.
            if person.ids[kind].casefold().partition("@")[2] == theirs.partition("@")[2]:
                return True
        elif unknown.isdigit() and theirs.isdigit():
            return True
    return False


def _coincides(person: Person, row: Person, kind: str, keys: list[tuple[str, str]]) -> bool:
    """Whether equal ids may be chance: small numbers recur, and Moodle numbers its groups too."""
    if person.ids.get(kind) and kind not in ("participant", "id"):
        return False
    chancy = kind.endswith("~") or any(value.isdigit() for other, value in keys if other == kind)
    named = person.name and row.name and person.name != person.ids.get("id")
    return bool(chancy and named and not resembles(person.name, row.name))
