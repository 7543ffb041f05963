"""Machines as Graphviz source."""

from grader.automata import Machine
from grader.notation.source import Syntax
from grader.notation.writer import printable, shown_labels


def write_dot(machine: Machine, syntax: Syntax = Syntax.TEXTBOOK) -> str:
    """Graphviz source, for a machine of any size."""
    lines = ["rankdir=LR", "node [shape=circle]"]
    for state in sorted(machine.starts):
        lines += [f'start{state} [shape=none, label="", width=0]', f"start{state} -> {state}"]
    for state, name in enumerate(machine.names):
        ring = ", shape=doublecircle" if state in machine.finals else ""
        lines.append(f"{state} [label={_quoted(name)}{ring}]")
    for (source, target), label in shown_labels(machine, syntax).items():
        lines.append(f"{source} -> {target} [label={_quoted(label)}]")
    return "digraph {\n" + "".join(f"  {line};\n" for line in lines) + "}"


def _quoted(text: str) -> str:
    # Graphviz reads entities and escapes such as \N even between quotes.
    plain = printable(text).replace("&", "&amp;").replace("\\", "\\\\").replace('"', '\\"')
    return f'"{plain}"'
