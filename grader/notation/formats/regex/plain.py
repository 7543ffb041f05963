"""A short way through for a regex of nothing but letters, brackets and operators: nearly all.

lark's time goes by the token, and a class writes the same few groups over and over. So a whole
group like (a+b)* is one token, which lark parses once and which is then remembered. Anything
unusual, and anything wrong, is left to the full reader, which gives the same tree or the message.
"""

import re
from functools import lru_cache

from lark import Token, UnexpectedToken

from grader.automata import Regex
from grader.automata.regex import repeat, word
from grader.notation.formats.regex.lexer import CONSTANTS, REPEATS
from grader.notation.formats.regex.parser import parse_tokens
from grader.notation.source import Syntax

_LONGEST = 500
_DEEPEST = 6  # which also bounds the recursion here
# The full reader has a note for each of these: a lazy +?, and "(a) " that may number a problem.
_REMARKABLE = re.compile(r"\+\?|^\(\w\) ")


class _NotPlain(Exception):
    pass


def read_plain(text: str, alphabet: str, syntax: Syntax) -> Regex | None:
    """The regex, if the text is short and plain and the alphabet is ASCII letters and digits."""
    if len(text) > _LONGEST or not (alphabet.isascii() and alphabet.isalnum()):
        return None
    text = text.strip(" \n")
    if not text or _REMARKABLE.search(text):
        return None
    try:
        return _parser(alphabet, syntax).parse(text)
    except (_NotPlain, UnexpectedToken):
        return None


class _PlainParser:
    def __init__(self, alphabet: str, syntax: Syntax) -> None:
        self.syntax = syntax
        self.repeats, self.choices = ("*", "|+") if syntax is Syntax.TEXTBOOK else ("*+?", "|")
        self.letters = set(alphabet)
        group = r"\([^()]*+\)"
        for _ in range(_DEEPEST - 1):
            group = rf"\((?:[^()]++|{group})*+\)"
        run = rf"[{alphabet}]+(?![{self.repeats}])"
        self.pieces = re.compile(rf"{run}|(?:{group}|\w)[{self.repeats}]*|[^ ]").findall
        self.token = lru_cache(maxsize=4096)(self._token)

    def parse(self, text: str) -> Regex:
        return parse_tokens(list(map(self.token, self.pieces(text))), self.syntax)

    def _token(self, piece: str) -> Token:
        if piece in self.choices:
            return Token("_OR", piece)
        core = piece.rstrip(self.repeats)
        if core and self.letters.issuperset(core):
            regex = word(core)
        elif core in CONSTANTS:
            regex = CONSTANTS[core]
        elif len(core) > 1:
            regex = self.parse(core[1:-1])
        else:
            raise _NotPlain
        for operator in piece[len(core) :]:
            regex = repeat(regex, *REPEATS[operator])
        token = Token("ATOM", piece)
        token.value = regex
        return token


_parser = lru_cache(maxsize=16)(_PlainParser)
