"""Finds each student's row in a roster or gradebook, or says why none is certain."""

import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from grader.lms.interface import Person, name_spellings, name_words, resembles
from grader.lms.roster.ids import KINDS, OWN_KINDS, RECURRING_KINDS, SHARED_KINDS
from grader.lms.systems import source_system

_ANOTHER_ID = "the row with that name has another id"


class RowMatch(NamedTuple):
    """The row that is a student's, or why there is none.

    `rows` has several for a group. If it has none, `rivals` are the rows that came close.
    """

    rows: tuple[int, ...] = ()
    by: str = ""  # the kind of id in the row, "name" or "group"
    rivals: tuple[int, ...] = ()
    why: str = ""
    tied: bool = False  # whether the rivals fit, and only the choice among them is open


def student_person(student: str, name: str, details: Mapping[str, str]) -> Person:
    """Make the person to look for from a submission's id, name and details."""
    ids = {kind: details[kind] for kind in KINDS if details.get(kind)}
    if "lms" in details or "roster" in details:
        whole = details.get("whole_name", "")
        beside = tuple(details["group"].split(" - ")) if "group" in details else ()
        return Person(name, ids, group_in_download=whole, lms=details.get("lms", ""), beside=beside)
    # A folder's name may be an id of any kind, or the student's name.
    return Person(name or student, {"id": student} | ids)


def match_all(people: list[Person], rows: Mapping[int, Person]) -> list[RowMatch]:
    """Find each person's row. A row that two of them fit goes to neither."""
    index = _RowIndex(rows, people)
    matches = [index.match(person) for person in people]
    # Ids that place some of the class tell a namesake from the student that a row is for.
    proven = {match.by for match in matches}
    matches = [
        RowMatch(rivals=match.rows, why=_ANOTHER_ID)
        if match.by == "name" and _ids_differ(person, rows[match.rows[0]], proven)
        else match
        for person, match in zip(people, matches, strict=True)
    ]
    claims = Counter(row for match in matches for row in match.rows)
    return [
        RowMatch(rivals=match.rows, why="another submission fits the same row", tied=True)
        if any(claims[row] > 1 for row in match.rows)
        else match
        for match in matches
    ]


class _RowIndex:
    """The rows by every id, name and group that may lead to them."""

    def __init__(self, rows: Mapping[int, Person], people: list[Person]) -> None:
        self.rows = rows
        self.found: dict[tuple[str, str], set[int]] = defaultdict(set)
        for number, row in rows.items():
            for key in _keys(row):
                self.found[key].add(number)
        domains = Counter(
            p.ids["email"].casefold().partition("@")[2] for p in people if "email" in p.ids
        )
        self.class_domains = {
            domain for domain, count in domains.items() if 2 * count > domains.total() > 1
        }

    def match(self, person: Person) -> RowMatch:
        group = _group_key(person.group_in_download or person.name)
        members = tuple(sorted(self.found.get(("group", group), ())))
        if members and source_system(person.lms).lists_groups:
            return self.by_group(members)
        for keys in self.tiers(person):
            hits = {row: key[0] for key in keys for row in self.found.get(key, ())}
            if len(hits) > 1:
                return RowMatch(rivals=tuple(sorted(hits)), why=f"{len(hits)} rows have that id")
            for row, kind in hits.items():
                if _may_be_chance(person, self.rows[row], kind, keys):
                    why = f'the row with that id is for "{self.rows[row].name}"'
                    named = self.by_name(person)
                    return named if named.rows else RowMatch(rivals=(row, *named.rivals), why=why)
                return RowMatch((row,), kind.removesuffix("~"))
        return self.by_id_beside(person) or self.by_name(person)

    def by_group(self, members: tuple[int, ...]) -> RowMatch:
        """Of groups that the download spells alike, take the only one that has handed in."""
        groups = {self.rows[row].group for row in members}
        likely = {self.rows[row].group for row in members if self.rows[row].has_work} or groups
        if len(likely) > 1:
            return RowMatch(
                rivals=members, why=f"it may be {' or '.join(sorted(likely))}", tied=True
            )
        return RowMatch(tuple(row for row in members if self.rows[row].group in likely), "group")

    def by_id_beside(self, person: Person) -> RowMatch | None:
        """Find the row with a like name whose id stands where a group's name might."""
        hits = {
            row: kind
            for word in person.beside
            for kind in SHARED_KINDS
            for row in self.found.get((kind, word.casefold()), ())
            if resembles(person.name, self.rows[row].name)
        }
        return RowMatch(tuple(hits), min(hits.values())) if len(hits) == 1 else None

    def by_name(self, person: Person) -> RowMatch:
        rows = tuple(sorted(self.found.get(("name", "".join(name_words(person.name))), ())))
        if len(rows) > 1:
            return RowMatch(rivals=rows, why=f"{len(rows)} rows have that name", tied=True)
        given = source_system(person.lms).id_kind
        sure = (*OWN_KINDS, given) if given else OWN_KINDS
        for row in rows:
            theirs = self.rows[row].ids
            if any(person.ids[k] != theirs[k] for k in sure if k in person.ids and k in theirs):
                return RowMatch(rivals=rows, why=_ANOTHER_ID)
            return RowMatch(rows, "name")
        return RowMatch(why="no row has that id or name")

    def tiers(self, person: Person) -> Iterator[list[tuple[str, str]]]:
        """Yield the keys to try: ids of one kind, of kinds that get mixed, then loosely spelled."""
        ids = {kind: value.casefold() for kind, value in person.ids.items()}
        yield from ([(kind, ids[kind])] for kind in KINDS if kind in ids and kind != "id")
        mixed = [(other, value) for kind, value in ids.items() for other in _comparable(kind)]
        yield mixed
        local, _, domain = ids.get("email", "").partition("@")
        loose = [(f"{kind}~", value.lstrip("0")) for kind, value in mixed]
        if domain in self.class_domains:
            loose.append(("login", local))
        yield loose


def _comparable(kind: str) -> Iterable[str]:
    """List the kinds of id that one of this kind may turn out to be."""
    if kind == "id":
        return KINDS
    return ("id",) if kind in OWN_KINDS else ("id", *SHARED_KINDS)


def _keys(row: Person) -> Iterator[tuple[str, str]]:
    """Yield each (kind, value) that leads to a row. A kind with a ~ is loosely spelled."""
    for kind, value in row.ids.items():
        value = value.casefold()
        yield kind, value
        # A spreadsheet drops leading zeros, and a login is often the start of the address.
        if value.isdigit():
            yield f"{kind}~", value.lstrip("0")
        elif "@" in value:
            yield f"{kind}~", value.partition("@")[0]
    yield from (("name", spelling) for spelling in name_spellings(row.name))
    for group in filter(None, map(_group_key, (row.group, row.group_in_download))):
        yield "group", group


def _group_key(name: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", name).casefold().split())


def _ids_differ(person: Person, row: Person, kinds: set[str]) -> bool:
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


def _may_be_chance(person: Person, row: Person, kind: str, keys: list[tuple[str, str]]) -> bool:
    """Whether equal ids may be chance: they are numbers that recur, and the names are unlike."""
    if person.ids.get(kind) and kind not in (*RECURRING_KINDS, "id"):
        return False
    chancy = kind.endswith("~") or any(value.isdigit() for other, value in keys if other == kind)
    named = person.name and row.name and person.name != person.ids.get("id")
    return bool(chancy and named and not resembles(person.name, row.name))
