"""The class list: it names the students, and adds those who handed in nothing."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from grader.intake import Collected, IntakeError, Submission, Unmatched
from grader.intake.names import natural_order
from grader.lms.interface import (
    TYPED_PROBLEMS,
    ClassSheet,
    HandIn,
    Person,
    group_hand_in,
    is_group_name,
    is_own_id,
)
from grader.lms.roster.headers import list_roles
from grader.lms.roster.ids import KINDS
from grader.lms.roster.matching import RowMatch, match_all, student_person
from grader.lms.roster.sheet_file import read_class_sheet, recognise_gradebook
from grader.lms.roster.signs import Indexes, listed_hand_ins
from grader.lms.systems import source_system

_ADDRESS = re.compile(r"[^\s<>(),;]{1,100}@[^\s<>(),;]{1,100}")
_MOST_NAMED = 10


@dataclass(frozen=True, slots=True)
class Roster:
    """The people in a class list, by row. `warning` says if its encoding was guessed."""

    path: Path
    people: dict[int, Person]
    warning: str | None
    hand_ins: dict[int, HandIn]


def read_roster(path: Path) -> Roster:
    """Read a gradebook export, a sheet or a plain list as a roster. Raises IntakeError."""
    sheet = read_class_sheet(path)
    if known := recognise_gradebook(sheet):
        people = known[1].people
    elif sheet.top is None:
        people = _bare_list(sheet)
    else:
        people = _headed_list(sheet)
    if not people:
        raise IntakeError(
            f"{path}: no students were found in this roster. Give a gradebook export, a sheet "
            "with a column such as id, login, email or name, or a list with a student on each line."
        )
    # A student in two sections may be listed twice; two bare names may be two students.
    distinct = {(p.name, *p.ids.items()) if p.ids else row: row for row, p in people.items()}
    people = {row: people[row] for row in distinct.values()}
    hand_ins = (known[1].hand_ins if known else {}) or listed_hand_ins(sheet)
    return Roster(path, people, sheet.saved.warning, hand_ins)


def _headed_list(sheet: ClassSheet) -> dict[int, Person]:
    roles = list_roles(sheet.titles)
    if sum(map(bool, sheet.titles)) == 1:
        # Under one title, an unquoted "Quill, Ada" is still one student.
        return _bare_list(sheet)
    people = sheet.people(roles)
    for row, person in people.items():
        if not person.name and " " in person.ids.get("id", ""):
            people[row] = person._replace(name=person.ids["id"])
    return people


def _bare_list(sheet: ClassSheet) -> dict[int, Person]:
    """Read a list with a student on each line.

    A line is like "aquill", "Quill, Ada", "Ada Quill <ada@example.edu>" or "4101,Ada Quill".
    """
    people = {}
    for row in sheet.body():
        cells = [cell[:300] for cell in sheet.cells(row) if cell]
        if not cells or cells[0].startswith("# "):
            continue
        ids = {"email": found[0]} if (found := _ADDRESS.search(" ".join(cells))) else {}
        cells = [rest for cell in cells if (rest := _ADDRESS.sub("", cell).strip(" <>()"))]
        words = [cell for cell in cells if " " not in cell]
        odd = [word for word in words if not word[0].isupper() or re.search(r"\d", word)]
        if odd or (len(cells) == 1 and words):
            ids["id"] = (odd or words)[0]
        name = ", ".join(cell for cell in cells if cell != ids.get("id"))
        if ids or name:
            people[row] = Person(name, ids)
    return people


def apply_roster(collected: Collected, roster: Roster) -> Collected:
    """Name the students as the roster does, and add an empty submission for each of the rest."""
    students = [student_person(s.student, s.name, s.details) for s in collected.submissions]
    # A bare word in a list may as well be a name.
    rows = {n: p._replace(name=p.name or _as_name(p)) for n, p in roster.people.items()}
    matches = match_all(students, rows)
    warnings = [f"{roster.path.name}: {roster.warning}"] if roster.warning else []
    absent = _absent(matches, roster)
    others = [roster.people[row] for row in absent]
    submissions = []
    for submission, match in zip(collected.submissions, matches, strict=True):
        if not match.rows:
            who = submission.student + (f" ({submission.name})" if submission.name else "")
            warnings.append(f"{who} was graded, but has no place in the roster: {match.why}.")
        elif match.by == "group":
            submission = replace(submission, name=roster.people[match.rows[0]].group)
        else:
            submission = _with_roster_details(submission, roster.people[match.rows[0]], others)
        hand_ins = [roster.hand_ins[row] for row in match.rows if row in roster.hand_ins]
        submissions.append(_with_hand_in(submission, group_hand_in(hand_ins)))
    taken = {submission.student for submission in submissions}
    usual = [
        kind for kind, _ in Counter(match.by for match in matches if match.rows).most_common(1)
    ]
    typed = frozenset(
        problem for s in submissions for problem in s.details.get(TYPED_PROBLEMS, "").split()
    )
    awaited, unread, indexes = [], [], Indexes(collected)
    for row in absent:
        person = roster.people[row]
        spellings = {**person.ids, "name": person.name}
        kinds = (*usual, *KINDS, "name")
        choices = [spellings[kind] for kind in kinds if spellings.get(kind)]
        key = next((c for c in choices if c not in taken), f"{choices[0]} (row {row + 1})")
        taken.add(key)
        hand_in = roster.hand_ins.get(row, HandIn())
        details = {"roster": "only", **person.ids, **hand_in.details}
        submissions.append(Submission(key, person.name, {}, hand_in.late, typed, details))
        if index := indexes.naming(person.name):
            reason = f"It names {person.name}, who has no files. They may have typed an answer."
            unread.append(Unmatched(key, index, reason))
            warnings.append(f"{index}: {reason} An export gives them no 0.")
        if hand_in.sign:
            awaited.append(person.name or key)
    if awaited:
        names = "; ".join(awaited[:_MOST_NAMED]) + ("; …" if awaited[_MOST_NAMED:] else "")
        warnings.append(
            f"{roster.path.name} shows work or an extension for {len(awaited):,} of the students "
            f"with nothing in the download: {names}. An export gives them no 0."
        )
    submissions.sort(key=lambda submission: natural_order(submission.student))
    return replace(
        collected,
        submissions=tuple(submissions),
        unmatched=(*collected.unmatched, *unread),
        warnings=(*collected.warnings, *warnings),
    )


def _as_name(person: Person) -> str:
    word = person.ids.get("id", "")
    return word if len(person.ids) == 1 and not re.search(r"\d", word) else ""


def _with_roster_details(
    submission: Submission, person: Person, others: list[Person]
) -> Submission:
    """Add a row's name and ids to a submission, and note if its own name is a group's."""
    details = {**person.ids, **submission.details}
    if "group" in details and all(is_own_id(w, person) for w in details["group"].split(" - ")):
        del details["group"]
    if (
        source_system(details.get("lms")).hides_groups
        and person.name
        and is_group_name(submission.name, person.name, others)
    ):
        details.setdefault("group", submission.name)
    return replace(submission, name=person.name or submission.name, details=details)


def _with_hand_in(submission: Submission, hand_in: HandIn) -> Submission:
    """Add what the roster says of the handing in, and flag the answers of a draft."""
    answers = submission.answers
    if hand_in.unfinished:
        flag = f'This may be a draft: the roster says "{hand_in.status}".'
        answers = {key: a._replace(flags=(*a.flags, flag)) for key, a in answers.items()}
    details = {**hand_in.details, **submission.details}
    late = submission.late or hand_in.late
    return replace(submission, answers=answers, late=late, details=details)


def _absent(matches: list[RowMatch], roster: Roster) -> list[int]:
    """List the rows that no submission fits.

    Two rows and two submissions of one name leave nobody missing, whichever is whose.
    """
    placed = {row for match in matches for row in match.rows}
    for rivals, count in Counter(match.rivals for match in matches if match.rivals).items():
        open_rows = set(rivals) - placed
        if count >= len(open_rows) and (count > 1 or len(rivals) > 1):
            placed |= open_rows
    return [row for row, person in roster.people.items() if person.real and row not in placed]
