from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"t:   20.012 C\r\n": "20.012 C",
    b"t:   68.022 F 14:05:35\r\n": "68.022 F",
    b"t:  293.162 K\r": "293.162 K",
    b"20.012\r\n": "20.012",
    b"t: 25.587 C\r\n": "25.587 C",
    b"t: 125.745 C 03-01-1999 15:49:15\r\n": "125.745 C",
    b"t:   -0.012 C\r\n": "-0.012 C",
    b"t:  107.794 O\r\n": "unit",
    b"t: 527.692 R\r\n": "unit",
    b"T\r\n": None,
    b"SA=0\r\n": None,
    b"HART,1502A,000000,1.10\r\n": None,
    b"ver.1502A,1.10\r\n": None,
    b"max: 416.781 C\r\n": None,
    b"hld6: 25.587 C\r\n": None,
}


def test_frames():
    check_frames("fluke-1502", FRAMES)


def test_conversation():
    talk = Talk("fluke-1502")
    assert str(talk.connection.line) == "2400 8N1"
    talk.exchange(b"T\r", b"T\r\nt:   20.012 C\r\n")
    talk.request("identify")
    talk.exchange(b"*IDN?\r", b"*IDN?\r\nHART,1502A,A123,1.10\r\n")
    assert talk.said == ["20.012 C", "model 1502A serial A123 version 1.10"]
