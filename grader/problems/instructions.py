"""How to hand in each construction, in words for a student."""

from grader.problems.construction import Construction

_TABLE = (
    "Write a table with a row for each new state, and say in each row what the state means, as in "
    '"{example}". Names and the order of the rows are up to you.'
)
_HOW = {
    "union": "Build an FA for the union of the two languages, whose states are pairs. {table}",
    "intersection": (
        "Build an FA for the intersection of the two languages, whose states are pairs. {table}"
    ),
    "concatenation": (
        "Build an FA for the first language followed by the second. Each of its states is one "
        "state of the first machine and a set of states of the second. {table}"
    ),
    "closure": (
        "Build an FA for the Kleene closure of the language, whose states are sets of old states. "
        "{table}"
    ),
    "subset": "Turn the machine into an FA by the subset construction. {table}",
    "minimize": "Build the minimal FA, whose states are classes of old states. {table}",
    "nfa-union": (
        "Build an NFA for the union of the two languages by adding one new start state, with no "
        "Λ-edges. Write a table or an edge list, and keep the old states' names."
    ),
    "lambda-closure": (
        "Give the Λ-closure of every state, one on each line, as in "
        '"closure({first}) = {{{first}, …}}".'
    ),
    "eliminate": (
        "Find a regex for the machine by state elimination{order}. Write the graph with its new "
        'start and final as an edge list. Then, for each state, write a line like "remove '
        '{first}:" and the edges that result. Edges that do not change may be left out. End with '
        '"answer:" and the regex.'
    ),
    "rijk": (
        "Find a regex for the machine by the R(i,j,k) method. Write one cell on each line, as in "
        '"R(1,2,0) = …". Cells that the answer does not depend on may be left out. End with '
        '"answer:" and the regex.'
    ),
    "regex-to-fa": (
        "Build an FA for the regex from the inside out. Write a machine for each part under a line "
        'like "for {letter}*:", as a table or an edge list. The last machine is your answer.'
    ),
}


def instruction(construction: Construction, alphabet: str) -> str:
    """One paragraph: what to do, and how to write it down."""
    names = [machine.names for machine in construction.machines] or [("",)]
    if len(names) == 2:
        example = f"z1 = ({names[0][-1]}, {names[1][0]})"
    else:
        example = f"z1 = {{{', '.join(names[0][:2])}}}"
    order = f", removing {', '.join(construction.order)} in that order" * bool(construction.order)
    text = _HOW[construction.name].format(
        table=_TABLE.format(example=example),
        first=(construction.order or names[0])[0],
        order=order,
        letter=alphabet[0],
    )
    optional = construction.work == "optional" and construction.name != "lambda-closure"
    return text + " The final answer alone earns full marks too." * optional


def skeleton(construction: Construction, alphabet: str) -> str:
    """Lines to fill in. Handed in unchanged, they count as no answer."""
    header = "  ".join(["state", *alphabet])
    names = construction.machines[0].names if construction.machines else ()
    if construction.name == "lambda-closure":
        return "\n".join(f"closure({name}) =" for name in names)
    if construction.name == "rijk":
        return "\n".join([*(f"R({i},{j},0) =" for i in names for j in names), "answer:"])
    if construction.name == "eliminate":
        states = [*construction.order, *["…"] * (len(names) - len(construction.order))]
        return "\n\n".join(["start:\nfinal:", *(f"remove {q}:" for q in states), "answer:"])
    return f"for …:\n{header}" if construction.name == "regex-to-fa" else header
