"""Which protocols and line settings fit some bytes that were read as 8N1. No input or output."""

from dataclasses import dataclass, replace
from decimal import Decimal

from drivers.decoder import Decoder, is_garbled
from drivers.line import Line, hidden_framing, is_text, without_parity
from drivers.protocol import Protocol
from drivers.reading import Fault, Identity, Reading
from drivers.simulated.behaviour import Display

#: Too many protocols share these errors for them to prove one.
_NO_EVIDENCE = ("syntax", "command", "unit", "other", "wrong-device")
_CONTROL = bytes(byte for byte in range(0x20) if byte not in b"\r\n")


@dataclass(frozen=True)
class Match:
    protocol: Protocol
    line: Line
    readings: tuple[Reading, ...]
    streaming: bool = False

    @property
    def settings(self) -> dict[str, object]:
        """The keys of an `[[instrument]]` table for it."""
        last = self.readings[-1] if self.readings else None
        found = {
            "protocol": self.protocol.name,
            "baud": self.line.baud,
            "framing": self.line.framing,
            "mode": "stream" if self.streaming else self.protocol.mode,
            "channel": last and last.channel,
        }
        return {key: value for key, value in found.items() if value is not None}


def text_framing(data: bytes) -> str | None:
    """The framing in which these bytes are lines of text. None means noise, as from a wrong speed."""
    # The first bytes may have been caught in mid-character.
    body = data[2 if len(data) > 8 else 0 :].translate(None, _CONTROL)
    ends_a_line = set(without_parity(body)) & set(b"\r\n")
    if not ends_a_line or len(set(body)) < 4 or len(body) < 0.7 * len(data):
        return None
    return "8N1" if is_text(body) else hidden_framing(body)


def recognise(data: bytes, baud: int, protocols: list[Protocol], cut: bool = False) -> list[Match]:
    """The protocols that read the most out of the bytes, the likeliest first."""
    framing = text_framing(data) or "8N1"
    ranked = []
    for protocol in protocols:
        decoder = Decoder(protocol)
        if cut:
            decoder.joined_midway()
        messages = decoder.feed(without_parity(data) if framing[0] == "7" else data)
        readings = tuple(message for message in messages if isinstance(message, Reading))
        other_signs = any(
            isinstance(each, Identity)
            or (isinstance(each, Fault) and not is_garbled(each) and each.name not in _NO_EVIDENCE)
            for each in messages
        )
        # Random bytes make a binary frame now and then, but not as most of what came.
        garbled = sum(map(is_garbled, messages))
        framed = len(readings) * (protocol.frame_length or len(data)) * 2 >= len(data)
        if (readings and framed) or (other_signs and not garbled):
            match = Match(protocol, _line(protocol.line, baud, framing), readings)
            ranked.append(((bool(readings), -garbled), _likelihood(match), match))
    best = max((fit for fit, _, _ in ranked), default=None)
    ranked.sort(key=lambda each: each[1], reverse=True)
    return [match for fit, _, match in ranked if fit == best]


def _line(factory: Line, baud: int, framing: str) -> Line:
    # An 8N1 port sees neither a second stop bit nor parity after 8 bits, so there the factory's stands.
    agrees = factory.framing[:2] == framing[:2] or factory.framing[0] == framing[0] == "8"
    return replace(factory, baud=baud, framing=factory.framing if agrees else framing)


def _likelihood(match: Match) -> tuple[bool, ...]:
    protocol, widths = match.protocol, set()
    if protocol.simulated:
        for write in (protocol.simulated.frame, protocol.simulated.printed or protocol.simulated.frame):
            widths.add(len(write(Display(Decimal("12.34"), "g")).split("\r")[0]))
    return (
        any(len(reading.raw) in widths for reading in match.readings),
        match.line == protocol.line,
        any(reading.stable is not None for reading in match.readings),
    )
