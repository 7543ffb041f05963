"""Loads an LALR grammar from the .lark file beside the code that uses it.

Building a parser takes longer than checking a homework, so lark caches its tables. That cache is a
pickle, so it lies beside our bytecode, which is trusted as much, and never in a shared folder.
"""

import os
from contextlib import suppress
from importlib.util import cache_from_source
from typing import Any

from lark import Lark
from lark.load_grammar import FromPackageLoader


def load(package: str, name: str, **options: Any) -> Lark:
    """The parser for `name`.lark in `package`. Its %import paths begin at notation/."""

    def build(cache: str | bool) -> Lark:
        shared = [FromPackageLoader("grader.notation")]
        return Lark.open_from_package(
            package, f"{name}.lark", parser="lalr", cache=cache, import_paths=shared, **options
        )

    folder = package.rpartition(".")[2]
    # lark builds afresh if the file is damaged, or is from another grammar or another lark.
    path = f"{cache_from_source(__file__).removesuffix('.pyc')}.{folder}.{name}.tables"
    if os.path.exists(path):
        return build(path)
    with suppress(OSError):
        os.makedirs(os.path.dirname(path), exist_ok=True)
    # Several processes may start at once, and none should read half a file.
    draft = f"{path}.{os.getpid()}"
    parser = build(draft)
    with suppress(OSError):
        os.replace(draft, path)
    return parser
