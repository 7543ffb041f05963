"""What the page shows of the piece in hand: a row for each answer, with its work and its entry."""

from collections import Counter
from contextlib import suppress

from grader.automata import Budget, BudgetError, Machine
from grader.gradebook import Result, standing
from grader.gradebook.entries import Override
from grader.gradebook.groups import Group
from grader.gradebook.override_text import Values
from grader.gradebook.queue import Piece, needs_a_look
from grader.notation import NotationError, SizeError
from grader.problems import Problem, read_answer
from grader.problems.explanations import own_text
from grader.report.pages import result_templates
from grader.report.templating import is_legible
from grader.web.review.decisions import Decisions, Snapshot
from grader.web.review.lists import Json


class Views:
    """Describes pieces, groups and problems. An unknown one raises KeyError."""

    def __init__(self, decisions: Decisions) -> None:
        self._decisions, self._problems = decisions, decisions.graded.problem_set
        self._templates = result_templates(self._problems)
        self._found = decisions.found

    def piece(self, now: Snapshot, piece: Piece) -> Json:
        """Describe some of a student's answers, and those that their files were assigned to."""
        book, key = now.book, piece.student
        own = {r.problem: r for r in book.results if r.student == key}
        results = [own[problem] for problem in piece.problems]
        for result in own.values() if key else book.results:
            is_assigned = result.found and result.override and result.override.file in piece.files
            if is_assigned and result.problem not in piece.problems:
                results.append(result)
        labels = [*piece.files, *(file for result in results for file in result.files)]
        labels += book.originals.of(key) if key else ()
        return {
            "student": self._student(now, key) if key else None,
            "files": [self._file(now, key, label) for label in dict.fromkeys(labels)],
            "rows": [self._row(now, result) for result in results],
            "items": self._items(now, {result.problem for result in results}),
        }

    def group(self, now: Snapshot, key: str) -> Json:
        """Describe a group by its commonest answer."""
        members = tuple(result for result in now.book.results if result.group == key)
        if not members:
            raise KeyError(key)
        typical = Group(key, members).typical
        row = self._row(now, typical) | self._entry(now, "override", {"group": key})
        row["members"] = [{"student": r.student, "score": r.counted} for r in members]
        return {"rows": [row], "files": [], "items": self._items(now, {typical.problem})}

    def problem(self, now: Snapshot, key: str) -> Json:
        """Describe what is decided for everyone on one problem."""
        problem = self._problems[key]
        row = {"problem": problem.id, "points": problem.points}
        row |= self._entry(now, "override", {"problem": problem.id})
        return {"rows": [row], "files": [], "items": self._items(now, {problem.id})}

    def question(self, key: str) -> Json:
        """Give a problem as it was asked, and an answer that earns full marks."""
        problem, solution = self._problems[key], ""
        with suppress(BudgetError, SizeError):
            solution = problem.solve().answer
        asked = self._templates.get_template("asked.html").render(problem=problem, solutions={})
        return {"html": asked, "solution": solution}

    def trial(self, student: str, key: str, text: str) -> Json:
        """Grade a text as a transcription would be, and save nothing."""
        entry = Override(place="", answer=text)
        result = self._decisions.mender.mend(self._found[student, key], entry)
        assert result
        return self._verdict(result)

    def _entry(self, now: Snapshot, table: str, whom: Values) -> Json:
        return {"table": table, "whom": whom, "values": self._decisions.values(now, table, whom)}

    def _student(self, now: Snapshot, key: str) -> Json:
        found = [self._found[key, problem.id] for problem in self._problems]
        return self._entry(now, "override", {"student": key}) | {
            "fingerprint": now.book.originals.fingerprint(found),
            "came_late": self._decisions.graded.students[key].late,
            "given_total": now.book.students[key].given_total,
            "late": self._entry(now, "late", {}),
            "penalty": now.overrides.penalty,
        }

    def _file(self, now: Snapshot, student: str, label: str) -> Json:
        unmatched = self._decisions.graded.unmatched
        reasons = [u.reason for u in unmatched if (u.student, u.file) == (student, label)]
        whom = {"student": student, "file": label} if student else {"file": label}
        return self._entry(now, "unplaced", whom) | {
            "label": label,
            "reasons": reasons,
            "is_there": now.book.originals.owner(student, label) is not None,
        }

    def _row(self, now: Snapshot, result: Result) -> Json:
        problem, found = self._problems[result.problem], self._found[result.student, result.problem]
        whom, override = {"student": result.student, "problem": result.problem}, result.override
        legible = is_legible(result.answer)
        return {
            **self._entry(now, "override", whom),
            **self._verdict(result),
            "problem": problem.id,
            "student": result.student,
            "fingerprint": now.book.originals.fingerprint([found]),
            "text": own_text(result.answer, problem.prompt, problem.alphabet) if legible else "",
            "is_answered": result.origin is not None,
            "files": result.files,
            "look_in": result.beside or (result.files if found.unread or result.found else ()),
            "group": result.group,
            "item_ids": [item.id for item in override.items] if override else [],
            "for_everyone": bool(override and override.is_for_everyone and result.rescored),
            "done": not needs_a_look(result),
            "stale": bool(result.stale),
            "file_is_gone": bool(result.stale and not result.to_confirm),
            "excused": result.excused,
            "covered": result.covered,
        }

    def _verdict(self, result: Result) -> Json:
        """Describe how an answer was read and what it earns."""
        problem, verdict = self._problems[result.problem], result.verdict
        shown = self._templates.get_template("reviewed.html")
        return {
            "html": shown.render(problem=problem, result=result, machine=_machine(problem, result)),
            "standing": standing(result)._asdict(),
            "flags": verdict.flags,
            "points": verdict.points,
            "hand_points": verdict.hand.points if verdict.hand else 0,
            "is_manual": result.is_manual,
            "score": result.counted,
            "graders_score": None if result.unjudged else verdict.score,
            "automatic": None if result.automatic_is_open else result.automatic_score,
            "hand": result.hand_score,
            "is_open": result.is_open,
        }

    def _items(self, now: Snapshot, problems: set[str]) -> Json:
        """List each problem's items as the number keys count them, and give an id for a new one."""
        uses: Counter[object] = Counter()
        for result in now.book.results:
            if override := result.override:
                uses.update([item.id for item in override.items])
                uses.update([(result.problem, number) for number in override.rubric or ()])
        lists: dict[str, list[Json]] = {key: [] for key in problems}
        for key, items in lists.items():
            for number, part in enumerate(now.overrides.rubrics[key], 1):
                entry = self._entry(now, "item", {"problem": key, "rubric": number})
                items.append(entry | part._asdict() | {"uses": uses[key, number]})
            for item in now.overrides.items:
                if item.problem in (None, key):
                    whom = {"id": item.id} | ({"problem": key} if item.problem else {})
                    entry = self._entry(now, "item", whom)
                    items.append(entry | item._asdict() | {"uses": uses[item.id]})
        return {"of": lists, "new_id": max((i.id for i in now.overrides.items), default=0) + 1}


def _machine(problem: Problem, result: Result) -> Machine | None:
    """Give the machine that was read. A verdict keeps none for a right answer."""
    if result.verdict.machine or not result.written or result.is_manual:
        return result.verdict.machine
    with suppress(NotationError, BudgetError):
        parsed = read_answer(problem, result.written, Budget(problem.policy.budget))
        if parsed and isinstance(parsed.description, Machine):
            return parsed.description
    return None
