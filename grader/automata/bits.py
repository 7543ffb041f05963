"""Sets of states are integers: bit i is set when state i is a member."""

from collections.abc import Iterable, Sequence


def bit_set(states: Iterable[int]) -> int:
    """Make the set that has a bit for each of these states."""
    bits = 0
    for state in states:
        bits |= 1 << state
    return bits


def members(bits: int) -> list[int]:
    """List the states in a set, in rising order."""
    found = []
    while bits:
        found.append(bits.bit_length() - 1)
        bits ^= 1 << found[-1]
    return found[::-1]


def image(bits: int, table: Sequence[int]) -> int:
    """The union of `table[i]` over the members i. One step per member."""
    result = 0
    while bits:
        state = bits.bit_length() - 1
        result |= table[state]
        bits ^= 1 << state
    return result


def step_cost(width: int) -> int:
    """What one operation on sets of `width` states costs: wide sets take more time and memory."""
    return 1 + width // 2048
