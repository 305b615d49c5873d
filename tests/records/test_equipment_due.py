"""Each due rule, on both sides of its limit."""

from datetime import date, timedelta

import pytest

from benchapp.methods.model import Input
from benchapp.records.equipment.due import months_after
from benchapp.records.equipment.model import Certificate, State
from benchapp.records.equipment.register import Register
from tests.records.equipment_lab import TODAY, ago, calibrate_mold, certify_mold, check_balance, fill_mold
from tests.records.lab import OPERATOR

MARCH = date(2023, 3, 15)
BALLOON = {"pressure": Input("28", "kPa")}


@pytest.fixture
def register(records):
    return Register(records)


def state(register, kind="mold", name="M-1", today=TODAY):
    item = register.item(kind, name, today)
    warned = item in register.warnings(today)
    assert warned is (item.state not in (State.READY, State.UNRECORDED, State.RETIRED))
    usable = item.state in (State.READY, State.UNRECORDED, State.DUE_SOON)
    assert bool(register.snapshot(kind, name, today).overdue) is not usable
    return item.state


@pytest.mark.parametrize(
    ("today", "expected"),
    [
        (date(2024, 2, 13), State.READY),
        (date(2024, 2, 14), State.DUE_SOON),
        (date(2024, 3, 15), State.DUE_SOON),
        (date(2024, 3, 16), State.OVERDUE),
    ],
)
def test_a_year_with_thirty_days_of_warning(records, register, today, expected):
    calibrate_mold(records, MARCH)
    register.change.certify("balloon", "B", Certificate(MARCH, "", BALLOON), OPERATOR)
    register.change.certify("caliper", "C", Certificate(MARCH), OPERATOR)
    for kind, name in (("mold", "M-1"), ("balloon", "B"), ("caliper", "C")):
        assert state(register, kind, name, today) is expected


@pytest.mark.parametrize(
    ("day", "months", "due"),
    [("2024-02-29", 12, "2025-02-28"), ("2023-08-31", 6, "2024-02-29"), ("2023-12-01", 1, "2024-01-01")],
)
def test_a_month_that_lacks_the_day_ends_the_interval_on_its_last(day, months, due):
    assert months_after(date.fromisoformat(day), months).isoformat() == due


def test_a_thousand_fillings_with_fifty_of_warning(records, register):
    calibrate_mold(records, ago(20))
    for trials in [95] * 9 + [94]:
        fill_mold(records, ago(10), trials, "m-1")
    for trials, total, expected in (
        (0, 949, "READY"),
        (1, 950, "DUE_SOON"),
        (49, 999, "DUE_SOON"),
        (1, 1000, "OVERDUE"),
    ):
        if trials:
            fill_mold(records, TODAY, trials)
        assert (register.item("mold", "M-1", TODAY).fillings, state(register)) == (total, State[expected])


@pytest.mark.parametrize("by_hand", [False, True])
def test_the_count_starts_again_at_the_calibration_even_within_a_day(records, register, by_hand):
    fill_mold(records, TODAY, 5)
    certify_mold(register) if by_hand else calibrate_mold(records)
    fill_mold(records, TODAY, 3)
    fill_mold(records, ago(1), 7)
    fill_mold(records, TODAY, 2, "M-2")
    assert register.item("mold", "M-1", TODAY).fillings == 3


def test_never_calibrated_condemns_a_mold_but_not_an_instrument(register):
    for kind in ("mold", "balloon", "wax", "balance", "tin"):
        register.change.add(kind, "X", {}, OPERATOR)
    states = [state(register, kind, "X") for kind in ("mold", "balloon", "wax", "balance", "tin")]
    assert states == [State.UNCALIBRATED] * 3 + [State.UNRECORDED, State.READY]


def test_a_certificates_date_replaces_the_labs_interval_but_cannot_stretch_the_standards(register):
    far = date(2026, 3, 15)
    register.change.certify("thermometer", "T", Certificate(MARCH, due=far), OPERATOR)
    certify_mold(register, MARCH, due=far)
    assert register.item("thermometer", "T", TODAY).due == far
    assert register.item("mold", "M-1", TODAY).due == date(2024, 3, 15)
    certify_mold(register, MARCH, due=date(2023, 9, 1))
    assert register.item("mold", "M-1", TODAY).due == date(2023, 9, 1)


def test_the_lab_sets_its_own_intervals(records, register):
    register.change.certify("caliper", "C", Certificate(MARCH), OPERATOR)
    calibrate_mold(records, MARCH)
    register.change.set_intervals("caliper", {"months": Input("24")}, OPERATOR)
    register.change.set_intervals("mold", {"months": Input("6")}, OPERATOR)
    assert register.item("caliper", "C", TODAY).due == date(2025, 3, 15)
    assert register.item("mold", "M-1", TODAY).due == date(2023, 9, 15)
    register.change.set_intervals("caliper", {"months": None}, OPERATOR)
    assert register.item("caliper", "C", TODAY).due == date(2024, 3, 15)


def test_a_check_is_no_calibration_and_its_reminder_fails_nothing(records, register):
    register.change.certify("balance", "Balance 1", Certificate(ago(400)), OPERATOR)
    check_balance(records, TODAY, "100.00", "1000.00")
    assert state(register, "balance", "Balance 1") is State.OVERDUE
    register.change.certify("balance", "Balance 1", Certificate(ago(5)), OPERATOR)
    register.change.set_intervals("balance", {"check_days": Input("1")}, OPERATOR)
    assert state(register, "balance", "Balance 1") is State.READY
    assert state(register, "balance", "Balance 1", TODAY + timedelta(days=1)) is State.DUE_SOON


def test_out_of_service_lasts_until_a_later_calibration_passes(register):
    def certify(day, passed=True):
        register.change.certify("balloon", "B", Certificate(day, "", BALLOON, passed=passed), OPERATOR)

    certify(TODAY)
    register.change.take_out_of_service("balloon", "B", "New membrane", OPERATOR)
    certify(ago(3))
    assert state(register, "balloon", "B") is State.HELD
    assert "New membrane" in register.snapshot("balloon", "B", TODAY).overdue
    certify(TODAY, passed=False)
    assert state(register, "balloon", "B") is State.FAILED
    certify(TODAY)
    assert state(register, "balloon", "B") is State.READY


def test_a_retired_item_is_not_nagged_about_and_can_come_back(records, register):
    calibrate_mold(records, ago(400))
    register.change.retire("mold", "M-1", "Lost", OPERATOR)
    assert (state(register), register.offers("mold")) == (State.RETIRED, [])
    register.change.return_to_service("mold", "M-1", "Found", OPERATOR)
    assert (state(register), register.offers("mold")) == (State.OVERDUE, ["M-1"])


def test_a_calibration_dated_in_the_future_does_not_hold_for_ever(records, register):
    calibrate_mold(records, TODAY + timedelta(days=3650))
    assert state(register) is State.OVERDUE
    assert "still to come" in register.warnings(TODAY)[0].message


def test_warnings_name_the_item_and_put_the_worst_first(records, register):
    register.change.certify(
        "caliper", "Old one", Certificate(ago(9), due=TODAY + timedelta(days=1)), OPERATOR
    )
    check_balance(records, TODAY, "101.00")
    assert [item.message for item in register.warnings(TODAY)] == [
        f"Balance 1 failed its check on {TODAY}. Do not use it until it passes one.",
        "Caliper Old one is due for calibration tomorrow.",
    ]
