"""grader export"""

import math
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import count, fail, plain_errors, say, warn
from grader.lms.export.errors import ExportError
from grader.lms.export.feedback import MESSAGES, to_send_path
from grader.lms.export.filled import FilledGradebook
from grader.lms.export.filling import export_grades
from grader.lms.export.spreadsheet import export_workbook
from grader.lms.export.zeros import ZeroCount
from grader.lms.interface import System
from grader.lms.systems import SYSTEMS, system_named
from grader.report.applied import last_source

_MOST_LISTED = 30
_LMS_NAMES = [name for name, system in SYSTEMS.items() if system.grades]
_WORKBOOK = "xlsx"


# typer takes an argument's choices from an enum.
Destination = StrEnum("Destination", [*_LMS_NAMES, _WORKBOOK])  # type: ignore[misc]


def export(
    target: Annotated[
        Destination,
        typer.Argument(
            metavar="LMS",
            case_sensitive=False,
            help=f"{', '.join(_LMS_NAMES[:-1])} or {_LMS_NAMES[-1]}; "
            f"or {_WORKBOOK} for a workbook of the grades.",
        ),
    ],
    results: Annotated[
        Path, typer.Argument(metavar="RESULTS_DIR", help="The folder that grader grade wrote.")
    ],
    out: Annotated[Path, typer.Option(metavar="FILE", help="The file to write, for upload.")],
    gradebook: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="The gradebook as the LMS exported it. It is only read."),
    ] = None,
    column: Annotated[
        str | None, typer.Option(metavar="NAME", help="The assignment's column in the gradebook.")
    ] = None,
    points: Annotated[
        float | None,
        typer.Option(metavar="N", help="What the column is worth, if the gradebook does not say."),
    ] = None,
    feedback: Annotated[
        Path | None,
        typer.Option(metavar="ZIP", help="Also write a ZIP of feedback files, for upload."),
    ] = None,
    no_zeros: Annotated[
        bool, typer.Option("--no-zeros", help="Leave out everyone who handed in nothing.")
    ] = False,
) -> None:
    """Fill in your LMS's gradebook export with a run's grades."""
    if points is not None and not (points > 0 and math.isfinite(points)):
        fail("--points must be a number above 0.")
    with plain_errors():
        try:
            _check_overrides_are_in(results.parent if results.is_file() else results)
            if target.value == _WORKBOOK:
                if gradebook or column or points or feedback:
                    fail("grader export xlsx takes only RESULTS_DIR, --out and --no-zeros.")
                students, zeros = export_workbook(results, out, zeros=not no_zeros)
                say(f"{count(students, 'student')}: ", (str(out), "bold"))
                _say_zeros(zeros)
                return
            system = system_named(target.value)
            if gradebook is None:
                fail(f"export the gradebook from {system.title}, and give it with --gradebook.")
            filled = export_grades(
                system, results, gradebook, out, column, points, feedback, zeros=not no_zeros
            )
        except ExportError as error:
            fail(str(error))
    _report(filled, no_zeros=no_zeros)
    title = filled.book.sheet.titles[filled.column.at]
    say(f'{count(filled.written, "grade")} in "{title}", out of {filled.points:g}.')
    _say_zeros(filled.zeros)
    _say_what_to_upload(system, filled, out, feedback)


def _check_overrides_are_in(folder: Path) -> None:
    """Stop if a review has saved changes that the results lack, and warn of an edit by hand."""
    source = last_source(folder)
    if source is None or not source.has_changed():
        return
    behind = f"{source.path} has changed since the results in {folder} were written."
    if source.live:
        fail(
            f"{behind} If grader review is running, try again in a few seconds. If not, run "
            "grader grade or grader review as before, and then export."
        )
    warn(f"{behind} This export lacks those changes: grade again first.")


def _say_zeros(zeros: ZeroCount) -> None:
    """Say how many zeros were written, and why."""
    reasons = (
        (zeros.absent, "for nothing handed in"),
        (zeros.earned, "for work that earned 0"),
        (zeros.by_hand, "given by hand"),
    )
    total = count(sum(number for number, _ in reasons), "zero")
    why = ", ".join(f"{number:,} {reason}" for number, reason in reasons if number)
    say(f"{total} written: {why}." if why else f"{total} written.")
    if zeros.declined:
        say(f"--no-zeros left out {count(zeros.declined, 'student')} who handed in nothing.")


def _say_what_to_upload(
    system: System, filled: FilledGradebook, out: Path, feedback: Path | None
) -> None:
    """Name the files, and say how the feedback does or does not reach the students."""
    grades = system.grades
    if grades and not grades.comments_advice:
        advice = " For feedback files, add --feedback." * bool(
            grades.feedback_file and not feedback
        )
        say(f"No comments were written, since {system.title}'s import takes none.{advice}")
    say(f"Upload to {system.title}: ", (str(out), "bold"))
    if feedback and filled.feedback_files:
        say("Feedback files: ", (str(feedback), "bold"), f" ({filled.feedback_files:,})")
    elif feedback:
        say(f"{feedback} was not written, since there is no feedback file to upload.")
    if feedback and filled.to_send:
        say("Feedback for you to send: ", (str(to_send_path(feedback)), "bold"))
        say(f"  Attach each page to a comment or a message, or paste its text from {MESSAGES}.")
    if grades and grades.upload_advice:
        say(grades.upload_advice)


def _report(filled: FilledGradebook, *, no_zeros: bool) -> None:
    """Warn of everyone who got no grade or no feedback."""
    warn(*filled.warnings)
    lists = (
        ("matched no row, so they get no grade", filled.unplaced),
        ("left out, so the LMS keeps what it has", filled.left_out),
        ("without a feedback file", filled.no_feedback),
        ("whose feedback you have to send yourself", filled.to_send),
    )
    for heading, pairs in lists:
        if pairs:
            lines = "".join(f"\n  {student}: {why}." for student, why in pairs)
            warn(f"{count(len(pairs), 'student')} {heading}:{lines}")
    if names := filled.no_result:
        listed = "; ".join(names[:_MOST_LISTED]) + ("; …" if len(names) > _MOST_LISTED else "")
        advice = "" if no_zeros else " To give 0 for nothing handed in, grade with --roster."
        warn(f"{count(len(names), 'row')} with no result left out: {listed}.{advice}")
    if filled.in_doubt and filled.left_out:
        say("To give one of them a grade, even 0, enter their total in grader review.", error=True)
