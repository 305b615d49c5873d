from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"FFFF801234530\r\n": "-12.345 mm",
    b"FFFF002800541\r\n": "2.8005 in",
    b"FFFF021076540\r\n": "21.0765 mm",
    b"FFFF000012330\r\n": "0.123 mm",
    b"FFFF000945520\n": "94.55 mm",
    b"FFFF001164320 \r\n": "116.43 mm",
    b"FFFF001234523\r\n": "123.45 mm",
    b"FFFF001234546\r\n": "1.2345 in",
    b"8F01023456740\r\n": "123.4567 mm",
    b"FFFF00A234520\r\n": "malformed",
    b"FFFF00123452\r\n": "malformed",
}


def test_frames():
    check_frames("digimatic", FRAMES)


def test_conversation():
    talk = Talk("digimatic")
    assert str(talk.connection.line) == "9600 8N1"
    talk.wait(5)
    talk.hear(b"FFFF000711220\r\n")
    talk.wait(0.7)
    assert talk.sent() == b""
    assert talk.pressed == ["71.12 mm"]
