"""Machines as text, for showing a file that a person cannot read."""

from grader.automata import Machine


def write_edges(machine: Machine) -> str:
    """An edge list under the machine's own state names. Its labels must be words."""
    names = machine.names
    labels: dict[tuple[int, int], list[str]] = {}
    for source, label, target in machine.edges:
        if not isinstance(label, str):
            raise ValueError("only a machine with words on its edges can be written")
        labels.setdefault((source, target), []).append(label or "Λ")
    lines = [
        " ".join([f"{role}:", *(names[state] for state in sorted(states))])
        for role, states in (("start", machine.starts), ("final", machine.finals))
    ]
    for (source, target), words in sorted(labels.items()):
        lines.append(f"{names[source]} -{','.join(sorted(words))}-> {names[target]}")
    return "\n".join(lines)
