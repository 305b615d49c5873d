from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"S S     100.00 g\r\n": "100.00 g stable",
    b"S D      -3.21 g\r\n": "-3.21 g moving",
    b"S I\r\n": "busy",
    b"S +\r\n": "overload",
    b"S -\r\n": "underload",
    b"ES\r\n": "syntax",
    b'I4 A "K123456"\r\n': None,
}


def test_frames():
    check_frames("kern-kcp", FRAMES)


def test_conversation():
    talk = Talk("kern-kcp")
    assert str(talk.connection.line) == "9600 8N1"
    talk.exchange(b"SI\r\n", b"S D      21.30 g\r\n")
    talk.request("tare")
    talk.exchange(b"T\r\n", b"T S      21.37 g\r\n")
    talk.request("zero")
    talk.exchange(b"Z\r\n", b"Z I\r\n")
    talk.request("identify")
    talk.exchange(b"I2\r\n", b'I2 A "Model 4 4200.00 g"\r\n')
    talk.exchange(b"I4\r\n", b'I4 A "0123"\r\n')
    assert talk.said == [
        "21.30 g moving",
        "tare done",
        "zero failed",
        "model Model 4 serial 0123 capacity 4200.00 g",
    ]
