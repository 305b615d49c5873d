from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"ST,GS    20.7g  \r\n": "20.7 g stable",
    b"ST,GS   106.2g  \r\n": "106.2 g stable",
    b"ST,GS,   245.6 g\r\n": "245.6 g stable",
    b"ST,NT,+  1.234kg\r\n": "1.234 kg stable",
    b"\x00\x00\x7f\x7f     0.0 kg    G\r\n": "0.0 kg stable",
    b"    24.2 kg   ?G\r\n": "24.2 kg moving",
    b"+007.12/3 G S\r\n": "7.123 g stable",
    b"+0123.45 G U\r\n": "123.45 g moving",
    b"-  29.182 g \r\n": "-29.182 g",
    b"    0.665 g \r\n": "0.665 g",
    b"   4.2114kg\r\n": "4.2114 kg",
    b"\x02US,GS,-   24.2 g\r\x03": "-24.2 g moving",
    b"+0123.45 G E\r\n": "other",
    b"+000125 PC S\r\n": "unit",
    b"OL,GS,+ 999.99kg\r\n": "overload",
    b"20.7g  \r\n": "malformed",
    b"ST,TR,+  1.234kg\r\n": None,
}


def test_frames():
    check_frames("generic-scale", FRAMES)


def test_conversation():
    talk = Talk("generic-scale")
    assert str(talk.connection.line) == "9600 8N1"
    talk.wait(5)
    talk.hear(b"ST,GS    20.7g  \r\n")
    talk.wait(0.7)
    assert talk.sent() == b""
    assert talk.pressed == ["20.7 g stable"]
