from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"\x02\x80\x80\x024\x02!\x03": "23.4 C",
    b"\x02\x00\x80\x07A\x07\x18\x03": "74.1 F",
    b"\x02\x80\x84\x02P\x02!\x03": "250 C",
    b"\x02\x80\x82\x00R\x00\x00\x03": "-5.2 C",
    b"\x02\x80\x80\x02\x03\x02\r\x03": "20.3 C",
    b"\x02\x80\x80\xb24\x00\x00\x03": "23.4 C",
    b"\x02\x87\x80\x024\x00\x00\x03": "23.4 C",
    b"\x02\x80\x81\x00\x00\x02!\x03": "overload",
    b"\x02\xa0\x80\x024\x02!\x03": "not-live",
    b"\x02\x80\x00\x00\x13\x024\x03": "not-live",
    b"\x02\x80\x80\x024": "incomplete",
    b"\x02\x90\x80\x024\x00\x00\x03": "not-live",
    b"\x02\x81\x80\x024\x00\x00\x03": "not-live",
}


def test_frames():
    check_frames("center-30x", FRAMES)


def test_conversation():
    talk = Talk("center-30x")
    assert str(talk.connection.line) == "9600 8N1"
    talk.exchange(b"A", b"\x34\x03" + b"\x02\x80\x80\x02\x34\x02\x21\x03")
    assert talk.said == ["malformed", "23.4 C"]
