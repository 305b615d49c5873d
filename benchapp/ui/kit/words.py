"""Sentences from the layers below, as an operator should read them."""

import re

from benchapp.methods.registry import METHODS

_BRACKETED = re.compile(r" \(([a-z][a-z0-9_.]*)\)")


def without_paths(text: str) -> str:
    """A refusal names a field by its label and its path. The path is for those who write sheets."""

    def drop(found: re.Match[str]) -> str:
        fields = (method.field(found[1]) for method in METHODS.values())
        return "" if any(f and text.endswith(f.label, 0, found.start()) for f in fields) else found[0]

    return _BRACKETED.sub(drop, text)
