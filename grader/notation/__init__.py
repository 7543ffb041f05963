"""Bytes to text, and text or JFLAP files to regexes and machines."""

from grader.notation.alphabet import read_alphabet, show_alphabet, show_word
from grader.notation.decoding import Decoded, decode
from grader.notation.errors import NotationError, Place, SizeError, shorten
from grader.notation.limits import MAX_CHARACTERS
from grader.notation.reader import Reading, is_blank, read, shared_alphabet
from grader.notation.source import Note, Syntax

__all__ = [
    "MAX_CHARACTERS",
    "Decoded",
    "NotationError",
    "Note",
    "Place",
    "Reading",
    "SizeError",
    "Syntax",
    "decode",
    "is_blank",
    "read",
    "read_alphabet",
    "shared_alphabet",
    "shorten",
    "show_alphabet",
    "show_word",
]
