from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"+150.11775 g  \r\n": "150.11775 g stable",
    b"+   123.56 g  \r\n": "123.56 g stable",
    b"N     +   123.56 g  \r\n": "123.56 g stable",
    b"+  123.5[6]g  \r\n": "123.56 g stable",
    b" 123.4567[8]g  \r\n": "123.45678 g stable",
    b"N     +   0.1234 g  \r\n": "0.1234 g stable",
    b"G     +   9.9999 kg \r\n": "9.9999 kg stable",
    b"N     +   5.4321    \r\n": "5.4321 moving",
    b"N     +    0.006 g  \r\n": "0.006 g stable",
    b"+   62.916 GN \r\n": "62.916 gn stable",
    b"-   1523.4    \r\n": "-1523.4 moving",
    b"      0.00 g  \r\n": "0.00 g stable",
    b"+   123.5  g  \r\n": "123.5 g stable",
    b"+   123,56 g  \r\n": "123.56 g stable",
    b"+   5.2340 lb \r\n": "5.2340 lb stable",
    b"G#    +   148.56 g  \r\n": "148.56 g stable",
    b"\x11+     0.00 g  \r\n": "0.00 g stable",
    b"Stat     Cal.Int.   \r\n": "busy",
    b"Qnt   +      253 pcs\r\n": "unit",
    b"+    98.20 %  \r\n": "unit",
    b"      High    \r\n": "overload",
    b"      Low     \r\n": "underload",
    b"Stat        High    \r\n": "overload",
    b"      H       \r\n": "overload",
    b"Stat        L       \r\n": "underload",
    b"      C       \r\n": "busy",
    b"   Err  54    \r\n": "other",
    b"Stat       OFF      \r\n": "other",
    b"   123.56 g  \r\n": "malformed",
    b"+   13.56 g  \r\n": "malformed",
    b"0012345678\r\n": "malformed",
    b"T     +    21.37 g  \r\n": None,
}


def test_frames():
    check_frames("sartorius-sbi", FRAMES)


def test_conversation():
    talk = Talk("sartorius-sbi")
    assert str(talk.connection.line) == "9600 8O1"
    talk.exchange(b"\x1bP\r\n", b"+    21.37 g  \r\n")
    talk.request("tare")
    talk.exchange(b"\x1bT\r\n")
    talk.exchange(b"\x1bP\r\n", b"+    10.02    \r\n")
    talk.exchange(b"\x1bP\r\n", b"      0.00 g  \r\n")
    talk.request("identify")
    talk.exchange(b"\x1bx1_\r\n", b"CP4202S\r\n")
    talk.exchange(b"\x1bx2_\r\n", b"0012345678\r\n")
    assert talk.said == [
        "21.37 g stable",
        "10.02 g moving",
        "0.00 g stable",
        "tare done",
        "model CP4202S serial 0012345678",
    ]
