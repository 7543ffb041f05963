"""The [[item]] tables of an overrides file: remarks to reuse, and changes to the set's rubrics."""

from collections.abc import Iterator
from typing import Any

from grader.gradebook.entries import Item
from grader.problems import Problem, ProblemSet


class Items:
    """The items read so far, and each problem's rubric with their changes."""

    def __init__(self, problem_set: ProblemSet) -> None:
        self.by_id: dict[int, Item] = {}
        self.rubrics = {problem.id: problem.hand.rubric for problem in problem_set}
        self._changed: set[tuple[str, int]] = set()

    def add(self, values: dict[str, Any]) -> Iterator[str]:
        """Take one table in, or yield what is wrong with it."""
        if ("id" in values) == ("rubric" in values):
            yield 'give a new item an "id", or name the number of an item in a "rubric".'
        elif "rubric" in values:
            yield from self._change_rubric(values)
        elif "text" not in values:
            yield '"text" is missing.'
        elif values["id"] in self.by_id:
            yield f"another item has the id {values['id']}."
        else:
            self.by_id[values["id"]] = Item(**values)

    def _change_rubric(self, values: dict[str, Any]) -> Iterator[str]:
        problem, number = values.get("problem"), values["rubric"]
        if problem is None:
            yield 'name the "problem" whose rubric this changes.'
        elif number > len(self.rubrics[problem]):
            yield f"the rubric of {problem} has no item {number}."
        elif (problem, number) in self._changed:
            yield f"item {number} of the rubric of {problem} is changed twice. Keep one."
        elif values.get("points", 0) < 0:
            yield "an item of the set's rubric is earned, so its points cannot be below 0."
        else:
            self._changed.add((problem, number))
            rubric = list(self.rubrics[problem])
            changes = {key: values[key] for key in ("points", "text") if key in values}
            rubric[number - 1] = rubric[number - 1]._replace(**changes)
            self.rubrics[problem] = tuple(rubric)

    def resolve(self, values: dict[str, Any], problem: Problem) -> Iterator[str]:
        """Put the items in place of their ids in an entry, and yield what is wrong with those."""
        ids = values.get("items", ())
        if len(set(ids)) < len(ids):
            yield '"items" names an item twice.'
        for number in ids:
            if number not in self.by_id:
                yield f'"items" names {number}, but no [[item]] has that id.'
            elif (owner := self.by_id[number].problem) not in (None, problem.id):
                yield f'"items" names {number}, which is for {owner} and not for {problem.id}.'
        if ids:
            values["items"] = tuple(self.by_id[number] for number in ids if number in self.by_id)
