"""Turns Cohen's terms in our own sentences into those of the style in force."""

import re
from collections.abc import Iterable, Iterator
from functools import cache

from grader.notation.style import Signs, Style, current_style
from grader.notation.symbols import fold

_QUOTED = re.compile(r'"([^"\n]+?)…?"')
# Sample regexes in our sentences. Any other + there may be a letter, a mark or a student's own.
_SAMPLES = ("(r + Λ)", "rX + s", "Xr + s", "a(r + s) is ar + as", "a(a+b) is not aa+b")
# Before a noun that is not in a phrase below, as in "the final answer", final means "last".
_NO_NOUN = "and|but|for|too|only|though|when|since|because|unless|that|while|here|with"
_NOT_LAST = rf"(?!(?<=inal) (?!(?:{_NO_NOUN})\b)[a-z]{{3,}}\b)"
_BEFORE_NAME = "its name, as in -"  # a state's name follows at once
_SIPSERS = {
    "Kleene closure": "star",
    "generalised TG": "GNFA",
    "label with a +": "label with a union",
    "a final state": "an accept state",
    "a final one": "an accept state",
    "a final": "an accept state",
    "final state": "accept state",
    "final states": "accept states",
    "a final mark": "an accept mark",
    "final mark": "accept mark",
    "final marks": "accept marks",
    "final:": "accept:",
    "finals": "accept states",
    "for the final": "for the accept state",
    "new final": "new accept state",
    "start and final": "start and accept state",
    "start and final state": "start and accept state",
    "start and final states": "start and accept states",
    "stays the final": "stays the accept state",
    "the final and the non-final": "the accepting and the non-accepting",
    "is final": "is accepting",
    "not final": "not accepting",
    "be final": "be accepting",
    "final": "accepting",
    'choose "Final"': 'choose "Final"',  # JFLAP's menu
}


def say(text: str, alphabet: str = "", names: Iterable[str] = (), typed: str = "") -> str:
    """Give a sentence of ours in the style in force. Saying it again changes nothing.

    What users wrote stays: a letter of the `alphabet`, any of the `names`, and a quotation from the
    text that was `typed`. A phrase that reaches past one of them is ours, as "an FA" is beside a
    state named FA.
    """
    style = current_style()
    if style is Style.COHEN:
        return text
    pattern, terms = _terms(style, style.signs.empty_word(alphabet))
    if not pattern.search(text):
        return text
    text = _as_typed(text, typed, alphabet)
    theirs = list(_their_spans(text, [*alphabet, *filter(pattern.search, names)], typed))

    def turned(match: re.Match[str]) -> str:
        is_theirs = any(begin <= match.start() and match.end() <= end for begin, end in theirs)
        return match[0] if is_theirs else terms[match[0]]

    return pattern.sub(turned, text)


def _as_typed(text: str, typed: str, alphabet: str) -> str:
    """Put back the user's own signs in each quotation, where reading made a Λ of their λ."""

    def restored(quoted: re.Match[str]) -> str:
        part = quoted[1]
        if "Λ" not in part or part == "Λ" or part in typed:
            return quoted[0]
        at = fold(typed, alphabet).find(part)
        return quoted[0] if at < 0 else quoted[0].replace(part, typed[at : at + len(part)])

    return _QUOTED.sub(restored, text)


def _their_spans(text: str, names: list[str], typed: str) -> Iterator[tuple[int, int]]:
    for name in filter(text.__contains__, names):
        yield from (match.span() for match in re.finditer(re.escape(name), text))
    yield from (match.span() for match in _QUOTED.finditer(text) if match[1] in typed)


@cache
def _terms(style: Style, empty: str) -> tuple[re.Pattern[str], dict[str, str]]:
    """Each of Cohen's phrases with the style's own, and a pattern that finds the longest."""
    phrases = _phrases(style.signs, empty)
    if style is Style.SIPSER:
        phrases |= _SIPSERS
    terms = {_capital(old): _capital(new) for old, new in phrases.items()} | phrases
    choices = "|".join(map(re.escape, sorted(terms, key=len, reverse=True)))
    return re.compile(rf"(?<!\w)(?:{choices})(?!\w){_NOT_LAST}|Λ|{_BEFORE_NAME}"), terms


def _phrases(signs: Signs, empty: str) -> dict[str, str]:
    with_empty = ["Λ", "Λ-edge", "Λ-edges", "Λ-closure", "Λ-closures", "empty word write Λ"]
    article = "an" if empty == "ε" else "a"
    return {
        **{phrase: phrase.replace("Λ", empty) for phrase in with_empty},
        **{sample: sample.replace("Λ", empty).replace("+", signs.union) for sample in _SAMPLES},
        "a Λ": f"{article} {empty}",
        "empty word write Λ or lambda": f"empty word write {empty} or {signs.empty_name}",
        "\\Lambda for": f"\\{signs.empty_name} for",
        "{$\\Lambda$}": f"{{$\\{signs.empty_name}$}}",
        "an FA": f"a {signs.fa}",
        "minimal FA": f"minimal {signs.fa}",
        "FA": signs.fa,
        "FAs": f"{signs.fa}s",
        "NFA-Λ": signs.nfa_lambda,
        "Put a - before": f"Put {signs.start} or -> before",
        "Put a + before": f"Put a {signs.final} before",
        _BEFORE_NAME: _BEFORE_NAME.replace("-", signs.start),
        "marked - if it starts and +": f"marked {signs.start} if it starts and {signs.final}",
    }


def _capital(phrase: str) -> str:
    return phrase[0].upper() + phrase[1:] if phrase[0].isascii() else phrase
