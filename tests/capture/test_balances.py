from decimal import Decimal

import pytest

from benchapp.capture.balances import Balance, choose, unfitness
from benchapp.capture.steps import StepTracker
from benchapp.methods.model import BalanceNeed

FINE = Balance("Fine", Decimal("0.01"), Decimal(4200))
MIDDLE = Balance("Middle", Decimal("0.1"), Decimal(6000))
PLATFORM = Balance("Platform", Decimal(1), Decimal(30_000))
SPECIMEN = BalanceNeed("GP2", "D7263 5.1.1", light=(Decimal(200), "GP1"))
MOLD = BalanceNeed("GP5", "D4254 6.3", capacity=Decimal(15_000), net_of=Decimal(3612))


@pytest.mark.parametrize(
    ("need", "load", "fit"),
    [
        (SPECIMEN, None, (FINE, MIDDLE)),
        (SPECIMEN, "200", (FINE,)),
        (SPECIMEN, "200.1", (FINE, MIDDLE)),
        (SPECIMEN, "5000", (MIDDLE,)),
        (MOLD, None, (PLATFORM,)),
        (MOLD, "4612", (PLATFORM,)),
        (MOLD, "4611", ()),
    ],
)
def test_the_finest_fit_balance_comes_first_and_the_rest_are_named(need, load, fit):
    choice = choose([PLATFORM, MIDDLE, FINE], need, load and Decimal(load))
    assert choice.fit == fit
    assert len(choice.unfit) == 3 - len(fit)
    assert all(name in why and need.clause in why for name, why in choice.unfit.items())


@pytest.mark.parametrize(
    ("balance", "need", "words"),
    [
        (PLATFORM, SPECIMEN, "Platform reads to 1 g; this weighing needs class GP2 (0.1 g or finer)"),
        (FINE, MOLD, "carries 4.2 kg; this weighing needs class GP5 (1 g or finer) with a capacity of at"),
        (Balance("B", Decimal("0.01"), seen=Decimal("0.45359237")), SPECIMEN, "sending steps of 0.453592 g"),
        (Balance("B"), SPECIMEN, "readability of B is not known"),
    ],
)
def test_an_unfit_balance_is_told_the_class(balance, need, words):
    assert words in unfitness(balance, need)


def steps(values, factor="1"):
    tracker = StepTracker()
    return [tracker.feed(Decimal(value), Decimal(factor)) for value in values]


RISE = [0, 311, 702, 1103, 1290, 1377, 1421, 1446, 1459, 1466, 1470, 1472, 1473, 1474]
FALL = [1201, 804, 433, 219, 108, 51, 26, 13, 7, 3, 1, 0]


@pytest.mark.parametrize("step", ["0.01", "0.02", "0.05", "0.10", "1", "2", "5", "10", "20", "50"])
def test_the_step_is_found_within_one_placing_and_never_overstated(step):
    found = steps(count * Decimal(step) for count in RISE + FALL)
    assert found[-1] == max(found) == Decimal(step)


def test_round_check_weights_do_not_make_a_balance_coarse():
    weights = (0, 10, 20, 50, 100, 200, 500, 1000, 2000, 1500, 700, 300)
    assert set(steps(f"{grams}.00" for grams in weights)) == {Decimal("0.01")}


def test_a_dual_range_balance_is_followed_both_ways():
    assert steps(["799.98", "812.4", "12.31"]) == [Decimal("0.01"), Decimal("0.1"), Decimal("0.01")]
    assert steps([*(5 * count for count in RISE), 12])[-2:] == [5, 1]


def test_another_unit_is_given_in_grams():
    assert steps(["8.051"], "1000") == [1]
    assert steps(["17.749"], "453.59237") == [Decimal("0.45359237")]
