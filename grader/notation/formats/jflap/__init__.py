"""JFLAP's XML files."""

import re

from grader.automata import Kind, Machine
from grader.notation.formats import Format, FormatReader, FormatWriter, Phase, Placer
from grader.notation.formats.jflap.reader import read_jflap
from grader.notation.formats.jflap.writer import write_jflap
from grader.notation.source import Source, Syntax

# Other XML is taken too, so that the message can say what is wanted.
_XML = re.compile(r"\s*<(?:\?xml|!--|!DOCTYPE|structure|html|svg)", re.IGNORECASE)
_SCALE, _MARGIN = 1.5, 40


def _is_xml(source: Source) -> bool:
    return bool(_XML.match(source.written))


def _write(machine: Machine, _: Syntax, place: Placer) -> str:
    places = [(_MARGIN + _SCALE * x, _MARGIN + _SCALE * y) for x, y in place(machine)]
    return write_jflap(machine, places)


def _can_hold(machine: Machine) -> bool:
    return len(machine.starts) == 1 and machine.kind is not Kind.GENERALISED_TG


FORMAT = Format(
    "jflap",
    "a JFLAP file",
    (FormatReader(Phase.FILE, 20, _is_xml, read_jflap),),
    FormatWriter("jff", _write, _can_hold),
    suffixes=(".jff",),
)
