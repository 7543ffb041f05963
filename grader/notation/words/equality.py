"""Reads whether two languages are said to be equal, and the words that are to show otherwise."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from itertools import pairwise
from typing import NamedTuple

from grader.notation.alphabet import show_word, spells_words
from grader.notation.errors import NotationError, shorten
from grader.notation.source import Source
from grader.notation.words.clauses import no_word, words_in
from grader.notation.words.spaces import joined
from grader.notation.words.tokens import Token, tokens_of
from grader.notation.words.vocabulary import CUES, EXCEPTING, NO, ROLES, VERBS, YES, Role

_ADVICE = 'Write "equal", or "different:" and a word that only one of them has.'
_SAYS_BOTH = f"this says both equal and different. {_ADVICE}"
_EQUAL = re.compile(r"equals?|equivalent|equiv|same|identical|≡|\\equiv")
_DIFFERENT = re.compile(
    r"diff(?:ers?|erent|erence)?|unequal|(?:in|non)equivalent|distinct|≠|≢|!=|=/=|\\neq?"
)
_WITNESS = re.compile(r"counterexample|witness")
# What may stand in a clause that only gives the verdict.
_OF_VERDICT = re.compile(
    r"regexe?s|expressions|machines|automata|[dn]?fas|have|has|define|denote|represent|there|first"
    r"|second|between|from|each|other|exactly|clearly|indeed|say|believe|verdict|r_?[12]"
)
_BEFORE_WITNESS = re.compile(
    r"word|string|input|e\.g\.?|for \w+|such as|example|take|consider|like|on|has"
    r"|contains?|includes?"
)
_SPELT_OUT = ("equal", "equivalent", "identical", "different")
_LIMIT = re.compile(
    rf"\b(?:{EXCEPTING}|unless|almost|nearly|mostly|roughly|partly|partially|sometimes|ignoring"
    r"|up to|as long as|(?:equal|same|equivalent),? (?:only|if|when|on|for (?!all|every))"
    r"|(?:if|whether|far from|pretty much)(?: \w+){0,3} (?:equal|same|equivalent)"
    r"|only (?:in |by )?(?:the )?(?:first|second|one of|[lr]_?[12])"
    r"|(?:first|second|[lr]_?[12])(?: \w+)? (?:also|lacks|misses))\b",
    re.IGNORECASE,
)
_CONTRASTS = ("but", "however", "although", "though", "whereas", "while", "yet")
_BREAKS = (Role.COLON, Role.TURN, Role.REASON, Role.STOP, Role.LINE, Role.OPEN, Role.CLOSE)


class Equality(NamedTuple):
    equal: bool
    witnesses: tuple[str, ...] = ()


def read_equality(source: Source) -> tuple[Equality, list[Token]]:
    """Read the verdict and its witnesses. Also gives the prose. Raises NotationError."""
    first, *rest = _respelt(source, tokens_of(source))
    tokens = [_as_english(first), *rest]
    clauses = list(_clauses(joined(source, tokens, one=True)))
    equal = _verdict(source, clauses)
    if equal:
        _refuse_limits(source, tokens, clauses)
    is_one_sided = _is_one_sided(tokens)
    may_differ = equal is False or (equal is None and (is_one_sided or all(map(_is_list, clauses))))
    found = _witnesses(source, clauses) if may_differ else []
    if not (equal or found or (equal is False and any(map(_is_verdict, clauses)))):
        message = f"this does not say clearly whether they are equal. {_ADVICE}"
        raise NotationError(message, source.place(0))
    if equal is None:
        source.note('A word with no verdict was read as "different".', doubtful=True)
    prose = [token for c in clauses if not (c is found or _is_verdict(c)) for token in c]
    words = dict.fromkeys(token.text for token in words_in(found))
    return Equality(bool(equal), tuple(words)), prose


def _respelt(source: Source, tokens: list[Token]) -> list[Token]:
    """Mend one misspelt verdict, as "diffrent", if no other is given and it ends a clause."""
    if any(_says(token) is not None for token in tokens):
        return tokens
    for index, (token, following) in enumerate(pairwise(tokens)):
        is_english = token.role in (Role.PROSE, Role.FORMULA) or (not index and not token.is_quoted)
        alike = [
            verdict
            for verdict in _SPELT_OUT
            if verdict[:1] == token.text[:1] and abs(len(verdict) - len(token.text)) <= 1
        ]
        is_last = following.role in (*_BREAKS, Role.COMMA)
        if is_english and is_last and (meant := get_close_matches(token.text, alike, 1, 0.8)):
            source.note(f'"{token.text}" was read as "{meant[0]}".', doubtful=True)
            mended = token._replace(role=Role.PROSE, text=meant[0])
            return [*tokens[:index], mended, *tokens[index + 1 :]]
    return tokens


def _refuse_limits(source: Source, tokens: list[Token], clauses: list[list[Token]]) -> None:
    """Refuse an "equal" that the rest of the answer limits, or goes on to speak against."""
    stated = [c for c in clauses if _is_verdict(c)] or [c for c in clauses if _said_in(c)]
    after = (stated or clauses)[0][0].begin
    places = [match.start() for match in _LIMIT.finditer(source.text)]
    places += [token.begin for token in tokens if token.text in _CONTRASTS and token.begin > after]
    for clause in clauses:
        is_denial = _is_one_sided(clause)
        is_of_both = any(token.text in ("both", "neither", "either") for token in clause)
        shows_word = _is_list(clause) or (is_denial and any(o for _, o in _runs(clause)))
        if clause[0].begin > after and (
            _yes_or_no(clause) is False or (shows_word and not is_of_both)
        ):
            places.append(clause[0].begin)
    if places:
        message = f"this says equal, and also seems to say otherwise. {_ADVICE}"
        raise source.error(min(places), message)


def _is_one_sided(tokens: Sequence[Token]) -> bool:
    return any(token.role in (Role.NOT, Role.OUT) or token.text == "only" for token in tokens)


def _as_english(token: Token) -> Token:
    """Over a to z, "equal" and "no" are verdicts at the start, and words only after that."""
    is_verdict = _says(token) is not None or token.text in ("yes", "no")
    if token.role is Role.WORD and is_verdict and not token.is_quoted:
        return token._replace(role=ROLES.get(token.text, Role.PROSE))
    return token


def _clauses(tokens: Sequence[Token]) -> Iterator[list[Token]]:
    """Cut at every sign, but for the commas in a list of words and an equals sign."""
    clause: list[Token] = []
    for token, following in pairwise([*tokens, tokens[-1]]):
        in_list = clause and clause[-1].role is Role.WORD and following.role is Role.WORD
        is_sign = token.text == "=" and following.role is not Role.WORD
        if (token.role in _BREAKS and not is_sign) or (token.text == "," and not in_list):
            if clause and token.text != "?":
                yield clause
            clause = []
        else:
            clause.append(token)


def _says(token: Token) -> bool | None:
    if _EQUAL.fullmatch(token.text):
        return True
    return False if _DIFFERENT.fullmatch(token.text) else None


def _said_in(clause: Sequence[Token]) -> bool | None:
    """What a clause says of equality, with its "not" or "no" applied."""
    for index, token in enumerate(clause):
        said = True if token.text == "=" and _is_equation(clause) else _says(token)
        if said is not None and token.role is not Role.WORD:
            before = clause[:index]
            denials = sum(one.role is Role.NOT for one in before)
            is_no = any(one.text == "no" for one in before[-1:])
            denials += is_no and (token.text.endswith("ence") or (index > 1 and not said))
            return said != bool(denials % 2)
    return None


def _is_equation(clause: Sequence[Token]) -> bool:
    return len(clause) <= 3 and not words_in(clause)


def _is_verdict(clause: Sequence[Token]) -> bool:
    """Whether a clause gives a verdict on the two languages, and says nothing else."""
    others = [t for t in clause if _says(t) is None and not _OF_VERDICT.fullmatch(t.text)]
    is_plain = all(token.role not in (Role.PROSE, Role.WORD) for token in others)
    return is_plain and (_said_in(clause) is not None or _yes_or_no(clause) is not None)


def _yes_or_no(clause: Sequence[Token]) -> bool | None:
    first = clause[0]
    is_alone = len(clause) == 1 or clause[1].role is Role.WORD or clause[1].text in ("they", "the")
    return (
        first.role is Role.IN
        if first.text in YES | NO and first.role in CUES and is_alone
        else None
    )


def _verdict(source: Source, clauses: Sequence[list[Token]]) -> bool | None:
    """The verdict: a plain one, else a leading yes or no, else one that the prose holds."""
    said = [(clause, equal) for clause in clauses if (equal := _said_in(clause)) is not None]
    plain = [
        (clause, equal)
        for clause, equal in said
        if _is_verdict(clause) or _says(clause[0]) is not None
    ]
    for clause, _ in plain:
        is_choice = any(token.role is Role.COMMA for token in clause)
        says = [_says(token) for token in clause if token.role is not Role.WORD]
        denies = (
            any(token.role is Role.NOT for token in clause[1:]) and _says(clause[0]) is not None
        )
        if is_choice and ({True, False} <= set(says) or (denies and not words_in(clause))):
            raise source.error(clause[0].begin, _SAYS_BOTH)
        if [token.text for token in clause] == ["no", "different"]:
            source.note('"No different" was read as "no, different".', grave=True)
    short = next((s for clause in clauses[:2] if (s := _yes_or_no(clause)) is not None), None)
    if not plain and short is not None:
        if short or not any(map(words_in, clauses)):
            word = "equal" if short else "different"
            source.note(f'{"Yes" if short else "No"} was read as "{word}".', doubtful=True)
        return short
    if not said:
        names_witness = any(_WITNESS.fullmatch(clause[-1].text) for clause in clauses[:-1])
        return False if names_witness and any(map(_is_list, clauses)) else None
    (_, equal), *others = plain or said
    for clause, other in others:
        if other != equal:
            raise source.error(clause[0].begin, _SAYS_BOTH)
    if not plain or short not in (None, equal):
        word = "equal" if equal else "different"
        source.note(f'Your answer was read as "{word}".', doubtful=True, grave=equal)
    return equal


def _is_list(clause: Sequence[Token]) -> bool:
    roles = {token.role for token in clause if _says(token) is None and token.text not in NO}
    return bool(words_in(clause)) and roles <= {Role.WORD, Role.COMMA, Role.FILLER}


def _witnesses(source: Source, clauses: Sequence[list[Token]]) -> list[Token]:
    """The first list of words, or else the one run of words that the prose puts forward."""
    is_english = spells_words(source.alphabet or "")
    lists = [c for c in clauses if _is_list(c) and not (is_english and len(words_in(c)) > 1)]
    found = lists[0] if lists else _put_forward(source, clauses)
    if not found:
        strays = [c[0] for c in clauses[1:] if len(c) == 1 and not _is_verdict(c)]
        strays += [t for c in clauses for t in c if t.role is Role.FORMULA]
        if strays:
            raise no_word(source, strays[0])
        if not all(map(_is_verdict, clauses)):
            source.note("No word was found in your explanation.", doubtful=True)
        return []
    words = [token.text for token in words_in(found)]
    if not lists or any(t.text not in words for clause in clauses for t in words_in(clause)):
        shown = shorten(", ".join(map(show_word, words)), 80)
        source.note(f"{shown} was read as what is to show the difference.", doubtful=True)
    return found


def _put_forward(source: Source, clauses: Sequence[list[Token]]) -> list[Token]:
    """The one run of words that sentences offer. A single letter is more often just a letter."""
    runs = [run for clause in clauses for run in _runs(clause)]
    offered = [run for run, is_offered in runs if is_offered]
    if spells_words(source.alphabet or ""):
        firsts = {clause[0] for clause in clauses} | {
            token
            for clause in clauses
            for last, token in pairwise(clause)
            if last.text in ("word", "string")
        }
        quoted = [run for run, _ in runs if run[0].is_quoted]
        found = quoted or [run for run in offered if run[0] in firsts]
    else:
        longer = [run for run, _ in runs if len(run[0].text) != 1]
        found = [run for run in offered if len(run[0].text) != 1] or offered + longer
        found = [run for run in found if run[0].is_quoted] or found
    if runs and len({tuple(token.text for token in run) for run in found}) != 1:
        message = f"it is not clear which word is to show the difference. {_ADVICE}"
        raise source.error((found[0] if found else runs[0][0])[0].begin, message)
    return found[0] if found else []


def _runs(clause: Sequence[Token]) -> Iterator[tuple[list[Token], bool]]:
    """Each run of words, and whether it is put forward, as in "ab is…" or "the word ab"."""
    index = 0
    while index < len(clause):
        end = index + 1
        if clause[index].role is Role.WORD:
            while end < len(clause) and clause[end].role in (Role.WORD, Role.COMMA):
                end += 1
            before, after = clause[max(index - 1, 0) : index], clause[end : end + 1]
            is_offered = any(
                t.role in CUES or _BEFORE_WITNESS.fullmatch(t.text)
                for t in before
                if t.text != "in"
            )
            is_offered |= any(token.role in CUES or token.text in VERBS for token in after)
            yield words_in(clause[index:end]), is_offered
        index = end
