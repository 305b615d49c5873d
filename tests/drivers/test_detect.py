import time
from dataclasses import replace

import pytest

from drivers.detect import Detector
from drivers.line import Line
from drivers.probes import SPEEDS, probes
from drivers.registry import PROTOCOLS
from drivers.uart import carry
from tests.drivers.cable import Cable
from tests.drivers.rig import PATIENCE, SHOWN, needs_pty, simulated

each_protocol = pytest.mark.parametrize("protocol", PROTOCOLS.values(), ids=PROTOCOLS)
ASKABLE = [name for name, protocol in PROTOCOLS.items() if protocol.probe]


def detect(cable, may_send=False, port="COM3"):
    detector = Detector(port, cable.instrument.kind, open_port=cable.open, clock=lambda: cable.now)
    cable.on_read = lambda: detector.stop() if cable.now > 120 else None
    if may_send:
        detector.allow_sending()
    detector.run()
    return detector.progress


def found(progress):
    return {match.protocol.name: match for match in progress.matches}


def test_the_model_of_the_line_gives_the_bytes_of_a_known_case():
    assert carry(b"0.00 kg\r\n", Line(9600, "7O1"), Line(9600)) == b"\xb0\xae\xb0\xb0 kg\r\x8a"


@each_protocol
def test_the_print_key_is_enough_and_nothing_is_sent(protocol):
    cable = Cable(simulated(protocol.name), every=5)
    match = found(detect(cable))[protocol.name]
    assert match.line == protocol.line
    assert match.readings[-1].value == SHOWN[protocol.kind][0]
    assert not match.streaming
    assert cable.written == []


@pytest.mark.parametrize("baud", SPEEDS)
@pytest.mark.parametrize("framing", ["8N1", "7E1", "7O1", "7N2"])
def test_a_stream_is_found_at_any_speed_and_parity(baud, framing):
    cable = Cable(simulated("a-and-d"), Line(baud, framing), every=0.1)
    assert detect(cable).matches[0].settings == {
        "protocol": "a-and-d", "baud": baud, "framing": framing, "mode": "stream",
    }  # fmt: skip


@pytest.mark.parametrize("name", ASKABLE)
def test_asking_finds_an_instrument_that_never_sends_by_itself(name):
    assert found(detect(Cable(simulated(name)), may_send=True))[name].line == PROTOCOLS[name].line


@each_protocol
def test_nothing_that_is_sent_changes_any_instrument_at_any_speed(protocol):
    """The instrument hears every probe, most of them at a wrong speed or parity, as garbage."""
    for baud in SPEEDS:
        for framing in {protocol.line.framing, "8N1", "7E1"}:
            instrument = simulated(protocol.name)
            for sent_at, probe, _ in probes(protocol.kind):
                instrument.respond(
                    carry(probe, sent_at, replace(protocol.line, baud=baud, framing=framing)) * 2
                )
                assert not instrument.changes, (probe, sent_at, baud, framing)


@pytest.mark.parametrize(
    ("kind", "harmful"), [("balance", b"CPRTZQHt\x1b@"), ("caliper", b"CHMIPS"), ("thermometer", b"CHMNRT=")]
)
def test_no_probe_even_holds_a_letter_that_acts_on_some_make(kind, harmful):
    assert not {byte & 0x7F for _, probe, _ in probes(kind) for byte in probe} & set(harmful)


def test_makes_with_the_same_frames_are_left_to_the_operator():
    progress = detect(Cable(simulated("kern"), every=5))
    assert {"kern", "radwag"} <= set(found(progress))
    assert "choose" in progress.message


def test_an_unknown_format_still_gives_its_line_settings():
    progress = detect(Cable(simulated("kern"), Line(2400, "7E1"), 5, lambda: b"WGT=12;34\r\n"))
    assert (progress.matches, progress.line) == ((), Line(2400, "7E1"))


def test_noise_at_every_speed_points_to_the_cable():
    progress = detect(Cable(simulated("kern"), every=0.1, output=lambda: b"\xf8\x80\x00\xfe\x91"))
    assert "maker's own cable" in progress.message


def test_a_balance_that_refuses_the_probes_is_asked_for_its_key():
    cable = Cable(simulated("ohaus"))
    assert "answers at 9600 8N1" in detect(cable, may_send=True).message


def test_a_plain_device_server_is_not_tried_at_other_speeds():
    cable = Cable(simulated("a-and-d"), every=0.1)
    assert "device server" in detect(cable, port="socket://127.0.0.1:1").message


@needs_pty
def test_over_a_pseudo_terminal():
    with simulated("starrett", pty=True, streaming=True) as caliper:
        detector = Detector(caliper.port, "caliper")
        detector.start()
        deadline = time.monotonic() + PATIENCE
        while not detector.progress.finished and time.monotonic() < deadline:
            time.sleep(0.05)
        detector.stop()
    assert list(found(detector.progress)) == ["starrett"]
