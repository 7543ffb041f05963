"""Constructions that make a regex of a machine."""

from typing import TypeVar

from grader.automata import Budget, Description, Machine, Regex
from grader.automata.constructions.elimination import Bypass
from grader.automata.regex import EMPTY, concatenation, repeat, union
from grader.kinds.common.construction import Construction
from grader.kinds.common.sampler import Sampler
from grader.marking import Form
from grader.notation.writer import align

S = TypeVar("S")

_LINE = 64


class ToRegex(Construction[Machine, S]):
    """A construction whose steps are regexes, and which keeps the given's language."""

    form = Form(answer="regex")

    @classmethod
    def result(cls, given: tuple[Machine, ...], budget: Budget) -> Description:
        return given[0]

    def editor(self) -> str:
        return "work"

    @classmethod
    def draw_givens(cls, sampler: Sampler) -> list[Machine]:
        return [sampler.fa("")]

    def is_worth_doing(self, result: Description, sampler: Sampler) -> bool:
        most = 3 * sampler.size**2 * len(sampler.alphabet)
        return isinstance(result, Regex) and 2 * sampler.size <= result.size <= most


def formula(bypass: Bypass) -> Regex:
    """Give a label before any simplifying, except that what is not there is not written."""
    direct, into, loop, out = bypass
    path = concatenation([into, out] if loop is EMPTY else [into, repeat(loop, 0, None), out])
    return union([path] if direct is EMPTY else [direct, path])


def write_equations(rows: list[tuple[str, str, str]]) -> str:
    """Write each name, formula and simplified value; the value on a line of its own if long."""
    wide = any(len(written + value) > _LINE for _, written, value in rows)
    lines = []
    for name, written, value in rows:
        if value.replace(" ", "") == written.replace(" ", ""):
            lines.append([name, written, ""])
        elif wide:
            lines += [[name, written, ""], ["=".rjust(len(name)), value, ""]]
        else:
            lines.append([name, written, f"=  {value}"])
    return align(lines)
