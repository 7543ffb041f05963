"""What a sealed pack holds in place of a reference.

A seal is a salted scrypt hash of the canonical minimal FA. Equal languages have equal canonical
machines, so the hash tells right from wrong exactly, and can only be attacked by guessing.
"""

import hashlib
import json
from dataclasses import dataclass
from typing import Any, NamedTuple

from grader.automata import DFA
from grader.kinds.common.keys import words_over
from grader.notation.validation import BadValue, Check, Schema, count, matching, read_record

# A pack comes from someone else, so it may not ask for unbounded time or memory.
MAX_SCRYPT_WORK = 2**20  # n * r * p: 128 MB at most
SALT_BYTES = 16

_DIGEST_BYTES = 32


class Scrypt(NamedTuple):
    """The hash's salt and parameters. The defaults take 16 MB for each guess."""

    salt: bytes
    n: int = 2**14
    r: int = 8
    p: int = 1

    def digest(self, language: DFA) -> bytes:
        text = json.dumps([language.alphabet, language.table, sorted(language.finals)])
        memory = 128 * self.r * (self.n + self.p + 2) + 2**20
        return hashlib.scrypt(text.encode(), **self._asdict(), maxmem=memory, dklen=_DIGEST_BYTES)


@dataclass(frozen=True, slots=True, kw_only=True)
class Seal:
    """Some labelled words, and the hash. `scrypt` is None where the minimal FA was too large.

    `accepted` are the language's first words, shortest first and alphabetical among equals, and
    `rejected` those of its complement. So the first of them that an answer gets wrong is the very
    counterexample that grading gives.
    """

    accepted: tuple[str, ...]
    rejected: tuple[str, ...]
    scrypt: Scrypt | None = None
    digest: bytes = b""

    def dump(self) -> dict[str, Any]:
        record: dict[str, Any] = {"accepted": self.accepted, "rejected": self.rejected}
        if self.scrypt:
            hexes = {"salt": self.scrypt.salt.hex(), "hash": self.digest.hex()}
            record["scrypt"] = self.scrypt._asdict() | hexes
        return record

    @classmethod
    def restore(cls, record: Any, alphabet: str) -> "Seal":
        """Read what `dump` gave. Raises BadValue."""
        words = read_record(record, dict.fromkeys(("accepted", "rejected"), words_over(alphabet)))
        if "scrypt" not in record:
            return cls(**words)
        values = read_record(record["scrypt"], _SCRYPT_KEYS)
        n, r, p = values["n"], values["r"], values["p"]
        # RFC 7914 wants n a power of two below 2^(16r).
        if n < 2 or n * r * p > MAX_SCRYPT_WORK or n.bit_count() > 1 or n >= 2 ** (16 * r):
            raise BadValue(
                "the scrypt parameters are not allowed: n must be a power of two, and n·r·p at "
                f"most {MAX_SCRYPT_WORK:,}."
            )
        return cls(**words, scrypt=Scrypt(values["salt"], n, r, p), digest=values["hash"])


def _hex_bytes(length: int) -> Check:
    digits = matching(f"[0-9a-f]{{{2 * length}}}", f"{2 * length} hexadecimal digits")
    return lambda value: bytes.fromhex(digits(value))


_SCRYPT_KEYS: Schema = {
    **dict.fromkeys("nrp", count),
    "salt": _hex_bytes(SALT_BYTES),
    "hash": _hex_bytes(_DIGEST_BYTES),
}
