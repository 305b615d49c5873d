from decimal import Decimal
from types import SimpleNamespace

import pytest

from drivers.simulated.balance import SimulatedBalance
from drivers.simulated.gauges import SimulatedCaliper, SimulatedThermometer


@pytest.fixture
def clock():
    return SimpleNamespace(now=0.0)


def trace(instrument, clock, seconds):
    shown = []
    for _ in range(round(seconds * 20)):
        clock.now += 0.05
        shown.append(instrument.display())
    return shown


def test_a_load_settles_before_the_flag_says_so(clock):
    balance = SimulatedBalance(clock=lambda: clock.now)
    balance.put(412.63)
    shown = trace(balance, clock, 1.5)
    assert not any(each.stable for each in shown[:10])
    assert shown[-1].stable
    assert all(abs(each.value - Decimal("412.63")) <= Decimal("0.01") for each in shown if each.stable)


def test_under_water_it_swings_for_longer_and_tare_cancels_the_basket(clock):
    balance = SimulatedBalance(basket=85.2, noise=0, clock=lambda: clock.now)
    balance.tare()
    balance.put(198.4, in_water=True)
    values = [each.value for each in trace(balance, clock, 4)]
    assert min(values[30:]) < Decimal("198.39") < Decimal("198.41") < max(values[30:])
    assert values[-1] == Decimal("198.40")


def test_a_leak_gains_steadily(clock):
    balance = SimulatedBalance(noise=0, clock=lambda: clock.now)
    balance.put(198.4, in_water=True, leak=0.02)
    assert trace(balance, clock, 10)[-1].value == Decimal("198.60")


def test_the_same_seed_gives_the_same_noise(clock):
    first, second = (trace(SimulatedBalance(seed=7, noise=2, clock=lambda: 0), clock, 2) for _ in range(2))
    assert first == second
    assert len(set(first)) > 3


def test_a_coarse_balance_steps_in_fives():
    assert (
        SimulatedBalance("a-and-d", readability="5", capacity="40000", basket=8051, noise=0).frame()
        == b"ST,+00008050  g\r\n"
    )


def test_a_thermometer_lags(clock):
    thermometer = SimulatedThermometer(celsius=20, lag_seconds=2, clock=lambda: clock.now)
    thermometer.set_temperature(30)
    assert trace(thermometer, clock, 2)[-1].value == Decimal("26.321")  # 30 - 10 / e


def test_a_caliper_in_inches():
    caliper = SimulatedCaliper(unit="in")
    caliper.move(71.12)
    assert caliper.printed() == b"01A+002.8000\r"
