"""The uncertainty against GTC, with each model written out again from docs/methods.md."""

from math import inf, pi, sqrt

import pytest
from GTC import reporting, type_a, ureal

from benchapp.methods.model import Equipment
from benchapp.methods.value import coverage_factor
from tests.methods.sheets import balance, calc, check, sample


def read(value, step, tolerance=0.0):
    return ureal(value, sqrt(step**2 / 12 + tolerance**2 / 3))


def weighed(grams):
    return read(grams, 0.01, max(0.02, grams / 1000))


def repeated(values, step, tolerance):
    """The scatter of the mean, each reading's own step, and one tolerance for them all."""
    steps = sum(read(0, step) for _ in values) / len(values)
    return type_a.estimate(values) + steps + read(0, 0, tolerance)


def water_content(tare, wet, dry):
    dry = weighed(dry)
    return (weighed(wet) - dry) / (dry - weighed(tare))


def assert_agrees(result, model):
    factor = reporting.k_factor(model.df, p=95.45)
    assert float(result.exact) == pytest.approx(model.x)
    assert float(result.uncertainty.standard) == pytest.approx(model.u, rel=1e-6)
    assert float(result.uncertainty.coverage) == pytest.approx(factor, abs=0.011)
    assert float(result.uncertainty.expanded) == pytest.approx(factor * model.u, rel=0.05)


@pytest.mark.parametrize("freedom", [1, 1.3, 1.8, 2, 3.5, 8, 20, 100, inf])
def test_the_coverage_factor(freedom):
    assert coverage_factor(freedom) == pytest.approx(reporting.k_factor(freedom, p=95.45), rel=1e-3)


def test_wax_displacement_counts_a_reading_once_however_often_it_appears():
    moist, coated, t = weighed(356.84), weighed(374.29), read(20.8, 0.1, 0.5)
    water = 0.99997495 * (1 - (t - 3.983035) ** 2 * (t + 301.797) / (522528.9 * (t + 69.34881)))
    density = moist / ((coated - weighed(174.62)) / water - (coated - moist) / read(0.8974, 0.0001))
    results = calc(sample("d7263-a")).results
    assert_agrees(results["moist_density"], density)
    assert_agrees(results["dry_density"], density / (1 + water_content(31.52, 168.47, 144.31)))


def test_a_cylinder_counts_the_scatter_of_its_dimensions():
    height, diameter = (
        repeated([101.42, 101.55, 101.37], 0.01, 0.03),
        repeated([50.71, 50.84, 50.66], 0.01, 0.03),
    )
    result = calc(sample("d7263-b")).results["moist_density"]
    assert_agrees(result, weighed(398.73) / (pi * diameter**2 * height / 4000))
    assert result.uncertainty.largest == "Scatter of diameters"


def test_trials_count_only_those_averaged_and_the_molds_calibration():
    mold = {"mold_volume": Equipment("mold", "M-1", uncertainty="0.012 L")}
    soil = repeated([7962, 7975], 1, 7.9685) - read(3725, 1, 3.725)
    result = calc(sample("d4254-a"), equipment=mold).results["min_density"]
    assert_agrees(result, soil / (read(2834, 1) + ureal(0, 12)))
    assert result.uncertainty.largest == "Mold volume"


def test_a_calibration_from_few_fillings_widens_k_in_the_tests_that_use_it():
    mold = {"mold_volume": Equipment("mold", "M-1", uncertainty="0.012 L", freedom="1.50")}
    soil = repeated([7962, 7975], 1, 7.9685) - read(3725, 1, 3.725)
    result = calc(sample("d4254-a"), equipment=mold).results["min_density"]
    model = soil / (read(2834, 1) + ureal(0, 12, 1.5))
    assert_agrees(result, model)
    assert float(result.uncertainty.freedom) == pytest.approx(model.df, abs=0.01)


def test_a_balloon_counts_its_one_percent_and_the_balances_own_readability():
    volume = read(2420, 1) - read(140, 1) + read(0, 0, 22.8)
    result = calc(sample("d2167"), equipment={"moist_mass": balance("5 g")}).results["moist_density"]
    assert_agrees(result, (read(5280, 5, 5.28) - read(410, 1, 2)) / volume)
    assert result.uncertainty.largest == "Balloon apparatus"
    assert_agrees(calc(sample("d2167")).results["volume"], volume)


def test_a_tighter_tolerance_narrows_it():
    tight = {"balance_classes": {"GP1": {"tolerance_percent": 0}}}
    wide, narrow = (calc(sample("d7263-a"), limits=each).results["dry_density"] for each in ({}, tight))
    assert narrow.uncertainty.standard < wide.uncertainty.standard / 4


def assert_both_indices_agree(results, dry, loosest, densest):
    relative = densest * (dry - loosest) / (dry * (densest - loosest)) * 100
    assert_agrees(results["relative_density"], relative)
    assert_agrees(results["density_index"], (dry - loosest) / (densest - loosest) * 100)


def test_relative_density_counts_the_digits_that_were_typed_and_says_so():
    typed = {"dry_density": "1.60 Mg/m3", "min_density": "1400 kg/m3", "max_density": "1.800 Mg/m3"}
    evaluation = calc(sample("relative-density", **typed))
    assert_both_indices_agree(evaluation.results, read(1.6, 0.01), read(1.4, 0.001), read(1.8, 0.001))
    assert evaluation.results["relative_density"].uncertainty.largest == "Dry density"
    # 1.8 × 0.216 / (1.616 × 0.4) is 60.15 %, against 56.25 %.
    assert "only the last digits" in check(evaluation, "sensitivity").message
    assert "add 3.9 points" in check(evaluation, "sensitivity").message


def test_relative_density_counts_the_test_that_gave_its_minimum():
    stored = {"min_density": Equipment("test", "T-1", uncertainty="0.0029 Mg/m3")}
    evaluation = calc(sample("relative-density"), equipment=stored)
    loosest = read(1.497, 0.001) + ureal(0, 0.0029)
    assert_both_indices_agree(evaluation.results, read(1.684, 0.001), loosest, read(1.782, 0.001))
    assert evaluation.results["relative_density"].uncertainty.largest == "Minimum index density"
    assert "the minimum's own test" in check(evaluation, "sensitivity").message


def test_relative_density_from_void_ratios():
    typed = {"void_ratio": "0.65", "max_void_ratio": "0.900", "min_void_ratio": "0.500"}
    given, loosest, densest = read(0.65, 0.01), read(0.9, 0.001), read(0.5, 0.001)
    result = calc({"method": "relative-density", **typed}).results["relative_density"]
    assert_agrees(result, (loosest - given) / (loosest - densest) * 100)


def test_an_oversize_correction():
    typed = {"finer_dry_density": "18.00 kN/m3", "oversize_percent": "20 %", "oversize_gravity": "2.65"}
    finer, percent, rock = read(18, 0.01), read(20, 1), read(2.65, 0.01) * 9.802
    result = calc({"method": "d4718-total", **typed}).results["total_dry_unit_weight"]
    assert_agrees(result, 100 / (percent / rock + (100 - percent) / finer))


def test_a_tare_typed_as_zero_was_not_weighed():
    sheet = {"method": "d7263-b", "volume": "60.00 cm3", "tare_mass": "0 g", "moist_mass": "115.20 g"}
    evaluation = calc(sheet)
    assert_agrees(evaluation.results["moist_density"], weighed(115.2) / read(60, 0.01))
    assert check(evaluation, "balance_tare_mass") is None
