"""The rules to which every protocol is held."""

from decimal import Decimal
from importlib import import_module
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drivers.decoder import Decoder
from drivers.events import Outcome
from drivers.reading import FAULTS, Fault, Identity, Reading
from drivers.registry import PROTOCOLS
from drivers.units import UNITS
from tests.drivers.rig import SHOWN, Watched, needs_pty, simulated
from tests.drivers.transcripts import Talk, decoded

pytestmark = pytest.mark.parametrize("protocol", PROTOCOLS.values(), ids=PROTOCOLS)


def frames_of(protocol):
    return import_module(f"tests.drivers.{protocol.kind}s.test_{protocol.name.replace('-', '_')}").FRAMES


def readings(protocol, data):
    return [message for message in Decoder(protocol).feed(data) if isinstance(message, Reading)]


def test_it_has_a_transcript_and_a_row_in_the_manual(protocol):
    assert frames_of(protocol)
    manual = (Path(__file__).parents[2] / "docs" / "instruments.md").read_text(encoding="utf-8")
    row = next(line for line in manual.splitlines() if line.startswith(f"| `{protocol.name}` |"))
    assert str(protocol.line) in row
    assert protocol.menu in row


@settings(max_examples=40)
@given(data=st.data())
def test_no_bytes_raise_and_no_split_matters(protocol, data):
    known = st.sampled_from(list(frames_of(protocol)))
    damaged = st.builds(
        lambda frame, at, noise, lost: frame[: at % len(frame)] + noise + frame[at % len(frame) + lost :],
        known, st.integers(0, 50), st.binary(max_size=2), st.integers(0, 2),
    )  # fmt: skip
    stream = b"".join(data.draw(st.lists(known | damaged | st.binary(max_size=300), max_size=12)))
    cuts = sorted(data.draw(st.lists(st.integers(0, len(stream)), max_size=8)))
    pieces = [stream[start:end] for start, end in zip([0, *cuts], [*cuts, len(stream)], strict=True)]
    assert decoded(protocol, *pieces) == decoded(protocol, stream)
    for message in Decoder(protocol).feed(stream):
        if isinstance(message, Reading):
            assert message.value.is_finite()
            assert message.unit in (None, *UNITS[protocol.kind])
        elif isinstance(message, Fault):
            assert message.name in FAULTS


@pytest.mark.parametrize("value", ["0.0", "-0.1", "0.1", "-12.3", "25.6", "99.9"])
def test_its_simulator_is_read_back(protocol, value):
    instrument = simulated(protocol.name, Decimal(value))
    assert [reading.value for reading in readings(protocol, instrument.frame())] == [Decimal(value)]


def test_trouble_is_never_a_reading(protocol):
    instrument = simulated(protocol.name, 5000 if protocol.kind == "balance" else None)
    instrument.faulty = True
    assert readings(protocol, instrument.frame() + instrument.printed()) == []


def test_an_echo_of_a_request_is_nothing(protocol):
    for request in protocol.requests:
        assert readings(protocol, request + b"\r\n") == []


def test_a_frame_cut_by_opening_the_port_is_never_another_reading(protocol):
    for frame in frames_of(protocol):
        whole = {(reading.value, reading.unit, reading.stable) for reading in readings(protocol, frame)}
        for start in range(1, len(frame)):
            decoder = Decoder(protocol)
            decoder.joined_midway()
            for message in decoder.feed(frame[start:] + frame):
                if isinstance(message, Reading) and whole:
                    assert (message.value, message.unit, message.stable) in whole, (frame, start)


@pytest.mark.parametrize("glitch", [b"", b"\x00", b"\xff"])
def test_a_first_line_after_silence_is_kept(protocol, glitch):
    talk = Talk(protocol.name, mode="listen", settle=False)
    if glitch:
        talk.hear(glitch)
    talk.wait(3)
    talk.hear(simulated(protocol.name).printed())
    talk.wait(0.7)
    assert [event.what.value for event in talk.events if isinstance(event.what, Reading)] == [
        SHOWN[protocol.kind][0]
    ]
    assert talk.sent() == b""


def test_a_flood_with_no_end_is_not_kept_and_its_tail_is_no_reading(protocol):
    frame, decoder = simulated(protocol.name).frame(), Decoder(protocol)
    messages = [message for _ in range(20) for message in decoder.feed(b"7" * 1000)]
    assert [type(message) for message in messages] == [Fault]
    assert sum(len(part) for part in vars(decoder).values() if isinstance(part, bytes)) < 300
    after = [message.value for message in decoder.feed(frame * 2) if isinstance(message, Reading)]
    assert set(after) == {SHOWN[protocol.kind][0]}


@needs_pty
def test_all_its_commands_work_over_a_pseudo_terminal(protocol):
    with simulated(protocol.name, pty=True) as instrument, Watched(instrument.connection()) as link:
        reading = link.next(meanwhile=instrument.press if protocol.mode == "listen" else lambda: None)
        assert (reading.value, reading.unit) == SHOWN[protocol.kind]
        if link.can("identify"):
            link.request("identify")
            identity = link.next(Identity)
            assert identity.serial == instrument.serial_number or identity.model
        for action in filter(link.can, ("tare", "zero")):
            instrument.hang_basket(len(action) + len(instrument.changes))
            link.request(action)
            assert link.next(Outcome).done
            assert link.next().value == 0
        assert set(instrument.changes) <= {"tare", "zero"}


def test_a_stream_that_we_start_is_stopped_again(protocol):
    instrument, talk = simulated(protocol.name), Talk(protocol.name, mode="stream")
    instrument.respond(talk.sent())
    assert instrument.streaming == bool(protocol.stream_on)
    talk.conversation.close(talk.now)
    instrument.respond(talk.sent())
    assert not instrument.streaming
