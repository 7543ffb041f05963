"""Applies the instructor's decisions to a graded class."""

from dataclasses import replace

from grader.gradebook.book import Gradebook
from grader.gradebook.entries import Override, Overrides
from grader.gradebook.hand_scores import doubtful_scores
from grader.gradebook.mending import Mender
from grader.gradebook.originals import Originals
from grader.gradebook.records import Result
from grader.gradebook.student import Student
from grader.gradebook.targets import Spellings, Target, by_target, not_applied
from grader.intake import Unmatched

_Entries = dict[Target, Override]


def apply_overrides(
    book: Gradebook, overrides: Overrides, mender: Mender | None = None
) -> Gradebook:
    """Give the gradebook with the overrides applied. Raises OverridesError if two clash.

    An override that fits nobody only warns: the file may serve the rest of the class too.
    """
    entries, unfitting = by_target(book.students, overrides)
    warnings = [*overrides.warnings, *unfitting]
    mender = mender or Mender(book.problem_set, book.originals)
    students, results = {}, []
    for key, found in book.by_student().items():
        own = [_overridden_result(result, entries, book.originals, mender) for result in found]
        entry = entries.get((key, None, None))
        if entry and entry.total is not None and not _is_for(entry, found, book.originals):
            warnings.append(_stale_total(entry, book.originals.fingerprint(found)))
            entry = replace(entry, total=None)
        if any(result.is_present for result in own):
            own = [_for_everyone(r, entries.get((None, r.problem, None))) for r in own]
        if entry and entry.total is not None:
            own = [replace(result, covered=result.is_open) for result in own]
        students[key] = _overridden_student(book.students[key], own, entry, overrides.penalty)
        results += own
    warnings += _drop_empty_groups(entries, results, verdicts_only=book.verdicts_only)
    return replace(
        book,
        students=students,
        results=tuple(results),
        unmatched=_still_unplaced(book, results, overrides),
        warnings=(*warnings, *doubtful_scores(results), *book.warnings),
        overrides=tuple(entries.values()),
    )


def _is_for(entry: Override, found: list[Result], originals: Originals) -> bool:
    """Whether an entry was written for these answers, as far as its fingerprint tells."""
    pinned = (entry.fingerprint or "").lower()
    if not pinned or (len(found) == 1 and pinned == found[0].fingerprint):
        return True
    return pinned == originals.fingerprint(found)


def _stale_total(entry: Override, fingerprint: str) -> str:
    return (
        f"{entry.place}: the total of {entry.student} is not applied, because their work has "
        f'changed since. Give it again in grader review, or set fingerprint = "{fingerprint}".'
    )


def _overridden_result(
    result: Result, entries: _Entries, originals: Originals, mender: Mender
) -> Result:
    """Apply the student's own override, and then that of the answer's group."""
    own = entries.get((result.student, result.problem, None))
    if own and own.excused:
        return replace(result, override=own, excused=True)
    whole = entries.get((result.student, None, None))
    if whole and result.problem in whole.excused_from:
        excuse = Override(
            place=whole.place, student=whole.student, comment=own.comment if own else None
        )
        return replace(result, override=excuse, excused=True)
    if own and not _is_for(own, [result], originals):
        result = replace(result, stale=own, to_confirm=originals.fingerprint([result]))
        if own.gives_points:
            return result
        own = None
    if own and own.mends:
        if (mended := mender.mend(result, own)) is None:
            return replace(result, stale=own)
        result = mended
    shared = entries.get((None, result.problem, result.group)) if result.group else None
    if own and shared and own.score is None:
        own = replace(
            own,
            place=f"{shared.place}; {own.place}" if own.gives_points else shared.place,
            group=shared.group,
            score=shared.score,
            spares_hand=shared.spares_hand,
            items=tuple(dict.fromkeys((*shared.items, *own.items))),
            comment=own.comment or shared.comment,
        )
    if override := own or shared:
        return _with_start(replace(result, override=override), override)
    return result


def _with_start(result: Result, entry: Override) -> Result:
    """Give each part that is still open the score that the entry's items start from."""
    if entry.items_from is None:
        return result
    if not (result.is_open and any(item.points for item in entry.items)):
        return replace(result, override=replace(entry, items_from=None))
    share, verdict = int(entry.items_from == "full"), result.verdict
    if result.automatic_is_open and not result.is_manual:
        score = share * verdict.automatic_points
        entry = replace(entry, score=score, spares_hand=verdict.hand is not None)
    if verdict.hand and result.hand_waits:
        entry = replace(entry, hand=share * verdict.hand.points)
    return replace(result, override=entry)


def _for_everyone(result: Result, entry: Override | None) -> Result:
    """Raise a score to the least that everyone gets. An open one is settled only by full marks."""
    if entry is None or result.excused:
        return result
    own = result.override or Override(place=entry.place, problem=entry.problem)
    comment = "\n".join(filter(None, (own.comment, entry.comment))) or None
    least, counted = entry.score, result.counted
    if least is not None and (
        least >= result.verdict.points if counted is None else least > counted
    ):
        raised = replace(entry, comment=comment, answer=own.answer, file=own.file)
        return replace(result, override=raised, stale=None)
    return replace(result, override=replace(own, comment=comment)) if entry.comment else result


def _overridden_student(
    student: Student, own: list[Result], entry: Override | None, penalty: float
) -> Student:
    """Apply all that is for the student alone. `penalty` is that of the whole class."""
    if entry:
        student = replace(
            student,
            late=(student.late or bool(entry.penalty)) if entry.late is None else entry.late,
            excused=bool(entry.excused),
            comment=entry.comment,
            given_total=entry.total,
            bonus=entry.bonus or 0,
        )
        penalty = penalty if entry.penalty is None else entry.penalty
    nothing_left = any(r.excused for r in own) and all(
        r.excused or not r.verdict.points for r in own
    )
    return replace(
        student, penalty=penalty if student.late else 0, excused=student.excused or nothing_left
    )


def _drop_empty_groups(
    entries: _Entries, results: list[Result], *, verdicts_only: bool
) -> list[str]:
    """Remove the entries for groups that no answer is in, and give a warning for each."""
    groups, warnings = {result.group for result in results}, []
    for target in [target for target in entries if target[2] and target[2] not in groups]:
        why = f"no answer is in the group {target[2]}. Have its answers or the set changed?"
        why = "--verdicts-only forms no groups." if verdicts_only else why
        warnings.append(not_applied(entries.pop(target), why))
    return warnings


def _still_unplaced(
    book: Gradebook, results: list[Result], overrides: Overrides
) -> tuple[Unmatched, ...]:
    """Leave out each file that the instructor gave to a problem, or found to need no grade."""
    spellings = Spellings(book.students)
    settled = {
        (student, file)
        for name, file in overrides.checked_files
        for student in (spellings.fitting(name) if name else [name])
    }
    for result in results:
        if result.found and result.override and (file := result.override.file):
            settled.add((book.originals.owner(result.student, file) or "", file))
    return tuple(item for item in book.unmatched if (item.student, item.file) not in settled)
