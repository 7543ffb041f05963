"""Reads the work for a construction as it is typed, without saying whether it is right."""

from contextlib import suppress
from dataclasses import replace

from grader.automata import Description
from grader.marking import Feedback, Status, mark
from grader.notation import NotationError, read
from grader.notation.reader import is_file
from grader.notation.steps.blocks import open_steps
from grader.notation.steps.cells import read_cells
from grader.notation.steps.graphs import read_elimination
from grader.notation.steps.machines import read_annotated
from grader.notation.steps.stages import read_stages
from grader.problems import Construction, Problem


def syntax_fault(problem: Problem, text: str, steps: int) -> Feedback | None:
    """Only marking reads all of the work, so it is run for at most `steps`."""
    verdict = mark(replace(problem, budget=steps), text, verdicts_only=True)
    return verdict.feedback[0] if verdict.status is Status.INVALID else None


def final_answer(problem: Problem, construction: Construction, text: str) -> Description | None:
    """The regex or machine that the work ends in, if it has got that far."""
    name, machines = construction.name, construction.machines
    with suppress(NotationError):
        source = open_steps(text, problem.alphabet, problem.syntax)
        if not is_file(source):
            if name == "lambda-closure":
                return None
            if name == "rijk" and (cells := read_cells(source, len(machines[0].names))):
                return cells.answer
            if name == "eliminate" and (graphs := read_elimination(source)):
                return graphs.answer
            if name == "regex-to-fa" and (parts := read_stages(source)):
                return parts[-1].worked.machine
            names = [state for machine in machines for state in machine.names]
            shared = len(set(names)) < len(names)
            if worked := read_annotated(source, ordered=shared, sets=name == "nfa-union"):
                return worked.machine
        return read(text, problem.alphabet, problem.syntax).description
    return None
