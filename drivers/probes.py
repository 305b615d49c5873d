"""All that Detect may send. The same letter reads one make and calibrates, tares or switches off another."""

from functools import cache

from drivers.line import Line, with_parity
from drivers.protocol import Protocol
from drivers.reading import Kind
from drivers.registry import of_kind
from drivers.uart import carry

#: The commonest first, since each wrong one costs the operator a press of the key.
SPEEDS = (9600, 2400, 1200, 4800, 19200, 57600, 38400, 115200)
_FASTEST_ASKED = 19200

Probe = tuple[Line, bytes, list[Protocol]]


@cache
def probes(kind: Kind) -> list[Probe]:
    """Each line setting and its bytes, with the protocols that would answer. Factory settings come first."""
    askable = [(protocol, protocol.probe) for protocol in of_kind(kind) if protocol.probe]
    tries = [(protocol.line.baud, protocol.line.framing, probe) for protocol, probe in askable]
    tries += [
        (baud, framing, probe)
        for baud in SPEEDS
        for protocol, probe in askable
        for framing in ("8N1", protocol.line.framing)
        if baud <= _FASTEST_ASKED
    ]
    on_the_wire = dict.fromkeys((baud, with_parity(probe, framing), probe) for baud, framing, probe in tries)
    found = []
    for baud, sent, probe in on_the_wire:
        # A second stop bit changes nothing at the right speed, and garbles differently at a wrong one.
        lines = [line for line in (Line(baud), Line(baud, "8N2")) if _harmless(kind, line, sent)]
        found += [(line, sent, [protocol for protocol, own in askable if own == probe]) for line in lines[:1]]
    return found


def _harmless(kind: Kind, line: Line, sent: bytes) -> bool:
    """With wrong settings a request turns into other letters, so those must change nothing either."""
    heard = {carry(sent, line, Line(speed, framing)) for speed in SPEEDS for framing in ("8N1", "8O1", "7E1")}
    lines = {part for garbled in heard for part in garbled.splitlines()}
    for behaviour in filter(None, (protocol.simulated for protocol in of_kind(kind))):
        for command, answer in behaviour.answers.items():
            wanted = command.encode("latin-1")
            obeyed = (
                any(wanted in garbled for garbled in heard) if behaviour.unterminated else wanted in lines
            )
            if obeyed and answer.does not in (None, "stop"):
                return False
    return True
