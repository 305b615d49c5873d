from decimal import Decimal

import pytest

from benchapp.capture.model import Previous, State
from benchapp.methods.model import Measure, Span
from tests.capture.feeding import WATER, Feeder, taken

LAST = Previous(Decimal("412.60"), 0.0)
CALIPER = Measure("caliper")


def test_the_previous_load_is_never_taken_while_it_lies_there():
    bench = Feeder(previous=LAST)
    assert bench.show(lambda t: 412.6 - t / 1000, 100, stable=True).state is State.EMPTY_PAN
    assert bench.gate.confirm(bench.now).capture is None
    assert taken(bench.place(431.9)) == "431.90"


def test_pressing_on_the_previous_load_does_not_make_it_new():
    bench = Feeder(previous=LAST)
    bench.show(500, 0.5)
    assert bench.show(412.6, 5).state is State.EMPTY_PAN


@pytest.mark.parametrize(("away", "state"), [(5, State.QUESTION), (40, State.CAPTURED)])
def test_the_same_load_put_straight_back_is_questioned(away, state):
    bench = Feeder(previous=LAST)
    bench.show(0, away)
    assert bench.show(412.62, 3).state is state


@pytest.mark.parametrize("previous", [None, LAST])
def test_a_load_that_did_not_go_on_an_empty_pan_is_questioned(previous):
    bench = Feeder(previous=previous)
    assert "not weighed from an empty pan" in bench.show(500, 3).message
    assert bench.gate.confirm(bench.now).capture.settings["zero"] == "not seen"


@pytest.mark.parametrize("residue", [0.02, -0.03, 0.15, -20])
def test_a_load_on_a_pan_that_was_not_at_zero_is_refused(residue):
    bench = Feeder()
    bench.show(0, 1)
    assert bench.show(residue, 3).state is State.NOT_AT_ZERO
    bench.show(0, 0.1)  # merely passing through zero proves nothing
    status = bench.show(100 + residue, 5)
    assert status.state is State.NOT_AT_ZERO
    assert f"{residue:.2f} g" in status.message
    assert taken(bench.place(100)) == "100.00"


def test_a_load_on_top_of_a_crumb_is_questioned():
    bench = Feeder(Measure("balance", possible=Span(Decimal(10), None, "Too light.")))
    assert bench.place(0.35).state is State.CANNOT_BELONG
    assert "on top of 0.35 g" in bench.show(100.35, 3).message


@pytest.mark.parametrize(
    ("dip", "strictness", "state"),
    [(0.08, "normal", State.CAPTURED), (0.08, "strict", State.QUESTION), (3, "normal", State.QUESTION)],
)
def test_a_quick_change_of_loads_must_dip_to_zero(dip, strictness, state):
    bench = Feeder(previous=LAST, strictness=strictness)
    bench.show(dip, 0.2)
    assert bench.show(100, 5).state is state


def test_priming_carries_a_zero_and_an_approach_into_the_step():
    bench = Feeder()
    assert bench.gate.prime([*bench.samples(0, 1), *bench.samples(100, 1)]).capture is None
    assert taken(bench.show(100, 0.3)) == "100.00"


def test_a_load_that_rested_before_the_step_is_questioned():
    bench = Feeder()
    bench.gate.prime([*bench.samples(0, 1), *bench.samples(100, 5)])
    assert "before this step began" in bench.show(100, 1).message
    assert taken(bench.place(100)) == "100.00"


def test_the_zero_before_the_previous_load_does_not_count():
    bench = Feeder(previous=Previous(Decimal(100), 3.0))
    bench.gate.prime([*bench.samples(0, 1), *bench.samples(100, 3)])
    assert bench.show(100, 60).state is State.EMPTY_PAN


def test_a_submerged_mass_may_be_negative():
    assert taken(Feeder(WATER).place(-12.5, 10)) == "-12.50"


def test_a_submerged_mass_near_zero_needs_a_yes():
    bench = Feeder(WATER)
    assert bench.place(0.08, 12).state is State.QUESTION
    assert taken(bench.gate.confirm(bench.now)) == "0.08"


def test_an_untared_basket_is_not_taken():
    bench = Feeder(WATER)
    assert "Tare" in bench.show(150, 20).message
    assert taken(bench.place(198.4, 10)) == "198.40"


def test_a_caliper_is_read_once_moved_and_held():
    bench = Feeder(CALIPER)
    assert bench.show(0, 5).state is State.WAITING
    assert bench.show(lambda t: 80 - 4 * t, 2).state is State.SETTLING
    assert taken(bench.show(71.25, 1.5)) == "71.25"


def test_a_caliper_left_lying_is_not_read():
    assert Feeder(CALIPER).show(71.25, 5).state is State.QUESTION
    bench = Feeder(CALIPER, previous=Previous(Decimal("71.25"), 0.0))
    assert bench.show(71.26, 10).state is State.WAITING
    assert "only opened" in bench.show(78, 3).message
    assert taken(bench.show(71.25, 2)) == "71.25"


def test_a_data_key_may_repeat_a_length_but_a_double_press_is_questioned():
    bench = Feeder(CALIPER, previous=Previous(Decimal("71.25"), 0.0))
    assert bench.key("71.25").state is State.QUESTION
    bench.now += 5
    assert taken(bench.key("71.25")) == "71.25"
