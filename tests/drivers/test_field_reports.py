"""Trouble that users of other programs have reported in public, each with our answer to it.

Some are answered elsewhere: signed big-endian temperatures in the Center 309's transcript, noise at every
speed in Detect's tests, the FTDI port letter in the adapters' tests, and unplugging, busy ports and ports
without parity in the link's tests.
"""

import errno

import pytest
import serial

from benchapp.assets import RESOURCES
from drivers.line import Line
from drivers.port import Port, PortError
from drivers.registry import PROTOCOLS
from drivers.troubleshooting import cannot_open, no_port_help, silent_line_help
from tests.drivers.rig import needs_pty, simulated
from tests.drivers.test_custom import PRESETS
from tests.drivers.transcripts import Talk, decoded


def after_a_while_of(data, protocol="generic-scale"):
    talk = Talk(protocol)
    for _ in range(10):
        talk.hear(data)
        talk.wait(0.3)
    assert set(talk.said) <= {"malformed", "incomplete"}
    assert talk.status.state == "silent"
    return talk.status.message


def test_digits_that_arrive_as_high_bytes_name_the_parity():
    assert "7O1" in after_a_while_of(b"  \xb0\xae\xb0\xb0 kg \r\x8a")


def test_gibberish_with_no_line_end_names_the_speed():
    assert "speed" in after_a_while_of(b"\xf8\x80x\x00x\x00x\xf8x\x80\x00\x80\x00\x80\x00", "a-and-d")


def test_text_of_another_make_names_the_protocol():
    assert "Check the protocol" in after_a_while_of(b"ST,+00001.27  g\r\n", "mt-sics")


def test_an_open_port_is_not_yet_connected_and_silence_names_the_menu():
    talk = Talk("ohaus")
    assert talk.status.state == "connecting"
    talk.wait(2)
    assert talk.status.state == "silent"
    assert PROTOCOLS["ohaus"].menu in talk.status.message
    assert any("cable" in step for step in silent_line_help())


def test_a_cpwplus_gets_low_control_lines_and_needs_no_prefix():
    talk = Talk(**PRESETS["Adam CPWplus"])
    assert (talk.connection.line.dtr, talk.connection.line.rts) == (False, False)
    talk.exchange(b"N\r\n", b"+  0.12  lb\r\n")
    talk.exchange(b"N\r\n", b"N/W: +  0.13 lb\r\n")
    assert talk.said == ["0.12 lb", "0.13 lb"]


def test_an_ohaus_in_another_mode_says_so_and_a_slow_version_line_is_no_mass():
    talk = Talk("ohaus")
    talk.exchange(b"IP\r\n", b"ES\r\n")
    assert "MT-SICS mode" in talk.events[-1].what.message
    talk.exchange(b"IP\r\n", b"Sr 1.02\r\n      21.37 g\r\n")
    assert talk.said == ["syntax", "malformed", "21.37 g stable"]


def test_a_mass_or_a_piece_of_one_is_never_an_identity():
    talk = Talk("sartorius-sbi", serial_number="123456")
    talk.exchange(b"\x1bx1_\r\n", b"+    21.37 g  \r\n137 g  \r\nCP4202S\r\n")
    talk.exchange(b"\x1bx2_\r\n", b"123456\r\n")
    assert talk.said[-1] == "model CP4202S serial 123456"


def test_minus_one_is_a_mass_whether_the_sign_touches_it_or_not():
    lines = b"-    1.00 g\r\n", b"    -1.00 g ?\r\n"
    assert decoded("ohaus", *lines) == ["-1.00 g stable", "-1.00 g moving"]


def test_a_frame_between_stx_and_etx_may_come_a_byte_at_a_time():
    frame = b"\x02   4.2114kg\r\x03"
    assert decoded("generic-scale", *(bytes([byte]) for byte in frame * 2)) == ["4.2114 kg"] * 2


def test_a_nul_between_lines_does_not_change_their_width():
    assert decoded("kern", b"       0.665 g  \r\n\x00" * 2) == ["0.665 g stable"] * 2


def test_a_flag_that_never_comes_is_told_from_no_data():
    talk = Talk("mt-sics")
    while talk.now < 5:
        talk.exchange(b"SI\r\n", b"S D      21.37 g\r\n")
    assert (talk.status.state, set(talk.said)) == ("live", {"21.37 g moving"})


def test_a_channel_number_is_not_the_measurement():
    assert decoded("u-wave", b"DT10000+00000011.88M\rTI1120000001234611\r") == ["11.88 mm"]


def test_streamed_values_that_pile_up_stay_apart():
    assert decoded("ezo-rtd", b"21.930\r21.940\r") == ["21.930", "21.940"]


def test_an_identity_is_found_among_streamed_values():
    talk = Talk("fluke-1502", serial_number="A123")
    talk.exchange(b"*IDN?\r", b"t:   20.012 C\r\nt:   20.013 C\r\nHART,1502A,A123,1.10\r\n")
    assert talk.said == ["model 1502A serial A123 version 1.10"]


def test_half_a_line_is_never_parsed():
    assert decoded("mitutoyo", b"01A+0012") == ["incomplete"]
    assert decoded("mitutoyo", b"01A+0012", b"3.45\r") == ["123.45"]


def test_errors_left_by_a_modem_probe_pass():
    talk = Talk("mt-sics")
    talk.exchange(b"SI\r\n", b"ES\r\nES\r\n")
    talk.exchange(b"SI\r\n", b"S S      21.37 g\r\n")
    assert talk.said[-1] == "21.37 g stable"
    assert "ID_MM_DEVICE_IGNORE" in (RESOURCES / "linux" / "70-benchapp.rules").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("platform", "cause"),
    [("darwin", "keyboard mode"), ("linux", "brltty"), ("linux", "ModemManager"), ("win32", "mouse")],
)
def test_a_missing_port_is_explained(platform, cause):
    assert any(cause in sentence for sentence in no_port_help(platform))


def test_no_protocol_starts_a_stream_unless_told_to():
    assert {protocol.mode for protocol in PROTOCOLS.values()} == {"poll", "listen"}


@pytest.mark.parametrize(
    ("platform", "error", "cause"),
    [
        ("linux", serial.SerialException(errno.EACCES, "could not open port"), "dialout"),
        ("linux", serial.SerialException(errno.EBUSY, "could not open port"), "in use"),
        ("linux", Exception(errno.EINVAL, "Invalid argument"), "does not support these line settings"),
        (
            "win32",
            serial.SerialException("could not open: PermissionError(13, 'Zugriff verweigert')"),
            "in use",
        ),
        ("win32", serial.SerialException("could not open: FileNotFoundError(2, 'introuvable')"), "not there"),
    ],
)
def test_a_port_that_will_not_open_is_explained(platform, error, cause):
    assert cause in cannot_open("COM3", error, platform)


@needs_pty
def test_every_call_on_an_unplugged_port_fails_in_the_one_way():
    with simulated("kern", pty=True) as balance:
        port = Port(balance.port, Line())
        balance.unplug()
        for call in (lambda: port.read(1), lambda: port.write(b"w"), port.pulse_dtr):
            with pytest.raises(PortError):
                call()
        port.close()
