"""Classes of letters: [abc], [a-c] and [^a]."""

import re

from grader.automata import Regex
from grader.automata.regex import any_but, one_of
from grader.notation.alphabet import outside_alphabet
from grader.notation.limits import MAX_LETTERS
from grader.notation.source import Source

CLASS = re.compile(r"\[(\^?)((?:\\.|\[:\w+:\]|[^\]\\\n])*)\]")
RANGE = re.compile(r"\[\s*(\S)\s*-\s*(\S)\s*\]")
_MEMBER = re.compile(r"\[:(\w+):\]|\\([dw])|\\?(\S)(?:\s*-\s*\\?(\S))?")
_NAMED = {
    "d": str.isdigit,
    "w": str.isalnum,
    "digit": str.isdigit,
    "alpha": str.isalpha,
    "alnum": str.isalnum,
    "lower": str.islower,
    "upper": str.isupper,
}


def read_class(source: Source, match: re.Match[str]) -> Regex:
    letters = ""
    for member in _MEMBER.finditer(source.text, *match.span(2)):
        name, low, high = member[1] or member[2], member[3], member[4]
        if name:
            letters += named_class(source, name, member.start())
        elif low in ",|" and not high and not source.spells(low):
            source.note(f"The {low} inside [ ] was skipped: letters need no separator there.")
        else:
            letters += letter_range(source, low, high or low, member.start())
    if not letters:
        raise source.error(match.start(), "there is no letter between this [ and its ].")
    return any_but(letters) if match[1] else one_of(letters)


def named_class(source: Source, name: str, offset: int) -> str:
    if name not in _NAMED:
        raise source.error(offset, "this class is not known. List its letters, as in [abc].")
    letters = source.alphabet or [chr(code) for code in range(128)]
    return "".join(filter(_NAMED[name], letters))


def letter_range(source: Source, low: str, high: str, offset: int) -> str:
    """The letters of the alphabet from `low` to `high`, which must both be in it."""
    if low > high:
        raise source.error(offset, f"the range {low}-{high} runs backwards. Write {high}-{low}.")
    if source.alphabet is None:
        if ord(high) - ord(low) >= MAX_LETTERS:
            raise source.too_large(offset, "letters in an alphabet", MAX_LETTERS)
        return "".join(map(chr, range(ord(low), ord(high) + 1)))
    for letter in (low, high):
        if letter not in source.alphabet:
            raise source.error(offset, outside_alphabet(letter, source.alphabet))
    return "".join(letter for letter in source.alphabet if low <= letter <= high)
