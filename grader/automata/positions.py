"""The position automaton of a regex: a state for each letter written in it, and no Λ-edges.

A position stands *before* its letter, so a set of positions says what may be read next. Follow
sets are handed down the tree instead of being collected from "last" sets on the way up. That takes
one bit-set operation per node, where the usual way is quadratic on a regex like (a*)^1000.
"""

from grader.automata.regex import ONE_OF, REPEAT, UNION, WORD, Regex, copies


class Positions:
    """The position automaton (Glushkov's) while it is being built.

    Position i reads any of `letters[i]` and goes to the set `follow[i]`.

    The first `reserved` numbers belong to the caller's own states.
    """

    def __init__(self, alphabet: str, reserved: int) -> None:
        self.alphabet = alphabet
        self.letters = [""] * reserved
        self.follow = [0] * reserved

    def add(self, regex: Regex, then: int) -> int:
        """Add positions that read `regex` and go on to the set `then`; return where to enter."""
        nodes = [regex]
        children: list[range] = []
        for node in nodes:
            begin = len(nodes)
            if node.op is REPEAT:
                nodes += node.parts * copies(node.least, node.most)
            else:
                nodes += node.parts
            children.append(range(begin, len(nodes)))
        first, nullable, ends = self._upward(nodes, children)

        after = [then] * len(nodes)
        for index, node in enumerate(nodes):
            way_out = onward = after[index]
            if index in ends:
                self.follow[ends[index]] = way_out
                continue
            repeats = node.op is REPEAT
            if repeats and node.most is None:
                onward |= first[children[index][-1]]
            for child in reversed(children[index]):
                after[child] = onward
                if node.op is not UNION:
                    onward = first[child] | (onward if nullable[child] else 0)
                    if repeats and child - children[index].start >= node.least:
                        onward |= way_out
        return first[0] | (then if nullable[0] else 0)

    def _upward(
        self, nodes: list[Regex], children: list[range]
    ) -> tuple[list[int], list[bool], dict[int, int]]:
        """Each node's first positions and whether it holds Λ, and each leaf's last position."""
        first = [0] * len(nodes)
        nullable = [True] * len(nodes)
        ends: dict[int, int] = {}
        for index in range(len(nodes) - 1, -1, -1):
            node = nodes[index]
            if node.op is UNION:
                for child in children[index]:
                    first[index] |= first[child]
                nullable[index] = any(nullable[child] for child in children[index])
            elif node.parts:
                for child in children[index]:
                    first[index] |= first[child]
                    if not nullable[child]:
                        nullable[index] = node.op is REPEAT and node.least == 0
                        break
            elif node.letters or node.op is not WORD:
                first[index] = 1 << len(self.letters)
                nullable[index] = False
                for letters in self._reads(node):
                    self.letters.append(letters)
                    self.follow.append(1 << len(self.letters))
                ends[index] = len(self.letters) - 1
        return first, nullable, ends

    def _reads(self, leaf: Regex) -> str | list[str]:
        if leaf.op is WORD:
            return leaf.letters
        if leaf.op is ONE_OF:
            return [leaf.letters]
        return ["".join(x for x in self.alphabet if x not in leaf.letters)]
