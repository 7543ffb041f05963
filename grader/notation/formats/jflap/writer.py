"""Machines as JFLAP 7 files."""

from collections.abc import Sequence
from html import escape

from grader.automata import Machine


def write_jflap(machine: Machine, places: Sequence[tuple[float, float]]) -> str:
    """A file with each state's centre at its place. JFLAP allows one start, and no regex."""
    if len(machine.starts) > 1:
        raise ValueError("a JFLAP machine has one start state")
    lines = []
    for state, (name, (x, y)) in enumerate(zip(machine.names, places, strict=True)):
        shown = "".join(filter(str.isprintable, name))
        marks = "<initial/>" if state in machine.starts else ""
        if state in machine.finals:
            marks += "<final/>"
        lines.append(
            f'<state id="{state}" name="{escape(shown)}">'
            f"<x>{x:.1f}</x><y>{y:.1f}</y>{marks}</state>"
        )
    for source, label, target in machine.edges:
        if not isinstance(label, str):
            raise ValueError("a JFLAP edge cannot hold a regex")
        read = f"<read>{escape(label)}</read>" if label else "<read/>"
        lines.append(f"<transition><from>{source}</from><to>{target}</to>{read}</transition>")
    return "\n".join(
        [
            '<?xml version="1.0" encoding="UTF-8" standalone="no"?>',
            "<structure>\n\t<type>fa</type>\n\t<automaton>",
            *(f"\t\t{line}" for line in lines),
            "\t</automaton>\n</structure>",
        ]
    )
