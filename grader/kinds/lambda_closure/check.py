"""Checks the Λ-closure of each state."""

from grader.automata import Budget, Machine
from grader.automata.bits import image
from grader.automata.constructions.rules import lambda_steps, subset
from grader.kinds.lambda_closure.reading import Closures
from grader.marking.credit import MOST_WITHOUT_EFFORT
from grader.marking.steps.findings import Findings, Slip
from grader.notation.writer import write_set

NO_CLOSURE = (
    "The Λ-edges were not followed. Each set must also hold all that Λ-edges reach from it."
)
ONE_LAMBDA_STEP = (
    "Only one Λ-edge was followed at a time. Keep following them until no new state turns up."
)

_THINK = "Follow Λ-edges for as long as they lead anywhere new, and count the state itself."


def check_closures(written: Closures, machine: Machine, budget: Budget) -> Findings:
    """Count each closure as a step. A slip that is carried into other closures costs one."""
    rule, steps = subset(machine, budget), lambda_steps(machine)
    right = rule.implied
    own = list(right)
    for state, closure in written.items():
        if right[state] not in closure.sets:
            own[state] = closure.sets[0]

    wrong = 0
    slips = {}
    # Smaller closures first, since a slip in one may be carried into those that hold it.
    for state in sorted(range(len(own)), key=lambda state: right[state].bit_count()):
        name, onward = machine.names[state], steps[state] & ~(1 << state)
        carried = onward & wrong and own[state] == 1 << state | image(onward, own)
        fix = f"It should be {write_set(rule.members(right[state]))}."
        if state not in written:
            slips[state] = Slip(f"The closure of {name} is missing.", _THINK, fix)
        elif own[state] != right[state]:
            wrong |= 1 << state
            if not carried:
                where = f"The closure of {name} is wrong."
                slips[state] = Slip(where, _THINK, fix, written[state].offset)

    findings = Findings(steps=len(own), unit="closures")
    for state in sorted(slips):
        findings.add(slips[state])
    if wrong and len(written) == len(own):
        if tuple(own) == steps:
            findings.mistakes.append(ONE_LAMBDA_STEP)
        elif all(states.bit_count() < 2 for states in own):
            findings.mistakes.append(NO_CLOSURE)
            findings.most = MOST_WITHOUT_EFFORT / 100, "no Λ-edge was followed"
    return findings
