"""What a regex or a machine is marked against."""

from typing import NamedTuple

from grader.automata import NFA
from grader.marking.form import Form
from grader.notation import Syntax


class Goal(NamedTuple):
    """The right language, the form that is asked for, and the syntax that regexes are in."""

    reference: NFA
    form: Form
    syntax: Syntax

    @property
    def alphabet(self) -> str:
        return self.reference.alphabet
