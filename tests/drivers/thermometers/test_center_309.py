from tests.drivers.transcripts import Talk, check_frames


def frame(values, mode=0x80, overloads=0x0E, whole_degrees=0x0E):
    live = bytes.fromhex(values).ljust(8, b"\0")
    return bytes([2, mode, *bytes(5), *live, *bytes(24), overloads, 0, 0, 0, whole_degrees, 3])


FRAMES = {
    frame("00EF"): "23.9 C",
    frame("00E6", mode=0x00, whole_degrees=0x0F): "230 F",
    # Signed and big-endian: either mistake shows below zero, or above 25.5.
    frame("FFCE"): "-5.0 C",
    frame("012C"): "30.0 C",
    frame("0203"): "51.5 C",
    frame("0000", overloads=0x0F, whole_degrees=0x0F): "overload",
    frame("00EF", mode=0xA0): "not-live",
    frame("00EF", mode=0x90): "not-live",
    frame("00EF")[:30]: "incomplete",
}


def test_frames():
    check_frames("center-309", FRAMES)


def test_conversation():
    talk = Talk("center-309", channel=2)
    assert str(talk.connection.line) == "9600 8N1"
    talk.exchange(b"A", frame("00EF 00D6", overloads=0x0C, whole_degrees=0x0C))
    assert talk.said == ["21.4 C"]
