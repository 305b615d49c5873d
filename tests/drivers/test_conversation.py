"""Timing on a line that misbehaves, on a clock that the test moves."""

import pytest

from drivers.reading import Reading
from tests.drivers.transcripts import Talk

ASK = b"SI\r\n"


def sics(grams):
    return b"S S %10.2f g\r\n" % grams


def values(talk):
    return [float(event.what.value) for event in talk.events if isinstance(event.what, Reading)]


@pytest.fixture
def talk():
    """A balance that has answered once."""
    talk = Talk("mt-sics")
    talk.exchange(ASK, sics(1))
    return talk


def test_it_polls_ten_times_a_second_with_one_request_at_a_time(talk):
    start = talk.now
    for _ in range(20):
        talk.exchange(ASK, sics(1))
    assert talk.now - start == pytest.approx(2, abs=0.25)
    talk.exchange(ASK)
    talk.wait(1.9)
    assert talk.sent() == b""
    assert talk.pressed == []


def test_a_slow_reply_is_dated_when_it_was_due(talk):
    talk.exchange(ASK)
    asked = talk.now
    talk.wait(1.2)
    talk.hear(sics(2))
    assert talk.events[-1].time == pytest.approx(asked + 0.3, abs=0.02)


def test_a_late_reply_is_dropped_and_so_is_the_one_queued_behind_it(talk):
    talk.exchange(ASK)
    talk.wait(2.6)
    talk.hear(sics(2))
    talk.wait(1)
    talk.hear(sics(3))
    assert talk.sent() == ASK
    talk.exchange(ASK, sics(4))
    assert values(talk) == [1, 4]
    assert "late" in talk.said


@pytest.mark.parametrize("delay", [2.5, 3.0, 3.9, 5.0])
def test_replies_that_are_all_late_never_count(talk, delay):
    due = []
    while talk.now < 40:
        talk.wait(0.01)
        due += [talk.now + delay] * talk.sent().count(ASK)
        if due and due[0] <= talk.now:
            due.pop(0)
            talk.hear(sics(2))
    assert values(talk) == [1]


def test_a_lost_request_costs_a_moment(talk):
    talk.exchange(ASK)
    talk.exchange(ASK, sics(2))
    start = talk.now
    talk.exchange(ASK, sics(3))
    assert values(talk) == [1, 3]
    assert talk.now - start < 0.5


def test_silence_is_named_within_two_seconds_and_ends_by_itself(talk):
    talk.wait(2)
    assert talk.status.state == "silent"
    assert "9600 8N1" in talk.status.message
    talk.sent()
    talk.exchange(ASK, sics(2))
    assert talk.status.state == "live"


def test_a_print_key_is_not_silent_for_being_quiet():
    talk = Talk("mt-sics", mode="listen")
    talk.hear(sics(2) + b"Signature ____________\r\n")
    talk.wait(60)
    assert talk.status.state == "live"


def test_the_key_of_an_instrument_that_ignores_requests_still_counts():
    talk = Talk("mitutoyo", unit="mm")
    for length in (b"71.12", b"71.15"):
        talk.wait(7)
        talk.hear(b"01A+000" + length + b"\r")
    talk.wait(0.4)
    assert talk.pressed == ["71.12 mm", "71.15 mm"]


def test_a_key_press_between_polls_is_marked(talk):
    talk.wait(0.05)
    talk.hear(sics(2))
    talk.exchange(ASK, sics(3))
    assert (talk.pressed, values(talk)) == (["2.00 g stable"], [1, 2, 3])


@pytest.mark.parametrize(("gap", "presses"), [(0.05, 0), (0.2, 0), (0.5, 0), (1.0, 2)])
def test_a_stream_soon_stops_passing_for_a_key(gap, presses):
    talk = Talk("mt-sics", mode="listen")
    for grams in (0, 0, 0, 0, 5, 9, 10):
        talk.hear(sics(grams))
        talk.wait(gap)
    assert talk.pressed == ["0.00 g stable"] * presses


@pytest.mark.parametrize("gap", [0.05, 0.2, 0.5])
@pytest.mark.parametrize(
    ("protocol", "frame"), [("shimadzu", b"%9.2fg \r"), ("sartorius-sbi", b"G#    +%9.2f g  \r\n")]
)
def test_a_moving_load_on_a_stream_is_never_a_key_press(protocol, frame, gap):
    talk = Talk(protocol, mode="listen")
    for grams in (200, 380, 410, 412.4, 412.6):
        talk.hear(frame % grams)
        talk.wait(gap)
    talk.wait(1)
    assert (values(talk), talk.pressed) == ([200, 380, 410, 412.4, 412.6], [])


def test_a_double_press_counts_once():
    talk = Talk("mt-sics", mode="listen")
    for _ in range(2):
        talk.hear(sics(2))
        talk.wait(0.2)
    talk.wait(1)
    assert talk.pressed == ["2.00 g stable"]


def test_a_balance_that_streams_already_is_not_asked():
    talk = Talk("sartorius-sbi", settle=False)
    for _ in range(20):
        talk.wait(0.2)
        talk.hear(b"+    21.37 g  \r\n")
    assert talk.sent() == b""


def test_a_stream_is_started_again_after_a_power_cut():
    talk = Talk("a-and-d", mode="stream")
    talk.exchange(b"SIR\r\n", b"ST,+00001.27  g\r\n")
    talk.wait(2)
    assert (talk.status.state, talk.sent(), talk.pressed) == ("silent", b"SIR\r\n", [])


def test_a_tail_is_dropped_even_if_our_thread_was_held_up_after_opening():
    talk = Talk("ohaus", mode="listen", settle=False)
    talk.now = 1.0
    talk.hear(b"   12.345 kg NET\r\n-   12.345 kg NET\r\n")
    assert talk.said == ["-12.345 kg stable"]


def test_half_a_frame_waits_for_the_rest():
    talk = Talk("opto-rs", mode="listen", unit="mm")
    talk.hear(b"+071.1")
    talk.wait(3)
    assert talk.said == []
    talk.hear(b"2\r")
    talk.wait(0.4)
    assert talk.said == ["71.12 mm"]


GROSS, TARE, NET = b"G#    +   148.56 g  \r\n", b"T     +    25.00 g  \r\n", b"N     +   123.56 g  \r\n"


@pytest.mark.parametrize(
    ("ticket", "reading"),
    [((GROSS, TARE, NET), "123.56"), ((NET, TARE, GROSS), "123.56"), ((GROSS,), "148.56")],
)
def test_a_ticket_gives_one_reading_and_it_is_the_net(ticket, reading):
    talk = Talk("sartorius-sbi", mode="listen")
    for line in ticket:
        talk.hear(line)
        talk.wait(0.19)
    talk.wait(1)
    assert talk.said == talk.pressed == [f"{reading} g stable"]


@pytest.mark.parametrize(
    ("settings", "said"), [({"channel": 5}, ["20.06 mm"]), ({}, ["11.88 mm", "channel"])]
)
def test_another_channel_is_never_a_reading(settings, said):
    talk = Talk("u-wave", **settings)
    for frame in (b"DT10000+00000011.88M\r", b"DT10005+00000020.06M\r"):
        talk.hear(frame)
        talk.wait(0.4)
    assert talk.said == said


@pytest.mark.parametrize(
    ("protocol", "unit", "frame", "doubted"),
    [
        ("mitutoyo", "mm", b"01A+00071.12\r", False),
        ("mitutoyo", "mm", b"01A+002.8005\r", True),
        ("mitutoyo", "in", b"01A+002.8005\r", False),
        ("mitutoyo", "in", b"01A+00011.12\r", True),
        ("fluke-scpi", "C", b"21.347\r\n", False),
        ("fluke-scpi", "C", b"108.312\r\n", True),
        ("fluke-scpi", "K", b"21.347\r\n", True),
        ("starrett", "in", b"+  2.1380, MM\r\n", False),
        ("a-and-d", "", b"+00001.27\r\n", True),
        ("a-and-d", "g", b"+00001.27\r\n", False),
    ],
)
def test_a_unit_that_was_only_set_is_questioned_where_it_looks_wrong(protocol, unit, frame, doubted):
    talk = Talk(protocol, mode="listen", unit=unit)
    talk.hear(frame)
    talk.wait(0.7)
    assert bool(talk.events[-1].doubt) == doubted


@pytest.mark.parametrize(("serial", "warned"), [(b"000123", False), (b"456", True)])
def test_another_serial_number_is_warned_of(serial, warned):
    talk = Talk("mt-sics", serial_number="123")
    talk.exchange(b"I2\r\n", sics(1) + b"ES\r\n")
    talk.exchange(b"I4\r\n", b'I4 A "%s"\r\n' % serial)
    talk.exchange(ASK, sics(2))
    assert values(talk) == [2]
    assert ("456 answers" in (talk.status.warning or "")) == warned


def test_a_balance_swapped_behind_the_same_adapter_is_noticed():
    talk = Talk("ohaus", serial_number="B123")
    talk.exchange(b"PSN\r\n", b"B123\r\n")
    talk.exchange(b"IP\r\n")
    talk.exchange(b"IP\r\n", b"      21.37 g\r\n")
    talk.exchange(b"PSN\r\n", b"B456\r\n")
    assert "B456" in talk.status.warning


def test_a_ph_board_gives_no_temperature():
    talk = Talk("ezo-rtd", unit="C")
    talk.exchange(b"i\r", b"6.93\r?I,pH,2.11\r")
    for _ in range(5):
        talk.wait(1)
        talk.hear(b"6.94\r")
    assert values(talk) == []
    assert talk.said[-1] == "wrong-device"


def test_a_tare_that_is_never_confirmed_nor_seen_fails():
    talk = Talk("kern")
    talk.exchange(b"w", b"      21.370 g  \r\n")
    talk.request("tare")
    talk.exchange(b"t")
    while talk.now < 9:
        talk.exchange(b"w", b"      21.370 g  \r\n")
    assert "tare failed" in talk.said


def test_a_tare_cut_off_by_unplugging_fails(talk):
    talk.request("tare")
    talk.exchange(b"T\r\n")
    talk.conversation.close(talk.now)
    assert talk.said[-1] == "tare failed"


def test_noise_full_of_line_ends_does_not_flood_the_window(talk):
    for _ in range(100):
        talk.hear(b"\xf8x\r" * 100)
        talk.wait(0.01)
    assert 1 <= talk.said.count("malformed") <= 6
