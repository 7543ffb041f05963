"""What the gradebook holds for one answer."""

import hashlib
from dataclasses import dataclass

from grader.gradebook.entries import Override
from grader.gradebook.telling import told
from grader.marking import Feedback, Status, Verdict
from grader.marking.verdict import round_score


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """One student's result on one problem.

    `origin` is the file, and in a sheet the cell, that the answer came from. `written` is the
    student's own text, and `answer` is the same, except that a picture is given as it was read.

    `verdict` is the grader's own, and `score` is the one after the `override`. `unread` says that
    the answer may be in a file that only a person can read. `stale` is an override that was written
    for another answer, and would stand with the fingerprint `to_confirm`; or whose file is gone.
    `beside` are ungraded files that may hold what earns the points by hand.

    `files` hold the answer, or may. Where the instructor typed it in or chose its file, `found` is
    the result before that. It is `covered` if it would be open but for one total given by hand.
    """

    student: str
    problem: str
    verdict: Verdict
    origin: str | None = None
    answer: str = ""
    written: str = ""
    fingerprint: str = "none"
    group: str | None = None
    unread: bool = False
    excused: bool = False
    override: Override | None = None
    stale: Override | None = None
    to_confirm: str = ""
    beside: tuple[str, ...] = ()
    files: tuple[str, ...] = ()
    found: "Result | None" = None
    covered: bool = False

    @property
    def is_present(self) -> bool:
        """Whether there is an answer, if only one that a person grades."""
        is_missing = self.verdict.status is Status.MISSING
        return not is_missing or self.by_hand or self.covered or self.is_changed

    @property
    def is_changed(self) -> bool:
        """Whether a person has had a part in the score."""
        return self.override is not None and self.override.gives_points

    @property
    def is_retyped(self) -> bool:
        return bool(self.found and self.override and self.override.answer)

    @property
    def rescored(self) -> bool:
        """Whether a person's score stands in place of the grader's own."""
        if self.override is None:
            return False
        return self.override.score is not None or (self.is_manual and self.hand_graded)

    @property
    def is_manual(self) -> bool:
        return self.verdict.hand is not None and self.verdict.hand.whole

    @property
    def hand_graded(self) -> bool:
        return self.override is not None and self.override.hand is not None

    @property
    def _whole_score(self) -> float | None:
        """The score that a person gave for all of the problem, if any."""
        override = self.override
        if override is None or (override.spares_hand and self.verdict.hand):
            return None
        return override.hand if self.is_manual and self.hand_graded else override.score

    @property
    def automatic_score(self) -> float | None:
        """The score without the points by hand: a person's, or else the grader's."""
        override = self.override
        return override.score if override and override.spares_hand else self.verdict.score

    @property
    def hand_score(self) -> float | None:
        """The points earned by hand; None while they wait, or if one score covers both parts."""
        if self.override and self.hand_graded:
            return self.override.hand
        if self._whole_score is not None:
            return self._whole_score if self.is_manual else None
        return None if self.hand_waits else 0

    @property
    def score(self) -> float | None:
        """The score with the points of its items, kept within the problem's range."""
        if self.override is None and not self.covered:
            return self.verdict.score
        score = None if self.covered else self._before_items
        if score is None or self.override is None or not self.override.items:
            return score
        return round_score(min(max(score + self.override.adjustment, 0), self.verdict.points))

    @property
    def _before_items(self) -> float | None:
        if self._whole_score is not None:
            return self._whole_score
        automatic = self.automatic_score
        if automatic is None or not self.hand_graded:
            return automatic
        return round_score(automatic + (self.hand_score or 0))

    @property
    def hand_waits(self) -> bool:
        """Whether the problem has points by hand that nobody has given yet."""
        share = self.verdict.hand
        if share is None or self.excused or self.covered:
            return False
        if self.hand_graded or self._whole_score is not None:
            return False
        return share.waits or self.unread or self.is_held

    @property
    def only_hand_waits(self) -> bool:
        """Whether it is open for no other reason, so that its automatic part stands."""
        return self.hand_waits and not self.automatic_is_open

    @property
    def automatic_is_open(self) -> bool:
        """Whether there is no score to go by even without the points by hand."""
        return self.rest_waits or (self.automatic_score is None and not self.is_manual)

    @property
    def lacks_explanation(self) -> bool:
        """Whether points by hand are lost because the answer came with no text."""
        is_answered = self.verdict.status is not Status.MISSING
        is_settled = self.hand_waits or self.hand_graded or self.hand_score is None or self.excused
        return bool(self.verdict.hand) and is_answered and not (self.is_manual or is_settled)

    @property
    def by_hand(self) -> bool:
        """Whether it waits for a person."""
        return self.rest_waits or self.hand_waits

    @property
    def rest_waits(self) -> bool:
        """Whether more than the points by hand waits for a person.

        It does under a stale score, since that one and ours may both be wrong.
        """
        unread = self.unread or self.verdict.automatic_waits
        if self.covered or not (self.stale or unread):
            return False
        return self.is_held or (unread and not (self.rescored or self.excused))

    @property
    def is_held(self) -> bool:
        """Whether a person scored an earlier answer, and has yet to confirm that."""
        return self.stale is not None and self.stale.gives_points

    @property
    def unjudged(self) -> bool:
        """Whether the verdict says only that the grader could not judge the answer."""
        verdict = self.verdict
        nothing_read = verdict.status in (Status.INVALID, Status.MISSING) and not verdict.mended
        is_undecided = verdict.automatic_waits or verdict.status is Status.UNDECIDED
        return is_undecided or (self.unread and nothing_read)

    @property
    def is_open(self) -> bool:
        return not (self.excused or self.covered) and (self.by_hand or self.score is None)

    @property
    def counted(self) -> float | None:
        """The score, if it is final and is part of the total."""
        return None if self.by_hand or self.excused else self.score

    @property
    def feedback(self) -> tuple[Feedback, ...]:
        """What the student is told: what a person decided or has yet to, then the verdict's."""
        return told(self)

    @property
    def flags(self) -> tuple[str, ...]:
        """Why the instructor should look at it."""
        if self.stale and not self.to_confirm:
            flag = (
                f"The file that its override ({self.stale.place}) names, {self.stale.file}, is not "
                "among the submissions."
            )
        elif self.stale:
            flag = (
                f"The answer has changed since its override ({self.stale.place}) was written, so "
                f'that is not applied. To confirm it, set fingerprint = "{self.to_confirm}".'
            )
        elif self.rest_waits and self.unread and not self._file_is_flagged:
            where = "a file that was not graded" if self.files else "work that was not read"
            flag = f"The answer may be in {where}. Grade it by hand."
        else:
            return self.verdict.flags
        return (*self.verdict.flags, flag)

    @property
    def _file_is_flagged(self) -> bool:
        """Whether the verdict's own flags speak of the unread file, and not of a text beside it."""
        about_text = self.verdict.automatic_waits and self.written
        return self.unjudged and bool(self.verdict.flags) and not about_text

    @property
    def needs_attention(self) -> bool:
        if self.covered or self.stale:
            return not self.covered
        is_checked = self.override is not None and self.override.checked and not self.is_open
        return bool(self.flags) and not (self.rescored or self.excused or is_checked)


def digest(text: str) -> str:
    """Hash a text to ten hex digits.

    Overrides files hold these, so what goes in and what comes out must never change.
    """
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:10]


def fingerprint(answer: str) -> str:
    """Hash an answer, so that any change but one of spacing shows."""
    return digest(" ".join(answer.split()))
