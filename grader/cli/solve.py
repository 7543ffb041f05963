"""grader solve"""

from pathlib import Path
from typing import Annotated

import typer

from grader.automata import BudgetError
from grader.cli.arguments import SetArgument
from grader.cli.terminal import count, load, plain_errors, say, warn
from grader.marking import Status
from grader.notation import NotationError
from grader.problems import mark
from grader.report.saving import save_files
from grader.report.solutions import render_solutions, write_answers


def solve(
    set_path: SetArgument,
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="By default, reports/<set name>-key.")
    ] = None,
) -> None:
    """Write an answer key with diagrams and every step."""
    with plain_errors():
        problem_set = load(set_path)
        solutions = {}
        for problem in problem_set.problems:
            try:
                solutions[problem.id] = solution = problem.solve()
            except (BudgetError, NotationError) as error:
                warn(f"problem {problem.id} is too large to work out: {error}")
                continue
            status = mark(problem, solution.answer, verdicts_only=True).status
            if status is not Status.CORRECT:
                warn(f"problem {problem.id}: handed in, its solution would be {status.words}.")
        out = out or Path("reports", f"{problem_set.name}-key")
        page, answers = render_solutions(problem_set, solutions), write_answers(solutions)
        save_files({out / "solutions.html": page.encode(), out / "solutions.txt": answers.encode()})
    say((problem_set.title, "bold"), f": {count(len(solutions), 'problem')} solved")
    say(f"Open {out / 'solutions.html'}. Beside it, solutions.txt is the key as a student's file.")
