"""What a repair search gives."""

from typing import NamedTuple

from grader.marking.form import Fault


class Repair(NamedTuple):
    """Some edits that give an answer the right language.

    `where` and `how` each end a sentence. `faults` are those of form that the edits leave.
    """

    edits: int
    where: str
    how: str
    faults: list[Fault]
