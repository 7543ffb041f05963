"""Regexes, as textbooks or as programs write them."""

from grader.notation.formats import Contents, Format, FormatReader, Phase
from grader.notation.formats.regex.parser import read_regex
from grader.notation.source import Source


def _read(source: Source) -> Contents:
    return Contents(read_regex(source))


# Whatever no other format recognises is taken for a regex.
FORMAT = Format("regex", "a regex", (FormatReader(Phase.REGEX, 100, lambda _: True, _read),))
