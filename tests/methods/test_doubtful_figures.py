"""Figures that are possible one by one, and that must not pass in silence."""

import pytest

from tests.methods.sheets import calc, check, outcome, reported, run, sample, step

RING = {"method": "d7263-b", "volume": "100.0 cm3", "moist_mass": "200.00 g"}
HOLE = {"method": "d2167", "initial_volume": "0 cm3", "final_volume": "2000 cm3", "moist_mass": "4000 g"}


@pytest.mark.parametrize("soil", [RING, HOLE])
def test_water_cannot_fill_the_whole_volume_whatever_the_gravity(soil):
    # At 2 Mg/m³ and 100 %, each cm³ holds 1 g of water.
    assert [outcome(soil | {"water_content": w}, "saturation") for w in ("99 %", "100 %")] == [None, "warn"]


def test_a_specimen_that_loses_mass_under_water():
    # 0.1 % of 356.84 g is 0.357 g, and it was 374.29 g coated.
    near, far = (
        check(calc(sample("d7263-a", blotted_mass=g)), "water_uptake") for g in ("373.94 g", "373.93 g")
    )
    assert (near.outcome, far.outcome) == ("pass", "warn")
    assert "lost 0.101 %" in far.message


def test_oversize_is_larger_than_its_sieve():
    sheets = (sample("d2167", sieve="19 mm", max_particle_size=size) for size in ("25 mm", "19 mm"))
    assert [outcome(sheet, "unusual_max_particle_size") for sheet in sheets] == [None, "warn"]


@pytest.mark.parametrize("method", ["d2167", "d4718-total", "d4718-finer"])
def test_a_gravity_that_is_unusual_for_rock(method):
    sheets = (sample(method, oversize_gravity=gravity) for gravity in ("1.99", "2.00", "3.20", "3.21"))
    assert [outcome(sheet, "unusual_oversize_gravity") for sheet in sheets] == ["warn", None, None, "warn"]


def test_a_tin_of_no_mass_may_be_typed_but_is_not_captured():
    evaluation = calc({"method": "d2216", "tins": [{"tare": "0 g", "wet": "120.00 g", "dry": "100.00 g"}]})
    assert reported(evaluation, "water_content") == ["20.0"]
    assert [each.name for each in evaluation.checks if each.outcome != "pass"] == ["unusual_tins_1_tare"]
    assert 0 not in step(run({"method": "d2216"}), "tins.1.tare").measure.possible


def tin(wet, **more):
    return {"tare": "20.00 g", "wet": wet, "dry": "1020.00 g", **more}


@pytest.mark.parametrize(
    ("sheet", "name", "words"),
    [
        (sample("d4254-b", tube_volume="3542 cm3"), "tube_volume", "1.2498 times"),
        (sample("d4254-b", tube_volume="3685 cm3"), "tube_volume", "1.3003 times"),
        (sample("d7263-b", heights=["100.00 mm", "100.00 mm", "102.01 mm"]), "stray_heights", "2.01 %"),
        (sample("balloon-calibration", pressure="34.52 kPa"), "pressure", "34.52 kPa"),
        (sample("d2216", tins=[tin("1120.00 g"), tin("1140.02 g")]), "tins_agree", "2.002 points"),
        (
            {"method": "d2216", "tins": [tin("1120.00 g", redried=["1018.99 g"])]},
            "constant_mass_tins_1",
            "0.101 %",
        ),
    ],
)
def test_a_narrow_miss_is_not_shown_as_the_limit_itself(sheet, name, words):
    assert words in check(calc(sheet), name).message
