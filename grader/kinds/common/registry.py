"""Finds a kind by its name."""

from collections.abc import Mapping
from importlib import import_module
from inspect import isabstract
from pkgutil import iter_modules
from typing import Any

from grader.kinds.common.task import Task
from grader.notation.validation import BadValue, did_you_mean, text

_PACKAGE = "grader.kinds"
_PLAIN = "language"


class UnknownKind(BadValue):
    """A name that no kind has."""


def find_kind(name: str) -> type[Task[Any]]:
    """The kind with this name or synonym. Raises UnknownKind."""
    if name in _names():
        return _imported(name)
    for kind in all_kinds():
        if name in kind.synonyms:
            return kind
    raise UnknownKind(f'there is no kind "{name}".')


def all_kinds() -> list[type[Task[Any]]]:
    """Import every kind, and list them by `position`."""
    return sorted(map(_imported, _names()), key=lambda kind: (kind.position, kind.name))


def kind_of(keys: Mapping[str, Any]) -> type[Task[Any]]:
    """The kind of the problem that has these keys. Raises BadValue, about its `construction`."""
    if "construction" not in keys:
        return find_kind(_PLAIN)
    name = text(keys["construction"]).strip().lower()
    try:
        kind = find_kind(name)
    except UnknownKind:
        kind = None
    if kind and "construction" in kind.keys:
        return kind
    known = [other.name for other in all_kinds() if "construction" in other.keys]
    raise UnknownKind(f'cannot be "{keys["construction"]}". {did_you_mean(name, known)}')


def _names() -> list[str]:
    modules = iter_modules(import_module(_PACKAGE).__path__)
    return [module.name.replace("_", "-") for module in modules if module.name != "common"]


def _imported(name: str) -> type[Task[Any]]:
    kind: type[Task[Any]] = import_module(f"{_PACKAGE}.{name.replace('-', '_')}").KIND
    if isabstract(kind):
        lacking = ", ".join(sorted(vars(kind)["__abstractmethods__"]))
        raise TypeError(f"the kind {name} lacks these methods: {lacking}")
    return kind
