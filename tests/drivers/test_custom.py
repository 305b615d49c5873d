"""Instruments with no driver, described by settings alone, and the keyboard cable."""

import tomllib

import pytest

from benchapp.assets import CONFIG
from drivers.connection import Connection, protocol_from
from drivers.keyboard import typed_reading
from tests.drivers.transcripts import Talk, check_frames, words

PRESETS = {
    preset.pop("model"): preset
    for preset in tomllib.loads((CONFIG / "instruments.toml").read_text(encoding="utf-8"))["preset"]
}


@pytest.mark.parametrize("model", PRESETS)
def test_every_preset_is_a_valid_connection(model):
    connection = Connection.from_table(PRESETS[model] | {"port": "COM3"}, need_unit=False)
    assert connection.protocol.name == PRESETS[model]["protocol"]


@pytest.mark.parametrize(
    ("table", "frames"),
    [
        (
            PRESETS["ASDQMS GageMux"],
            {b"001, -1.2340, NRM, 01\r\n": "-1.2340", b"002, -1.2340, MAX, 01\r\n": "malformed"},
        ),
        (
            PRESETS["MUX-2, MUX-4 (channel 1)"],
            {
                b"1 MW+003.4665 inch\r\n": "3.4665 in",
                b"2 MW-00088.29 mm\r\n": "-88.29 mm",
                b"4 MW +00001.55 mm\r\n": "1.55 mm",
                b"3 TO 999999.99 mm\r\n": "other",
            },
        ),
        (PRESETS["Lauda bath"], {b"020.05\r\n": "20.05", b"-005.20\r\n": "-5.20", b"ERR_3\r\n": "other"}),
        (PRESETS["Julabo bath"], {b"55.5\r\n": "55.5", b"-08 INVALID COMMAND\r\n": "other"}),
        (PRESETS["Lutron TM-946"], {b"\x0241010100000234\r": "23.4 C", b"\x0241021100000040\r": "-4.0 F"}),
        (
            {"kind": "caliper", "pattern": r"V(?P<channel>\d): (?P<unit>\w+) +(?P<value>[-+][\d.]+)"},
            {b"V2: mm       -00001.250000\r\n": "-1.250000 mm", b"V2: mm  -1.2.5\r\n": "malformed"},
        ),
        ({"unit": "in", "pattern": r"(?P<value>-?\d*\.\d+)"}, {b".1455\r": "0.1455", b"-.5725\r": "-0.5725"}),
        (
            {"kind": "thermometer", "pattern": r"T1 +(?P<value>\S+) +(?P<unit>\w) *"},
            {b"T1      -199.9  C    \r": "-199.9 C", b"T1          OL  C    \r": "malformed"},
        ),
        (
            {
                "kind": "balance",
                "pattern": r"(?:(?P<stable>S)|M)(?P<value>.*)(?P<unit>kg)",
                "ignore_pattern": "T.*",
            },
            {b"\x02S- 1.5kg\x03": "-1.5 kg stable", b"M1,5kg\r": "1.5 kg moving", b"T1.5kg\r": None},
        ),
    ],
)
def test_frames_of_instruments_that_have_no_driver(table, frames):
    check_frames(protocol_from(table), frames)


@pytest.mark.parametrize(
    ("pattern", "frame"),
    [
        (r".*?(?P<value>\d+\.\d+) g", b"-  12.34 g\r"),
        (r".*(?P<value>\d+\.\d+) g", b"412.34 g\r"),
        (r"(?P<value>\d+).*", b"12.34 g\r"),
    ],
)
def test_a_loose_pattern_cannot_drop_a_sign_or_digits(pattern, frame):
    check_frames(protocol_from({"unit": "g", "pattern": pattern}), {frame: "malformed"})


def test_a_request_and_a_pattern_are_polled():
    talk = Talk(**PRESETS["Lauda bath"])
    talk.exchange(b"IN_PV_00\r\n", b"020.05\r\n")
    assert talk.said == ["20.05 C"]


@pytest.mark.parametrize(
    ("typed", "meaning"),
    [
        ("71.12", "71.12 mm"),
        ("+0071,10\t", "71.10 mm"),
        ("-.57", "-0.57 mm"),
        ("2.8005in", "2.8005 in"),
        ("4006381333931", "malformed"),
        ("è&:&é", "malformed"),
        ("71.12\r71.13", "malformed"),
        ("", "malformed"),
    ],
)
def test_what_a_keyboard_cable_types(typed, meaning):
    assert words(typed_reading(typed, "mm")) == meaning
