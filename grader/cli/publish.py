"""grader publish"""

import shlex
from collections import Counter
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.arguments import SetArgument
from grader.cli.terminal import count, load, plain_errors, say, warn
from grader.kinds import MAX_WORDS
from grader.problems.pack import FILE_NAME
from grader.problems.pack_writer import write_pack
from grader.report.folder import move_aside
from grader.report.handout import blank_answers, is_filled_in, render_handout
from grader.report.saving import save_files


def publish(
    set_path: SetArgument,
    out: Annotated[Path, typer.Option(metavar="DIR", help="Where to write.")],
    practice: Annotated[
        bool,
        typer.Option("--open", help="For practice: full feedback, but the pack holds the answers."),
    ] = False,
    words: Annotated[
        int,
        typer.Option(
            min=0, max=MAX_WORDS, metavar="N", help="Labelled words for each sealed problem."
        ),
    ] = 12,
) -> None:
    """Write a handout, an answer file and a pack for students."""
    with plain_errors():
        problem_set = load(set_path)
        pack, warnings = write_pack(problem_set, sealed=not practice, words=words)
        files = {
            "handout.html": render_handout(problem_set),
            "answers.txt": blank_answers(problem_set),
            FILE_NAME: pack,
        }
        answers = out / "answers.txt"
        if answers.is_file() and is_filled_in(answers.read_bytes()):
            warnings.append(f"{move_aside(answers)} holds the answers that were in {answers.name}.")
        if Path(set_path).resolve().is_relative_to(out.resolve()):
            warnings.append(f"{out} also holds the problem set, so do not hand out all of it.")
        save_files({out / name: text.encode() for name, text in files.items()})
    warn(*warnings)
    say((problem_set.title, "bold"), f": {count(len(problem_set.problems), 'problem')}")
    say(f"Wrote {', '.join(files)} to {out}.")
    if practice:
        say(("The pack is open: ", "yellow"), "anyone who has it can read off the answers.")
    else:
        causes = Counter(problem.task.why_not_sealed for problem in problem_set.problems)
        if None in causes:
            say("The pack is sealed: it holds no reference.")
        for cause, problems in causes.items():
            if cause:
                say((f"{count(problems, 'problem')} cannot be sealed: ", "yellow"), cause)
    command = shlex.join(["grader", "check", FILE_NAME, answers.name])
    say("Students check their answers with: ", (command, "bold"))
