"""What a student is told about each construction and each known mistake."""

from typing import NamedTuple


class Advice(NamedTuple):
    """What to think about where a row's meaning, the start, a final mark or a cell is wrong."""

    meaning: str
    start: str
    final: str
    cell: str


_PAIR = "A state here is one state of the first machine with one of the second."
_BOTH_START = "Where is each machine before it has read anything?"
_BOTH_MOVE = "Follow the letter in each machine by itself."
ADVICE = {
    "union": Advice(
        _PAIR, _BOTH_START, "Would at least one of the machines accept here?", _BOTH_MOVE
    ),
    "intersection": Advice(_PAIR, _BOTH_START, "Would both machines accept here?", _BOTH_MOVE),
    "concatenation": Advice(
        "A state here is one state of the first machine with a set of states of the second.",
        "Before anything is read, could the second machine have begun already?",
        "Which of the two machines has the last word?",
        "Move every member, then ask whether the second machine may begin afresh.",
    ),
    "closure": Advice(
        "A state here is a set of old states.",
        "The start stands for having read nothing, and for that alone.",
        "Has a whole number of the language's words been read here? None counts too.",
        "Move every member, then ask whether a new word may begin.",
    ),
    "subset": Advice(
        "A state here is the set of all the old states that the machine could be in.",
        "Where could the machine be before it has read anything?",
        "Is any member final?",
        "Follow the letter from every member, and then any Λ-edges as far as they go.",
    ),
    "minimize": Advice(
        "A state here is a class of old states that no word tells apart.",
        "Which class holds the old start?",
        "Are the members of this class final?",
        "Follow the letter from one member, and find the class that it arrives in.",
    ),
}

BYPASS = (
    "Which paths lead from one end to the other through the state that goes, and which led "
    "there already?"
)

MISTAKES = {
    "finals of an intersection": (
        "These are the final states of an intersection. In a union, a pair is final as soon as "
        "one of its two states is."
    ),
    "finals of a union": (
        "These are the final states of a union. In an intersection, a pair is final only if both "
        "of its states are."
    ),
    "first accepts Λ": (
        "The first machine accepts Λ, so the second may begin before any letter is read. Its "
        "start belongs in your start state too."
    ),
    "keeps finals": (
        "The first machine's final states have stayed final. A word of the concatenation must end "
        "in a final state of the second machine."
    ),
    "jumps": (
        "Your machine leaves the first machine for good on reaching one of its final states. The "
        "first part of the word may go on, so both machines must keep running."
    ),
    "old start final": (
        "You made the old start state final, but edges enter it, so words that only come back to "
        "it are accepted too. Λ needs a new start state that nothing enters."
    ),
    "forgets Λ": "A closure always holds Λ, so its start state must be final.",
    "never restarts": (
        "Your machine never begins a second word. Whenever a final state is reached, the old start "
        "state joins the set."
    ),
    "no closure": (
        "The Λ-edges were not followed. Each set must also hold all that Λ-edges reach from it."
    ),
    "no closure at the start": (
        "The Λ-edges were not followed at the start. The start set holds all that they reach from "
        "the old start."
    ),
    "one Λ-step": (
        "Only one Λ-edge was followed at a time. Keep following them until no new state turns up."
    ),
    "no dead state": (
        "The empty set is a state too: the dead state. An FA needs it wherever the old machine "
        "would be stuck."
    ),
    "merges starts": (
        "The two start states were merged, but edges enter them, so a word can begin in one "
        "machine and end in the other. Add a new start state that nothing enters."
    ),
    "drops the loop": (
        "The loop of the state that is passed through was left out. A path may go round it any "
        "number of times, so the label is r s* t."
    ),
    "drops the star": (
        "The loop has lost its star. A path may go round it any number of times, or not at all: "
        "the label is r s* t, not r s t."
    ),
    "drops the way back": (
        "A path that leaves a state and comes back to it was left out. It becomes a loop there."
    ),
    "drops the old edge": (
        "The label that was there already was left out. The new paths are added to it with a union."
    ),
    "drops the brackets": (
        "A sum has lost its parentheses. They are needed when it is joined to something or "
        "starred: a(a+b) is not aa+b."
    ),
}
