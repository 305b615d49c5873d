from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"25.104\r": "25.104",
    b"-0.125\r": "-0.125",
    b"*ER\r": "command",
    b"*UV\r": "power",
    b"*OV\r": "power",
    b"?I,pH,2.11\r": "wrong-device",
    b"-1023.000\r": "sensor",
    b"-749.850\r": "sensor",
    b"25.10425.105\r": "malformed",
    b"?S,k\r": None,
    b"?i,RTD,2.01\r": None,
    b"*RS\r": None,
    b"*RE\r": None,
    b"*WA\r": None,
    b"*OK\r": None,
    b"1,25.104\r": None,
}


def test_frames():
    check_frames("ezo-rtd", FRAMES)


def test_conversation():
    talk = Talk("ezo-rtd")
    assert str(talk.connection.line) == "9600 8N1"
    talk.exchange(b"i\r", b"*ER\r")
    talk.exchange(b"S,?\r", b"?S,f\r*OK\r")
    talk.exchange(b"i\r", b"?i,RTD,2.01\r*OK\r")
    talk.exchange(b"R\r", b"70.520\r*OK\r")
    assert talk.said == ["model RTD version 2.01 unit F", "70.520 F"]
