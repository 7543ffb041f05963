"""The class list: it names the students, and adds those who handed in nothing."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from pathlib import Path

from grader.intake import Collected, IntakeError, Submission
from grader.intake.identity import find_roles
from grader.intake.names import natural
from grader.lms.people import Match, Person, match_all, resembles, student_person
from grader.lms.systems import recognise_gradebook
from grader.lms.tables import Table, read_table

_ADDRESS = re.compile(r"[^\s<>(),;]{1,100}@[^\s<>(),;]{1,100}")
_NAMING = ("canvas_id", "participant", "id", "login", "number", "email")


@dataclass(frozen=True, slots=True)
class Roster:
    path: Path
    people: dict[int, Person]
    warning: str | None


def read_roster(path: Path) -> Roster:
    """Raises IntakeError."""
    table = read_table(path)
    if known := recognise_gradebook(table):
        people = known[1].people
    elif table.top is None:
        people = _bare_list(table)
    else:
        people = _headed_list(table)
    if not people:
        raise IntakeError(
            f"{path}: no students were found in this roster. Give a gradebook export, a sheet "
            "with a column such as id, login, email or name, or a list with a student on each line."
        )
    # A student in two sections may be listed twice; two bare names may be two students.
    distinct = {(p.name, *p.ids.items()) if p.ids else row: row for row, p in people.items()}
    return Roster(path, {row: people[row] for row in distinct.values()}, table.saved.warning)


def _headed_list(table: Table) -> dict[int, Person]:
    roles = find_roles(table.titles)
    if sum(map(bool, table.titles)) == 1:
        # Under one title, an unquoted "Quill, Ada" is still one student.
        return _bare_list(table)
    people = table.people(roles)
    for row, person in people.items():
        if not person.name and " " in person.ids.get("id", ""):
            people[row] = person._replace(name=person.ids["id"])
    return people


def _bare_list(table: Table) -> dict[int, Person]:
    """Lines such as "aquill", "Quill, Ada", "Ada Quill <ada@example.edu>" and "4101,Ada Quill"."""
    people = {}
    for row in table.body():
        cells = [cell[:300] for cell in table.cells(row) if cell]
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
    students = [student_person(s.student, s.name, s.details) for s in collected.submissions]
    # A bare word in a list may as well be a name.
    rows = {n: p._replace(name=p.name or _as_name(p)) for n, p in roster.people.items()}
    matches = match_all(students, rows)
    warnings = [f"{roster.path.name}: {roster.warning}"] if roster.warning else []
    submissions = []
    for submission, match in zip(collected.submissions, matches, strict=True):
        if not match.rows:
            who = submission.student + (f" ({submission.name})" if submission.name else "")
            warnings.append(f"{who} was graded, but has no place in the roster: {match.why}.")
        elif match.by != "group":
            submission = _known(submission, roster.people[match.rows[0]])
        submissions.append(submission)
    taken = {submission.student for submission in submissions}
    usual = [
        kind for kind, _ in Counter(match.by for match in matches if match.rows).most_common(1)
    ]
    for row in _absent(matches, roster):
        person = roster.people[row]
        spellings = {**person.ids, "name": person.name}
        kinds = (*usual, *_NAMING, "name")
        choices = [spellings[kind] for kind in kinds if spellings.get(kind)]
        key = next((c for c in choices if c not in taken), f"{choices[0]} (row {row + 1})")
        taken.add(key)
        details = {"roster": "only", **person.ids}
        submissions.append(Submission(key, person.name, {}, details=details))
    submissions.sort(key=lambda submission: natural(submission.student))
    return replace(
        collected, submissions=tuple(submissions), warnings=(*collected.warnings, *warnings)
    )


def _as_name(person: Person) -> str:
    word = person.ids.get("id", "")
    return word if len(person.ids) == 1 and not re.search(r"\d", word) else ""


def _known(submission: Submission, person: Person) -> Submission:
    details = {**person.ids, **submission.details}
    if (
        details.get("lms") == "canvas"
        and person.name
        and not resembles(submission.name, person.name)
    ):
        details["group"] = submission.name
    return replace(submission, name=person.name or submission.name, details=details)


def _absent(matches: list[Match], roster: Roster) -> list[int]:
    """Two rows and two submissions of one name leave nobody missing, whichever is whose."""
    placed = {row for match in matches for row in match.rows}
    for rivals, count in Counter(match.rivals for match in matches if match.rivals).items():
        open_rows = set(rivals) - placed
        if count >= len(open_rows) and (count > 1 or len(rivals) > 1):
            placed |= open_rows
    return [row for row, person in roster.people.items() if person.real and row not in placed]
