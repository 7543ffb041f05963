"""The edits that count as one on a regex. Each replaces one node of the tree."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from grader.automata import Op, Regex
from grader.automata.regex import (
    CONCATENATION,
    LAMBDA,
    ONE_OF,
    REPEAT,
    UNION,
    WORD,
    concatenation,
    one_of,
    repeat,
    union,
    word,
)

Parts = Sequence[Regex]


class Change(NamedTuple):
    """A new node for an old one. `focus` is the run of old parts that it concerns, if not all."""

    new: Regex
    verb: str
    focus: tuple[int, int] | None = None


class Stock(NamedTuple):
    """What edits may bring in, and whether the language has words to lose."""

    letters: list[Regex]
    stars: list[Regex]  # Σ*, and a* for each letter
    words: list[Regex]  # pieces of a wrongly rejected word
    must_shrink: bool


def spelled_out(regex: Regex) -> Regex:
    """A copy with a node of its own for each letter, and no brackets that change nothing."""
    if regex.op is WORD and len(regex.letters) > 1:
        return concatenation([word(letter) for letter in regex.letters])
    if not regex.parts:
        return Regex(regex.op, (), regex.letters)
    return with_parts(regex, [spelled_out(part) for part in regex.parts])


def with_parts(node: Regex, parts: Parts) -> Regex:
    """Make a node like this one, with other parts."""
    if node.op is REPEAT:
        return repeat(parts[0], node.least, node.most)
    flat = [inner for part in parts for inner in _parts(part, node.op)]
    return union(flat) if node.op is UNION else concatenation(flat)


def _parts(node: Regex, op: Op) -> Parts:
    return node.parts if node.op is op else (node,)


def _star(part: Regex) -> Regex:
    return repeat(part, 0, None)


def small_changes(node: Regex, parent: Regex | None, stock: Stock) -> Iterator[Change]:
    """The changes of one star, letter or Λ."""
    if node.op is REPEAT:
        yield from _counts(node)
    elif not stock.must_shrink:
        yield Change(_star(node), "add a star")
        yield Change(repeat(node, 1, None), "let a part repeat")
    if not node.parts:
        yield from (Change(x, "change a letter") for x in stock.letters)
    if node.op is ONE_OF:
        for letter in stock.letters:
            yield Change(one_of(set(node.letters) ^ {letter.letters}), "change the class")
    if node.op in (CONCATENATION, UNION):
        for index, part in enumerate(node.parts):
            rest = with_parts(node, [*node.parts[:index], *node.parts[index + 1 :]])
            what = "a branch" if node.op is UNION else "a part" if part.parts else "a letter"
            yield Change(rest, f"drop {what}", (index, index + 1))
    if parent is None or parent.op is not CONCATENATION:
        yield from _insertions(node, stock.letters, "insert a letter")
    if not stock.must_shrink and (parent is None or parent.op is not UNION):
        yield Change(union([node, LAMBDA]), "add Λ")


def regroupings(node: Regex, _: Regex | None, stock: Stock) -> Iterator[Change]:
    """The changes that move a pair of brackets."""
    if node.op is UNION:
        yield from _regrouped_branches(node)
    elif node.op is CONCATENATION:
        yield from _regrouped_factors(node, stock)
    elif node.op is REPEAT:
        yield from _narrowed(node)


def additions(node: Regex, parent: Regex | None, stock: Stock) -> Iterator[Change]:
    """The changes that add a whole branch or factor."""
    if stock.must_shrink:
        return
    if parent is None or parent.op is not CONCATENATION:
        yield from _insertions(node, stock.stars, "insert a starred part")
    if parent is None or parent.op is not UNION:
        branches = _parts(node, UNION)
        twins = [_mirrored(b, stock.letters) for b in branches if len(stock.letters) == 2]
        for branch in (*stock.letters, *stock.words, *twins):
            yield Change(union([*branches, branch]), "add a branch")


def _counts(node: Regex) -> Iterator[Change]:
    part, least, most = node.parts[0], node.least, node.most
    yield Change(part, "drop the star" if (least, most) == (0, None) else "drop the repetition")
    bounds = [(0, None), (least + 1, most), (least - 1, most)]
    if most is not None:
        bounds += [(least + k, most + k) for k in (1, -1)] + [(least, most + k) for k in (1, -1)]
        bounds.append((least, None))
    for low, high in dict.fromkeys(bounds):
        if (low, high) != (least, most) and low >= 0 and (high is None or high >= max(low, 1)):
            yield Change(repeat(part, low, high), "change how often a part repeats")


def _insertions(node: Regex, pieces: Parts, verb: str) -> Iterator[Change]:
    factors = _parts(node, CONCATENATION)
    for index in range(len(factors) + 1):
        focus = (max(index - 1, 0), index + 1) if len(factors) > 1 else None
        for piece in pieces:
            yield Change(concatenation([*factors[:index], piece, *factors[index:]]), verb, focus)


def _narrowed(node: Regex) -> Iterator[Change]:
    """Narrow a star: (ab)* to ab* or a*b, and (a+b)* to a+b*."""
    body = node.parts[0]
    if body.op in (UNION, CONCATENATION):
        for cut in range(1, len(body.parts)):
            left, right = with_parts(body, body.parts[:cut]), with_parts(body, body.parts[cut:])
            yield Change(with_parts(body, [left, with_parts(node, [right])]), "regroup")
            yield Change(with_parts(body, [with_parts(node, [left]), right]), "regroup")


def _regrouped_factors(node: Regex, stock: Stock) -> Iterator[Change]:
    factors = node.parts
    for begin, first in enumerate(factors):
        left = factors[:begin]
        if first.op is UNION:  # a(b+c)d to ab+cd
            head, *middle, tail = first.parts
            ends = concatenation([*left, head]), concatenation([tail, *factors[begin + 1 :]])
            yield Change(union([ends[0], *middle, ends[1]]), "regroup", (begin, begin + 1))
        if begin:
            halves = [concatenation(left), concatenation(factors[begin:])]
            yield Change(union(halves), "make it a choice", (begin - 1, begin + 1))
        for end in range(begin + 2, len(factors) + 1):
            run, groups = factors[begin:end], []
            if run[-1].op is REPEAT:  # ab* to (ab)*
                wider = concatenation([*run[:-1], *run[-1].parts])
                groups.append((with_parts(run[-1], [wider]), "regroup"))
            if first.op is REPEAT:  # a*b to (ab)*
                groups.append(
                    (with_parts(first, [concatenation([*first.parts, *run[1:]])]), "regroup")
                )
            if not stock.must_shrink and len(run) < len(factors):
                groups.append((_star(concatenation(run)), "add a star"))
                groups.append((union([concatenation(run), LAMBDA]), "add Λ"))
            for group, verb in groups:
                yield Change(concatenation([*left, group, *factors[end:]]), verb, (begin, end))


def _regrouped_branches(node: Regex) -> Iterator[Change]:
    """Regroup a sum: ab+cd to a(b+c)d or abcd, and a+b* to (a+b)*."""
    branches = node.parts
    for begin in range(len(branches)):
        for end in range(begin + 2, len(branches) + 1):
            first, *middle, last = (_parts(b, CONCATENATION) for b in branches[begin:end])
            inner = [concatenation(factors) for factors in middle]
            joined = [] if middle else [(concatenation([*first, *last]), "join two branches")]
            for i in range(len(first)):
                for j in range(1, len(last) + 1):
                    left = concatenation(first[i:])
                    groups = [union([left, *inner, concatenation(last[:j])])]
                    if last[j - 1].op is REPEAT:
                        right = concatenation([*last[: j - 1], *last[j - 1].parts])
                        groups.append(with_parts(last[j - 1], [union([left, *inner, right])]))
                    joined += [
                        (concatenation([*first[:i], g, *last[j:]]), "regroup") for g in groups
                    ]
            for branch, verb in joined:
                yield Change(
                    union([*branches[:begin], branch, *branches[end:]]), verb, (begin, end)
                )


def _mirrored(node: Regex, letters: Parts) -> Regex:
    """Exchange the two letters, which gives the case that a student may have forgotten."""
    if node.parts:
        return with_parts(node, [_mirrored(part, letters) for part in node.parts])
    both = letters[0].letters + letters[1].letters
    swapped = node.letters.translate(str.maketrans(both, both[::-1]))
    return word(swapped) if node.op is WORD else Regex(node.op, (), "".join(sorted(swapped)))
