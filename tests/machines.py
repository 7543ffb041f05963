"""Small machines as plain data, their edits, and automata-lib's opinion of them."""

import random
import re
from typing import NamedTuple

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA


class Graph(NamedTuple):
    states: tuple
    start: str
    finals: frozenset
    edges: frozenset

    def text(self):
        lines = [f"states: {', '.join(self.states)}", f"start: {self.start}"]
        lines.append(f"final: {', '.join(sorted(self.finals)) or 'none'}")
        return "\n".join(lines + [f"{p} -{x or 'Λ'}-> {q}" for p, x, q in sorted(self.edges)])

    def language(self):
        moves = {state: {} for state in self.states}
        for source, label, target in self.edges:
            for size in range(1, len(label)):
                inside = (source, label, target, size)
                moves[source].setdefault(label[size - 1], set()).add(inside)
                source, moves[inside] = inside, {}
            moves[source].setdefault(label[-1:], set()).add(target)
        nfa = NFA(
            states=set(moves),
            input_symbols=set("ab"),
            transitions=moves,
            initial_state=self.start,
            final_states=set(self.finals),
        )
        return DFA.from_nfa(nfa)


def random_graph(seed, size, labels=None):
    """An FA; with `labels`, about as many edges with those labels, placed anyhow."""
    dice = random.Random(seed)
    states = tuple(f"q{number}" for number in range(size))
    places = [(state, letter) for state in states for letter in "ab"]
    if labels:
        places = [(dice.choice(states), dice.choice(labels)) for _ in places]
    edges = frozenset((state, label, dice.choice(states)) for state, label in places)
    return Graph(states, "q0", frozenset(dice.sample(states, dice.randint(1, size // 2))), edges)


def edited(graph, labels=()):
    """Every graph one edit away. Edges are added and removed only if `labels` are given."""
    for state in graph.states:
        yield graph._replace(finals=graph.finals ^ {state})
        yield graph._replace(start=state)
        for edge in sorted(graph.edges):
            yield graph._replace(edges=graph.edges - {edge} | {(*edge[:2], state)})
        for edge in ((state, x, target) for x in labels for target in graph.states):
            yield graph._replace(edges=graph.edges ^ {edge})


def following(graph, advice):
    """The graph after doing, word for word, what a hint of the level `fix` says."""
    for step in advice.split(": ", 1)[1].split("; then "):
        if new := re.match(r"add a state (\w+)(?: as a copy of (\w+)| with a (loop))?", step):
            name, model, loops = new.groups()
            edges = {(name, x, q) for p, x, q in graph.edges if p == model}
            edges |= {(name, letter, name) for letter in "ab" if loops}
            finals = graph.finals | ({name} if model in graph.finals else set())
            graph = Graph((*graph.states, name), graph.start, finals, graph.edges | edges)
        named = [(p, x.strip("Λ"), q) for p, x, q in re.findall(r"(\w+) -(\w+)-> (\w+)", step)]
        if flip := re.match(r"make (\w+) (not )?final", step):
            assert (flip[1] in graph.finals) == bool(flip[2])
            graph = graph._replace(finals=graph.finals ^ {flip[1]})
        elif move := re.search(r"move the start from \w+ to (\w+)", step):
            graph = graph._replace(start=move[1])
        elif also := re.match(r"make (\w+) a start too", step):
            joined = {("s", "", graph.start), ("s", "", also[1])}
            graph = Graph((*graph.states, "s"), "s", graph.finals, graph.edges | joined)
        elif "add the edge" in step:
            graph = graph._replace(edges=graph.edges | {named[0]})
        else:
            assert named[0] in graph.edges
            graph = graph._replace(edges=graph.edges - {named[0]} | set(named[1:]))
    return graph
