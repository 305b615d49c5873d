from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"DT10000+00000011.88M\r": "11.88 mm",
    b"DT10005+00000020.06M\r": "20.06 mm",
    b"DT10001+00000012.500\r": "12.50",
    b"DT10002-000002.8005I\r": "-2.8005 in",
    b"ST100FFFFFFFFFFFF50\r": "command",
    b"ST10001012345678900\r": "battery",
    b"ST10001012345678901\r": "no-data",
    b"ST10001012345678999\r": "cancelled",
    b"DT10001+0000012.500\r": "malformed",
    b"ST1000100001234599\r": None,
    b"TI1120000001234611\r": None,
    b"ST10006FFFFFFFFFF51\r": None,
    b"TI1205000123456789230\r": None,
}


def test_frames():
    check_frames("u-wave", FRAMES)


def test_conversation():
    talk = Talk("u-wave")
    assert str(talk.connection.line) == "57600 8N1"
    talk.wait(5)
    talk.hear(b"DT10000+00000011.88M\r")
    talk.wait(0.7)
    assert talk.sent() == b""
    assert talk.pressed == ["11.88 mm"]
