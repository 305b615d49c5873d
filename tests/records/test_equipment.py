"""The register on one bench: what feeds it, and what it gives a test."""

from datetime import date
from decimal import Decimal

import pytest

from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.methods.model import Input, Outcome, Pick
from benchapp.methods.sheet import read_fields
from benchapp.records.equipment.model import CATEGORIES, Certificate, State
from benchapp.records.equipment.register import Register
from benchapp.records.model import Observation, Status
from benchapp.records.verify import verify
from tests.records.equipment_lab import (
    TODAY,
    TOO_LARGE,
    WAX_DENSITY,
    ago,
    calibrate_mold,
    certify_mold,
    check_balance,
    grams,
)
from tests.records.lab import MOLD, OPERATOR, new_test, sign, store, tamper, typed

MOLD_PICK = registry.get("d4254-a").field("mold").pick


@pytest.fixture
def register(records):
    return Register(records)


def volume(register, name="M-1"):
    given = register.supply(MOLD_PICK, name, TODAY).get("mold_volume")
    return given and given.value


def fill_from_register(records, register):
    supplied = register.supply(MOLD_PICK, "M-1", TODAY)
    sheet = new_test(MOLD, mold="M-1").observations
    observations = [*sheet, *(Observation(path, given) for path, given in supplied.items())]
    return records.test(records.start("d4254-a", OPERATOR, None, observations))


def test_a_stored_test_hands_on_the_degrees_of_freedom_of_its_uncertainty(records, register):
    pick = registry.get("relative-density").field("min_density_test").pick
    # Two trials 40 g apart outweigh all else, and their scatter has one degree of freedom.
    store(records, MOLD | {"trials": ["8050 g", "8090 g"]})
    given = register.supply(pick, register.offers("test")[0], TODAY)["min_density"]
    assert 1 < float(given.equipment.freedom) < 1.3


def test_a_calibration_feeds_the_register_without_being_told(records, register):
    calibrate_mold(records, ago(3))
    store(records, WAX_DENSITY)
    given = register.supply(MOLD_PICK, " m-1 ", TODAY)["mold_volume"]
    assert (given.value, given.unit) == ("2833", "cm3")
    assert (given.equipment.name, given.equipment.calibrated) == ("M-1", ago(3).isoformat())
    assert given.equipment.uncertainty.endswith(" cm3") and not given.equipment.overdue
    wax = registry.get("d7263-a").field("wax_lot").pick
    assert register.supply(wax, "LOT 7", TODAY)["wax_density"].value == "0.8984"
    assert (register.offers("mold"), register.offers("wax")) == (["M-1"], ["Lot 7"])


def test_every_pick_asks_for_values_that_the_register_can_have():
    picks = [field.pick for method in registry.METHODS.values() for field in method.fields if field.pick]
    for pick in (pick for pick in picks if pick.kind != "test"):
        category = CATEGORIES[pick.kind]
        assert set(pick.supplies.values()) <= {f.path for f in (*category.details, *category.calibrated)}


@pytest.mark.parametrize("name", ["M-2", "", "  ", "M-1:"])
def test_an_unknown_name_gives_nothing(records, register, name):
    calibrate_mold(records)
    assert register.supply(MOLD_PICK, name, TODAY) == {}
    assert register.snapshot("mold", name, TODAY) is None


def test_a_finished_test_keeps_its_values_when_the_mold_is_recalibrated(records, register):
    calibrate_mold(records, ago(9))
    before = fill_from_register(records, register)
    calibrate_mold(records, filled_mass="7050 g")
    assert volume(register) == "2843"
    after = records.test(before.id)
    # A mean of 4445 g of sand in the 2833 cm3 of that day.
    assert after.evaluation.results["min_density"].value == "1.569"
    assert after.inputs["mold_volume"].equipment.calibrated == ago(9).isoformat()


def test_an_overdue_mold_fails_a_check_in_the_test_that_uses_it(records, register):
    calibrate_mold(records, ago(400))
    test = fill_from_register(records, register)
    (failed,) = [check for check in test.evaluation.checks if check.outcome is Outcome.FAIL]
    assert test.status is Status.FAILED
    assert failed.clause == "D4254 8.1" and "was due for calibration" in failed.message


def test_the_newest_date_counts_and_not_the_order_of_typing(records, register):
    calibrate_mold(records, ago(5))
    certify_mold(register, ago(200))
    calibrate_mold(records, ago(100), filled_mass="7050 g")
    assert volume(register) == "2833"
    certify_mold(register, ago(2), "2829")
    assert volume(register) == "2829"


def test_voiding_or_amending_a_calibration_corrects_the_register(records, register):
    first = calibrate_mold(records, ago(5))
    second = calibrate_mold(records, filled_mass="7050 g")
    assert volume(register) == "2843"
    records.void(second, OPERATOR, "Wrong mold")
    assert volume(register) == "2833"
    sign(records, first)
    records.amend(first, [typed("filled_mass", "7030")], OPERATOR, "Misread")
    assert volume(register) == "2823"
    records.amend(first, [typed("mold", "M-2", None)], OPERATOR, "It was the other one")
    assert (volume(register), volume(register, "M-2")) == (None, "2823")


def test_an_unfinished_calibration_says_nothing(records, register):
    calibrate_mold(records, ago(5))
    store(records, {"method": "mold-calibration", "mold": "M-1", "nominal_volume": "2830 cm3"})
    assert (volume(register), register.item("mold", "M-1", TODAY).state) == ("2833", State.READY)


@pytest.mark.parametrize("more", [{}, {"deviations": {"water_volume": "We need the mold"}}])
def test_a_failed_calibration_gives_no_value_and_condemns_the_item(records, register, more):
    calibrate_mold(records, ago(5))
    failed = calibrate_mold(records, filled_mass=TOO_LARGE, **more)
    assert records.test(failed).status is (Status.FINISHED if more else Status.FAILED)
    given = register.supply(MOLD_PICK, "M-1", TODAY)["mold_volume"]
    assert given.value == "2833" and "failed its calibration" in given.equipment.overdue
    calibrate_mold(records)
    assert register.warnings(TODAY) == []


def test_a_certificates_uncertainty_is_halved_and_goes_only_with_the_volume(register):
    register.change.add("mold", "M-1", {"mass": grams("3612")}, OPERATOR)
    certify_mold(register, expanded=Input("3", "cm3"))
    supplied = register.supply(MOLD_PICK, "M-1", TODAY)
    assert supplied["mold_volume"].equipment.uncertainty == "1.5 cm3"
    assert supplied["mold_mass"].equipment.uncertainty == ""


def test_a_molds_mass_is_the_latest_that_was_typed_or_weighed(records, register):
    def mass():
        return register.item("mold", "M-1", TODAY).values.get("mass")

    register.change.add("mold", "M-1", {"mass": grams("3612")}, OPERATOR)
    calibrate_mold(records)
    assert mass() == grams("3612")
    calibrate_mold(records, mold_mass="3608 g")
    assert mass() == grams("3608")
    calibrate_mold(records)
    assert mass() is None
    register.change.edit("mold", "M-1", {"mass": grams("3612")}, OPERATOR)
    assert mass() == grams("3612")


def test_a_stored_minimum_density_is_offered_until_it_is_void(records, register):
    pick = registry.get("relative-density").field("min_density_test").pick
    finished, unfinished = store(records, MOLD), store(records, MOLD, trials=["8051 g"])
    assert register.offers("test") == [finished]
    given = register.supply(pick, finished.lower(), TODAY)["min_density"]
    assert (given.value, given.unit, given.equipment.name) == ("1.573", "Mg/m3", finished)
    records.void(finished, OPERATOR, "Jarred")
    assert register.offers("test") == []
    assert [register.supply(pick, name, TODAY) for name in (finished, unfinished, "nothing")] == [{}] * 3


@pytest.mark.parametrize(
    ("readings", "failed"),
    [(("100.10", "999.00"), False), (("100.11", "1000.00"), True), (("100.11",), True), (("100.10",), False)],
)
def test_a_balance_fails_with_any_mass_out_of_tolerance(records, register, readings, failed):
    check_balance(records, ago(1), "100.00", "1000.00")
    check_balance(records, TODAY, *readings)
    assert list(register.failed_balances()) == ["balance 1"] * failed
    assert bool(register.snapshot("balance", "BALANCE 1", TODAY).overdue) is failed


def test_only_a_whole_passed_check_clears_a_failed_balance(records, register):
    check_balance(records, ago(2), "100.50")
    register.change.certify("balance", "Balance 1", Certificate(ago(1)), OPERATOR)
    for _ in range(9):
        check_balance(records, ago(1), "100.00")
    assert register.failed_balances()
    check_balance(records, TODAY, "100.00", "1000.00")
    assert not register.failed_balances()


def test_the_control_chart_has_every_check_that_counts(records, register):
    check_balance(records, ago(4), "100.02", "999.50")
    check_balance(records, ago(3), "99.70")
    records.void(check_balance(records, ago(2), "100.09", "1000.00"), OPERATOR, "Door open")
    check_balance(records, ago(2), "100.01")
    check_balance(records, ago(1), "100.10", "1000.00")
    check_balance(records, ago(1), "100.05", "1000.00", name="Balance 2")
    assert [point[1:] for point in register.control_chart("Balance 1")] == [
        (ago(4), Decimal(-50), True),
        (ago(3), Decimal(-300), False),
        (ago(1), Decimal(100), True),
    ]
    assert [point.day for point in register.control_chart("Balance 1", 1)] == [ago(1)]


def test_the_next_check_starts_with_the_last_ones_masses_and_no_reading(records, register):
    check_balance(records, ago(1), "100.00", "1000.00", mass_set="Set A", balance_class="GP2", project="QA")
    given = register.set_up(register.item("balance", "Balance 1", TODAY))
    assert given == {
        "balance": "Balance 1",
        "balance_class": "GP2",
        "mass_set": "Set A",
        "masses.1.reference": "100.00 g",
        "masses.2.reference": "1000.00 g",
    }
    assert read_fields(registry.get("balance-check"), given).keys() == given.keys()


def test_reading_the_register_works_out_only_the_last_check(records, register, monkeypatch):
    for days in range(30, 0, -1):
        check_balance(records, ago(days), "100.00", "1000.00")
    read, position, real = [], records.log.position, records.test
    monkeypatch.setattr(records, "test", lambda test_id: read.append(test_id) or real(test_id))
    register.warnings(TODAY), register.failed_balances(), register.control_chart("Balance 1")
    assert len(read) == 1 and records.log.position == position


def test_tins_are_listed_in_natural_order_and_give_their_tare(register):
    for name in ("T-10", "t-9", "A"):
        register.change.add("tin", name, {"tare": grams("21.30")}, OPERATOR)
    register.change.retire("tin", "A", "Dented", OPERATOR)
    assert register.offers("tin") == ["t-9", "T-10"]
    pick = Pick("tin", {"tins.1.tare": "tare"})
    assert register.supply(pick, "T-9", TODAY)["tins.1.tare"].value == "21.30"
    assert "Dented" in register.supply(pick, "a", TODAY)["tins.1.tare"].equipment.overdue


def test_the_history_keeps_the_old_value_and_who_changed_it(records, register):
    register.change.add("mold", "M-1", {"mass": grams("3612")}, OPERATOR)
    register.change.edit("mold", "M-1", {"mass": grams("3610"), "serial": None}, "Operator 2")
    register.change.edit("mold", "M-1", {"mass": grams("3610")}, OPERATOR)
    test_id = calibrate_mold(records, filled_mass=TOO_LARGE)
    certify_mold(register)
    register.change.withdraw(
        "mold", "M-1", register.history("mold", "M-1")[0].certificate, "Not ours", OPERATOR
    )
    lines = register.history("mold", "m-1")
    assert [(line.what, line.detail, line.passed) for line in lines] == [
        ("Certificate withdrawn", "Not ours", None),
        ("Certificate (withdrawn)", "Cert 114, 2826 cm³", None),
        ("Mold calibration", lines[2].detail, False),
        ("Empty mass", "3610 g (was 3612 g)", None),
        ("Empty mass", "3612 g", None),
        ("Added", "", None),
    ]
    assert "1.5 %" in lines[2].detail
    assert (lines[2].test, lines[3].operator) == (test_id, "Operator 2")
    assert register.item("mold", "M-1", TODAY).state is State.FAILED
    assert verify(records).problems == []


@pytest.mark.parametrize("change", ["replace(data, '3612', '3512')", "replace(data, '7040', '7030')", "'{'"])
def test_a_record_that_was_altered_is_never_used_in_silence(records, register, change):
    register.change.add("mold", "M-1", {"mass": grams("3612")}, OPERATOR)
    calibrate_mold(records)
    tamper(
        records.db.file, f"UPDATE entries SET data = {change} WHERE data LIKE '%3612%' OR data LIKE '%7040%'"
    )
    assert [item.state for item in register.warnings(TODAY)] == [State.ALTERED]
    assert all(
        "altered" in given.equipment.overdue for given in register.supply(MOLD_PICK, "M-1", TODAY).values()
    )
    assert register.history("mold", "M-1")


VOLUME = {"volume": Input("2826", "cm3")}


@pytest.mark.parametrize(
    ("act", "arguments", "words"),
    [
        ("add", ("mold", "m-1", {}), "already"),
        ("add", ("mold", " ", {}), "a name"),
        ("add", ("mold", "M" * 61, {}), "a name"),
        ("add", ("oven", "O-1", {}), "no equipment of the kind"),
        ("add", ("tin", "T-1", {"tare": grams("-2")}), "above zero"),
        ("add", ("tin", "T-1", {"tare": Input("21", "mm")}), "unit"),
        ("edit", ("mold", "M-1", VOLUME), "volume cannot be set here"),
        ("retire", ("mold", "M-1", " "), "reason"),
        ("return_to_service", ("mold", "M-1", "Why not"), "is in service"),
        ("certify", ("mold", "M-1", Certificate(TODAY)), "Give the volume"),
        ("certify", ("mold", "M-1", Certificate(date(2199, 1, 1), "", VOLUME)), "still to come"),
        ("certify", ("mold", "M-1", Certificate(TODAY, "", VOLUME, due=TODAY)), "must be after"),
        ("certify", ("mold", "M-1", Certificate(TODAY, "", VOLUME, grams("3"))), "unit"),
        ("certify", ("wax", "W", Certificate(TODAY, "", {"density": Input("0.9", "kg/m3")})), "0.5 to 2"),
        ("withdraw", ("mold", "M-1", "abc", "Wrong"), "already"),
        ("choose", ("mold", "M-1", "abc"), "no longer"),
        ("set_intervals", ("mold", {"months": Input("13")}), "at most 12"),
        ("set_intervals", ("caliper", {"months": Input("1.5")}), "whole number"),
    ],
)
def test_what_cannot_be_is_refused_and_nothing_is_stored(records, register, act, arguments, words):
    register.change.add("mold", "M-1", {}, OPERATOR)
    position = records.log.position
    with pytest.raises(Refused, match=words):
        getattr(register.change, act)(*arguments, OPERATOR)
    assert records.log.position == position
