"""What a repair search gives."""

from typing import NamedTuple

from grader.problems import Fault


class Repair(NamedTuple):
    """`where` and `how` each end a sentence. `faults` are those of form that the edits leave."""

    edits: int
    where: str
    how: str
    faults: list[Fault]
