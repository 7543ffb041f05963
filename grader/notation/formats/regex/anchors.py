"""Drops ^ and $ from the very ends of a regex, where they say nothing about its language."""

from collections.abc import Sequence

from lark import Token

from grader.notation.source import Source


def drop_anchors(source: Source, tokens: list[Token]) -> list[Token]:
    repeated: set[int] = set()
    opened: list[int] = []
    for index, token in enumerate(tokens):
        if token.type == "_OPEN":
            opened.append(index)
        elif token.type == "_CLOSE":
            partner = opened.pop()
            if index + 1 < len(tokens) and tokens[index + 1].type == "REPEAT":
                repeated.update((partner, index))
    forwards = range(len(tokens))
    _check(source, tokens, forwards, repeated, "^", ("_OPEN", "_CLOSE"))
    _check(source, tokens, forwards[::-1], repeated, "$", ("_CLOSE", "_OPEN"))
    return [token for token in tokens if token.type != "ANCHOR"]


def _check(
    source: Source,
    tokens: list[Token],
    order: Sequence[int],
    repeated: set[int],
    anchor: str,
    brackets: tuple[str, str],
) -> None:
    """Refuse an anchor that has anything between it and its own end of the regex."""
    at_end = True
    outer = [True]
    for index in order:
        token = tokens[index]
        if token.type == brackets[0]:
            at_end = at_end and index not in repeated
            outer.append(at_end)
        elif token.type == brackets[1]:
            outer.pop()
            at_end = False
        elif token.type == "_OR":
            at_end = outer[-1]
        elif token.type != "ANCHOR":
            at_end = False
        elif token == anchor and not at_end:
            end = "start" if anchor == "^" else "end"
            message = f"{anchor} can only stand at the very {end} of a regex. Remove it."
            raise source.error(token.start_pos or 0, message)
