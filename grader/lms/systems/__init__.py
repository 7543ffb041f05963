"""One module or folder for each LMS, which defines `SYSTEM`. Putting it here is what adds it."""

import pkgutil
from importlib import import_module

from grader.lms.interface import FileKind, System


def _discover() -> dict[str, System]:
    modules = (
        import_module(f"{__name__}.{found.name}") for found in pkgutil.iter_modules(__path__)
    )
    systems = sorted((module.SYSTEM for module in modules), key=lambda s: (s.order, s.name))
    return {system.name: system for system in systems}


SYSTEMS = _discover()
_PLAIN = System(name="", title="")


def system_named(name: str) -> System:
    """Find an LMS by its name. Raises ValueError."""
    if name not in SYSTEMS:
        raise ValueError(f'There is no LMS "{name}". Choose from: {", ".join(SYSTEMS)}.')
    return SYSTEMS[name]


def systems_to_try(kind: FileKind) -> list[System]:
    """List the systems in the order in which they get to look at a file of this kind."""
    return sorted(SYSTEMS.values(), key=lambda system: kind in system.tried_last_for)


def source_system(name: str | None) -> System:
    """Find the LMS that a student's work came from, by the name in their details.

    Work from a plain folder has none, and stored results may name one that only a later release
    knows. Both get a system with nothing special to it.
    """
    return SYSTEMS.get(name or "", _PLAIN)
