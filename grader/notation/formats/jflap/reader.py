"""Reads JFLAP 6 and 7 files that hold a finite automaton or a regex."""

import dataclasses
import math

from grader.automata import Machine, Regex
from grader.notation.alphabet import outside_alphabet
from grader.notation.decoding import clean
from grader.notation.draft import Draft
from grader.notation.errors import NotationError, Place, shorten
from grader.notation.formats import Contents, Point
from grader.notation.formats.edges.writer import write_edges
from grader.notation.formats.jflap.xml_tree import Element, read_xml
from grader.notation.formats.regex.classes import RANGE, letter_range
from grader.notation.formats.regex.parser import parse_regex
from grader.notation.source import Source, Syntax
from grader.notation.symbols import MEANINGS, fold

_OTHER_TYPES = {
    "pda": "a pushdown automaton",
    "turing": "a Turing machine",
    "turingbb": "a Turing machine",
    "mealy": "a Mealy machine",
    "moore": "a Moore machine",
    "grammar": "a grammar",
    "lsystem": "an L-system",
}
_WANTED = 'In JFLAP 7, choose "Finite Automaton" or "Regular Expression" and save that.'


def read_jflap(source: Source) -> Contents:
    root = read_xml(source)
    kind = root.child("type")
    if root.tag != "structure" or kind is None:
        raise source.error(root.offset, f"this is not a file from JFLAP 6 or 7. {_WANTED}")
    name = kind.text.strip().lower()
    body = root.child("automaton") or root
    if name == "fa":
        machine = _machine(source, body)
        as_text = write_edges(machine, names=machine.names)
        return Contents(machine, as_text, _places(body), _state_labels(body))
    if name == "re":
        expression = root.child("expression") or body.child("expression") or body
        return Contents(_regex(source, expression), expression.text.strip())
    holds = _OTHER_TYPES.get(name, "something else")
    message = f'this JFLAP file has the type "{shorten(name)}": it holds {holds}. {_WANTED}'
    raise source.error(kind.offset, message)


def _regex(source: Source, element: Element) -> Regex:
    inner = Source(clean(element.text), source.alphabet, Syntax.TEXTBOOK)
    try:
        regex = parse_regex(inner, 0, len(inner.text))
    except NotationError as error:
        # The excerpt stays the regex alone, which is all that the student sees in JFLAP.
        if place := error.place:
            outer = Place.at(source.written, element.offset + len(element.tag) + 2)
            column = place.column + (outer.column - 1 if place.line == 1 else 0)
            error.place = dataclasses.replace(
                place, line=outer.line + place.line - 1, column=column
            )
        raise
    source.notes += inner.notes
    return regex


def _states(body: Element) -> list[Element]:
    return [child for child in body.children if child.tag in ("state", "block")]


def _state_labels(body: Element) -> tuple[str, ...]:
    """The note that JFLAP shows under each state, where its own conversions put the old states."""
    labels = [state.child("label") for state in _states(body)]
    return tuple(label.text if label else "" for label in labels)


def _places(body: Element) -> tuple[Point, ...]:
    """Where each state was drawn; nothing, unless every state has a place."""
    try:
        places = [(_number(state, "x"), _number(state, "y")) for state in _states(body)]
    except ValueError:
        return ()
    return tuple(places) if all(math.isfinite(x + y) for x, y in places) else ()


def _number(state: Element, tag: str) -> float:
    element = state.child(tag)
    return float(element.text if element else "")


def _machine(source: Source, body: Element) -> Machine:
    draft = Draft(source)
    taken: set[str] = set()
    for state in _states(body):
        state_id = state.attributes.get("id", "").strip()
        if not state_id or state_id in draft.numbers:
            message = "this state has no id of its own. Save the file from JFLAP again."
            raise source.error(state.offset, message)
        name = " ".join(state.attributes.get("name", "").split()) or f"q{state_id}"
        name = f"{name}#{state_id}" if name in taken else name
        taken.add(name)
        number = draft.add_state(state_id, name, state.offset)
        if state.child("initial"):
            draft.starts.add(number)
        if state.child("final"):
            draft.finals.add(number)
    if not draft.names:
        message = "this machine has no states. Draw it in JFLAP, save it, and hand in that file."
        raise NotationError(message)

    for transition in (child for child in body.children if child.tag == "transition"):
        origin, target = (_end(draft, transition, side) for side in ("from", "to"))
        read = transition.child("read")
        edge = f"the edge from {shorten(draft.names[origin])} to {shorten(draft.names[target])}"
        for word in _words(source, read, edge) if read else [""]:
            draft.add_edge(origin, word, target, transition.offset)
    return draft.finish(
        None,
        'In JFLAP, right-click a state and choose "Initial".',
        'In JFLAP, right-click a state and choose "Final".',
    )


def _end(draft: Draft, transition: Element, side: str) -> int:
    element = transition.child(side)
    state_id = element.text.strip() if element else ""
    if element is None or not state_id:
        message = "this edge is missing one of its ends. Draw it again in JFLAP."
        raise draft.source.error(transition.offset, message)
    if state_id not in draft.numbers:
        name = f"q{shorten(state_id)}" if state_id.isdigit() else shorten(state_id)
        message = f"edge {side} {name}, but there is no state {name}. Draw it again in JFLAP."
        raise draft.source.error(element.offset, message)
    return draft.numbers[state_id]


def _words(source: Source, read: Element, edge: str) -> list[str]:
    """The word of each edge that a label stands for, as the student meant it."""
    typed = clean(read.text)
    if not typed or source.spells(typed):
        return [typed]
    label = "".join(fold(typed, source.alphabet or "").split())
    parts = [label] if source.spells(",") or label == "," else label.split(",")
    words: list[str] = []
    for part in [part for part in parts if part] or [""]:
        if source.spells(part):
            words.append(part)
        elif span := RANGE.fullmatch(part):
            words += letter_range(source, span[1], span[2], read.offset)
        elif MEANINGS.get(part, part) == "Λ":
            words.append("")
        elif source.alphabet is None:
            words.append(part)
        else:
            stray = next(letter for letter in part if letter not in source.alphabet)
            message = (
                f'{edge} reads "{shorten(typed)}", but {outside_alphabet(stray, source.alphabet)}'
            )
            if stray in "+|*(":
                message += " A JFLAP edge cannot hold a regex: draw one edge for each letter."
            raise source.error(read.offset, message)
    if words != [typed] and not RANGE.fullmatch(typed):
        meant = " or ".join(word or "Λ" for word in words)
        source.note(
            f'On {edge}, "{shorten(typed)}" was read as {shorten(meant)}. JFLAP itself takes every '
            "character there for a letter, commas and spaces too.",
            doubtful=" " in typed.strip() and "," not in typed,
        )
    return words
