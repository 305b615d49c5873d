import math
from decimal import Decimal

import pytest

from benchapp.capture.afterwards import Afterwards
from benchapp.capture.model import Capture, Sample
from benchapp.capture.placings import Placings
from benchapp.methods.model import Measure
from tests.capture.feeding import AIR, WATER, Feeder


def reported(curve, measure=AIR, seconds=30, by_hand=False):
    """The samples at which a load taken as 100.00 g is found to have moved."""
    capture = Capture(Sample(0.0, Decimal("100.00")), (), "", {}, by_hand)
    look = Afterwards(capture, Decimal("0.01"), measure)
    return [sample for sample in Feeder().samples(curve, seconds) if look.feed(sample)]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_creep_of_four_steps_is_reported_once_and_soon(sign):
    [sample] = reported(lambda t: 100 + sign * 0.04 * (1 - math.exp(-t / 1.5)))
    assert sample.seconds < 2.5
    assert sign * (sample.value - 100) >= Decimal("0.02")


def test_a_leak_too_slow_for_the_watch_in_air_is_seen_under_water():
    def leaking(t):
        return 100 + 0.002 * t + 0.01 * math.sin(4 * t)

    assert len(reported(leaking, WATER)) == 1
    assert not reported(leaking, AIR)


@pytest.mark.parametrize(
    "curve",
    [
        pytest.param(lambda t: 100.01, id="one step away"),
        pytest.param(lambda t: 100 + 0.03 * math.sin(7 * t), id="a draught"),
        pytest.param(lambda t: 100.04 if 2 < t < 2.4 else 100, id="a passing hand"),
        pytest.param(lambda t: 100 if t < 2 else 0, id="lifted or tared"),
        pytest.param(lambda t: 100 if t < 2 else 0 if t < 3 else 100.03, id="lifted and put back"),
        pytest.param(lambda t: 100 + 0.3 * max(0, t - 1), id="soil trickled on top"),
        pytest.param(lambda t: 100 - 0.001 * t, id="wet soil drying slowly"),
    ],
)
def test_what_is_no_creep_is_not_reported(curve):
    assert not reported(curve)


def test_only_a_balance_s_own_capture_is_watched():
    assert reported(100.05)
    assert not reported(100.05, by_hand=True)
    assert not reported(100.05, Measure("caliper"))


def test_a_run_of_placings_names_both_values_unless_the_line_failed_between():
    def warnings(fault):
        bench, placings, said = Feeder(), Placings(AIR, Decimal("0.01")), []
        for value, seconds in ((0, 1), (50, 2), (50.03, 3)):
            for sample in bench.samples(value, seconds):
                placings.feed(sample)
                said += filter(None, [placings.moved])
            if fault and value:
                placings.fault("Overload.")
        return said

    assert warnings(False) == ["50.00 g was taken, and the balance then moved on to 50.03 g. Weigh it again."]
    assert warnings(True) == []
