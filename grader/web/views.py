"""What the page is told, as JSON. Nothing here reads a reference."""

from collections.abc import Sequence
from typing import Any

from grader.automata import Budget, Machine, Regex, run, to_nfa
from grader.automata.regex import word as word_regex
from grader.automata.runs import ends
from grader.marking import Feedback, Status, Verdict
from grader.notation import write_regex
from grader.problems import Hints, Problem, instruction, skeleton
from grader.report.diagram import can_draw, draw
from grader.report.handout import givens
from grader.web.places import places_for

Json = dict[str, Any]


def problem_view(problem: Problem) -> Json:
    answer, made = problem.form.answer, problem.construction
    return {
        "id": problem.id,
        "prompt": problem.prompt,
        "points": problem.points,
        "alphabet": list(problem.alphabet),
        "syntax": problem.syntax.value,
        "asked": str(problem.form),
        "kind": _kind(problem),
        "several_starts": answer in ("tg", "any"),
        "lambda_edges": answer in ("nfa-lambda", "tg", "any"),
        "instruction": made and instruction(made, problem.alphabet),
        "outline": made and skeleton(made, problem.alphabet),
        "givens": [
            {
                "title": title,
                "text": text,
                "picture": machine and draw(machine, None, problem.syntax),
            }
            for title, text, machine in givens(problem)
        ],
        "accepts": problem.accepts,
        "rejects": problem.rejects,
    }


def _kind(problem: Problem) -> str:
    """Of "regex", "machine", "any", "work" and "sets", only a machine or any can be drawn."""
    answer, made = problem.form.answer, problem.construction
    if made and made.name == "lambda-closure":
        return "sets"
    if made and (answer == "regex" or (made.work == "required" and made.name != "nfa-union")):
        return "work"
    return answer if answer in ("regex", "any") else "machine"


def verdict_view(problem: Problem, verdict: Verdict) -> Json:
    """Only the feedback obeys `hints`, so the verdict's own counterexamples stay here."""
    # Partial credit tells how near an answer is, which is a hint too.
    hushed = problem.hints is Hints.NONE and verdict.status is Status.INCORRECT
    feedback = [item for item in verdict.feedback if not hushed or item.word is None]
    return {
        "status": verdict.status.value,
        "sign": verdict.status.sign,
        "score": None if hushed else verdict.score,
        "feedback": [feedback_view(item) for item in feedback],
    }


def feedback_view(item: Feedback) -> Json:
    view: Json = {"kind": item.kind, "text": item.text}
    if item.word is not None:
        view["word"] = item.word
    if place := item.place:
        view["place"] = {"line": place.line, "column": place.column, "excerpt": place.excerpt}
    return view


def machine_view(
    problem: Problem, machine: Machine, places: Sequence[tuple[float, float]] = ()
) -> Json | None:
    """With one arrow for all the edges between two states. None if it is too large to draw."""
    if not can_draw(machine):
        return None
    if len(set(places)) < len(machine.names):
        places = places_for(machine)
    names = machine.names
    labels: dict[tuple[int, int], list[str]] = {}
    for source, label, target in machine.edges:
        if not label or isinstance(label, Regex):
            regex = label if isinstance(label, Regex) else word_regex("")
            label = write_regex(regex, problem.alphabet, problem.syntax)
        labels.setdefault((source, target), []).append(label)
    between = " " if "," in problem.alphabet else ","
    return {
        "states": [
            {
                "name": names[state],
                "start": state in machine.starts,
                "final": state in machine.finals,
                "x": round(x),
                "y": round(y),
            }
            for state, (x, y) in enumerate(places)
        ],
        "edges": [
            {"from": names[source], "to": names[target], "label": between.join(texts)}
            for (source, target), texts in labels.items()
        ],
    }


def run_view(machine: Machine, word: str, budget: Budget) -> Json:
    """Step i holds the states that some path is in after i letters, and the edges into them."""
    found = run(machine, word, budget)
    names = machine.names
    taken: list[dict[tuple[str, str], None]] = [{} for _ in found.states]
    for source, label, target in machine.edges:
        reader = label if isinstance(label, str) else to_nfa(label, machine.alphabet, budget)
        budget.spend(len(found.states))
        for begin, states in enumerate(found.states):
            for end in ends(reader, word, begin, budget) if source in states else ():
                taken[end][names[source], names[target]] = None
    steps = [
        {"states": [names[state] for state in sorted(states)], "edges": list(edges)}
        for states, edges in zip(found.states, taken, strict=True)
    ]
    return {"word": word, "accepted": found.accepted, "read": found.read, "steps": steps}
