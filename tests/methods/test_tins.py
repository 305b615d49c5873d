from decimal import Decimal

import pytest

from tests.methods.sheets import calc, check, outcome, refusal, reported, run, sample, step

TIN = {"tare": "20.00 g", "wet": "140.00 g", "dry": "120.00 g"}


def drying(*tins, **more):
    return {"method": "d2216", "tins": list(tins), **more}


def test_the_mean_is_of_the_tins_water_contents_and_not_of_their_masses():
    small = {"tare": "20.00 g", "wet": "42.00 g", "dry": "40.00 g"}
    assert reported(calc(drying(TIN, small)), "water_content") == ["15.0"]


def test_moist_results_show_while_the_tin_is_in_the_oven():
    evaluation = calc(sample("d7263-a", tins=[{"tare": "31.52 g", "wet": "168.47 g"}]))
    assert evaluation.in_oven
    assert list(evaluation.results) == ["volume", "moist_density", "moist_unit_weight"]
    assert check(evaluation, "water_content").pending
    assert not any(each.blocks for each in evaluation.checks)


def test_every_tin_is_filled_before_any_is_weighed_dry():
    steps = [each.key for each in run(drying(tin_count=2)).steps[1:] if not each.optional]
    assert steps == ["tins.1.tare", "tins.1.wet", "tins.2.tare", "tins.2.wet", "tins.1.dry", "tins.2.dry"]
    assert "water_content" not in calc(drying(TIN, TIN | {"dry": ""})).results


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"dry": "140.01 g"}, "(tins.1.dry) cannot"),
        ({"dry": "20.00 g"}, "(tins.1.dry) cannot"),
        ({"wet": "20.00 g"}, "(tins.1.wet) cannot"),
        ({"redried": ["141 g"]}, "(tins.1.redried.1) cannot"),
        ({"wet": ""}, "(tins.1.wet) is missing"),
        ({"tare": ""}, "(tins.1.tare) is missing"),
    ],
)
def test_an_impossible_or_incomplete_tin_is_refused(changes, words):
    assert words in refusal(drying(TIN | changes))


def test_soil_that_loses_nothing_has_no_water():
    assert reported(calc(drying(TIN | {"dry": "140.00 g"})), "water_content") == ["0.0"]


@pytest.mark.parametrize(("last", "expected"), [("119.91 g", "pass"), ("119.89 g", "warn")])
def test_constant_mass(last, expected):
    assert outcome(drying(TIN | {"redried": [last]}), "constant_mass_tins_1") == expected


def test_the_last_dry_weighing_counts():
    evaluation = calc(drying(TIN | {"redried": ["116.05 g", "116.00 g"]}))
    assert reported(evaluation, "water_content") == ["25.0"]
    assert check(evaluation, "constant_mass_tins_1").outcome == "pass"
    assert step(evaluation, "tins.1.redried.3").optional


@pytest.mark.parametrize(("wet", "expected"), [("142.00 g", "pass"), ("142.01 g", "warn")])
def test_tins_that_disagree(wet, expected):
    assert outcome(drying(TIN, TIN | {"wet": wet}), "tins_agree") == expected


def test_the_least_mass_goes_by_particle_size_and_the_labs_limit():
    assert outcome(drying(TIN, max_particle_size="4.75 mm"), "tin_mass") == "pass"
    assert outcome(drying(TIN, max_particle_size="5 mm"), "tin_mass") == "warn"
    assert outcome(drying(TIN), "tin_mass", limits={"soil_2mm_g": 120}) == "pass"
    assert outcome(drying(TIN), "tin_mass", limits={"soil_2mm_g": 121}) == "warn"


def test_a_named_tin_offers_its_tare_and_is_called_by_name():
    evaluation = calc(drying(TIN, TIN | {"name": "K7"}))
    name = next(field for field in evaluation.steps[0].fields if field.path == "tins.2.name")
    assert name.pick.supplies == {"tins.2.tare": "tare"}
    assert step(evaluation, "tins.2.dry").measure.container == "K7"


def test_the_tin_before_is_not_taken_for_the_next():
    evaluation = calc(sample("d2216"))
    assert Decimal("118.62") not in step(evaluation, "tins.2.tare").measure.likely
    assert Decimal("104.91") not in step(evaluation, "tins.2.dry").measure.likely
