"""Machines as tables and edge lists that read back as the same machine."""

import re
from collections.abc import Sequence
from dataclasses import replace

from grader.automata import Kind, Machine, Regex
from grader.automata.regex import word
from grader.notation.regex_writer import spell, write_regex
from grader.notation.source import Syntax
from grader.notation.symbols import fold

_PLAIN = re.compile(r"\w[\w']*")
_COMPOUND = re.compile(r"\{[\w',]+\}|\([\w',]+\)|∅")
# These would be read as a keyword, as the start of δ(p, a), or as a cell with no edge.
_RESERVED = re.compile(r"or|and|on|none|phi|input|_+", re.IGNORECASE)
_LONGEST_NAME = 200


def plain_names(names: Sequence[str]) -> tuple[str, ...]:
    """The names, with each that cannot be typed as one word changed into one that can."""
    taken = {name for name in names if _is_plain(name)}
    result: dict[str, None] = {}
    for name in names:
        if not _is_plain(name) or name in result:
            stem = "_".join(re.findall(r"[A-Za-z0-9]+", name))[:40]
            name = stem = stem if _is_plain(stem) else f"q{stem}"
            number = 1
            while name in taken:
                number += 1
                name = f"{stem}_{number}"
            taken.add(name)
        result[name] = None
    return tuple(result)


def typeable(machine: Machine) -> Machine:
    """The machine with `plain_names`."""
    return replace(machine, names=plain_names(machine.names))


def _is_plain(name: str) -> bool:
    typed = _PLAIN.fullmatch(name) and fold(name, "") == name and name != "Λ"
    return bool(typed) and not _RESERVED.fullmatch(name) and len(name) <= _LONGEST_NAME


def _names(machine: Machine) -> tuple[str, ...]:
    """Only in an FA is {p,q} sure to be read as one state, not as two targets."""
    members = [re.split(",", name.strip("{}()")) for name in machine.names if name != "∅"]
    if (
        machine.alphabet.isalnum()
        and all(_COMPOUND.fullmatch(name) for name in machine.names)
        and all(_is_plain(member) for names in members for member in names)
        and len({frozenset(names) for names in members}) + ("∅" in machine.names)
        == len(machine.names)
        and machine.kind is Kind.FA
    ):
        return machine.names
    return plain_names(machine.names)


def write_edges(
    machine: Machine, syntax: Syntax = Syntax.TEXTBOOK, names: Sequence[str] | None = None
) -> str:
    """An edge list. Given `names`, it uses them as they are, and may then not read back."""
    names = names or _names(machine)
    alphabet = machine.alphabet
    lines = [
        " ".join([f"{role}:", *(names[state] for state in sorted(states))])
        for role, states in (("start", machine.starts), ("final", machine.finals))
    ]
    connected = {state for source, _, target in machine.edges for state in (source, target)}
    if len(connected | machine.starts) < len(names):
        lines.insert(0, " ".join(["states:", *names]))
    labels: dict[tuple[int, int], list[str]] = {}
    written: dict[str | Regex, str] = {}
    for source, label, target in machine.edges:
        if label not in written:
            regex = label if isinstance(label, Regex) else word(label)
            written[label] = write_regex(regex, alphabet, syntax)
        labels.setdefault((source, target), []).append(written[label])
    for (source, target), texts in sorted(labels.items()):
        if not alphabet or alphabet.isalnum():
            label = ",".join(sorted(texts)).replace(" + ", "+")
            lines.append(f"{names[source]} -{label}-> {names[target]}")
        else:
            lines += [_odd_edge(names[source], text, names[target], alphabet) for text in texts]
    return "\n".join(lines)


def _odd_edge(source: str, label: str, target: str, alphabet: str) -> str:
    """A sign as a letter may be taken for part of the arrow, so the label then stands after it."""
    if re.fullmatch(r"[\w#/@%+*]+", label):
        return f"{source} -{label}-> {target}"
    empty = spell("Λ", alphabet)
    return f"{source} -> {target} : {empty}{label}{empty}"


def write_table(
    machine: Machine, meanings: Sequence[str] = (), syntax: Syntax = Syntax.TEXTBOOK
) -> str:
    """A table, with each state's meaning beside its name if there are any.

    It is an edge list where a table cannot hold the labels or the letters, and the meanings are
    then comments.
    """
    names = _names(machine)
    heads = [f"{name} = {text}" for name, text in zip(names, meanings, strict=False)]
    alphabet = machine.alphabet
    beyond = any(edge.kind > Kind.NFA_LAMBDA for edge in machine.edges)
    if beyond or not re.fullmatch(r"[A-Za-z0-9]+", alphabet):
        mark = next((mark for mark in ("#", "//") if mark[0] not in alphabet), None)
        legend = [f"{mark} {head}" for head in heads if mark]
        return "\n".join([*legend, write_edges(machine, syntax)])
    targets: dict[tuple[int, str | Regex], list[str]] = {}
    for source, label, target in sorted(machine.edges, key=lambda edge: edge.target):
        targets.setdefault((source, label), []).append(names[target])
    columns = [*alphabet, *([""] if any(label == "" for _, label in targets) else [])]
    rows = [["state", *(column or "Λ" for column in columns)]]
    for state, head in enumerate(heads or names):
        sign = " -+±"[(state in machine.starts) + 2 * (state in machine.finals)]
        cells = [targets.get((state, column), ["-"]) for column in columns]
        rows.append([sign + head, *(c[0] if len(c) == 1 else write_set(c) for c in cells)])
    return align(rows)


def write_set(names: Sequence[str]) -> str:
    return "{" + ",".join(names) + "}" if names else "∅"


def align(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.ljust, row, widths)).rstrip() for row in rows)
