"""grader export"""

import math
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import count, fail, plain_errors, say, warn
from grader.lms.export.errors import ExportError
from grader.lms.export.filling import FilledGradebook, export_grades
from grader.lms.export.spreadsheet import export_workbook
from grader.lms.systems import SYSTEMS, system_named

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
) -> None:
    """Fill in your LMS's gradebook export with a run's grades."""
    if points is not None and not (points > 0 and math.isfinite(points)):
        fail("--points must be a number above 0.")
    with plain_errors():
        try:
            if target.value == _WORKBOOK:
                if gradebook or column or points or feedback:
                    fail("grader export xlsx takes only RESULTS_DIR and --out.")
                students = export_workbook(results, out)
                say(f"{count(students, 'student')}: ", (str(out), "bold"))
                return
            system = system_named(target.value)
            if gradebook is None:
                fail(f"export the gradebook from {system.title}, and give it with --gradebook.")
            filled = export_grades(system, results, gradebook, out, column, points, feedback)
        except ExportError as error:
            fail(str(error))
    _report(filled)
    title = filled.book.sheet.titles[filled.column.at]
    say(f'{count(filled.written, "grade")} in "{title}", out of {filled.points:g}.')
    say(f"Upload to {system.title}: ", (str(out), "bold"))
    if feedback:
        say("Feedback files: ", (str(feedback), "bold"))


def _report(filled: FilledGradebook) -> None:
    """Warn of everyone who got no grade or no feedback."""
    warn(*filled.warnings)
    lists = (
        ("matched no row, so they get no grade", filled.unplaced),
        ("left out, so the LMS keeps what it has", filled.left_out),
        ("without a feedback file", filled.no_feedback),
    )
    for heading, pairs in lists:
        if pairs:
            lines = "".join(f"\n  {student}: {why}." for student, why in pairs)
            warn(f"{count(len(pairs), 'student')} {heading}:{lines}")
    if names := filled.no_result:
        listed = "; ".join(names[:_MOST_LISTED]) + ("; …" if len(names) > _MOST_LISTED else "")
        warn(
            f"{count(len(names), 'row')} with no result left out: {listed}. "
            "To give 0 for nothing handed in, grade with --roster."
        )
