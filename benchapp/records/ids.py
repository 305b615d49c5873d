"""A test's id: 60 bits as `7K3M-Q9TX-2B4D`, in Crockford's alphabet, which has no look-alike letters."""

import hashlib
import os
import re

_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_MISREAD = str.maketrans("OIL", "011", "- ")
_LENGTH = 12


def make(key: str | None = None) -> str:
    """The same key gives the same id on every bench."""
    source = os.urandom(_LENGTH) if key is None else hashlib.sha256(key.encode(errors="replace")).digest()
    return _grouped("".join(_ALPHABET[byte % 32] for byte in source[:_LENGTH]))


def prefix(typed: str) -> str | None:
    """The start of an id as it is stored, or None if the text cannot be one."""
    plain = typed.strip().upper().translate(_MISREAD)
    return _grouped(plain) if re.fullmatch(f"[{_ALPHABET}]{{4,{_LENGTH}}}", plain) else None


def is_test(subject: str) -> bool:
    return ":" not in subject


def _grouped(plain: str) -> str:
    return "-".join(re.findall(".{1,4}", plain))
