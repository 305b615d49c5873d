from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"       0.000 g  \r\n": "0.000 g stable",
    b"       0.665 g  \r\n": "0.665 g stable",
    b"     -450.45 gn \r\n": "-450.45 gn stable",
    b" -    29.186 g  \r\n": "-29.186 g stable",
    b"M     12.345 kg \r\n": "12.345 kg stable",
    b"         0.0 \r\n": "0.0 moving",
    b"      29.186    \r\n": "29.186 moving",
    b"          25 pcs\r\n": "unit",
    b"           Error\r\n": "other",
    b"       Error\r\n": "other",
    b"    29.186 g  \r\n": "malformed",
    b"      =Overload=\r\n": "overload",
}


def test_frames():
    check_frames("kern", FRAMES)


def test_conversation():
    talk = Talk("kern")
    assert str(talk.connection.line) == "9600 8N1"
    talk.exchange(b"w", b"      21.370 g  \r\n")
    talk.request("tare")
    talk.exchange(b"t")
    talk.exchange(b"w", b"       0.000 g  \r\n")
    assert talk.said == ["21.370 g stable", "0.000 g stable", "tare done"]
    assert not talk.connection.can("zero")
