"""Marks the submission under Gradescope's root, and writes its results.json.

Students see only what `feedback` holds, which obeys the set's hints. Flags go to standard output,
which only staff see.
"""

import json
import sys
import traceback
from pathlib import Path
from typing import Any

from grader.gradebook import Gradebook, Result, grade_all, outcome, standing
from grader.intake import collect_student
from grader.marking import Status
from grader.marking.verdict import show_points
from grader.problems import load_problem_set

_WAITING = (
    "This answer has not been graded, and its 0 is not final. {why} "
    "Your instructor has to grade it by hand: please ask them to."
)
_UNDECIDED = "The grader ran out of its work budget before it could decide."
_BY_HAND = "It may be in a file that the grader cannot read, such as a PDF or a photo."
_UNREADABLE = (
    "The grader cannot read this answer, so its 0 is not final. Mend it and submit again, or ask "
    "your instructor to grade it by hand."
)
_HOW_TO_NAME = (
    "Name each file after its problem, as in {id}.txt, or put a line like [{id}] above each answer."
)
_FAILED = (
    "The autograder failed, so nothing was graded and this 0 is not final. "
    "Please tell your instructor."
)


def main(source: Path, root: Path) -> None:
    """Grade `root`'s submission with the set in `source`, and write Gradescope's results."""
    results: dict[str, Any] = {"output_format": "text", "stdout_visibility": "hidden"}
    target = root / "results" / "results.json"
    target.parent.mkdir(parents=True, exist_ok=True)
    # Written first, so that even a run that is killed explains itself.
    target.write_text(json.dumps(results | {"score": 0, "output": _FAILED}))
    try:
        results |= _grade(source, root / "submission")
    except Exception:  # a message may quote a reference, so it goes to staff alone
        traceback.print_exc(file=sys.stdout)
        return
    target.write_text(json.dumps(results, indent=1))


def _grade(source: Path, submission: Path) -> dict[str, Any]:
    visibility = json.loads((source / "settings.json").read_bytes())["visibility"]
    problem_set = load_problem_set(source / "set")
    book = grade_all(problem_set, collect_student(problem_set, submission, None))
    tests = [_test(number, result, visibility) for number, result in enumerate(book.results, 1)]
    notes = [f"Not graded: {item.file}. {item.reason}" for item in book.unmatched]
    if shares := [(r.problem, r.verdict.hand.points) for r in book.results if r.verdict.hand]:
        each = ", ".join(f"{key} ({show_points(points)})" for key, points in shares)
        notes.insert(0, f"This is the automatic part only. Your instructor grades by hand: {each}.")
    if waiting := [r.problem for r in book.results if r.automatic_is_open and not r.is_manual]:
        notes.insert(0, f"The total is not final: {', '.join(waiting)} must be graded by hand.")
    if all(result.verdict.status is Status.MISSING for result in book.results):
        notes.append(f"No answers were found. {_HOW_TO_NAME.format(id=problem_set.problems[0].id)}")
    flags = [f"{r.problem}: {flag}" for r in book.results for flag in r.verdict.flags]
    print(*notes, *flags, *book.warnings, sep="\n")
    if visibility != "visible":
        tests.append(_answers_found(book))
    return {
        "score": round(sum(test["score"] for test in tests), 6),
        "output": "\n".join(notes),
        "visibility": visibility,
        "tests": tests,
    }


def _answers_found(book: Gradebook) -> dict[str, Any]:
    """Make the test that students see while the others are hidden. It tells no verdict."""
    lines = [f"{result.problem}: {_whether_found(result)}" for result in book.results]
    lines += [f"Not graded: {item.file}. {item.reason}" for item in book.unmatched]
    lost = [result for result in book.results if result.origin is None]
    if lost:
        lines.append(_HOW_TO_NAME.format(id=lost[0].problem))
    return {
        "name": f"Answers found: {len(book.results) - len(lost)} of {len(book.results)}",
        "name_format": "text",
        "score": 0,
        "max_score": 0,
        "status": "failed" if lost else "passed",
        "output": "\n".join([*lines, "This does not say whether an answer is right."]),
        "output_format": "text",
        "visibility": "visible",
    }


def _whether_found(result: Result) -> str:
    if result.origin is None:
        return "not found in any file that the grader can read"
    if result.verdict.status is Status.INVALID and result.unjudged and not result.is_manual:
        return f"found in {result.origin}, but the grader cannot read it"
    return f"found in {result.origin}"


def _test(number: int, result: Result, visibility: str) -> dict[str, Any]:
    """Describe one problem's result as one of Gradescope's tests, less the points by hand."""
    verdict = result.verdict
    lines = [
        f"{result.origin}, {item.place}: {item.text}\n{item.place.excerpt}"
        if item.place
        else item.text
        for item in result.feedback
    ]
    words, tag = outcome(verdict), verdict.status.value
    is_handed_in = result.is_manual and result.by_hand
    if is_handed_in:
        words, tag = "handed in, not graded yet", "by_hand"
    elif result.automatic_is_open:
        is_unread = result.unread or verdict.automatic_waits
        words = "not graded yet" if is_unread else "undecided, not graded yet"
        tag = "by_hand" if is_unread else tag
        if verdict.automatic_waits and result.written:
            lines = [_UNREADABLE, *lines]
        else:
            lines = [_WAITING.format(why=_BY_HAND if is_unread else _UNDECIDED)]
    elif verdict.hand:
        words = standing(result).words
    return {
        "name": f"{result.problem}: {words}",
        "name_format": "text",
        "number": str(number),
        "score": result.score or 0,
        "max_score": verdict.automatic_points,
        "status": "passed" if verdict.status is Status.CORRECT or is_handed_in else "failed",
        "output": "\n".join(lines) or f"{words.capitalize()}.",
        "output_format": "text",
        "tags": [tag, "by_hand"] if result.hand_waits and tag != "by_hand" else [tag],
        "visibility": visibility,
    }


if __name__ == "__main__":
    main(Path(sys.argv[1]), Path(sys.argv[2]))
