"""Marks a trace. Each step is held against the student's own previous one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.kinds.common.short_answer import partly_right, right
from grader.kinds.trace.reading import Trace
from grader.kinds.trace.run import Run
from grader.marking import Feedback, Hints, Policy, Verdict

_AFTER_ONE_SLIP = 80
_FOR_A_METHOD = 40  # that is wrong, but is carried out without a slip
_FOR_A_GUESS = 20
_MOST_SHOWN = 3
_ONE_PATH = (
    "This follows one path. The machine may take any edge that fits, so each step is the set of "
    "all the states that it can be in."
)
_NO_CLOSURE = "Your sets leave out the states that Λ-edges lead to. Take the Λ-closure of each."
_UNSURE = "It is not certain how your steps were meant, so a person will grade this."

Steps = Sequence[int | None]


class _Slip(NamedTuple):
    where: str
    fix: str = ""


def judge_trace(trace: Trace, run: Run, policy: Policy) -> Verdict:
    """Give the verdict. One that a doubt about the reading may have lowered waits for a person."""
    verdict = _judge(trace, run, policy)
    if verdict.mistake is None:
        return verdict
    rival = trace.rival and _judge(trace._replace(steps=trace.rival), run, policy)
    if trace.is_sure and not (rival and (rival.score or 0) > (verdict.score or 0)):
        return verdict
    return replace(
        verdict,
        by_hand=True,
        feedback=(*verdict.feedback, Feedback("note", _UNSURE)),
        flags=("The steps can be read in more than one way, so grade it by hand.",),
    )


def _judge(trace: Trace, run: Run, policy: Policy) -> Verdict:
    slips = min((list(_slips(one, trace, run)) for one in _alignments(trace.steps, run)), key=len)
    if not slips:
        return right(policy)
    percent, reason = _credit(len(slips), len(run.word))
    mistake = f"{[run.rule.start if trace.steps[0] is None else trace.steps[0], *trace.steps[1:]]}"
    method = None
    if _is_constant(trace.steps, run):
        percent = min(percent, _FOR_A_GUESS)
        reason = f"a wrong trace that stays in one place earns at most {_FOR_A_GUESS}%"
    elif method := _wrong_method(trace.steps, run):
        mistake = method
        if percent < _FOR_A_METHOD or (method is _ONE_PATH and not trace.in_brackets):
            percent, reason = _FOR_A_METHOD, "the moves are the machine's, but states are missing"
    return partly_right(
        policy, percent, reason, *_feedback(slips, method, policy.hints), mistake=mistake
    )


def _credit(slips: int, letters: int) -> tuple[float, str]:
    if slips >= letters:
        return 0, "too few of the steps are right"
    further = 200 / (letters + 1)
    reason = f"one slip costs {100 - _AFTER_ONE_SLIP}%"
    if slips == 1:
        return _AFTER_ONE_SLIP, f"{reason}, and what follows from it is not counted again"
    percent = max(0, _AFTER_ONE_SLIP - further * (slips - 1))
    return percent, f"{reason}, and each further one {further:.0f}%"


def _alignments(steps: Steps, run: Run) -> Iterator[Steps]:
    """The steps as they stand, and with a gap wherever one may have been skipped."""
    yield steps
    if len(steps) == len(run.word):
        yield from ([*steps[:at], None, *steps[at:]] for at in range(1, len(steps)))


def _slips(steps: Steps, trace: Trace, run: Run) -> Iterator[_Slip]:
    last = run.rule.start if steps[0] is None else steps[0]
    if last != run.rule.start:
        where = f"The machine does not start in {'just ' * run.in_sets}{run.show(last)}."
        yield _Slip(where, f"It starts in {run.show(run.rule.start)}.")
    for at in range(len(run.word)):
        shown = steps[at + 1] if at + 1 < len(steps) else None
        due = run.after(last, at)
        fix = f"It leads to {run.show(due)}." if due else "There is no such edge, so it is stuck."
        # A run that is stuck may simply stop.
        if shown is None and due:
            yield _Slip(f"There is no step for {run.show_letter(at)}.", fix)
        elif shown is not None and shown != due and not _makes_up(shown, last, at, run):
            yield _Slip(_wrong_move(last, shown, due, at, run), fix)
        last = due if shown is None else shown
    for _ in steps[len(run.word) + 1 :]:
        yield _Slip("There is a step after the last letter has been read.")
    if trace.accepts not in (None, run.rule.is_final(last), run.rule.is_final(run.steps()[-1])):
        said = "accepted" if trace.accepts else "rejected"
        rule = "A word is accepted just when the machine can be in a final state at its end."
        yield _Slip(f"You say that the word is {said}, but you end in {run.show(last)}. {rule}")


def _makes_up(shown: int, last: int, at: int, run: Run) -> bool:
    """A step that makes up for the closure that the one before it lacks is no second slip."""
    return shown == run.after(run.rule.close(last), at)


def _wrong_move(last: int, shown: int, due: int, at: int, run: Run) -> str:
    move = f"From {run.show(last)}, {run.show_letter(at)},"
    if not last:
        return f"The machine is stuck before {run.show_letter(at)}, so it stays stuck."
    if not shown:
        return f"{move} does not leave the machine stuck."
    if not run.in_sets:
        return f"{move} does not lead to {run.show(shown)}."
    if extra := shown & ~due:
        return f"{move} does not lead to {run.rule.members(extra)[0]}."
    return f"{move} leads to more states than {run.show(shown)}."


def _is_constant(steps: Steps, run: Run) -> bool:
    """Whether one state is written throughout, and is not where the first letter rightly leads."""
    moves = steps[1:]
    if len(set(moves)) != 1 or len(moves) < (2 if steps[0] == moves[0] else 3):
        return False
    return moves[0] == run.rule.start or moves[0] != run.after(run.rule.start, 0)


def _wrong_method(steps: Steps, run: Run) -> str | None:
    """Name the misconception that explains every step, if one does."""
    own = [run.rule.start if steps[0] is None else steps[0], *(step or 0 for step in steps[1:])]
    if not run.in_sets or not run.word or len(own) != len(run.word) + 1:
        return None
    close = run.rule.close
    dues = [run.rule.start, *(run.after(close(step), at) for at, step in enumerate(own[:-1]))]
    if own == dues:
        return None
    plain = [run.rule.start, *(run.after(step, at) for at, step in enumerate(own[:-1]))]
    if run.has_lambdas and list(map(close, own)) in (dues, plain) and own != plain:
        return _NO_CLOSURE
    shown = list(zip(own, dues, strict=True))[steps[0] is None :]
    is_path = all(step.bit_count() == 1 and step & due for step, due in shown)
    return _ONE_PATH if is_path else None


def _feedback(slips: list[_Slip], method: str | None, hints: Hints) -> Iterator[Feedback]:
    if hints is Hints.NONE:
        return
    if hints < Hints.LOCATE:
        yield Feedback("step", "A step is wrong." if len(slips) == 1 else "Some steps are wrong.")
        return
    if method:
        yield Feedback("misconception", method)
    distinct = list(dict.fromkeys(slips))
    for slip in distinct[:_MOST_SHOWN]:
        yield Feedback("step", f"{slip.where} {slip.fix * (hints is Hints.FIX)}".strip())
    if len(distinct) > _MOST_SHOWN:
        yield Feedback("step", f"There are {len(slips)} slips in all.")
