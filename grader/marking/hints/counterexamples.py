"""Shows what the student's own answer does on a word that it gets wrong."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise

from grader.automata import Budget, BudgetError, Description, Kind, Machine, Op, Regex, Run, run
from grader.automata.naming import list_words
from grader.marking.hints.machine_edits import show_label
from grader.marking.hints.samples import Samples, can_read
from grader.marking.verdict import Feedback
from grader.notation import Syntax, shorten, show_word

_MORE = 3
_MOST_STEPS = 40
_MOST_NAMES = 6


def counterexample(word: str, *, wanted: bool) -> Feedback:
    """Say that the answer is wrong on a word, which is `wanted` in the language or not."""
    does, should = ("rejects", "accept") if wanted else ("accepts", "reject")
    text = f"Your answer {does} {show_word(word)}, but should {should} it."
    return Feedback("counterexample", text, word=word)


def explained(
    item: Feedback,
    answer: Description,
    alphabet: str,
    syntax: Syntax,
    budget: Budget,
    *,
    accepted: bool,
) -> Feedback:
    """Add to a counterexample a machine's run on it, or how a regex splits it if `accepted`."""
    word, text = item.word, ""
    if word is None or len(word) > 10 * _MOST_STEPS:
        return item
    with suppress(BudgetError):
        if isinstance(answer, Machine):
            text = _told(answer, run(answer, word, budget), syntax)
        elif word and accepted and can_read(answer):
            text = _split(answer, word, alphabet, syntax, budget)
    return Feedback(item.kind, f"{item.text} {text}".rstrip(), word=word)


def more_words(surplus: list[str], lacking: list[str]) -> Iterator[Feedback]:
    """List a few more words that are wrongly accepted or rejected."""
    clauses = [
        f"wrongly {verb} {list_words(words[1 : 1 + _MORE])}"
        for verb, words in (("accepts", surplus), ("rejects", lacking))
        if len(words) > 1
    ]
    if clauses:
        yield Feedback("counterexample", f"It also {', and '.join(clauses)}.")


def _told(machine: Machine, trace: Run, syntax: Syntax) -> str:
    names = [shorten(name) for name in machine.names]
    steps = [
        f" -{show_label(edge.label, machine.alphabet, syntax)}-> {names[edge.target]}"
        for edge in trace.path
    ]
    if len(steps) > _MOST_STEPS:
        steps[_MOST_STEPS // 2 : -_MOST_STEPS // 2] = [" …"]
    path, end = names[trace.start] + "".join(steps), names[trace.end]
    if trace.accepted:
        if not steps:
            return f"The start state {end} is final."
        return (
            f"It can run {path}, and {end} is final."
            if _chooses(machine)
            else (f"It runs {path}, and {end} is final.")
        )
    rest = trace.word[trace.read :]
    if not _chooses(machine):
        if rest:
            where = f"It runs {path} and is stuck:" if steps else "It is stuck at the start:"
            return f'{where} no edge from {end} reads "{rest[0]}".'
        return (
            f"It runs {path}, and {end} is not final."
            if steps
            else (f"The start state {end} is not final.")
        )
    last = sorted(names[state] for state in trace.states[trace.read])
    listed = " or ".join(last[:_MOST_NAMES])
    if len(last) > _MOST_NAMES:
        listed += " or …"
    one = f", as in {path}" if steps else ""
    if rest:
        read = f'After "{trace.word[: trace.read]}"' if trace.read else "At the start"
        return f'{read} it can be in {listed}{one}, and no edge from there reads on into "{rest}".'
    verdict = "none of these is" if last[1:] else "that is not"
    return f"It can end only in {listed}{one}, and {verdict} final."


def _chooses(machine: Machine) -> bool:
    return machine.kind > Kind.NFA or bool(machine.choices())


def _split(regex: Regex, word: str, alphabet: str, syntax: Syntax, budget: Budget) -> str:
    samples = Samples.none(alphabet).including(word, accepted=False)

    def shown(part: Regex) -> str:
        return show_label(part, alphabet, syntax)

    def piece(begin: int, end: int) -> str:
        return word[begin.bit_length() - 2 : end.bit_length() - 2]

    node = regex
    while node.op is Op.UNION:
        node = next(p for p in node.parts if samples.read(p, samples.starts, budget) & samples.ends)
    if node.op not in (Op.CONCATENATION, Op.REPEAT):
        return "" if node is regex else f"The branch {shown(node)} gives it."
    factors = _factors(node)
    cuts = _cuts(samples, factors, samples.starts, samples.ends, budget)
    clauses = []
    for factor, (begin, end) in zip(factors, pairwise(cuts), strict=True):
        rounds = [begin, end]
        if factor.op is Op.REPEAT and factor.most is None and factor.least < 2 and begin != end:
            rounds = _rounds(samples, factor, begin, end, budget)
        given = " then ".join(f'"{piece(*pair)}"' for pair in pairwise(rounds))
        clauses.append(f"{shown(factor)} gives {given if begin != end else 'Λ'}")
    if len(clauses) > _MOST_STEPS:
        return ""
    branch = "It splits" if node is regex else f"In the branch {shown(node)} it splits"
    return f"{branch} like this: {'; '.join(clauses)}."


def _factors(node: Regex) -> list[Regex]:
    return list(node.parts) if node.op is Op.CONCATENATION else [node]


def _cuts(
    samples: Samples, factors: list[Regex], begin: int, end: int, budget: Budget
) -> list[int]:
    """The place after each factor, each taking as much as leaves the rest enough."""
    enough = [end]
    for factor in reversed(factors[1:]):
        enough.append(samples.read(factor, enough[-1], budget, back=True))
    cuts = [begin]
    for factor, allowed in zip(factors, reversed(enough), strict=True):
        cuts.append(_highest(samples.read(factor, cuts[-1], budget) & allowed))
    return cuts


def _rounds(samples: Samples, star: Regex, begin: int, end: int, budget: Budget) -> list[int]:
    allowed = samples.read(star, end, budget, back=True) | end
    cuts = [begin]
    while cuts[-1] != end:
        cuts.append(_highest(samples.read(star.parts[0], cuts[-1], budget) & allowed))
    return cuts


def _highest(places: int) -> int:
    return 1 << places.bit_length() - 1
