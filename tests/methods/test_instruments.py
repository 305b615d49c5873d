import pytest

from benchapp.methods.model import Equipment
from tests.methods.sheets import balance, calc, check, outcome, sample


def ring(grams, **more):
    return {"method": "d7263-b", "volume": "100.0 cm3", "moist_mass": f"{grams} g", **more}


@pytest.mark.parametrize(
    ("sheet", "readability", "expected"),
    [
        (ring("200.0"), "0.1 g", "fail"),
        (ring("200.00"), "0.01 g", None),
        (ring("200.1"), "0.1 g", None),
        (ring("201"), "1 g", "fail"),
        (ring("290.0", tare_mass="90.00 g"), "0.1 g", "fail"),
        (ring("290.1", tare_mass="90.00 g"), "0.1 g", None),
    ],
)
def test_gp1_up_to_200_g_of_specimen_and_gp2_above(sheet, readability, expected):
    assert outcome(sheet, "balance_moist_mass", equipment={"moist_mass": balance(readability)}) == expected


def test_the_specimens_mass_and_not_the_reading_decides_under_water():
    evaluation = calc(
        sample("d7263-a", submerged_mass="174.6 g"), equipment={"submerged_mass": balance("0.1 g")}
    )
    assert check(evaluation, "balance").outcome == "pass"


def test_a_balance_switched_to_kilograms_is_coarser_than_its_label():
    sheet = sample("d7263-a", moist_mass="0.357 kg")
    unfit = check(calc(sheet, equipment={"moist_mass": balance("0.01 g")}), "balance_moist_mass")
    assert (unfit.outcome, unfit.clause) == ("fail", "D7263 5.1.1")
    assert "Balance 1 read to 1 g, and class GP2" in unfit.message


def test_typed_digits_only_warn_and_so_does_a_class_that_is_the_labs_own():
    assert outcome(ring("190.0"), "balance_moist_mass") == "warn"
    assert outcome(sample("d2216"), "balance_tins", equipment={"tins": balance("0.1 g")}) == "warn"
    assert outcome(sample("d7263-a"), "balance_tins", equipment={"tins": balance("0.1 g")}) == "fail"


@pytest.mark.parametrize(
    ("method", "path", "fit", "unfit"),
    [
        ("d4254-a", "trials", balance("1 g", "15 kg"), balance("1 g", "14.9 kg")),
        ("d4254-a", "trials", balance("1 g"), balance("2 g")),
        ("d4254-c", "sand_mass", balance("0.1 g", "2 kg"), balance("0.1 g", "1.9 kg")),
        ("d2167", "moist_mass", balance("5 g", "20 kg"), balance("5 g", "19 kg")),
        ("d2167", "moist_mass", balance("5 g"), balance("10 g")),
        ("d7263-a", "moist_mass", balance("0.01 g", "360 g"), balance("0.01 g", "350 g")),
    ],
)
def test_readability_and_capacity(method, path, fit, unfit):
    assert calc(sample(method), equipment={path: fit}).finished
    assert outcome(sample(method), f"balance_{path}", equipment={path: unfit}) == "fail"


@pytest.mark.parametrize(("full", "expected"), [("600.0 g", None), ("599.9 g", "fail")])
def test_the_balance_resolves_a_thousandth_of_the_soil(full, expected):
    sheet = {"method": "d4254-a", "mold_volume": "70 cm3", "mold_mass": "500.0 g", "trials": [full] * 2}
    assert outcome(sheet, "balance_trials", equipment={"trials": balance("0.1 g")}) == expected


def test_overdue_equipment_fails_once_until_a_reason_is_given():
    mold = {"mold": Equipment("mold", "M-1", overdue="M-1 has had 1000 fillings.")}
    evaluation = calc(sample("d4254-a"), equipment=mold)
    (failed,) = [each for each in evaluation.checks if each.blocks]
    assert (failed.name, failed.clause, failed.message) == (
        "due_m_1",
        "D4254 8.1",
        "M-1 has had 1000 fillings.",
    )
    assert calc(sample("d4254-a", deviations={"due_m_1": "Checked afterwards"}), equipment=mold).finished
    assert not calc(sample("d4254-a", deviations={"due_m_1": " "}), equipment=mold).finished
