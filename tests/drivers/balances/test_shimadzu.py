from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"-  186.65g \r": "-186.65 g",
    b"U  1000.00g \r": "1000.00 g moving",
    b"D  1000.00g \r": "1000.00 g moving",
    b"   12.345kg\r\n": "12.345 kg",
    b"S  1000.00g \r": "1000.00 g stable",
    b"S  1000.0[5]g \r": "1000.05 g stable",
    b"U     oL    \r": "overload",
    b"-    OL    \r": "underload",
    b"  186.65g \r": "malformed",
}


def test_frames():
    check_frames("shimadzu", FRAMES)


def test_conversation():
    talk = Talk("shimadzu")
    assert str(talk.connection.line) == "1200 8N1"
    talk.exchange(b"D07\r", b"S    21.37g \r")
    assert talk.said == ["21.37 g stable"]
    assert not talk.connection.can("tare")
