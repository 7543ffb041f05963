"""The product construction, which a union and an intersection share but for their final states."""

from grader.marking.steps.meanings import Interpretation
from grader.marking.steps.method import Advice, Method


def pair_advice(final: str) -> Advice:
    """Give the advice for a product, with this question about a wrong final mark."""
    return Advice(
        meaning="A state here is one state of the first machine with one of the second.",
        start="Where is each machine before it has read anything?",
        final=final,
        cell="Follow the letter in each machine by itself.",
    )


class Pairs(Method):
    """A method whose rows each mean one state of each machine."""

    def interpret(self, words: tuple[str, ...], *, start: bool, flip: bool) -> list[Interpretation]:
        firsts = (1 << self.old.first) - 1
        found = super().interpret(words, start=start, flip=flip)
        return [way for way in found if way.states.bit_count() == 2 and way.states & firsts]
