"""Loads a problem set and runs every check on it, so that no unsound set can grade anyone."""

import os
import re
import textwrap
from dataclasses import replace
from pathlib import Path
from typing import Any

from grader.automata import DEFAULT_BUDGET, Budget, BudgetError, Description, Machine, to_nfa
from grader.notation import NotationError, Syntax, decode, read
from grader.problems.construction import Construction, ConstructionError, make_construction
from grader.problems.errors import ProblemSetError
from grader.problems.form import Form
from grader.problems.ids import id_parts
from grader.problems.lint import lint
from grader.problems.problem import Hints, Problem, ProblemSet
from grader.problems.schema import (
    DEFAULT_KEYS,
    PROBLEM_KEYS,
    SET_KEYS,
    BadValue,
    Check,
    did_you_mean,
)
from grader.problems.toml_file import TomlFile, read_toml

_FILE_NAME = re.compile(r"[\w ./\\-]+\.(?:jff|txt)", re.IGNORECASE)


def load_problem_set(path: str | os.PathLike[str]) -> ProblemSet:
    """Read a TOML file, or the set.toml in a folder. Raises ProblemSetError with every fault."""
    path = Path(path)
    file = read_toml(path / "set.toml" if os.path.isdir(path) else path)
    faults: list[str] = []
    warnings = [f"{file.path}: {file.warning}"] if file.warning else []

    top = _Table(file, 0, faults, warnings)
    settings = top.checked({k: v for k, v in file.data.items() if k != "problem"}, SET_KEYS)
    tables = file.data.get("problem")
    if not isinstance(tables, list) or not tables or not all(isinstance(t, dict) for t in tables):
        top.fault("problem", "there are no problems. Begin each with a [[problem]] line.")
    if faults or not isinstance(tables, list):
        raise ProblemSetError(*faults)

    defaults = {key: value for key, value in settings.items() if key in DEFAULT_KEYS}
    ids: dict[tuple[str, ...], str] = {}
    problems = [
        _Table(file, number, faults, warnings).problem(raw, defaults, ids)
        for number, raw in enumerate(tables, 1)
    ]
    if faults:
        raise ProblemSetError(*faults)
    name = file.path.stem
    if file.path.name == "set.toml":
        name = Path(os.path.abspath(file.path)).parent.name or name
    return ProblemSet(
        name=name,
        title=settings.get("title") or name,
        problems=tuple(problem for problem in problems if problem),
        warnings=tuple(warnings),
    )


class _Table:
    """The top level (number 0) or one [[problem]], adding to the set's faults and warnings."""

    def __init__(self, file: TomlFile, number: int, faults: list[str], warnings: list[str]) -> None:
        self.file = file
        self.number = number
        self.faults = faults
        self.warnings = warnings
        self.prefix = ""

    def located(self, key: str, message: str) -> str:
        return f"{self.file.place(self.number, key)}: {self.prefix}{message}"

    def fault(self, key: str, message: str) -> None:
        self.faults.append(self.located(key, message))

    def checked(self, raw: dict[str, Any], checks: dict[str, Check]) -> dict[str, Any]:
        values = {}
        for key, value in raw.items():
            if key not in checks:
                self.fault(key, f'unknown key "{key}". {self._advice(key, checks)}')
                continue
            try:
                values[key] = checks[key](value)
            except BadValue as error:
                self.fault(key, f"{key} {error}")
        return values

    def _advice(self, key: str, checks: dict[str, Check]) -> str:
        if key in SET_KEYS:
            return "It belongs above the first [[problem]] line."
        if key in PROBLEM_KEYS:
            return "It belongs below a [[problem]] line."
        return did_you_mean(key, [*checks, *([] if self.number else ["problem"])])

    def problem(
        self, raw: dict[str, Any], defaults: dict[str, Any], ids: dict[tuple[str, ...], str]
    ) -> Problem | None:
        self.prefix = f"problem {raw.get('id') or f'number {self.number}'}: "
        before = len(self.faults)
        values = defaults | self.checked(raw, PROBLEM_KEYS)
        if "id" in values:
            if earlier := ids.get(id_parts(values["id"])):
                self.fault("id", f'duplicate id: "{earlier}" is taken, in any case or spelling.')
            ids[id_parts(values["id"])] = values["id"]
        if len(self.faults) == before:
            self._check_together(values, raw)
        if len(self.faults) > before:
            return None
        construction = self._construction(values) if "construction" in values else None
        reference = None if "construction" in values else self._reference(values)

        alphabet, budget = values["alphabet"], values.get("budget", DEFAULT_BUDGET)
        steps = Budget(max(budget, DEFAULT_BUDGET))
        try:
            if construction:
                compiled = construction.reference(alphabet, steps)
            elif reference:
                compiled = to_nfa(reference, alphabet, steps)
            else:
                return None
        except BudgetError as error:
            key = "given" if construction else "reference"
            self.fault(key, f"the reference is too large: {error}.")
            return None
        problem = Problem(
            id=values["id"],
            prompt=values.get("prompt", "").strip(),
            points=values.get("points", 1),
            alphabet=alphabet,
            syntax=Syntax(values.get("syntax", "textbook")),
            form=_form(values),
            all_or_nothing=values.get("scoring") == "exact",
            budget=budget,
            accepts=_examples(values.get("accepts", ()), alphabet),
            rejects=_examples(values.get("rejects", ()), alphabet),
            reference=compiled,
            construction=construction,
            key=reference,
            hints=Hints[values.get("hints", "locate").upper()],
            **{key: value for key, value in values.items() if key.endswith("_form_credit")},
        )
        for key, message in lint(problem):
            self.fault(key, message)
        return problem

    def _check_together(self, values: dict[str, Any], raw: dict[str, Any]) -> None:
        for key, example in (("id", '"q1"'), ("alphabet", '"ab"')):
            if key not in values:
                self.fault("", f"it has no {key}. Add a line like {key} = {example}.")
        if "construction" in values:
            self._check_construction(values)
            return
        for key in ("given", "given_files", "order", "work"):
            if key in raw:
                self.fault(key, f'{key} needs a construction, like construction = "union".')
                return
        if ("reference" in values) == ("reference_file" in values):
            self.fault("reference", "it needs either a reference or a reference_file, not both.")
        form = _form(values)
        if form.minimal and form.answer != "fa":
            self.fault("minimal", 'minimal applies only where answer is "fa".')
        if form.max_states is not None and form.answer == "regex":
            self.fault("max_states", "max_states cannot apply to a regex.")

    def _check_construction(self, values: dict[str, Any]) -> None:
        if ("given" in values) == ("given_files" in values):
            self.fault("construction", "it needs either given or given_files, not both.")
        name = values["construction"]
        form = Construction(name, ()).form
        for key in ("reference", "reference_file", "max_states"):
            if key in values:
                self.fault(key, f"a construction has no {key}: its result is computed.")
        for key, own in (("answer", form.answer), ("minimal", form.minimal)):
            if values.get(key, own) != own:
                self.fault(key, f"{name} settles the form of the answer. Remove {key}.")

    def _construction(self, values: dict[str, Any]) -> Construction | None:
        key = "given" if "given" in values else "given_files"
        given = []
        for number, entry in enumerate(values[key], 1):
            what = f"given number {number}" if len(values[key]) > 1 else "the given"
            in_file = key == "given_files" or _FILE_NAME.fullmatch(entry)
            description = (self._file if in_file else self._parse)(values, key, what, entry)
            if not description:
                return None
            given.append(description)
        try:
            made = make_construction(
                values["construction"],
                given,
                values.get("order", ()),
                values.get("work", "required"),
            )
        except ConstructionError as error:
            self.fault(key if error.key == "given" else error.key, str(error))
            return None
        for written, shown in zip(given, made.machines, strict=False):
            if isinstance(written, Machine) and set(written.names) != set(shown.names):
                message = f"students are shown a given with the states {', '.join(shown.names)}."
                self.warnings.append(self.located(key, message))
        return made

    def _reference(self, values: dict[str, Any]) -> Description | None:
        if "reference" in values:
            return self._parse(values, "reference", "the reference", values["reference"])
        return self._file(values, "reference_file", "the reference", values["reference_file"])

    def _file(self, values: dict[str, Any], key: str, what: str, name: str) -> Description | None:
        path = self.file.path.parent / name.replace("\\", "/")
        try:
            text = decode(path.read_bytes()).text
        except (OSError, ValueError) as error:
            self.fault(key, f"{what} {path} cannot be read: {getattr(error, 'strerror', error)}.")
            return None
        return self._parse(values, key, f"{what} {path}", text)

    def _parse(self, values: dict[str, Any], key: str, what: str, text: str) -> Description | None:
        try:
            reading = read(text, values["alphabet"], Syntax(values.get("syntax", "textbook")))
        except NotationError as error:
            shown = textwrap.indent(str(error), "    ")
            self.fault(key, f"{what} does not parse:\n{shown}")
            return None
        self.warnings += [self.located(key, f"in {what}: {note.text}") for note in reading.notes]
        return reading.description


def _form(values: dict[str, Any]) -> Form:
    if "construction" in values:
        form = Construction(values["construction"], ()).form
    else:
        form = Form(
            answer=values.get("answer", "fa" if values.get("minimal") else "any"),
            max_states=values.get("max_states"),
            minimal=values.get("minimal", False),
        )
    return replace(form, partial=values.get("partial", False) and form.answer == "fa")


def _examples(words: tuple[str, ...], alphabet: str) -> tuple[str, ...]:
    return tuple("" if word in ("Λ", "λ", "ε") and word not in alphabet else word for word in words)
