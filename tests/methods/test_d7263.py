from decimal import Decimal
from math import pi

import pytest

from benchapp.methods.phases import phase_volumes
from tests.methods.sheets import calc, check, exact, outcome, refusal, reported, run, sample, step


def wax(**changes):
    return sample("d7263-a", **changes)


def direct(**changes):
    return sample("d7263-b", **changes)


def cube(side, **changes):
    sides = {name: [f"{side} mm"] * 3 for name in ("lengths", "widths", "heights")}
    return {"method": "d7263-b", "moist_mass": f"{float(side) ** 3 / 500:.2f} g", **sides, **changes}


def test_wax_displacement_by_hand():
    # 199.67 g of water at 0.9980385 is 200.0624 cm³; less 19.4451 cm³ of wax, 180.6173. w = 24.16 / 112.79.
    names = (
        "volume",
        "moist_density",
        "water_content",
        "dry_density",
        "void_ratio",
        "porosity",
        "saturation",
    )
    assert reported(calc(wax()), *names) == ["180.6", "1.976", "21.42", "1.627", "0.672", "40.2", "86.7"]


@pytest.mark.parametrize(
    ("units", "expected"), [("si", ["19.61", "17.83", "kN/m3"]), ("us", ["124.9", "113.5", "lbf/ft3"])]
)
def test_unit_weights_and_trailing_zeros(units, expected):
    evaluation = calc(cube("100.0", units=units, water_content="10 %"))
    assert reported(evaluation, "volume", "moist_density", "water_content") == ["1000", "2.000", "10.00"]
    unit = evaluation.results["dry_unit_weight"].unit
    assert [*reported(evaluation, "moist_unit_weight", "dry_unit_weight"), unit] == expected


def test_a_floating_specimen_has_a_negative_reading_and_a_warning():
    evaluation = calc(wax(submerged_mass="-20.00 g"))
    assert exact(evaluation, "volume") == pytest.approx(394.29 / 0.9980385 - 17.45 / 0.8974)
    assert check(evaluation, "unusual_submerged_mass").outcome == "warn"


@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("coated_mass", "356.84 g"),
        ("coated_mass", "300 g"),
        ("submerged_mass", "374.29 g"),
        ("submerged_mass", "360 g"),
        ("moist_mass", "0 g"),
        ("water_temperature", "40.1 C"),
        ("water_temperature", "-0.1 C"),
        ("water_temperature", "20 F"),
        ("wax_density", "897 g/cm3"),
        ("specific_gravity", "1.6"),
        ("water_content", "20 %"),
        ("depth", "-1 m"),
    ],
)
def test_a_value_that_cannot_be_is_refused_by_name(path, value):
    assert f"({path})" in refusal(wax(**{path: value}))


def test_nothing_is_calculated_from_an_impossible_value_and_its_step_comes_again():
    evaluation = run(wax(coated_mass="300 g"))
    assert evaluation.next_step.key == "coated_mass"
    assert list(evaluation.results) == ["water_content"]


@pytest.mark.parametrize(
    ("key", "wrong_load"),
    [
        ("coated_mass", "356.84"),
        ("coated_mass", "356.90"),
        ("coated_mass", "31.52"),
        ("submerged_mass", "374.29"),
        ("submerged_mass", "0.05"),
        ("tins.1.tare", "168.47"),
        ("tins.1.tare", "374.29"),
        ("tins.1.wet", "31.55"),
        ("tins.1.dry", "168.45"),
        ("tins.1.dry", "31.52"),
    ],
)
def test_the_wrong_thing_on_the_pan_is_not_taken_silently(key, wrong_load):
    measure = step(calc(wax()), key).measure
    assert Decimal(wrong_load) not in measure.possible or Decimal(wrong_load) not in measure.likely


def test_a_wax_test_needs_no_touch_before_the_oven():
    steps = [each for each in calc(wax()).steps[1:] if not each.optional]
    assert not any(each.measure.confirm for each in steps)
    assert [each.key for each in steps if each.measure.in_water] == ["submerged_mass"]
    assert "205 °C" in step(calc(wax()), "coated_mass").caution


@pytest.mark.parametrize(
    ("density", "expected"), [("0.8699", "warn"), ("0.8700", "pass"), ("0.9100", "pass"), ("0.9101", "warn")]
)
def test_usual_wax(density, expected):
    assert outcome(wax(wax_density=f"{density} g/cm3"), "wax_density") == expected


@pytest.mark.parametrize(("blotted", "expected"), [("374.64 g", "pass"), ("374.65 g", "warn")])
def test_water_taken_up(blotted, expected):
    assert outcome(wax(blotted_mass=blotted), "water_uptake") == expected


def test_too_few_digits_warn():
    assert outcome(wax(moist_mass="356.8 g"), "digits") == "pass"
    assert outcome(wax(moist_mass="357 g"), "digits") == "warn"
    assert outcome(direct(diameters=["50.7 mm"] * 3), "digits") == "warn"
    assert outcome(wax(water_temperature="21 C"), "thermometer") == "warn"


@pytest.mark.parametrize(("side", "expected"), [("29.99", "fail"), ("30.00", "pass")])
def test_least_dimension(side, expected):
    assert outcome(cube(side), "least_dimension") == expected
    assert outcome(wax(least_dimension=f"{side} mm"), "least_dimension") == expected


@pytest.mark.parametrize(
    ("side", "particle", "expected"),
    [
        ("50.00", "4.99", "pass"),
        ("50.00", "5.00", "fail"),
        ("71.99", "7.2", "fail"),
        ("72.00", "11.99", "pass"),
        ("72.00", "12", "fail"),
    ],
)
def test_largest_particle(side, particle, expected):
    assert outcome(cube(side, max_particle_size=f"{particle} mm"), "particle_size") == expected


def test_an_unmeasured_lump_only_warns_of_its_particles():
    assert outcome(wax(max_particle_size="19 mm"), "particle_size") == "warn"
    assert outcome(wax(max_particle_size="2 mm"), "particle_size") is None


@pytest.mark.parametrize(("water", "expected"), [("25 %", "pass"), ("25.1 %", "warn")])
def test_saturation_over_100(water, expected):
    # At 2 Mg/m³ and 25 %, solids of gravity 8/3 are just saturated.
    assert outcome(cube("100.0", water_content=water, specific_gravity="2.6667"), "saturation") == expected


def test_phase_volumes():
    phases = phase_volumes(calc(cube("100.0", water_content="10 %", specific_gravity="2.5")).results)
    assert [float(phases.solids), float(phases.water), float(phases.air)] == pytest.approx(
        [8 / 11, 2 / 11, 1 / 11]
    )
    assert phase_volumes(calc(cube("100.0")).results) is None


def test_the_sheet_says_where_the_water_content_came_from():
    evaluation = calc(wax(water_content_source="trimmings"))
    assert "trimmings" in check(evaluation, "water_content_source").message
    assert "trimmings" in step(evaluation, "tins.1.wet").instruction


def test_a_cylinder_by_caliper_by_tape_and_in_its_tube():
    volume = pi * (152.21 / 3) ** 2 * (304.34 / 3) / 4000
    assert exact(calc(direct()), "volume") == pytest.approx(volume)
    taped = calc(direct(diameters=None, circumferences=["159.3 mm", "159.5 mm", "159.4 mm"]))
    assert exact(taped, "volume") == pytest.approx(159.4**2 / pi * (304.34 / 3) / 4000)
    assert step(taped, "circumferences.1").measure is None
    tube = calc(direct(shape="tube", tare_mass="150.00 g", moist_mass="548.73 g"))
    assert exact(tube, "moist_density") == pytest.approx(398.73 / volume)
    assert [step(tube, key).drawing for key in ("diameters.2", "heights.3")] == ["bore-2", "depth-3"]


def test_a_registered_ring_is_weighed_with_its_tare_and_counts_a_use():
    ring = {"method": "d7263-b", "mold": "Ring 3", "volume": "100.0 cm3", "moist_mass": "280.00 g"}
    assert "(tare_mass) is missing" in refusal(ring)
    evaluation = calc(ring | {"tare_mass": "90.00 g"})
    assert reported(evaluation, "moist_density") == ["1.900"]
    assert evaluation.uses == {("mold", "Ring 3"): 1}
    assert "(moist_mass)" in refusal(ring | {"tare_mass": "280.00 g"})


def test_three_of_each_dimension_are_needed():
    short = direct(heights=["101.42 mm", "101.55 mm"])
    assert (check(calc(short), "heights").clause, outcome(short, "heights")) == ("D7263 7.3.1.3", "fail")
    assert calc(short).next_step.key == "heights.3"
    assert calc(short | {"deviations": {"heights": "The edge crumbled"}}).finished
    assert "(heights.1) is missing" in refusal(direct(heights=None))


@pytest.mark.parametrize(
    ("third", "expected"), [("51.00 mm", None), ("51.01 mm", "warn"), ("48.99 mm", "warn")]
)
def test_a_stray_measurement(third, expected):
    assert outcome(direct(diameters=["50.00 mm", "50.00 mm", third]), "stray_diameters") == expected


def test_only_the_first_caliper_reading_of_a_dimension_is_confirmed():
    first, second = (step(calc(direct()), f"diameters.{n}").measure for n in (1, 2))
    assert (first.confirm, second.confirm) == (True, False)
    assert Decimal("101.37") not in second.likely


@pytest.mark.parametrize(
    ("changes", "path"),
    [
        ({"volume": "205 cm3"}, "volume"),
        ({"widths": ["50 mm"] * 3}, "diameters.1"),
        ({"circumferences": ["159 mm"] * 3}, "circumferences.1"),
    ],
)
def test_two_ways_to_one_volume_are_refused(changes, path):
    assert f"({path}) is given as well as" in refusal(direct(shape=None, **changes))
    assert "volume" not in run(direct(shape=None, **changes)).results


def test_a_weighing_is_foreseen_from_the_specimens_own_mass():
    evaluation = calc(wax())
    for key, weighed in (("coated_mass", 374.29), ("submerged_mass", 174.62), ("tins.1.dry", 144.31)):
        assert float(step(evaluation, key).measure.expected) == pytest.approx(weighed, rel=0.03)
    assert step(evaluation, "tins.1.wet").measure.expected == Decimal("388.36")
    assert step(calc(wax(water_content_source="trimmings")), "tins.1.wet").measure.expected is None


def test_a_specimen_just_under_72_mm_is_not_said_to_reach_it():
    sheet = sample("d7263-a", least_dimension="71.99 mm", max_particle_size="11.9 mm")
    assert "is 71.99 mm, so particles must be under 7.20 mm" in check(calc(sheet), "particle_size").message
