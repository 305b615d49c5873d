from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"01A+0000.123\r": "0.123",
    b"01A+0000.125\r": "0.125",
    b"01A+00.12345\r": "0.12345",
    b"01A+000.1234\r": "0.1234",
    b"01A+00123.45\r": "123.45",
    b"01A-00000.02\r": "-0.02",
    b"03A+00152.40\r": "152.40",
    b"01A+0000.1234\r": "0.1234",
    b"01A+0012": "incomplete",
    b"3.45\r": "malformed",
    b"911\r": "no-data",
    b"919\r": "system",
    b"01A+0123.45\r": "malformed",
    b"912\r": "other",
    b"1\r": None,
}


def test_frames():
    check_frames("mitutoyo", FRAMES)


def test_conversation():
    talk = Talk("mitutoyo")
    assert str(talk.connection.line) == "2400 8N1"
    talk.exchange(b"1\r", b"01A+00071.12\r")
    talk.wait(0.9)
    assert talk.sent() == b""
    talk.hear(b"02A+00010.00\r01A+00071.15\r")
    talk.wait(0.7)
    assert talk.said == ["71.12", "71.15"]
    assert talk.pressed == ["71.15"]
