"""What one frame from an instrument can mean."""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

Kind = Literal["balance", "caliper", "thermometer"]
Action = Literal["read", "tare", "zero", "identify"]


@dataclass(frozen=True)
class Reading:
    """A displayed value with its displayed digits. `unit` and `stable` are None where the frame is silent."""

    value: Decimal
    unit: str | None
    stable: bool | None
    raw: bytes = b""
    channel: int | None = field(default=None, kw_only=True)
    #: The gross line of a ticket, whose net line may come with it and is then the one that counts.
    gross: bool = field(default=False, kw_only=True)

    @property
    def digits(self) -> str:
        """The value as text, never in exponent form."""
        return f"{self.value:f}"


@dataclass(frozen=True)
class Fault:
    """A frame that reports trouble or cannot be read. `name` is for scripts, `message` for the operator."""

    name: str
    message: str
    raw: bytes = b""
    channel: int | None = field(default=None, kw_only=True)


@dataclass(frozen=True)
class Identity:
    """What an instrument says of itself. `capacity` is text with its unit, as "4200.00 g"."""

    model: str | None = None
    serial: str | None = None
    capacity: str | None = None
    version: str | None = None
    unit: str | None = None
    raw: bytes = b""


@dataclass(frozen=True)
class Ack:
    """A request was carried out, and the frame holds no new reading."""

    action: Action
    raw: bytes = b""


Message = Reading | Fault | Identity | Ack

#: The names are part of the `--json` output: add to them, never rename them.
FAULTS = {
    "overload": "The instrument is over its range. Take the load off, or check that the probe is plugged in.",
    "underload": "The balance is under its range. Check that the pan is seated, then zero it.",
    "unit": "The instrument shows a unit that cannot be used. Set it to grams, millimetres or °C.",
    "busy": "The instrument is busy or could not settle. Wait, and shield it from draughts and vibration.",
    "syntax": "The instrument did not know the request. Check that its menu is set to this protocol.",
    "command": "The instrument refused the request. Check that its menu is set to this protocol.",
    "parity": "The instrument received a damaged request. Check the data bits and parity.",
    "no-data": "The cable gets nothing from the gauge. Switch the gauge on and push its plug home.",
    "system": "The cable reports a fault of its own. Unplug it and plug it in again.",
    "battery": "The battery is low. Change it before you go on.",
    "power": "The instrument's supply voltage is out of range. Check its power supply.",
    "sensor": "The sensor gives no valid value. Check the probe, or move the jaws more slowly.",
    "range": "The gauge is outside its range. Bring it back and zero it.",
    "not-live": "The display is held, relative or a stored value. Switch it back to the live reading.",
    "cancelled": "The last reading was cancelled on the transmitter. Redo that step.",
    "channel": "A second channel is sending on this port. Set the channel of this instrument.",
    "wrong-device": "Another kind of device answers on this port. Check the port and the cable.",
    "late": "A value came too late to be trusted and was skipped. If you pressed Print, press it again.",
    "other": "The instrument reports an error. Look at its display.",
    "malformed": "A garbled line was skipped. If it goes on, check the protocol, line settings and cable.",
    "incomplete": "A line never ended and was skipped. If it goes on, check the line settings.",
}


def fault(name: str, raw: bytes = b"", channel: int | None = None) -> Fault:
    return Fault(name, FAULTS[name], raw, channel=channel)
