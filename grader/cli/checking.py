"""What grader check does, apart from reading its arguments."""

import shutil
import sys
import textwrap
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from grader.cli.terminal import (
    BAD_CALL,
    NOT_CORRECT,
    badge,
    fail,
    load_set_or_pack,
    plain_errors,
    say,
    takes_escapes,
    warn,
)
from grader.gradebook import Gradebook, Result, grade_all
from grader.gradebook.groups import group_id
from grader.gradebook.records import fingerprint
from grader.intake import Collected, IntakeError, collect_student
from grader.marking import Status
from grader.marking.sealed import mark_sealed
from grader.problems.pack import Pack

_POLL_SECONDS = 0.25


def run_check(
    set_path: Path, answers: Path, problem: str | None, *, as_json: bool, watch: bool
) -> int:
    """Returns the exit code."""
    with plain_errors():
        pack = load_set_or_pack(set_path)
        if problem is not None and not pack.problem_set.find(problem):
            ids = ", ".join(other.id for other in pack.problem_set.problems)
            fail(f'{set_path} has no problem "{problem}". Its problems are: {ids}.')
        seen = _stamps(answers) if watch else []
        code = _check(pack, answers, problem, as_json)
    with suppress(KeyboardInterrupt):
        while watch:
            say((f"Watching {answers}. Press Ctrl-C to stop.", "dim"), error=True)
            seen = _next_save(answers, seen)
            if not as_json:
                print("\x1b[2J\x1b[H" if takes_escapes(sys.stdout) else "\n", end="")
            try:
                code = _check(pack, answers, problem, as_json)
            except IntakeError as error:  # the next save may mend it
                code = BAD_CALL
                warn(str(error))
    return code


def _stamps(answers: Path) -> list[tuple[Path, int, int]]:
    stamps = []
    with suppress(OSError):
        for path in sorted(answers.rglob("*")) if answers.is_dir() else [answers]:
            with suppress(OSError):
                stamps.append((path, path.stat().st_mtime_ns, path.stat().st_size))
    return stamps


def _next_save(answers: Path, seen: list[tuple[Path, int, int]]) -> list[tuple[Path, int, int]]:
    """Waits for a change and then for calm, since editors save in several steps."""
    before = seen
    while True:
        time.sleep(_POLL_SECONDS)
        now = _stamps(answers)
        if now == before != seen:
            return now
        before = now


def _check(pack: Pack, answers: Path, problem: str | None, as_json: bool) -> int:
    problem_set = pack.problem_set
    only = None if problem is None else problem_set[problem]
    collected = collect_student(problem_set, answers, only)
    if only:
        pack = replace(pack, problem_set=replace(problem_set, problems=(only,)))
    book = _grade(pack, collected)
    warn(*book.warnings)
    if as_json:
        print(book.to_json(), end="", flush=True)
    else:
        _show(book)
    return 0 if book.counts()[Status.CORRECT] == len(book.results) else NOT_CORRECT


def _grade(pack: Pack, collected: Collected) -> Gradebook:
    """The batch run knows no seals, so the answers that need one are marked beside it."""
    (student,) = collected.submissions
    sealed = {key: a for key, a in student.answers.items() if key in pack.seals and not a.fault}
    others = {key: answer for key, answer in student.answers.items() if key not in sealed}
    rest = replace(collected, submissions=(replace(student, answers=others),))
    book = grade_all(pack.problem_set, rest)
    results = []
    for problem, result in zip(pack.problem_set.problems, book.results, strict=True):
        if answer := sealed.get(problem.id):
            in_place = "\n" * (answer.line - 1) + answer.text  # so that lines count as in the file
            verdict = mark_sealed(problem, pack.seals[problem.id], in_place)
            verdict = replace(verdict, flags=(*answer.flags, *verdict.flags))
            result = replace(result, verdict=verdict, origin=answer.origin, answer=answer.text)
            group = group_id(problem.id, verdict, answer.text) if verdict.language else None
            result = replace(result, fingerprint=fingerprint(answer.text), group=group)
        results.append(result)
    return replace(book, results=tuple(results))


def _show(book: Gradebook) -> None:
    say((book.problem_set.title, "bold"))
    width = max(len(result.problem) for result in book.results)
    for result in book.results:
        verdict = result.verdict
        score = "?" if verdict.score is None else f"{verdict.score:g}"
        heading = (result.problem.ljust(width + 2), "bold")
        say(heading, badge(verdict.status, 14), f"{score} / {verdict.points:g}")
        for line in _details(result, width + 4):
            say(textwrap.indent(line, " " * (width + 4)))
    for item in book.unmatched:
        say(("Not checked: ", "yellow"), f"{item.file}. {item.reason}")
    say((f"{book.counts()[Status.CORRECT]} of {len(book.results)} correct.", "bold"))
    verdicts = [result.verdict for result in book.results]
    if any(v.status is Status.INCORRECT and v.score is None for v in verdicts):
        say(("A sealed pack cannot work out partial credit, so those scores show as ?.", "dim"))


def _details(result: Result, indent: int) -> list[str]:
    lines = []
    for item in result.feedback:
        text = item.text
        if item.place:
            text = f"{result.origin}, {item.place}: {text}"
        elif item.kind == "syntax":
            text = f"{result.origin}: {text}"
        lines += _bulleted(text, indent) if sys.stdout.isatty() else [text]
        lines += [item.place.excerpt] if item.place else []
    return lines


def _bulleted(text: str, indent: int) -> list[str]:
    room = max(30, min(100, shutil.get_terminal_size().columns) - indent - 2)
    wrapper = textwrap.TextWrapper(room, break_on_hyphens=False)
    lines = [line for paragraph in text.split("\n") for line in wrapper.wrap(paragraph)]
    return [f"{' ' if number else '•'} {line}" for number, line in enumerate(lines)]
