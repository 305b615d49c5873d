from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"S S     100.00 g\r\n": "100.00 g stable",
    b"S D 1.234 g\r\n": "1.234 g moving",
    b"S D     129.07 g\r\n": "129.07 g moving",
    b"S S     12.345 kg\r\n": "12.345 kg stable",
    b"     N       0.3749 g   \r\n": "0.3749 g",
    b"S S     -12.34 g\r\n": "-12.34 g stable",
    b"S S      -0.00 g\r\n": "0.00 g stable",
    b"S S    1234.5  g\r\n": "1234.5 g stable",
    b"ES\r\n": "syntax",
    b"S D 12:07.50 lb:oz\r\n": "unit",
    b"S I\r\n": "busy",
    b"S +\r\n": "overload",
    b"S -\r\n": "underload",
    b"ET\r\n": "other",
    b"EL\r\n": "other",
    b"Z I\r\n": "busy",
    b"S S  Error 10b\r\n": "other",
    b"S S        25 pcs\r\n": "unit",
    b"  100.00 g\r\n": "malformed",
    b'I2 A "R31P1502 Abacus 1504.50 g"\r\n': None,
    b'I4 A "0123456789"\r\n': None,
    b'I2 A "XS204 Excellence 220.0090 g"\r\n': None,
    b"Z A\r\n": None,
    b"TA A 2.486 g\r\n": None,
    b"T S      21.37 g\r\n": None,
    b"     T       21.37 g   \r\n": None,
    b"SI\r\n": None,
}


def test_frames():
    check_frames("mt-sics", FRAMES)


def test_conversation():
    talk = Talk("mt-sics")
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
