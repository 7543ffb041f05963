"""Loads the LALR grammars in grammars/."""

from typing import Any

from lark import Lark


def load(name: str, **options: Any) -> Lark:
    return Lark.open_from_package(
        "grader.notation", f"{name}.lark", ("grammars",), parser="lalr", **options
    )
