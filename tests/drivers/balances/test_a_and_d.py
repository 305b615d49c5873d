from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"ST,+00000.00 GN\r\n": "0.00 gn stable",
    b"US,+00321.68 GN\r\n": "321.68 gn moving",
    b"ST,+00717.60 GN\r\n": "717.60 gn stable",
    b"ST,+001234.5  g\r\n": "1234.5 g stable",
    b"ST,+001.2346 kg\r\n": "1.2346 kg stable",
    b"ST,-002.7255 lb\r\n": "-2.7255 lb stable",
    b"WT,+001.2346 kg\r\n": "1.2346 kg stable",
    b"ST,+00001.27  g\r\n": "1.27 g stable",
    b"US,-00183.69  g\r\n": "-183.69 g moving",
    b"WT      +1.27  g\r\n": "1.27 g stable",
    b"US    -183.69  g\r\n": "-183.69 g moving",
    b"+     1.27 g  \r\n": "1.27 g stable",
    b"-   183.69    \r\n": "-183.69 moving",
    b"S       1.27 g\r\n": "1.27 g stable",
    b"SD   -183.69 g\r\n": "-183.69 g moving",
    b"+00001.27\r\n": "1.27",
    b"ST,+000.1278,  g\r\n": "0.1278 g stable",
    b"LAB-0123, 2004/07/01, 12:34:56, ST,+0000.1278,  g\r\n": "0.1278 g stable",
    b"ST,+00123,45  g\r\n": "123.45 g stable",
    b"ST,+00123.45  g\r": "123.45 g stable",
    b"\x06ST,+00001.27  g\r\n": "1.27 g stable",
    b"ST;+00123,45;  g\r\n": "123.45 g stable",
    b"QT,+00012345 PC\r\n": "unit",
    b"ST,+000123.4  %\r\n": "unit",
    b"OL,-9999.999 lb\r\n": "underload",
    b"OL,+9999999E+19\r\n": "overload",
    b"         E      \r\n": "overload",
    b"        -E      \r\n": "underload",
    b"      H       \r\n": "overload",
    b"      L       \r\n": "underload",
    b"SI+\r\n": "overload",
    b"SI-\r\n": "underload",
    b"+99999999\r\n": "overload",
    b"-99999999\r\n": "underload",
    b"OL,+9999999E+19,  g\r\n": "overload",
    b"EC,E01\r\n": "syntax",
    b"EC,E02\r\n": "busy",
    b"EC,E11\r\n": "busy",
    b"EC,E1\r\n": "syntax",
    b"S\xd4\xac+00\xb1\xb23.\xb45\xa0\xa0\xe7\x8d\n": "malformed",
    b"ST,+0001.27  g\r\n": "malformed",
    b"001.27  g\r\n": "malformed",
    b"\x06\r\n": None,
    b"SN,01234567\r\n": None,
    b"PT,+00021.37  g\r\n": None,
}


def test_frames():
    check_frames("a-and-d", FRAMES)


def test_conversation():
    talk = Talk("a-and-d")
    assert str(talk.connection.line) == "2400 7E1"
    talk.exchange(b"Q\r\n", b"ST,+00021.37  g\r\n")
    talk.request("tare")
    talk.exchange(b"T\r\n", b"\x06")
    talk.exchange(b"Q\r\n", b"ST,+00000.00  g\r\n")
    talk.request("zero")
    talk.exchange(b"Z\r\n", b"EC,E11\r\n")
    assert talk.said == ["21.37 g stable", "0.00 g stable", "tare done", "busy", "zero failed"]
