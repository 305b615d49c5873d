from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"0.0127\r\n": "0.0127",
    b"1,1,20.0134,C,14,5,35,2000,9,5\r\n": "20.0134 C",
    b"21.347\r\n": "21.347",
    b"1,2,0.0011,mV,14,5,35,2000,9,5\r\n": "unit",
    b"0.0,OL\r\n": "overload",
    b"FLUKE,1524,0000000,1.00\r\n": None,
    b"0,1,20.0134,C,14,5,35,2000,9,5\r\n": None,
    b"READ? 1\r\n": None,
}


def test_frames():
    check_frames("fluke-scpi", FRAMES)


def test_conversation():
    talk = Talk("fluke-scpi")
    assert str(talk.connection.line) == "9600 8N1"
    talk.exchange(b"READ? 1\r\n", b"1,1,20.0134,C,14,5,35,2000,9,5\r\n")
    talk.exchange(b"READ? 1\r\n", b"0,1,20.0134,C,14,5,35,2000,9,5\r\n")
    talk.exchange(b"READ? 1\r\n", b"1,2,35.0000,C,14,5,36,2000,9,5\r\n")
    assert talk.said == ["20.0134 C"]
