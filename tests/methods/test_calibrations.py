from decimal import Decimal
from math import pi

import pytest

from benchapp.methods.model import Equipment, Input
from benchapp.methods.registry import METHODS
from benchapp.methods.sheet import read_sheet
from tests.methods.sheets import balance, calc, check, exact, outcome, refusal, reported, run, sample, step

BY_WATER = {"diameters": None, "heights": None, "calibrated_by": None}
BY_CALIPERS = {"empty_mass": None, "filled_mass": None, "water_temperature": None, "calibrated_by": None}


def entry(sheet):
    return METHODS[sheet["method"]].feed.entry(read_sheet(sheet)[1], calc(sheet))


def test_a_molds_volume_is_the_water_value_where_there_is_one():
    area = pi * (457.33 / 30) ** 2 / 4
    both = calc(sample("mold-calibration"))
    assert exact(both, "cross_section") == pytest.approx(area)
    assert exact(both, "volume") == exact(both, "water_volume") == pytest.approx(2828 / 0.9979517)
    assert exact(calc(sample("mold-calibration", **BY_CALIPERS)), "volume") == pytest.approx(
        area * 465.83 / 30
    )
    assert calc(sample("mold-calibration", **BY_WATER)).finished


@pytest.mark.parametrize(
    ("water", "expected"), [(2781.8, "fail"), (2781.9, "pass"), (2866.5, "pass"), (2866.6, "fail")]
)
def test_by_water_within_one_and_a_half_percent(water, expected):
    assert (
        outcome(sample("mold-calibration", **BY_WATER, filled_mass=f"{4212 + water} g"), "water_volume")
        == expected
    )


@pytest.mark.parametrize(
    ("height", "expected"), [(152.81, "fail"), (152.82, "pass"), (157.46, "pass"), (157.47, "fail")]
)
def test_by_calipers_within_one_and_a_half_percent(height, expected):
    sheet = sample(
        "mold-calibration", **BY_CALIPERS, diameters=["152.40 mm"] * 3, heights=[f"{height} mm"] * 3
    )
    assert outcome(sheet, "measured_volume") == expected


@pytest.mark.parametrize(
    ("filled", "expected"), [("7054 g", "pass"), ("7055 g", "fail"), ("7027 g", "pass"), ("7026 g", "fail")]
)
def test_the_two_volumes_within_half_a_percent(filled, expected):
    # By calipers it is 2834.08 cm³, which holds 2828.27 g; 0.5 % of nominal is 14.12 g.
    assert outcome(sample("mold-calibration", filled_mass=filled), "volumes_agree") == expected


@pytest.mark.parametrize(("readability", "expected"), [("0.001 in", "pass"), ("0.05 mm", "fail")])
def test_the_caliper_reads_a_thousandth_of_an_inch(readability, expected):
    caliper = Equipment("caliper", "Caliper", readability=readability)
    assert outcome(sample("mold-calibration"), "caliper", equipment={"heights": caliper}) == expected


def test_a_new_calibration_must_say_how_and_a_full_mold_is_heavier():
    assert (
        run({"method": "mold-calibration", "mold": "M", "nominal_volume": "2830 cm3"}).next_step.key
        == "setup"
    )
    assert "(filled_mass) cannot be" in refusal(sample("mold-calibration", filled_mass="4212 g"))
    assert "(water_temperature) is missing" in refusal(sample("mold-calibration", water_temperature=None))


def test_what_a_calibration_gives_the_register():
    mold, feed = entry(sample("mold-calibration", mold_mass="3725 g")), METHODS["mold-calibration"].feed
    assert (mold.name, mold.passed, feed.months, feed.uses) == ("Mold 1", True, 12, 1000)
    assert (mold.values["volume"], mold.values["mass"]) == (Input("2834", "cm3"), Input("3725", "g"))
    assert mold.uncertainty.endswith(" cm3")
    assert not entry(sample("mold-calibration", filled_mass="7100 g")).passed
    assert entry(sample("wax-density", wax_lot=None)) is None
    assert entry(sample("balloon-calibration")).values == {
        "pressure": Input("28", "kPa"),
        "surcharge": Input("10", "kg"),
    }


def test_an_overdue_mold_may_be_calibrated():
    overdue = Equipment("mold", "Mold 1", overdue="Mold 1 was due on 2026-01-05.")
    assert calc(sample("mold-calibration"), equipment={"nominal_volume": overdue}).finished


def test_wax_density_by_sinker():
    evaluation = calc(sample("wax-density"))
    assert exact(evaluation, "wax_density") == pytest.approx(96.42 * 0.9980171 / (96.42 + 131.08 - 120.27))
    assert Decimal("131.08") not in step(evaluation, "both_submerged_mass").measure.likely
    assert "(both_submerged_mass) cannot be" in refusal(sample("wax-density", both_submerged_mass="227.50 g"))


def balloon(**container):
    readings = {"initial_volume": "100 cm3", "final_volume": "2100 cm3"}
    return {
        "method": "balloon-calibration",
        "balloon": "B",
        "pressure": "20 kPa",
        "containers": [readings | container],
    }


def filled(*grams):
    return balloon(
        empty_mass="1000 g", water_temperature="20.0 C", filled_masses=[f"{mass} g" for mass in grams]
    )


@pytest.mark.parametrize(
    ("final", "expected"), [(2079, "fail"), (2080, "pass"), (2120, "pass"), (2121, "fail")]
)
def test_the_balloon_reads_within_one_percent(final, expected):
    assert outcome(balloon(volume="2000 cm3", final_volume=f"{final} cm3"), "container_1") == expected


@pytest.mark.parametrize(("third", "expected"), [(3002.7, "pass"), (3002.8, "fail")])
def test_three_fillings_within_2_8_cm3(third, expected):
    assert outcome(filled(3000, 3001, third), "fillings_1") == expected


def test_the_three_fillings_must_be_consecutive():
    evaluation = calc(filled(3000, 3000, 3010, 3000))
    assert evaluation.next_step.key == "containers.1.filled_masses.5"
    assert "containers.1.volume" not in evaluation.results
    assert exact(calc(filled(3010, 3000, 3001, 3002)), "containers.1.volume") == pytest.approx(
        2001 / 0.9982067
    )


def test_high_pressure_and_a_single_container_warn():
    sheet = balloon(volume="2000 cm3")
    assert [outcome(sheet | {"pressure": p}, "pressure") for p in ("5 psi", "34.6 kPa", "")] == [
        "pass",
        "warn",
        "warn",
    ]
    assert outcome(sheet, "containers") == "warn"


def weighed(reference, reading, **more):
    return {
        "method": "balance-check",
        "balance": "Balance 1",
        "masses": [{"reference": reference, "reading": reading}],
        **more,
    }


@pytest.mark.parametrize(
    ("reference", "inside", "outside"),
    [
        ("10 g", "10.02 g", "10.03 g"),
        ("10 g", "9.98 g", "9.97 g"),
        ("100 g", "100.2 g", "100.3 g"),
        ("10 kg", "10010 g", "10011 g"),
    ],
)
def test_a_balances_tolerance_goes_by_its_class(reference, inside, outside):
    assert [outcome(weighed(reference, value), "mass_1") for value in (inside, outside)] == ["pass", "fail"]


def test_the_class_comes_from_the_form_or_the_balance_and_the_tolerance_from_the_lab():
    sheet = weighed("1000 g", "1005 g")
    assert outcome(sheet, "mass_1") == "fail"
    assert outcome(sheet | {"balance_class": "GP10"}, "mass_1") == "pass"
    assert outcome(sheet, "mass_1", equipment={"masses.1.reading": balance("5 g")}) == "pass"
    assert outcome(sheet, "mass_1", limits={"balance_classes": {"GP5": {"tolerance_g": 5}}}) == "pass"


def test_a_balance_check_gives_signed_errors_from_the_named_balance():
    evaluation = calc(weighed("100 g", "99.95 g"))
    assert reported(evaluation, "largest_error", "tolerance_used") == ["-0.050", "-50"]
    assert step(evaluation, "masses.1.reading").measure.only == "Balance 1"
    assert check(evaluation, "mass_1").clause == "Lab limit"


@pytest.mark.parametrize(
    ("method", "name"),
    [("mold-calibration", "mold"), ("wax-density", "wax_lot"), ("balloon-calibration", "balloon")],
)
def test_a_sheet_that_names_no_item_is_finished_and_says_so(method, name):
    evaluation = calc(sample(method, **{name: None}))
    assert evaluation.finished
    assert f"({name}) is not given" in check(evaluation, "unnamed").message
    assert run({"method": method}).next_step.key == "setup"
