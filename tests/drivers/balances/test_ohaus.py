from tests.drivers.transcripts import Talk, check_frames

FRAMES = {
    b"     192.21 g\r\n": "192.21 g stable",
    b"       0.01 g ?\r\n": "0.01 g moving",
    b"     192.08 g   00:00:30\r\n": "192.08 g stable",
    b"        0.00 g     \r\n": "0.00 g stable",
    b"       12.73 g    ?\r\n": "12.73 g moving",
    b"      0.5950 oz   ?\r\n": "0.5950 oz moving",
    b"        0.85 oz     WET WT\r\n": "0.85 oz stable",
    b"        200 g  \r\n": "200 g stable",
    b"       0.211 kg ?\r\n": "0.211 kg moving",
    b"    53.98 g     \r\n": "53.98 g stable",
    b"       0.01     g     \r\n": "0.01 g stable",
    b"    0.00000    kg      \r\n": "0.00000 kg stable",
    b"   0.360 kg    G\r\n": "0.360 kg stable",
    b"-  1.640 kg    N\r\n": "-1.640 kg stable",
    b"     -12.34     g ?  N\r\n": "-12.34 g moving",
    b"-   12.345 kg ? NET\r\n": "-12.345 kg moving",
    b"    12.345 kg   B/G\r\n": "12.345 kg stable",
    b"N               11.145 kg  \r\n": "11.145 kg stable",
    b"      12.73     g?\r\n": "12.73 g moving",
    b"           3 PCS   \r\n": "unit",
    b"   5:03.2 lb:oz   G\r\n": "unit",
    b"ES\r\n": "syntax",
    b" 1.640 kg    N\r\n": "malformed",
    b"92.21 g\r\n": "malformed",
    b"     207.80 g TOTAL\r\n": None,
    b"SCALE: 1\r\n": None,
    b"T                1.200 kg \r\n": None,
    b"OK!\r\n": None,
    b"   1.200 kg    T\r\n": None,
}


def test_frames():
    check_frames("ohaus", FRAMES)


def test_conversation():
    talk = Talk("ohaus")
    assert str(talk.connection.line) == "9600 8N1"
    talk.exchange(b"IP\r\n", b"      21.37 g\r\n")
    talk.request("zero")
    talk.exchange(b"Z\r\n", b"OK!\r\n")
    talk.exchange(b"IP\r\n", b"       0.00 g\r\n")
    talk.request("identify")
    talk.exchange(b"PSN\r\n", b"B123456789\r\n")
    assert talk.said == ["21.37 g stable", "0.00 g stable", "zero done", "serial B123456789"]
