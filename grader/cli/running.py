"""The run over a class that both grade and review begin with."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from dataclasses import dataclass
from pathlib import Path

from grader.cli.class_options import read_questions
from grader.cli.summary import summarise
from grader.cli.terminal import INTERRUPTED, fail, progress_bar, warn
from grader.collecting import collect
from grader.gradebook import Gradebook, grade_all
from grader.problems import ProblemSet
from grader.report import UNCHANGED, warming_up, write_report
from grader.report.applied import Source, notice_dropped


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    """What the command line says of one run. `skip` holds paths that are no submissions."""

    problem_set: ProblemSet
    submissions: Path
    folder: Path
    skip: list[Path]
    roster: Path | None
    question: list[str] | None
    due: str | None
    jobs: int | None
    verdicts_only: bool = False

    @contextmanager
    def graded(self) -> Iterator[Gradebook]:
        """Grade the class, without overrides. Its originals can be read inside the `with`."""
        with ExitStack() as held_open:
            with self._unchanged_if_interrupted(), progress_bar() as progress:
                collected = collect(
                    self.problem_set,
                    self.submissions,
                    roster=self.roster,
                    skip=[self.folder, *self.skip],
                    held_open=held_open,
                    questions=read_questions(self.question),
                    due=self.due,
                )
                with nullcontext() if self.verdicts_only else warming_up():
                    book = grade_all(
                        self.problem_set,
                        collected,
                        self.jobs,
                        progress,
                        verdicts_only=self.verdicts_only,
                    )
            yield book

    def write(self, book: Gradebook, source: Source | None) -> None:
        """Write the run's files, and say what they hold."""
        with self._unchanged_if_interrupted():
            dropped = notice_dropped(book, self.folder, source)
            warn(*write_report(book, self.folder, source))
        summarise(book, self.folder)
        warn(*dropped)  # last, where it cannot scroll away

    @contextmanager
    def _unchanged_if_interrupted(self) -> Iterator[None]:
        try:
            yield
        except KeyboardInterrupt:
            fail(f"interrupted before writing to {self.folder}. {UNCHANGED}", code=INTERRUPTED)
