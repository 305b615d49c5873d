from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"+071.12\r": "71.12",
    b" 152.40\r": "152.40",
    b"+2.80050\r": "2.80050",
    b"+025.40=\r": "25.40",
    b"012.345mm\r\n": "12.345 mm",
    b"-  12.34\r": "-12.34",
    b"ERR0\r": "sensor",
    b"ERR1\r": "command",
    b"ERR2\r": "parity",
    b"ERR3\r": "range",
    b"+0\xb7\xb1.\xb1\xb2\x8d": "incomplete",
    b"71.12\r": "malformed",
    b"BAT0\r": "battery",
    b"+0012.34um\r\n": "unit",
    b"?\r": None,
    b"SY210A\r": None,
    b"SY235.12\r": None,
}


def test_frames():
    check_frames("opto-rs", FRAMES)


def test_conversation():
    talk = Talk("opto-rs")
    assert str(talk.connection.line) == "4800 7E2"
    talk.exchange(b"?\r", b"?\r+071.12\r")
    talk.request("identify")
    talk.exchange(b"ID?\r", b"SY210A\r")
    assert talk.said == ["71.12", "model SY210A"]
    assert (talk.connection.line.dtr, talk.connection.line.rts) == (True, False)
