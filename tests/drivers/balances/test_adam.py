from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"GS      123.45 g \r\n": "123.45 g",
    b"NT      123.45 g \r\n": "123.45 g",
    b"ST,GS      123.45 g \r\n": "123.45 g stable",
    b"-      123.45 g \r\n": "-123.45 g",
    b"Net Wt 1.234 Kg \r\n": "1.234 kg",
    b"+  0.12  lb\r\n": "0.12 lb",
    b"G/W: + 2.00 kg\r\n": "2.00 kg",
    b" SNG/W+  0.50  kg\r\n": "0.50 kg stable",
    b"AUNG/W+  0.00  kg\r\n": "0.00 kg moving",
    b"1234.567 g\r\n": "1234.567 g",
    b"US,NT-      3.45 g \r\n": "-3.45 g moving",
    b"          125PCS\r\n": "unit",
    b"!EK\r": "syntax",
    b"3.45 g \r\n": "malformed",
    b"No.         01\r\n": None,
    b"\r\n": None,
    b"Date 12/09/2006 \r\n": None,
    b"Time 14:56:27 \r\n": None,
    b"Scale ID 123456 \r\n": None,
    b"User ID 234567 \r\n": None,
    b"Unit Wt. 123 g\r\n": None,
    b"PCS 10 pcs\r\n": None,
    b"Wt. 1.234 Kg\r\n": None,
    b"add: A\r\n": None,
    b"\x01Date 12/09/2006\r\n": None,
    b"Total     246.90 g \r\n": None,
    b"T/W: +  0.50 kg\r\n": None,
}


def test_frames():
    check_frames("adam", FRAMES)


def test_conversation():
    talk = Talk("adam")
    assert str(talk.connection.line) == "4800 8N1"
    talk.wait(5)
    talk.hear(b"GS       21.37 g \r\nNo.         02\r\nTotal     42.74 g \r\n\r\n\r\n")
    talk.wait(0.7)
    assert talk.sent() == b""
    assert talk.pressed == ["21.37 g"]
