"""What marking an answer gives."""

from dataclasses import dataclass, field
from enum import StrEnum

from grader.automata import DFA, Machine
from grader.notation import Place


class Status(StrEnum):
    CORRECT = "correct"
    INCORRECT = "incorrect"
    WRONG_FORM = "wrong_form"
    INVALID = "invalid"
    MISSING = "missing"
    UNDECIDED = "undecided"

    @property
    def words(self) -> str:
        return self.replace("_", " ")

    @property
    def sign(self) -> str:
        """Shown beside any colour, so that colour never carries the meaning alone."""
        return _SIGNS[self]


_SIGNS = dict(zip(Status, "✓✗≈!–?", strict=True))


@dataclass(frozen=True, slots=True)
class Feedback:
    """Something to tell the student. `place` points into the answer.

    `word` is the counterexample that the text is about, for a page to draw its run.
    """

    kind: str
    text: str
    place: Place | None = None
    word: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Verdict:
    """`score` is None only when undecided. `flags` are for the instructor alone.

    `read_as` is the answer as text, where it was handed in as a file that people cannot read.
    Only `feedback` obeys the problem's `hints`, so nothing else here may be shown as a hint.
    """

    status: Status
    score: float | None
    points: float
    wrongly_accepted: str | None = None
    wrongly_rejected: str | None = None
    feedback: tuple[Feedback, ...] = ()
    flags: tuple[str, ...] = ()
    read_as: str | None = None
    # The rest is for the reports, and is left out under `verdicts_only`.
    machine: Machine | None = field(default=None, repr=False)  # as drawn, unless it is correct
    language: DFA | None = field(default=None, repr=False)  # minimal, if wrong and not too large
    described: str | None = None  # that language, as in "the words that end in b"
    names: tuple[str, ...] = field(default=(), repr=False)  # of its states
    places: tuple[tuple[float, float], ...] = field(default=(), repr=False)  # from JFLAP


def points_for(percent: float, points: float) -> float:
    return round_score(points * percent / 100)


def round_score(score: float) -> float:
    """Without the noise of binary fractions, and without a ".0"."""
    score = round(score, 6)
    return int(score) if score == int(score) else score
