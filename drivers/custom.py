"""A protocol that a lab describes in `bench.toml`, with a request and a pattern."""

import re

from drivers.line import Line
from drivers.protocol import Protocol
from drivers.reading import Kind, Message, fault
from drivers.rules import Rule, channel_of, ignores, measured, number
from drivers.units import UNITS

NAME = "custom"
_UNIT_GROUPS = tuple(unit for units in UNITS.values() for unit in units)
GROUPS = ("value", "sign", "minus", "decimals", "unit", "stable", "moving", "channel", *_UNIT_GROUPS)
_NUMBER = re.compile(r" *([-+]?) *(\d+(?:[.,]\d+)?|[.,]\d+) *", re.ASCII)


def _stable(found: dict[str, str | None]) -> bool | None:
    if found.get("moving"):
        return False
    if "stable" in found:
        return bool(found["stable"])
    return True if "moving" in found else None


def _meaning(match: re.Match[str], raw: bytes) -> Message:
    found = match.groupdict()
    digits = _NUMBER.fullmatch(found["value"] or "")
    decimals = found.get("decimals") or "0"
    sign = (found.get("sign") or "").strip()
    if not digits or not re.fullmatch(r"[0-9]", decimals) or sign not in ("", "+", "-"):
        return fault("malformed", raw)
    # A pattern such as `.*?(?P<value>...)` would otherwise drop a minus or leading digits unseen.
    if _leaves_part_of_the_number(match):
        return fault("malformed", raw)
    negative = "-" in (digits[1], sign) or bool(found.get("minus"))
    unit = next((name for name in _UNIT_GROUPS if found.get(name)), (found.get("unit") or "").strip())
    value = number(digits[2], negative).scaleb(-int(decimals))
    return measured(value, unit or None, _stable(found), raw, channel_of(match))


def _leaves_part_of_the_number(match: re.Match[str]) -> bool:
    text = list(match.string)
    for name in match.groupdict():
        start, end = match.span(name)
        text[start:end] = "_" * (end - start)
    rest = "".join(text)
    before, after = rest[: match.start("value")], rest[match.end("value") :]
    return bool(re.search(r"(?:- *|[\d.])$", before) or re.match(r"\.?\d", after))


def custom_protocol(kind: Kind, pattern: str, ignore: str | None, error: str | None) -> Protocol:
    frames = (
        *([Rule(error, lambda match, raw: fault("other", raw, channel_of(match)))] if error else []),
        *([ignores(ignore)] if ignore else []),
        Rule(pattern, _meaning),
    )
    groups = frames[-1].regex.groupindex
    return Protocol(
        NAME,
        "Described by a pattern",
        kind,
        Line(),
        frames,
        mode="listen",
        poll_seconds=0.25,
        sends_unit=any(name in groups for name in ("unit", *_UNIT_GROUPS)),
        terminators=b"\r\n\x03",
        channels=range(100) if "channel" in groups else range(0),
    )
