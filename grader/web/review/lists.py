"""The lists at the page's side: the queue, the students and the answer groups."""

from typing import Any

from grader.gradebook import Gradebook, Result
from grader.gradebook.groups import groups_of
from grader.gradebook.queue import Piece, needs_a_look, pieces
from grader.gradebook.records import digest
from grader.marking import Status
from grader.notation import shorten
from grader.problems import Problem
from grader.prompts import plain_prompt
from grader.web.review.decisions import Decisions, Snapshot

Json = dict[str, Any]

_LONGEST_TOPIC = 140


def class_lists(decisions: Decisions, now: Snapshot) -> Json:
    """Describe the whole class in brief."""
    book, found = now.book, decisions.found
    totals = book.totals()
    results = {(r.student, r.problem): r for r in book.results}
    unplaced = {(item.student, item.file) for item in book.unmatched}
    # Numbered so that the order says nothing of the names.
    numbers = {key: number for number, key in enumerate(sorted(book.students, key=digest), 1)}

    def piece_view(piece: Piece) -> Json:
        own = [results[piece.student, problem] for problem in piece.problems]
        is_left = any(map(needs_a_look, own)) if own else (piece.student, *piece.files) in unplaced
        is_excused = piece.student in book.students and book.students[piece.student].excused
        why = _why(found[piece.student, own[0].problem], own[0]) if own else "unplaced file"
        return piece._asdict() | {"why": why, "done": is_excused or not is_left}

    return {
        "title": book.problem_set.title,
        "points": book.problem_set.points,
        "problems": [{"id": p.id, "topic": _topic(p)} for p in book.problem_set],
        "students": [
            {
                "key": key,
                "name": student.name,
                "number": numbers[key],
                "total": totals[key],
                "excused": student.excused,
                "late": student.late,
                "awaited": student.details["hand_in"] if student.is_awaited else None,
            }
            for key, student in book.students.items()
        ],
        "queue": [piece_view(piece) for piece in pieces(decisions.graded, book)],
        "groups": _groups(book),
        "warnings": book.warnings,
    }


def _why(found: Result, result: Result) -> str:
    """Say in a word or two what put an answer in the queue."""
    if result.stale:
        return "changed"
    if found.unread:
        return "file"
    if found.only_hand_waits:
        return "by hand" if found.is_manual else "explanation"
    if found.verdict.status is Status.INVALID and not found.verdict.mended:
        return "unreadable"
    return "undecided" if found.is_open else "flagged" if found.flags else "mended"


def _topic(problem: Problem) -> str:
    prompt = plain_prompt(problem.prompt, problem.alphabet) or problem.statement.instruction
    return shorten(" ".join((prompt or "").split()), _LONGEST_TOPIC)


def _groups(book: Gradebook) -> list[Json]:
    decided = {entry.group for entry in book.overrides}
    return [
        {
            "group": group.id,
            "problem": key,
            "size": len(group.results),
            "sample": _sample(group.results[0]),
            "done": group.id in decided,
        }
        for key, groups in groups_of(book.results).items()
        for group in groups
    ]


def _sample(result: Result) -> str:
    """Give a few words by which to know a group."""
    if result.verdict.described:
        return result.verdict.described.removeprefix("the words that ")
    text = result.answer.strip()
    return "" if "\n" in text else shorten(text)
