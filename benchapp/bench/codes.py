"""What a label's QR code says. Only letters and digits, which scanners type alike on all keyboards."""

from dataclasses import dataclass
from typing import Literal

#: No word begins like this, so the window can tell a scan from typing wherever the cursor stands.
PREFIX = "QXB"

_LETTERS: dict[str, Literal["test", "tin"]] = {"S": "test", "T": "tin"}


@dataclass(frozen=True)
class Code:
    kind: Literal["test", "tin"]
    name: str  # a test's id, or a tin's name

    def __str__(self) -> str:
        letter = next(letter for letter, kind in _LETTERS.items() if kind == self.kind)
        return f"{PREFIX}{letter}{self.name.encode().hex().upper()}"

    @classmethod
    def read(cls, text: str) -> "Code | None":
        text = text.strip().upper()
        if not text.startswith(PREFIX):
            return None
        try:
            return cls(_LETTERS[text[len(PREFIX)]], bytes.fromhex(text[len(PREFIX) + 1 :]).decode())
        except (LookupError, ValueError):
            return None
