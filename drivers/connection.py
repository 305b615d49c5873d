"""How one instrument is connected: the driver's keys of an `[[instrument]]` table, checked."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar, get_args
from urllib.parse import urlsplit

from drivers import custom, keyboard
from drivers.line import FRAMINGS, HANDSHAKES, Line
from drivers.protocol import Mode, Protocol
from drivers.reading import Action, Kind
from drivers.registry import PROTOCOLS
from drivers.units import UNITS, spell

_TYPES: dict[str, type] = {
    "protocol": str,
    "port": str,
    "mode": str,
    "unit": str,
    "channel": int,
    "baud": int,
    "framing": str,
    "handshake": str,
    "dtr": bool,
    "rts": bool,
    "dtr_pulse": bool,
    "poll_seconds": float,
    "serial_number": str,
    "adapter_id": str,
    "adapter_serial": str,
    "adapter_location": str,
    "request": str,
    "tare_request": str,
    "zero_request": str,
    "kind": str,
    "pattern": str,
    "ignore_pattern": str,
    "error_pattern": str,
}
KEYS = tuple(_TYPES)
PROTOCOL_NAMES = (*PROTOCOLS, keyboard.PROTOCOL.name, custom.NAME)
_TYPE_WORDS = {str: "text in quotes", int: "a whole number", float: "a number", bool: "true or false"}
_ESCAPES = {"r": "\r", "n": "\n", "t": "\t", "e": "\x1b", "\\": "\\"}

T = TypeVar("T")


class BadConnection(ValueError):
    """A setting cannot be used. The message is a sentence for the operator; `key` names the setting."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


@dataclass(frozen=True)
class Adapter:
    """A USB adapter, as far as it can be told from others."""

    id: str | None = None
    serial: str | None = None
    location: str | None = None


@dataclass(frozen=True)
class Connection:
    port: str
    #: With the table's channel and requests already applied.
    protocol: Protocol
    line: Line
    mode: Mode
    unit: str | None = None
    channel: int | None = None
    serial_number: str | None = None
    adapter: Adapter | None = None
    #: Ask by dropping DTR, as a simplex Opto-RS cable needs.
    dtr_pulse: bool = False

    @property
    def kind(self) -> Kind:
        return self.protocol.kind

    @property
    def keyboard(self) -> bool:
        return self.protocol.name == keyboard.PROTOCOL.name

    def can(self, action: Action) -> bool:
        return self.mode != "listen" and self.protocol.can(action)

    @classmethod
    def from_table(cls, table: Mapping[str, object], *, need_unit: bool = True) -> "Connection":
        """Check a table that holds only `KEYS`. Without `need_unit`, readings may come with no unit."""
        given = _typed(table)
        protocol = protocol_from(given)
        adapter = Adapter(*(given.get(f"adapter_{part}") for part in ("id", "serial", "location")))
        return cls(
            "" if protocol.name == keyboard.PROTOCOL.name else checked_port(given.get("port", "")),
            protocol,
            _line(given, protocol.line),
            _mode(given, protocol),
            unit_from(given, protocol, need_unit),
            given.get("channel"),
            given.get("serial_number"),
            adapter if adapter != Adapter() else None,
            given.get("dtr_pulse", False),
        )


def _hint(word: str, choices: Sequence[str]) -> str:
    close = difflib.get_close_matches(word.lower(), choices, n=1)
    return f"Did you mean {close[0]}?" if close else f"Use one of: {', '.join(choices)}."


def _typed(table: Mapping[str, object]) -> dict[str, Any]:
    for key, value in table.items():
        if key not in _TYPES:
            raise BadConnection(key, f"There is no setting called {key}. {_hint(key, KEYS)}")
        wanted = _TYPES[key]
        fits = isinstance(value, (int, float) if wanted is float else wanted)
        if not fits or isinstance(value, bool) != (wanted is bool):
            raise BadConnection(key, f"{key} must be {_TYPE_WORDS[wanted]}, not {value!r}.")
    return {key: _TYPES[key](value) for key, value in table.items() if value != ""}


def _one_of(key: str, word: str, choices: Sequence[T]) -> T:
    for choice in choices:
        if str(choice).lower() == word.strip().lower():
            return choice
    raise BadConnection(key, f'The {key} "{word}" is not known. {_hint(word, [str(c) for c in choices])}')


def protocol_from(given: Mapping[str, Any]) -> Protocol:
    """The protocol that a table names or describes, with the table's channel and requests applied."""
    if "protocol" not in given and "pattern" not in given:
        raise BadConnection("protocol", 'The protocol is missing. Add one, as protocol = "mt-sics".')
    name = _one_of("protocol", given.get("protocol", custom.NAME), PROTOCOL_NAMES)
    protocol = _custom(given) if name == custom.NAME else PROTOCOLS.get(name, keyboard.PROTOCOL)
    for key in ("pattern", "ignore_pattern", "error_pattern"):
        if key in given and name != custom.NAME:
            raise BadConnection(key, f'{key} is used only with protocol = "custom". Remove one of the two.')
    if given.get("kind", protocol.kind).lower() != protocol.kind:
        raise BadConnection("kind", f"{name} is a protocol for a {protocol.kind}, not a {given['kind']}.")
    protocol = _on_channel(protocol, given.get("channel"))
    seconds = given.get("poll_seconds", protocol.poll_seconds)
    if not 0.02 <= seconds <= 60:
        raise BadConnection("poll_seconds", "poll_seconds must be between 0.02 and 60.")
    return replace(
        protocol,
        read=_request(given, "request") or protocol.read,
        tare=_request(given, "tare_request") or protocol.tare,
        zero=_request(given, "zero_request") or protocol.zero,
        poll_seconds=seconds,
    )


def _on_channel(protocol: Protocol, channel: int | None) -> Protocol:
    if channel is None:
        return protocol
    if not protocol.channels:
        raise BadConnection("channel", f"{protocol.name} frames name no channel. Remove the channel.")
    if channel not in protocol.channels:
        first, last = protocol.channels[0], protocol.channels[-1]
        raise BadConnection("channel", f"The channel must be between {first} and {last}.")
    return protocol.on_channel(channel) if protocol.on_channel else protocol


def _custom(given: Mapping[str, Any]) -> Protocol:
    for key in ("pattern", "ignore_pattern", "error_pattern"):
        try:
            re.compile(given.get(key, ""), re.ASCII)
        except (re.error, OverflowError, ValueError) as error:
            raise BadConnection(key, f"The {key} is not a regular expression: {error}.") from None
    groups = re.compile(given.get("pattern", "")).groupindex
    if "value" not in groups:
        raise BadConnection("pattern", "A pattern that marks the number is needed, as (?P<value>[-+0-9.]+).")
    for group in groups:
        if group not in custom.GROUPS:
            raise BadConnection(
                "pattern", f"A pattern has no part called {group}. {_hint(group, custom.GROUPS)}"
            )
    implied = [kind for kind, units in UNITS.items() if spell(given.get("unit", "")) in units]
    if "kind" not in given and not implied:
        raise BadConnection(
            "kind", 'Say what the instrument is: kind = "balance", "caliper" or "thermometer".'
        )
    kind: Kind = _one_of("kind", given["kind"], tuple(UNITS)) if "kind" in given else implied[0]
    return custom.custom_protocol(
        kind, given["pattern"], given.get("ignore_pattern"), given.get("error_pattern")
    )


def _request(given: Mapping[str, Any], key: str) -> bytes:
    r"""A request's bytes. \r, \n, \e and \x1b may be spelt out, as they must be in a form or a shell."""
    text = re.sub(
        r"\\(x[0-9a-fA-F]{2}|[rnte\\])",
        lambda escape: _ESCAPES.get(escape[1]) or chr(int(escape[1][1:], 16)),
        given.get(key, ""),
    )
    try:
        return text.encode("latin-1")
    except UnicodeEncodeError:
        raise BadConnection(key, f"{key} holds a character that a serial line cannot carry.") from None


def checked_port(port: str) -> str:
    port = port.strip()
    if not port or not port.isprintable():
        raise BadConnection("port", "The port is missing. Give one such as COM3 or /dev/ttyUSB0.")
    if "://" not in port:
        return port
    # pyserial's other schemes write files or pick a port by themselves.
    try:
        url = urlsplit(port)
        usable = url.scheme in ("socket", "rfc2217") and url.hostname and url.port
    except ValueError:
        usable = False
    if not usable:
        raise BadConnection(
            "port", f"{port} cannot be used. A device server is socket://host:port or rfc2217://host:port."
        )
    return port


def _line(given: Mapping[str, Any], factory: Line) -> Line:
    baud = given.get("baud", factory.baud)
    if not 50 <= baud <= 1_000_000:
        raise BadConnection("baud", f"{baud} is no serial speed. Most instruments use 1200 to 19200 baud.")
    return Line(
        baud,
        _one_of("framing", given.get("framing", factory.framing), FRAMINGS),
        _one_of("handshake", given.get("handshake", factory.handshake), HANDSHAKES),
        given.get("dtr", factory.dtr),
        # A simplex cable draws its supply from RTS.
        given.get("rts", factory.rts or given.get("dtr_pulse", False)),
    )


def _mode(given: Mapping[str, Any], protocol: Protocol) -> Mode:
    usual = "poll" if "request" in given else protocol.mode
    mode: Mode = _one_of("mode", given.get("mode", usual), get_args(Mode))
    if mode == "poll" and not protocol.read:
        raise BadConnection(
            "mode", f'{protocol.name} has no request to poll with. Use "listen", or give a request.'
        )
    return mode


def unit_from(given: Mapping[str, Any], protocol: Protocol, needed: bool = False) -> str | None:
    units = UNITS[protocol.kind]
    if "unit" in given:
        return _one_of("unit", spell(given["unit"]) or given["unit"], units)
    if needed and not protocol.sends_unit:
        raise BadConnection(
            "unit", f'{protocol.name} sends no unit. Give the one on the display, as unit = "{units[0]}".'
        )
    return None
