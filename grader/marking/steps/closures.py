"""Checks the Λ-closure of each state."""

from grader.automata import Budget, Machine
from grader.automata.bits import image
from grader.automata.constructions.rules import lambda_steps, subset
from grader.marking.credit import MOST_WITHOUT_EFFORT
from grader.marking.steps.findings import Findings, Slip
from grader.marking.steps.meanings import OldStates
from grader.notation import shorten
from grader.notation.source import Source
from grader.notation.steps.cells import read_closures
from grader.notation.writer import write_set

_THINK = "Follow Λ-edges for as long as they lead anywhere new, and count the state itself."


def check_closures(source: Source, machine: Machine, budget: Budget) -> Findings:
    rule, steps = subset(machine, budget), lambda_steps(machine)
    right, old = rule.implied, OldStates(machine.names, 0, budget)
    written = read_closures(source, machine.names)
    own = list(right)
    for state, name in enumerate(machine.names):
        if name in written:
            words, offset = written[name]
            if not (readings := old.readings(words, own=False)):
                stray = next((word for word in words if not old.spellings(word)), words[0])
                raise source.error(offset, f"there is no state {shorten(stray)}.")
            sets = [reading.states for reading in readings]
            own[state] = right[state] if right[state] in sets else sets[0]

    work = Findings(steps=len(own), unit="closures")
    charged = 0
    slips = {}
    # Smaller closures first, since a slip in one may be carried into those that hold it.
    for state in sorted(range(len(own)), key=lambda state: right[state].bit_count()):
        name, onward = machine.names[state], steps[state] ^ 1 << state
        carried = onward & charged and own[state] == 1 << state | image(onward, own)
        fix = f"It should be {write_set(rule.members(right[state]))}."
        if name not in written:
            slips[state] = Slip(f"The closure of {name} is missing.", _THINK, fix)
        elif own[state] != right[state]:
            charged |= 1 << state
            if not carried:
                slips[state] = Slip(
                    f"The closure of {name} is wrong.", _THINK, fix, written[name][1]
                )
    for state in sorted(slips):
        work.add(slips[state])
    if charged and len(written) == len(own):
        if tuple(own) == steps:
            work.mistakes.append("one Λ-step")
        elif all(states.bit_count() < 2 for states in own):
            work.mistakes.append("no closure")
            work.most = MOST_WITHOUT_EFFORT / 100, "no Λ-edge was followed"
    return work
