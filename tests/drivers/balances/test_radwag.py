from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"S    -      8.5 g  \r\n": "-8.5 g stable",
    b"SI ?       18.5 kg \r\n": "18.5 kg moving",
    b"      1832.0 g  \r\n": "1832.0 g stable",
    b"? -    2.237 lb \r\n": "-2.237 lb moving",
    b"SU   -  172.135 N  \r\n": "unit",
    b"^      0.000 kg \r\n": "overload",
    b"v      0.000 kg \r\n": "underload",
    b"S E\r\n": "busy",
    b"SI I\r\n": "busy",
    b"Z ^\r\n": "other",
    b"ES\r\n": "syntax",
    b"SI ^      0.000 kg \r\n": "overload",
    b"    2.237 lb \r\n": "malformed",
    b"S A\r\n": None,
    b'NB A "1234567"\r\n': None,
    b"OT        21.37 g  \r\n": None,
}


def test_frames():
    check_frames("radwag", FRAMES)


def test_conversation():
    talk = Talk("radwag")
    assert str(talk.connection.line) == "9600 8N1"
    talk.exchange(b"SI\r\n", b"SI        21.37 g  \r\n")
    talk.request("zero")
    talk.exchange(b"Z\r\n", b"Z A\r\n")
    talk.wait(3)
    assert talk.sent() == b""
    talk.hear(b"Z D\r\n")
    assert talk.said == ["21.37 g stable", "zero done"]
