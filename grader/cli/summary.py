"""What the terminal says of a graded class."""

from pathlib import Path

from grader.cli.terminal import badge, count, say, warn
from grader.gradebook import Gradebook, Result
from grader.marking import Status

_MOST_WARNINGS = 10


def summarise(book: Gradebook, folder: Path) -> None:
    """Print the first warnings, the counts, and where the files are."""
    flagged = book.flagged()
    _warn_about(book, flagged)
    _count(book, folder, len(flagged))


def _warn_about(book: Gradebook, flagged: list[Result]) -> None:
    """Print the run's first warnings, and the flags that keep a total open."""
    # A student who handed in only a PDF has the same flag on every problem.
    urgent: dict[tuple[str, str], list[str]] = {}
    for result in flagged:
        if (result.is_open and not result.only_hand_waits) or result.stale:
            urgent.setdefault((result.student, result.flags[-1]), []).append(result.problem)
    warnings = [*book.warnings]
    warnings += [f"{who}, {', '.join(ids)}: {flag}" for (who, flag), ids in urgent.items()]
    warn(*warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        warn(f"and {len(warnings) - _MOST_WARNINGS} more, which results.json lists.")


def _count(book: Gradebook, folder: Path, flagged: int) -> None:
    """Print the counts, what is left for the instructor, and where the files are."""
    problem_set, verdicts_only = book.problem_set, book.verdicts_only
    size = count(len(book.students), "student")
    say((problem_set.title, "bold"), f": {size}, {count(len(problem_set.problems), 'problem')}")
    counts = book.counts()
    manual = book.manual_answers()
    counts[Status.UNDECIDED] -= len(manual)
    for status, number in counts.items():
        if number:
            say("  ", badge(status, 13), f"{number:>7,}")
    if graded := sum(result.counted is not None for result in manual):
        say("  ", ("✎ hand-graded", "cyan"), f"{graded:>7,}")
    if ungraded := sum(result.is_open for result in manual):
        say("  ", badge(Status.UNDECIDED, 13, "by hand"), f"{ungraded:>7,}")
    main = folder / ("results.json" if verdicts_only else "index.html")
    if book.overrides:
        applied = len(book.overrides) - sum(bool(result.stale) for result in book.results)
        say(f"{count(applied, 'override')} applied.")
    students = book.students.values()
    if late := sum(student.late for student in students if not student.excused):
        penalised = sum(bool(student.penalty) for student in students if not student.excused)
        say(f"{count(late, 'student')} late, {penalised:,} with a penalty.")
    if queue := book.hand_queue():
        each = ", ".join(f"{key} ({len(results):,})" for key, results in queue.items())
        say(f"Points to give by hand: {each}; see {main.name}.")
    if waiting := book.open_totals():
        say(f"{count(waiting, 'student')} without a total until you grade by hand (grader review).")
    if flagged:
        say(f"{count(flagged, 'answer')} flagged for you to look at; see {main.name}.")
    if book.unmatched:
        say(f"{count(len(book.unmatched), 'item')} handed in but not graded; see {main.name}.")
    say(f"Grades: {folder / 'grades.csv'}")
    say(f"{'Results' if verdicts_only else 'Report'}: ", (str(main), "bold"))
