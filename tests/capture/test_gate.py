import math
import tracemalloc
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchapp.capture.gate import Gate
from benchapp.capture.model import Previous, Sample, State
from benchapp.methods.model import Measure, Span
from tests.capture.feeding import AIR, WATER, Feeder, taken

BOUNDED = Measure(
    "balance",
    possible=Span(Decimal(100), None, "Coated must be heavier than moist."),
    likely=Span(None, Decimal(150), "That is a lot of wax."),
)


def test_the_capture_is_the_very_sample_with_its_trace_and_rule():
    bench = Feeder()
    fed = [
        Sample(s.seconds, s.value, True, payload=object()) for s in bench.samples(lambda t: 50 * (t > 1), 4)
    ]
    capture = [bench.gate.feed(sample) for sample in fed][-1].capture
    assert capture.trace == tuple(fed[: len(capture.trace)])
    assert capture.sample is capture.trace[-1] is fed[len(capture.trace) - 1]
    assert (capture.rule, capture.by_hand, capture.confirmed) == ("approach 1", False, "")
    expected = {"strictness": "normal", "step": "0.01 g", "flag": "stable", "zero": "seen"}
    assert expected.items() <= capture.settings.items()
    assert all(isinstance(value, str) for value in capture.settings.values())


def test_a_capture_is_final():
    bench = Feeder()
    status = bench.place(50)
    assert bench.place(70) is bench.gate.fault("Overload.") is bench.gate.tick(1000) is status
    assert taken(bench.gate.take_by_hand(bench.now)) == "50.00"


def test_the_instruments_flag_must_agree():
    bench = Feeder()
    assert "stable mark" in bench.place(50, 5, stable=False).message
    assert taken(bench.show(50, 0.1, stable=True)) == "50.00"


def test_an_impossible_value_is_taken_in_no_way():
    bench = Feeder(BOUNDED)
    assert bench.place(50).message == "Coated must be heavier than moist."
    for status in (bench.gate.confirm(bench.now), bench.gate.take_by_hand(bench.now), bench.key("50.00")):
        assert status.state is State.CANNOT_BELONG
    assert taken(bench.place(120)) == "120.00"


def test_an_unlikely_value_waits_for_a_yes_which_is_recorded():
    bench = Feeder(BOUNDED)
    question = bench.place(200, 30)
    assert question.message == "That is a lot of wax. Confirm 200.00 g if it is right."
    capture = bench.gate.confirm(bench.now).capture
    assert capture.sample.value == 200
    assert capture.confirmed == capture.settings["confirmed"] == question.message


@pytest.mark.parametrize(
    "upset",
    [
        lambda bench: bench.show(200.05, 0.1),
        lambda bench: bench.show(200, 0.1, stable=False),
        lambda bench: bench.gate.fault("Overload."),
        lambda bench: setattr(bench, "now", bench.now + 3),
    ],
)
def test_a_yes_takes_nothing_once_the_value_has_moved_or_gone(upset):
    bench = Feeder(Measure("balance", confirm=True))
    assert bench.place(200).state is State.QUESTION
    upset(bench)
    assert bench.gate.confirm(bench.now).capture is None


def test_a_question_does_not_flicker_with_the_last_digit():
    bench = Feeder(Measure("balance", confirm=True))
    bench.place(lambda t: 200.005 + 0.004 * math.sin(37 * t), 20)
    assert {status.state for status in bench.statuses[40:]} == {State.QUESTION}


def test_silence_is_no_signal_and_its_value_cannot_be_taken():
    bench = Feeder()
    bench.place(50, 0.5)
    assert bench.gate.tick(bench.now + 1).state is State.SETTLING
    assert bench.gate.take_by_hand(bench.now + 3).state is State.NO_SIGNAL


@pytest.mark.parametrize("gap", [5, -5])
def test_time_that_was_not_watched_is_no_evidence(gap):
    bench = Feeder()
    bench.place(50, 0.5)
    bench.now += gap
    assert bench.show(50, 1.5).state is State.SETTLING
    assert taken(bench.show(50, 1)) == "50.00"


def test_a_fault_restarts_the_wait_and_loses_nothing():
    bench = Feeder()
    bench.place(50, 1)
    assert bench.gate.fault("Overload. Lighten the load.").message == "Overload. Lighten the load."
    assert bench.show(50, 1.5).state is State.SETTLING
    assert taken(bench.show(50, 1)) == "50.00"


def test_a_zero_is_not_trusted_across_a_long_silence():
    bench = Feeder()
    bench.show(0, 1)
    bench.now += 600
    assert bench.show(50, 3).state is State.QUESTION


def test_taking_by_hand_is_marked():
    bench = Feeder()
    bench.place(lambda t: 50 + t, 2, stable=False)
    capture = bench.gate.take_by_hand(bench.now).capture
    assert (str(capture.sample.value), capture.by_hand, capture.rule) == ("51.90", True, "by hand")
    assert capture.settings["flag"] == "unstable"


def test_an_empty_pan_is_not_taken_even_by_hand():
    bench = Feeder()
    assert bench.show(0, 30, stable=True).state is State.WAITING
    assert bench.gate.take_by_hand(bench.now).capture is None


def test_a_print_key_is_the_operators_word():
    bench = Feeder(BOUNDED)
    assert bench.key("120.00", stable=False).state is State.SETTLING
    assert bench.key("0.00").state is State.WAITING
    assert bench.key("-3.00").state is State.NOT_AT_ZERO
    assert bench.key("120.30").capture.rule == "keyed"


def test_a_keyed_question_waits_without_a_stream_but_not_for_ever():
    for delay, expected in ((20, "200.00"), (100, None)):
        bench = Feeder(BOUNDED)
        assert bench.key("200.00").state is State.QUESTION
        assert taken(bench.gate.confirm(bench.now + delay)) == expected


def test_a_second_press_on_the_same_load_is_questioned():
    assert Feeder(previous=Previous(Decimal(120))).key("120.01").state is State.QUESTION


def test_a_range_change_coarsens_the_band():
    bench = Feeder()
    bench.show(0, 1)
    bench.gate.set_step(Decimal("0.1"))
    capture = bench.show(lambda t: 3000 + round(10 * t) % 2 / 10, 4).capture
    assert capture.settings["step"] == "0.1 g"


def test_a_balance_in_pounds_has_a_step_that_is_no_decimal():
    status = Feeder(step="0.45359237").place(453.59237)
    assert status.capture.sample.value == Decimal("453.59237")
    assert status.message == "Captured 453.592 g."


@pytest.mark.parametrize(
    "arguments", [(AIR, Decimal(0)), (AIR, Decimal(1), "lax"), (Measure("ruler"), Decimal(1))]
)
def test_a_gate_that_could_not_work_is_not_made(arguments):
    with pytest.raises(ValueError, match=r"above zero|lax|ruler"):
        Gate(*arguments)


def test_memory_stays_flat_while_a_load_drifts():
    bench = Feeder(WATER, rate=20)
    bench.show(0, 1)
    tracemalloc.start()
    try:
        for sample in bench.samples(lambda t: 50 + t, 300):
            bench.gate.feed(sample)
        assert tracemalloc.get_traced_memory()[0] < 250_000
    finally:
        tracemalloc.stop()


@given(
    st.sampled_from([AIR, WATER, BOUNDED, Measure("caliper"), Measure("thermometer")]),
    st.lists(
        st.tuples(
            st.sampled_from([0, 1e-6, 0.05, 0.2, 1.9, -1]),
            st.sampled_from([0, 3, -500, 25, 11_000, 11_900, 11_970, 11_997, 12_000, 12_001, 12_130]),
            st.integers(1, 15),
        ),
        max_size=15,
    ),
)
def test_any_stream_gives_a_sentence_and_only_a_possible_displayed_value(measure, stretches):
    gate, now = Gate(measure, Decimal("0.01")), 0.0
    for interval, steps, count in stretches:
        for _ in range(count):
            sample = Sample(now := now + interval, Decimal(steps) / 100)
            status = gate.feed(sample)
            assert status.message.endswith((".", "?"))
            if status.capture:
                assert status.capture.sample is sample
                assert measure.possible is None or sample.value in measure.possible
                return
