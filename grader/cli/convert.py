"""grader convert"""

import sys
import textwrap
from enum import StrEnum
from typing import Annotated

import typer

from grader.automata import DEFAULT_BUDGET, Budget, BudgetError, Description, Kind, Machine
from grader.cli.arguments import (
    DESCRIPTION_HELP,
    BudgetOption,
    SyntaxOption,
    file_text,
    looks_like_a_file,
)
from grader.cli.terminal import BAD_CALL, LIMIT, fail, plain_errors, warn
from grader.kinds import Solution, Step
from grader.notation import (
    NotationError,
    SizeError,
    Syntax,
    read,
    read_alphabet,
    write_jflap,
)
from grader.notation.limits import MAX_EDGES, MAX_STATES
from grader.problems.conversion import Converter

_JFLAP_SCALE, _JFLAP_MARGIN = 1.5, 40


class Target(StrEnum):
    FA = "fa"
    MINIMAL = "minimal"
    NFA = "nfa"
    REGEX = "regex"
    JFF = "jff"
    DOT = "dot"
    SVG = "svg"
    TIKZ = "tikz"


def convert(
    source: Annotated[str, typer.Argument(metavar="SOURCE", help=DESCRIPTION_HELP)],
    to: Annotated[Target, typer.Option(help="What to print.")],
    steps: Annotated[bool, typer.Option("--steps", help="Show the work too.")] = False,
    by_nfas: Annotated[
        bool, typer.Option("--by-nfas", help="In the steps from a regex, make unions as NFAs.")
    ] = False,
    syntax: SyntaxOption = Syntax.TEXTBOOK,
    alphabet: Annotated[
        str | None, typer.Option(metavar="LETTERS", help="By default, the letters of SOURCE.")
    ] = None,
    budget: BudgetOption = 4 * DEFAULT_BUDGET,
) -> None:
    """Turn a regex or a machine into another kind, with the same language."""
    with plain_errors():
        try:
            description, letters = _read(source, alphabet, syntax)
            converter = Converter(letters, syntax, Budget(budget), steps=steps, by_nfas=by_nfas)
            solution = _convert(converter, description, to)
            is_text = to in (Target.FA, Target.MINIMAL, Target.NFA, Target.REGEX)
            text = solution.answer if is_text else _drawing(solution.result, to, syntax)
        except BudgetError as error:
            fail(f"{error}. A larger --budget may do.", code=LIMIT)
        except NotationError as error:
            fail(str(error), code=LIMIT if isinstance(error, SizeError) else BAD_CALL)
    if steps and not solution.steps:
        warn("there are no steps to show, since no construction was needed.")
    elif steps:
        work = _comments(solution.steps, text, letters)
        print(work, file=sys.stdout if is_text and work[0] not in letters else sys.stderr)
    print(text)


def _read(source: str, alphabet: str | None, syntax: Syntax) -> tuple[Description, str]:
    if (text := file_text(source)) is None:
        if looks_like_a_file(source):
            fail(f"there is no file {source}.")
        text = source
    if alphabet is None:
        letters = read(text, None, syntax).description.alphabet
    else:
        letters = read_alphabet(alphabet)
    reading = read(text, letters, syntax)
    warn(*(note.text for note in reading.notes))
    return reading.description, letters


def _convert(converter: Converter, source: Description, to: Target) -> Solution:
    ways = {
        Target.FA: converter.to_fa,
        Target.MINIMAL: converter.to_minimal,
        Target.NFA: converter.to_nfa,
        Target.REGEX: converter.to_regex,
    }
    way = ways.get(to, converter.to_drawing)
    if to is Target.JFF and isinstance(source, Machine):
        beyond_jflap = len(source.starts) > 1 or source.kind is Kind.GENERALISED_TG
        way = converter.to_nfa if beyond_jflap else way
    solution = way(source)
    if isinstance(result := solution.result, Machine) and (
        len(result.names) > MAX_STATES or len(result.edges) > MAX_EDGES
    ):
        limits = f"{MAX_STATES:,} states and {MAX_EDGES:,} edges"
        fail(f"the result has {len(result.names):,} states; the limit is {limits}.", code=LIMIT)
    return solution


def _drawing(machine: Description, to: Target, syntax: Syntax) -> str:
    from grader.report import diagram, tikz

    assert isinstance(machine, Machine)
    if to is Target.JFF:
        places = [
            (_JFLAP_MARGIN + _JFLAP_SCALE * x, _JFLAP_MARGIN + _JFLAP_SCALE * y)
            for x, y in diagram.layout(machine)
        ]
        return write_jflap(machine, places)
    if to is Target.DOT:
        return diagram.to_dot(machine, syntax).rstrip()
    if to is Target.TIKZ:
        return tikz.to_tikz(machine, syntax)
    if not diagram.can_draw(machine):
        fail("this machine is too large to draw. Try --to dot.", code=LIMIT)
    return diagram.draw(machine, None, syntax)


def _comments(steps: list[Step], result: str, alphabet: str) -> str:
    """The steps as comments, so that the whole output still reads back as the result."""
    lines = []
    for number, step in enumerate(steps, 1):
        lines += [f"Step {number}. {step.title}", *textwrap.wrap(step.note, 88), ""]
        if step.text and (step.text != result or number < len(steps)):
            lines += [*textwrap.indent(step.text, "    ").split("\n"), ""]
    mark = "//" if "#" in alphabet else "#"
    return "\n".join(f"{mark} {line}".rstrip() for line in lines[:-1]) + "\n"
