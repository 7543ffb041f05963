"""Reads pack.json, trusting nothing in it."""

import json
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from grader.automata import DFA, Budget, BudgetError, Machine, to_nfa
from grader.automata.drawn import as_machine
from grader.automata.regex import EMPTY
from grader.notation import NotationError, Syntax, decode, read, shorten
from grader.notation.limits import MAX_EDGES, MAX_STATES
from grader.problems import pack
from grader.problems.construction import ConstructionError, make_construction
from grader.problems.errors import ProblemSetError
from grader.problems.form import Form
from grader.problems.ids import id_parts
from grader.problems.pack import Pack, Scrypt, Seal
from grader.problems.problem import Hints, Problem, ProblemSet
from grader.problems.schema import PROBLEM_KEYS, BadValue

Value = TypeVar("Value")


class _Damage(ValueError):
    pass


def find_pack(path: Path) -> Path | None:
    """The pack that `path` is, or that the folder holds in place of a set.toml."""
    if os.path.isdir(path):
        if os.path.exists(path / "set.toml"):
            return None
        path /= pack.FILE_NAME
    if not os.path.isfile(path):
        return None
    with path.open("rb") as file:
        # No TOML begins with a brace. The other bytes are white space and byte-order marks.
        braced = file.read(256).lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"{")
    return path if braced or path.suffix.lower() == ".json" else None


def load_pack(path: Path) -> Pack:
    """Raises ProblemSetError."""
    with path.open("rb") as file:
        data = file.read(pack.MAX_BYTES + 1)
    try:
        return _pack(path, _document(path, data))
    except _Damage as error:
        message = f"this pack cannot be used: {error} Get a fresh copy from your instructor."
        raise ProblemSetError(f"{path}: {message}") from None


def _document(path: Path, data: bytes) -> dict[str, Any]:
    if len(data) > pack.MAX_BYTES:
        raise _Damage(f"it is past the limit of {pack.MAX_BYTES // 2**20} MB.")
    try:
        document = json.loads(decode(data).text)
        json.dumps(document, ensure_ascii=False).encode()  # refuses half a surrogate pair
    except json.JSONDecodeError as error:
        raise _Damage(
            f"it is not valid JSON at line {error.lineno}, column {error.colno}."
        ) from None
    except (ValueError, RecursionError):
        raise _Damage("it is not JSON that grader publish wrote.") from None
    version = _get(document, "format", int)
    if version > pack.FORMAT:
        raise ProblemSetError(
            f"{path}: its format is {version}, but this grader reads up to {pack.FORMAT}. "
            "Upgrade kleene-grader."
        )
    if "results" in document:
        raise ProblemSetError(f"{path}: this holds a run's results. Give a problem set or a pack.")
    return dict(document)


def _pack(path: Path, document: dict[str, Any]) -> Pack:
    records = _get(document, "problems", list)
    if not 0 < len(records) <= pack.MAX_PROBLEMS:
        raise _Damage(f"it must hold from 1 to {pack.MAX_PROBLEMS} problems.")
    problems, seals = [], {}
    budget = Budget(pack.MAX_BUDGET // 5)  # for all the problems together
    for number, record in enumerate(records, 1):
        try:
            problem = _problem(record, budget)
            if "seal" in record:
                seals[problem.id] = _seal(_get(record, "seal", dict), problem.alphabet)
        except (_Damage, ConstructionError, NotationError) as error:
            raise _Damage(f"in problem number {number}, {error}") from None
        except BudgetError:
            raise _Damage("its machines are too large.") from None
        problems.append(problem)
    if len({id_parts(problem.id) for problem in problems}) < len(problems):
        raise _Damage("two problems have one id.")
    title = _get(document, "title", str)
    if _get(document, "checksum", str) != pack.checksum(title, records):
        raise _Damage("it was changed after it was published.")
    return Pack(ProblemSet(name=path.stem, title=title, problems=tuple(problems)), seals)


def _get(record: Any, key: str, kind: type[Value]) -> Value:
    if not isinstance(record, dict) or type(record.get(key)) is not kind:
        raise _Damage(f'"{key}" is missing or of the wrong type.')
    value: Value = record[key]
    return value


def _list(record: Any, key: str, most: int, fits: Callable[[Any], bool]) -> list[Any]:
    items = _get(record, key, list)
    if len(items) > most:
        raise _Damage(f'"{key}" is past the limit of {most:,} entries.')
    for item in items:
        if not fits(item):
            raise _Damage(f'"{key}" cannot hold {shorten(json.dumps(item))}.')
    return items


def _words(record: Any, key: str, alphabet: str) -> tuple[str, ...]:
    def fits(word: Any) -> bool:
        return isinstance(word, str) and set(word) <= set(alphabet)

    return tuple(_list(record, key, pack.MAX_WORDS, fits))


def _problem(record: Any, budget: Budget) -> Problem:
    def value(key: str) -> Any:
        if not isinstance(record, dict) or key not in record:
            raise _Damage(f'"{key}" is missing.')
        try:
            return PROBLEM_KEYS[key](record[key])
        except BadValue as error:
            raise _Damage(f'"{key}" {shorten(str(error), 200)}') from None

    alphabet = value("alphabet")
    if value("budget") > pack.MAX_BUDGET:
        raise _Damage(f'"budget" is past the limit of {pack.MAX_BUDGET:,} steps.')
    syntax, construction = Syntax(value("syntax")), None
    if "seal" in record:
        reference = to_nfa(EMPTY, alphabet, budget)
    elif "construction" in record:
        given = [read(text, alphabet, syntax).description for text in value("given")[:3]]
        construction = make_construction(
            value("construction"), given, value("order"), value("work")
        )
        reference = construction.reference(alphabet, budget)
    else:
        machine = _machine(_get(record, "machine", dict), alphabet, budget)
        reference = to_nfa(machine, alphabet, budget)
    return Problem(
        id=value("id"),
        prompt=value("prompt"),
        points=value("points"),
        alphabet=alphabet,
        syntax=syntax,
        form=Form(
            answer=value("answer"),
            partial=value("partial"),
            minimal=value("minimal"),
            max_states=value("max_states") if "max_states" in record else None,
        ),
        all_or_nothing=value("scoring") == "exact",
        budget=value("budget"),
        accepts=_words(record, "accepts", alphabet),
        rejects=_words(record, "rejects", alphabet),
        reference=reference,
        construction=construction,
        hints=Hints[value("hints").upper()],
        wrong_form_credit=value("wrong_form_credit"),
        swapped_form_credit=value("swapped_form_credit"),
    )


def _machine(record: dict[str, Any], alphabet: str, budget: Budget) -> Machine:
    count = len(_get(record, "table", list))
    if not count:
        raise _Damage("the machine has no states.")

    def is_state(item: Any) -> bool:
        return type(item) is int and 0 <= item < count

    def is_row(row: Any) -> bool:
        return isinstance(row, list) and len(row) == len(alphabet) and all(map(is_state, row))

    table = _list(record, "table", min(MAX_STATES, MAX_EDGES // len(alphabet)), is_row)
    budget.spend(count * count * len(alphabet) // 64)  # what its bit sets take in memory
    finals = frozenset(_list(record, "finals", count, is_state))
    return as_machine(DFA(alphabet, tuple(map(tuple, table)), finals))


def _seal(record: dict[str, Any], alphabet: str) -> Seal:
    accepted, rejected = (_words(record, key, alphabet) for key in ("accepted", "rejected"))
    if "scrypt" not in record:
        return Seal(accepted=accepted, rejected=rejected)
    n, r, p = (_get(record["scrypt"], key, int) for key in "nrp")
    # RFC 7914 wants n a power of two below 2^(16r).
    if min(n - 1, r, p) < 1 or n * r * p > pack.MAX_SCRYPT_WORK or n & (n - 1) or n >> 16 * r:
        raise _Damage(
            "the scrypt parameters are not allowed: n must be a power of two, and n·r·p at "
            f"most {pack.MAX_SCRYPT_WORK:,}."
        )
    scrypt = Scrypt(_bytes(record["scrypt"], "salt", 16), n, r, p)
    digest = _bytes(record["scrypt"], "hash", 32)
    return Seal(accepted=accepted, rejected=rejected, scrypt=scrypt, digest=digest)


def _bytes(record: dict[str, Any], key: str, length: int) -> bytes:
    text = _get(record, key, str)
    if len(text) != 2 * length or set(text) - set("0123456789abcdef"):
        raise _Damage(f'"{key}" must be {2 * length} hexadecimal digits.')
    return bytes.fromhex(text)
