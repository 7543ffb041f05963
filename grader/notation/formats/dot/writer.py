"""Machines as Graphviz source that reads back as the same machine."""

from grader.automata import Machine
from grader.automata.regex import LAMBDA
from grader.notation.source import Syntax
from grader.notation.writer import printable, shown_label, shown_labels

# As letters, these would blur the commas between labels, or the Λ that stands for no letter.
_AWKWARD = set(",\\()[]{}Λ")


def write_dot(machine: Machine, syntax: Syntax = Syntax.TEXTBOOK) -> str:
    """Graphviz source, for a machine of any size."""
    lines = ["rankdir=LR", "node [shape=circle]"]
    for state in sorted(machine.starts):
        lines += [f'start{state} [shape=none, label="", width=0]', f"start{state} -> {state}"]
    for state, name in enumerate(machine.names):
        ring = ", shape=doublecircle" if state in machine.finals else ""
        lines.append(f"{state} [label={_quoted(name)}{ring}]")
    for (source, target), label in _labels(machine, syntax):
        lines.append(f"{source} -> {target} [label={_quoted(label)}]")
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}"


def _labels(machine: Machine, syntax: Syntax) -> list[tuple[tuple[int, int], str]]:
    """The ends and the label of each arrow. Parallel edges share one where that reads back."""
    alphabet = machine.alphabet
    if _AWKWARD.isdisjoint(alphabet):
        return list(shown_labels(machine, syntax).items())
    return sorted(
        ((source, target), shown_label(label or LAMBDA, alphabet, syntax))
        for source, label, target in machine.edges
    )


def _quoted(text: str) -> str:
    # Graphviz reads entities and escapes such as \N even between quotes.
    plain = printable(text).replace("&", "&amp;").replace("\\", "\\\\").replace('"', '\\"')
    return f'"{plain}"'
