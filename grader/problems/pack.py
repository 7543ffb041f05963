"""What a student checks against: problems whose references may be sealed.

A seal is a salted scrypt hash of the canonical minimal FA. Equal languages have equal canonical
machines, so the hash tells right from wrong exactly, and can only be attacked by guessing.
"""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from grader.automata import DFA
from grader.problems.problem import ProblemSet

FORMAT = 1
FILE_NAME = "pack.json"

# A pack comes from someone else, so it may not ask for unbounded time or memory.
MAX_BYTES = 4 * 2**20
MAX_PROBLEMS = 500
MAX_WORDS = 1_000
MAX_BUDGET = 100_000_000
MAX_SCRYPT_WORK = 2**20  # n * r * p: 128 MB at most


class Scrypt(NamedTuple):
    """The defaults take 16 MB for each guess."""

    salt: bytes
    n: int = 2**14
    r: int = 8
    p: int = 1

    def digest(self, language: DFA) -> bytes:
        import hashlib  # loads OpenSSL, which only packs need

        text = json.dumps([language.alphabet, language.table, sorted(language.finals)])
        memory = 128 * self.r * (self.n + self.p + 2) + 2**20
        return hashlib.scrypt(text.encode(), **self._asdict(), maxmem=memory, dklen=32)


@dataclass(frozen=True, slots=True, kw_only=True)
class Seal:
    """`accepted` are the language's first words, shortest first and alphabetical among equals,
    and `rejected` those of its complement. So the first of them that an answer gets wrong is
    the very counterexample that grading gives.

    `scrypt` is None where the minimal FA was too large to build.
    """

    accepted: tuple[str, ...]
    rejected: tuple[str, ...]
    scrypt: Scrypt | None = None
    digest: bytes = b""


@dataclass(frozen=True, slots=True)
class Pack:
    """A problem whose id is in `seals` has an empty stand-in for its reference, so it must be
    marked by `marking.sealed`. A full problem set is a pack with no seals.
    """

    problem_set: ProblemSet
    seals: Mapping[str, Seal] = field(default_factory=dict)


def checksum(title: str, problems: Any) -> str:
    """Finds damage, which could otherwise fail a right answer. It is no signature."""
    import zlib

    return f"{zlib.crc32(json.dumps([title, problems], sort_keys=True).encode()):08x}"
