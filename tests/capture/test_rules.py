"""The tests of stability, through the gate. The right values are those of the modelled loads."""

import math
import statistics

import pytest

from benchapp.capture.model import State
from benchapp.methods.model import Measure
from tests.benchmarks.capture import outcomes
from tests.benchmarks.capture_model import LINES, MODEL, Placing
from tests.capture.feeding import AIR, WATER, Feeder, taken

THERMOMETER = Measure("thermometer")


@pytest.mark.parametrize("case", MODEL, ids=lambda case: case.name)
def test_modelled_placings_are_neither_wrong_nor_missed_nor_slow(case):
    count = len(LINES) * (2 if case.in_water else 8)
    results = [outcomes(Placing(case, seed), ["benchapp"])["benchapp"] for seed in range(count)]
    assert not any(result.wrong or result.missed for result in results)
    if case.settles:
        assert statistics.median(result.wait for result in results) <= (1.5 if case.in_water else 0.9)


@pytest.mark.parametrize(
    ("case", "seed"),
    [
        pytest.param(MODEL[1], 2_000_429, id="a fitted curve that is a little off"),
        pytest.param(MODEL[2], 2_005_604, id="one overshoot that looks like a ring"),
        pytest.param(MODEL[2], 152_326, id="a leap and then a creep"),
        pytest.param(MODEL[2], 230_696, id="a light press hidden in a fast approach"),
    ],
)
def test_rare_placings(case, seed):
    assert outcomes(Placing(case, seed), ["benchapp"])["benchapp"].wait < 4


@pytest.mark.parametrize("rate", [1, 5, 20])
@pytest.mark.parametrize("tau", [0.001, 0.2, 0.8])
@pytest.mark.parametrize("load", [0.25, 0.5, 1.5, 7.0])
def test_light_loads_and_slow_displays_are_taken_promptly(load, tau, rate):
    status = Feeder(rate=rate).place(lambda t: load * (1 - math.exp(-t / tau)), 8 * tau + 2 + 4 / rate)
    assert float(taken(status)) == pytest.approx(load, abs=0.0101)


@pytest.mark.parametrize("delay", [0, 0.5, 1.0])
def test_a_hand_that_rests_dead_still_for_a_second_is_not_weighed(delay):
    assert taken(Feeder().place(lambda t: 130 if delay <= t <= delay + 1 else 100, 5)) == "100.00"


def test_repeats_of_one_update_are_no_evidence():
    # One update a second, polled at 40: the display stands still for a second far from the load.
    status = Feeder(rate=40).place(lambda t: 100 * (1 - math.exp(-math.floor(t + 1) / 0.8)), 20)
    assert float(taken(status)) == pytest.approx(100, abs=0.0101)


def test_strict_outwaits_a_slow_creep():
    status = Feeder(strictness="strict").place(lambda t: 100 - 0.03 * math.exp(-t / 2), 15)
    assert float(taken(status)) == pytest.approx(100, abs=0.0101)
    assert status.capture.settings["strictness"] == "strict"


@pytest.mark.parametrize(
    ("measure", "curve", "cause"),
    [
        (AIR, lambda t: 100 + 0.04 * t, "rising"),
        (AIR, lambda t: 100 - 0.04 * t, "drying"),
        (AIR, lambda t: 100 + 0.05 * math.sin(5 * t), "draught"),
        (WATER, lambda t: 100 + 0.006 * t, "wax coat"),
        (WATER, lambda t: 100 + 0.004 * t + 0.3 * math.exp(-t / 3) * math.sin(4 * t), "wax coat"),
        (WATER, lambda t: 100 - 0.01 * t, "bubbles"),
        (WATER, lambda t: 100 + 0.05 * math.sin(4 * t), "moving water"),
    ],
)
def test_a_reading_that_will_not_settle_says_why_and_never_times_out(measure, curve, cause):
    bench = Feeder(measure, rate=5)
    bench.place(curve, 200, stable=True)
    for status in bench.statuses[150:]:
        assert status.state is State.DRIFTING
        assert cause in status.message


def test_a_dying_swing_raises_no_alarm():
    bench = Feeder(WATER)
    status = bench.place(lambda t: 100 + 0.8 * math.exp(-t / 5) * math.cos(4 * t), 30)
    assert taken(status) == "100.00"
    assert State.DRIFTING not in {status.state for status in bench.statuses}


@pytest.mark.parametrize("step", ["0.001", "0.01", "0.1"])
@pytest.mark.parametrize("tau", [2, 8, 15])
def test_a_thermometer_is_read_once_it_has_stopped_creeping(step, tau):
    status = Feeder(THERMOMETER, step, rate=1).show(lambda t: 21.4 + 4 * math.exp(-t / tau), 10 * tau + 20)
    assert float(taken(status)) == pytest.approx(21.4, abs=0.1001)


def test_a_thermometer_may_flicker_in_its_last_digits():
    status = Feeder(THERMOMETER, "0.001", rate=1).show(lambda t: 21.4 + 0.008 * math.sin(2.5 * t), 9)
    assert status.capture.rule == "levelled 1"


def test_warming_water_says_so():
    status = Feeder(THERMOMETER, "0.001", rate=1).show(lambda t: 20 + 0.01 * t, 60)
    assert (status.state, "still rising" in status.message) == (State.DRIFTING, True)
