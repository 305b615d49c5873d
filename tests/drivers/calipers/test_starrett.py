from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"+ 2.1380, MM\r\n": "2.1380 mm",
    b"-  0.1250, IN\r\n": "-0.1250 in",
    b"  2.1380, MM\r\n": "malformed",
    b"NOT FOUND\r\n": "command",
    b"SUCCESS\r\n": None,
}


def test_frames():
    check_frames("starrett", FRAMES)


def test_conversation():
    talk = Talk("starrett")
    assert str(talk.connection.line) == "9600 8N1"
    talk.exchange(b"R\r", b"+  2.1380, MM\r\n")
    assert talk.said == ["2.1380 mm"]
