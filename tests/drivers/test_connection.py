import pytest

from drivers.connection import BadConnection, Connection
from drivers.line import Line

BALANCE = {"protocol": "mt-sics", "port": "COM3"}


def test_line_settings_default_to_the_factory_and_each_can_be_set():
    assert Connection.from_table(BALANCE).line == Line(9600, "8N1", "xonxoff")
    own = {"baud": 2400, "framing": "7e1", "handshake": "none", "dtr": False, "rts": False}
    assert Connection.from_table(BALANCE | own).line == Line(2400, "7E1", "none", dtr=False, rts=False)


@pytest.mark.parametrize("request_", ["\x1bP\r\n", r"\x1bP\r\n", r"\eP\r\n"])
def test_a_request_may_hold_control_characters_or_spell_them_out(request_):
    assert Connection.from_table(BALANCE | {"request": request_}).protocol.read == b"\x1bP\r\n"


def test_the_channel_is_the_one_that_is_asked():
    table = {"protocol": "mitutoyo", "port": "COM4", "unit": "inch", "channel": 3}
    connection = Connection.from_table(table)
    assert (connection.protocol.read, connection.unit) == (b"3\r", "in")


def test_a_listening_link_can_send_nothing():
    assert not Connection.from_table(BALANCE | {"mode": "listen"}).can("tare")


@pytest.mark.parametrize(
    ("change", "key", "sentence"),
    [
        ({"protocol": "mtsics"}, "protocol", "Did you mean mt-sics?"),
        ({"protocol": ""}, "protocol", "is missing"),
        ({"port": " "}, "port", "is missing"),
        ({"port": 3}, "port", "text in quotes"),
        ({"port": "spy://COM3?file=log"}, "port", "socket://host:port"),
        ({"port": "socket://127.0.0.1"}, "port", "socket://host:port"),
        ({"port": "socket://127.0.0.1:99999"}, "port", "socket://host:port"),
        ({"baudrate": 9600}, "baudrate", "Did you mean baud?"),
        ({"baud": True}, "baud", "a whole number"),
        ({"baud": 0}, "baud", "no serial speed"),
        ({"framing": "9X1"}, "framing", "8N1"),
        ({"poll_seconds": float("nan")}, "poll_seconds", "between"),
        ({"unit": "mm"}, "unit", "g, kg, lb"),
        ({"channel": 2}, "channel", "no channel"),
        ({"kind": "caliper"}, "kind", "for a balance"),
        ({"request": "€"}, "request", "cannot carry"),
        ({"pattern": "x"}, "pattern", 'protocol = "custom"'),
        ({"protocol": "mitutoyo"}, "unit", 'unit = "mm"'),
        ({"protocol": "center-309", "channel": 5}, "channel", "between 1 and 4"),
        ({"protocol": "u-wave", "mode": "poll"}, "mode", "no request"),
        ({"protocol": "custom", "unit": "g", "pattern": "(["}, "pattern", "not a regular expression"),
        ({"protocol": "custom", "unit": "g", "pattern": r"(\d+)"}, "pattern", "(?P<value>"),
        ({"protocol": "custom", "unit": "g", "pattern": "(?P<value>.)(?P<units>.)"}, "pattern", "mean unit?"),
        ({"protocol": "custom", "pattern": "(?P<value>.+)"}, "kind", "balance"),
    ],
)
def test_a_bad_setting_is_named_with_what_to_do(change, key, sentence):
    with pytest.raises(BadConnection) as refusal:
        Connection.from_table(BALANCE | change)
    assert refusal.value.key == key
    assert sentence in str(refusal.value)
