import pytest

from benchapp.methods.model import Equipment
from tests.methods.sheets import calc, check, exact, outcome, refusal, reported, run, sample, step


def hole(volume=2500, **more):
    """Soil of 2.1 Mg/m³ moist and 1.875 dry."""
    readings = {
        "initial_volume": "100 cm3",
        "final_volume": f"{100 + volume} cm3",
        "moist_mass": f"{volume * 2.1:.1f} g",
    }
    return {"method": "d2167", **readings, "water_content": "12 %", **more}


OVERSIZE = {
    "sieve": "4.75 mm",
    "oversize_gravity": "2.65",
    "oversize_percent": "20 %",
    "oversize_water_content": "2 %",
}
PARTICLES = 2.65 * 9.802 / 9.80665


def test_results_have_the_standards_own_digits():
    names = ("volume", "volume_m3", "moist_density", "water_content", "dry_density", "dry_unit_weight")
    assert reported(calc(hole()), *names) == ["2500", "0.00250", "2.10", "12", "1.88", "18.4"]
    assert reported(calc(hole(units="us")), "dry_unit_weight", "volume_ft3") == ["117", "0.0883"]


def test_the_water_content_is_not_rounded_on_the_way():
    assert exact(calc(hole(water_content="12.4 %")), "dry_density") == pytest.approx(2.1 / 1.124)


def test_a_new_test_must_say_whether_there_is_a_tare():
    assert not run({"method": "d2167"}).steps[0].done
    assert reported(calc(hole(tare_mass="250 g")), "moist_density") == ["2.00"]


@pytest.mark.parametrize(
    ("particle", "least"),
    [("2", 1420), ("12.5", 1420), ("12.6", 2120), ("25", 2120), ("25.1", 2840), ("37.5", 2840)],
)
def test_the_least_hole(particle, least):
    size = {"max_particle_size": f"{particle} mm"}
    assert [outcome(hole(volume, **size), "hole_volume") for volume in (least, least - 1)] == ["pass", "fail"]
    assert f"{least} cm³" in step(calc(hole(**size)), "final_volume").instruction


def test_coarser_soil_needs_another_method_and_an_unknown_size_only_warns():
    assert outcome(hole(9000, max_particle_size="37.6 mm"), "particle_size") == "fail"
    assert [outcome(hole(volume), "hole_volume") for volume in (1419, 1420)] == ["warn", None]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"final_volume": "100 cm3"}, "(final_volume) cannot"),
        ({"tare_mass": "6 kg"}, "(moist_mass) cannot"),
        ({"moist_mass": "5250 kg"}, "(moist_mass) cannot"),
        ({"min_compaction": "95 %"}, "(reference_density) is missing"),
        ({"wet_of_optimum": "2 %"}, "(optimum_water_content) is missing"),
        ({"oversize_percent": "20 %"}, "(oversize_gravity) is missing"),
    ],
)
def test_refusals(changes, words):
    assert words in refusal(hole(**changes))


def test_the_gas_pressure_tester_is_read_by_eye():
    sheet = hole(water_content_method="D4944")
    assert run(sheet | {"water_content": ""}).next_step.key == "water_content"
    assert "D4944" in check(calc(sheet), "water_content_method").message


def test_phase_relations():
    assert exact(calc(hole(specific_gravity="2.70")), "void_ratio") == pytest.approx(0.44)


@pytest.mark.parametrize(
    ("limits", "verdict"),
    [
        ({"min_compaction": "93.8 %"}, "accepted"),
        ({"min_compaction": "93.9 %"}, "not accepted"),
        ({"max_compaction": "93.8 %"}, "accepted"),
        ({"max_compaction": "93.7 %"}, "not accepted"),
        ({"wet_of_optimum": "2 %"}, "accepted"),
        ({"wet_of_optimum": "1.9 %", "min_compaction": "90 %"}, "not accepted"),
        ({"dry_of_optimum": "1 %", "optimum_water_content": "13 %"}, "accepted"),
        ({"dry_of_optimum": "1 %", "optimum_water_content": "13.1 %"}, "not accepted"),
    ],
)
def test_the_verdict_goes_by_the_reported_figures_and_never_blocks(limits, verdict):
    evaluation = calc(hole(reference_density="2000 kg/m3", optimum_water_content="10 %") | limits)
    assert reported(evaluation, "compaction", "verdict") == ["93.8", verdict]
    assert evaluation.finished


def test_either_side_may_be_corrected_for_oversize_and_the_sheet_says_which():
    sheet = hole(reference_density="1.800 Mg/m3", optimum_water_content="14 %", **OVERSIZE)
    field, reference = calc(sheet), calc(sheet | {"oversize_correction": "reference"})
    assert exact(field, "compaction") == pytest.approx(0.8 / (1 / 1.875 - 0.2 / PARTICLES) / 1.8 * 100)
    assert exact(field, "water_offset") == pytest.approx(0.5)
    assert exact(reference, "compaction") == pytest.approx(1.875 * (0.8 / 1.8 + 0.2 / PARTICLES) * 100)
    assert exact(reference, "water_offset") == pytest.approx(0.4)
    assert check(field, "corrected_side").message.startswith("The field result is corrected")
    assert check(reference, "corrected_side").message.startswith("The reference is corrected")
    assert outcome(sheet | {"oversize_percent": "41 %"}, "oversize_limit") == "fail"


def test_the_oversize_may_be_weighed_and_dried_within_the_test():
    tin = {"tare": "100.0 g", "wet": "610.0 g", "dry": "600.0 g"}
    sheet = hole(oversize_gravity="2.65", oversize_moist_mass="956.25 g", oversize_tins=[tin])
    assert exact(calc(sheet), "oversize_percent") == pytest.approx(20)
    assert "(oversize_moist_mass) cannot be" in refusal(sheet | {"oversize_moist_mass": "5000 g"})


def test_no_compaction_shows_while_the_soil_is_in_the_oven():
    evaluation = calc(sample("d2167", tins=[{"tare": "45.20 g", "wet": "372.60 g"}]))
    assert evaluation.in_oven
    assert not {"compaction", "verdict"} & set(evaluation.results)


def test_a_pressure_that_is_not_the_calibrations_warns():
    sheet, apparatus = sample("d2167", balloon="B-1"), Equipment("balloon", "B-1", calibrated="2026-05-04")
    supplied = dict.fromkeys(("balloon", "pressure", "surcharge"), apparatus)
    assert outcome(sheet, "pressure", equipment=supplied) is None
    assert outcome(sheet, "pressure", equipment={"balloon": apparatus}) == "warn"
    assert outcome(sheet, "pressure") is None
