"""Bytes to text, and text or JFLAP files to regexes and machines and back."""

from grader.notation.alphabet import read_alphabet, show_alphabet, show_word
from grader.notation.decoding import Decoded, decode
from grader.notation.errors import NotationError, Place, SizeError, shorten
from grader.notation.jflap_writer import write_jflap
from grader.notation.limits import MAX_CHARACTERS
from grader.notation.reader import Reading, is_blank, read, shared_alphabet
from grader.notation.regex_writer import write_regex
from grader.notation.source import Note, Syntax
from grader.notation.writer import plain_names, typeable, write_edges, write_table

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
    "plain_names",
    "read",
    "read_alphabet",
    "shared_alphabet",
    "shorten",
    "show_alphabet",
    "show_word",
    "typeable",
    "write_edges",
    "write_jflap",
    "write_regex",
    "write_table",
]
