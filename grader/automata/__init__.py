"""Regexes and machines as immutable values, and the exact algorithms on them. No I/O."""

from grader.automata.budget import DEFAULT_BUDGET, Budget, BudgetError
from grader.automata.dfa import DFA, crawl, determinise
from grader.automata.machine import Description, Edge, Kind, Machine
from grader.automata.minimal import minimal_fa, minimise
from grader.automata.nfa import NFA, to_nfa
from grader.automata.product import Comparison, compare, equivalent
from grader.automata.regex import Op, Regex
from grader.automata.runs import Run, run

__all__ = [
    "DEFAULT_BUDGET",
    "DFA",
    "NFA",
    "Budget",
    "BudgetError",
    "Comparison",
    "Description",
    "Edge",
    "Kind",
    "Machine",
    "Op",
    "Regex",
    "Run",
    "compare",
    "crawl",
    "determinise",
    "equivalent",
    "minimal_fa",
    "minimise",
    "run",
    "to_nfa",
]
