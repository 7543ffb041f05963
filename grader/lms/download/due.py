"""Marks the students whose work came after the due time."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import timedelta

from grader.intake import Collected, IntakeError, Submission
from grader.lms.download.attempts import Attempts, History
from grader.lms.download.dates import Stamp, read_stamp
from grader.lms.download.zones import ANY_OFFSET, describe, offsets
from grader.notation import shorten

_EXAMPLE = '"2031-02-14 23:59 America/New_York"'
_MOST_NAMED = 10
_BY_OVERRIDE = "in the overrides file."


def read_due(text: str) -> Stamp:
    """Read the instructor's due time. Raises IntakeError."""
    readings = _readings(text)
    due = min(readings, default=None)
    if len(readings) > 1:
        why = "it does not say whether the day or the month comes first"
    elif due is None or str(due.first.year) not in text:
        why = "it is no date with a year, or its zone is not known"
    elif due.zone and not offsets(due.zone, due.last):
        why = f'there is no time zone "{due.zone}"'
    elif text.strip().endswith(due.zone) and _is_plain(text.strip().removesuffix(due.zone)):
        return due
    else:
        why = "its last word is no time zone"
    raise IntakeError(f'--due cannot be "{shorten(text, 60)}": {why}. Write it as in {_EXAMPLE}.')


def _readings(text: str) -> set[Stamp]:
    """Read a time with the month first, and with the day first."""
    return {stamp for day_first in (False, True) if (stamp := read_stamp(text, day_first))}


def _is_plain(text: str) -> bool:
    """Whether a time ends in a number or in a.m. or p.m., so that no word of it goes unread."""
    return text.lower().rstrip(" .").removesuffix("m").rstrip(".ap ")[-1:].isdigit()


def mark_late(collected: Collected, due: Stamp, history: History) -> Collected:
    """Mark the late students, and say how the times were taken.

    A student with no `history` may have a time in `details["submitted"]`, or several, split by ;.
    """
    timed = {student: own for student, own in history.items() if any(own.times.values())}
    every = {s.student: _all_times(s, timed.get(s.student)) for s in collected.submissions}
    written = [time for times in every.values() for time in times if time]
    if not written:
        note = (
            "--due did nothing, because nothing here says when the work was handed in. For a "
            "Moodle assignment, give its grading worksheet as --roster. The LMS's own late marks "
            "stand."
        )
        return replace(collected, warnings=(note, *collected.warnings))
    judge = _Judge(due, written)
    submissions = [
        judge.marked(s, every[s.student], timed.get(s.student)) for s in collected.submissions
    ]
    notes = (judge.statement(), *judge.warnings())
    return replace(
        collected, submissions=tuple(submissions), warnings=(*notes, *collected.warnings)
    )


def _all_times(submission: Submission, attempts: Attempts | None) -> list[str]:
    if attempts:
        return list(attempts.times.values())
    times = submission.details.get("submitted", "").split(";")
    return [time.strip() for time in times if time.strip(" -")]


class _Judge:
    """Compares one class's times with the due time, and gathers whom the instructor must check."""

    def __init__(self, due: Stamp, written: list[str]) -> None:
        self.due = due
        # One 14/2 shows that all of the class's dates have the day first.
        read = {
            day_first: {time: stamp for time in written if (stamp := read_stamp(time, day_first))}
            for day_first in (False, True)
        }
        most = max(map(len, read.values()))
        self.readings = [stamps for stamps in read.values() if len(stamps) == most]
        self.listed: dict[str, list[str]] = {}

    def marked(
        self, submission: Submission, times: list[str], attempts: Attempts | None
    ) -> Submission:
        """Give the submission, marked late if it surely is."""
        counting = attempts.counting(submission) if attempts else times
        if not counting and not (submission.answers or submission.by_hand):
            return submission
        who = submission.student
        late = {time: self.is_late(time, self.due) for time in counting or [""]}
        is_late = True in late.values()
        if submission.late:
            if not is_late and None not in late.values():
                self.note(who, "are on time by --due, but keep the LMS's own late mark", False)
        elif is_late and (until := submission.details.get("extension")) is not None:
            return self.extended(submission, counting, until)
        elif is_late:
            if any(self.is_late(time, self.due) is False for time in times):
                self.note(who, "also handed in work on time, but their late work counts", False)
            return replace(submission, late=True)
        elif unsure := [time for time, verdict in late.items() if verdict is None]:
            shown = f'{who} ("{shorten(unsure[0], 50)}")' if unsure[0] else who
            self.note(shown, f"were not marked late, because {self.why_unsure(unsure[0])}", True)
        return submission

    def extended(self, submission: Submission, counting: list[str], until: str) -> Submission:
        """Hold work that came after the due time against the student's own extension."""
        ends = _readings(until)
        if ends and all(any(self.is_late(time, end) for time in counting) for end in ends):
            return replace(submission, late=True)
        self.note(submission.student, "were not marked late, because they have an extension", True)
        return submission

    def is_late(self, time: str, due: Stamp) -> bool | None:
        """Whether a time is after `due` however it is read. None if that is not certain."""
        stamps = [stamps.get(time) for stamps in self.readings]
        verdicts = {v for stamp in stamps for v in (_verdicts(stamp, due) if stamp else [None])}
        return verdicts.pop() if len(verdicts) == 1 else None

    def why_unsure(self, time: str) -> str:
        if not time:
            return "their work has no time"
        if time not in self.readings[0]:
            return "their time cannot be read"
        if self.readings[0][time] != self.readings[-1].get(time):
            return "their date may have the day or the month first"
        return "their time may mean either side of the due time"

    def note(self, who: str, what: str, late: bool) -> None:
        advice = f"To change that, set late = {str(late).lower()} {_BY_OVERRIDE}"
        self.listed.setdefault(f"{what}: {{}}. {advice}", []).append(who)

    def warnings(self) -> Iterable[str]:
        for sentence, who in self.listed.items():
            more = f" and {len(who) - _MOST_NAMED} more" if len(who) > _MOST_NAMED else ""
            yield "These students " + sentence.format(", ".join(who[:_MOST_NAMED]) + more)

    def statement(self) -> str:
        """Say in which zones the due time and the class's times were taken."""
        due, stamps = self.due, self.readings[0].values()
        zones = " and ".join(sorted({describe(s.zone, s.first) for s in stamps if s.zone})[:4])
        start = f"Work is late after {due.last:%Y-%m-%d %H:%M:%S}"
        if not due.zone and not zones:
            return (
                f"{start}. Neither --due nor the submissions' times name a time zone, so both "
                "were taken in the local time that the LMS shows."
            )
        if not due.zone:
            return (
                f"{start} in {zones}. --due names no time zone, so it was taken in that of the "
                f"submissions' times. If your course is in another, add it, as in {_EXAMPLE}."
            )
        start += f" in {describe(due.zone, due.last)}."
        if not zones:
            return f"{start} The submissions' times name no time zone, and were taken in that one."
        bare = "" if all(s.zone for s in stamps) else " Those with no zone were taken in the first."
        return f"{start} The submissions' times are in {zones}.{bare}"


def _verdicts(stamp: Stamp, due: Stamp) -> set[bool]:
    """Whether a time is late, for each way to read it. A side with no zone is in the other's."""
    shifts = [timedelta()]
    if stamp.zone and due.zone and (stamp.zone != due.zone or "/" in due.zone):
        own = offsets(stamp.zone, stamp.first) or ANY_OFFSET
        shifts = [theirs - ours for ours in own for theirs in offsets(due.zone, due.last) or own]
    return {clock + shift > due.last for clock in (stamp.first, stamp.last) for shift in shifts}
