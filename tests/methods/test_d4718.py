import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.methods.sheets import calc, check, exact, outcome, refusal, reported, run, sample


def total(percent="20", sieve="4.75 mm", **more):
    soil = {"sieve": sieve, "oversize_percent": f"{percent} %", "oversize_gravity": "2.65"}
    return {"method": "d4718-total", "finer_dry_density": "18.00 kN/m3", **soil, **more}


def between(low, high):
    return st.decimals(low, high, places=3)


@given(
    between("1", "2.4"),
    between(0, 40),
    between(0, 60),
    between("2", "3.2"),
    between(0, 8),
    st.sampled_from(["si", "us"]),
)
def test_the_two_directions_invert_each_other(density, water, percent, gravity, coarse_water, units):
    soil = {
        "units": units,
        "oversize_percent": f"{percent} %",
        "oversize_gravity": str(gravity),
        "oversize_water_content": f"{coarse_water} %",
    }
    there = calc(
        soil
        | {
            "method": "d4718-total",
            "finer_dry_density": f"{density} Mg/m3",
            "finer_water_content": f"{water} %",
        }
    )
    found = {
        name: f"{there.results[name].exact:f} {there.results[name].unit}"
        for name in ("total_dry_density", "total_water_content")
    }
    back = calc(soil | {"method": "d4718-finer", **found})
    assert exact(back, "finer_dry_density") == pytest.approx(float(density), rel=1e-12)
    assert exact(back, "finer_water_content") == pytest.approx(float(water), abs=1e-12)


def test_digits_and_both_sides_on_the_sheet():
    # 100 / (80 / 18 + 20 / (2.65 × 9.802)) = 19.1777 kN/m³, which is 1.9556 Mg/m³.
    evaluation = calc(total(finer_water_content="12.3 %", oversize_water_content="2 %"))
    names = ("total_dry_unit_weight", "total_dry_density", "total_water_content", "finer_dry_unit_weight")
    assert reported(evaluation, *names) == ["19.18", "1.956", "10.2", "18.00"]


@pytest.mark.parametrize(
    ("sieve", "most"),
    [("4.75 mm", 40), ("No. 4", 40), ("19 mm", 30), ("3/4 in", 30), ("9.5 mm", 40), ("", 40)],
)
def test_the_limit_on_each_sieve(sieve, most):
    assert [outcome(total(p, sieve), "oversize_limit") for p in (most, most + 0.01)] == ["pass", "fail"]
    assert outcome(total(20, sieve), "sieve") == ("warn" if sieve in ("9.5 mm", "") else None)


def test_a_lab_may_lower_the_limits_and_move_the_five_percent():
    assert outcome(total("25.1"), "oversize_limit", limits={"oversize_4_75mm_percent": 25}) == "fail"
    assert outcome(total("20.1", "19 mm"), "oversize_limit", limits={"oversize_19mm_percent": 20}) == "fail"
    assert [outcome(total(p), "oversize_negligible") for p in ("4.99", "5")] == ["warn", None]
    assert outcome(total("9"), "oversize_negligible", limits={"oversize_negligible_percent": 10}) == "warn"


def test_the_share_is_by_dry_mass():
    coarse = 1935 / 1.018
    assert exact(calc(sample("d4718-total")), "oversize_percent") == pytest.approx(
        100 * coarse / (coarse + 8460 / 1.115)
    )
    drier = calc(sample("d4718-total", sieved_water_content="4 %"))
    assert exact(drier, "oversize_percent") == pytest.approx(100 * coarse / (coarse + 8460 / 1.04))


def test_weighed_fractions_of_a_field_sample_satisfy_equations_1_to_3():
    evaluation = calc(sample("d4718-finer"))
    coarse, finer = 985 / 1.018, 4105 / (1 + exact(evaluation, "finer_water_content") / 100)
    assert exact(evaluation, "oversize_percent") == pytest.approx(100 * coarse / (coarse + finer))


def test_fractions_of_unknown_water_content_go_to_the_oven():
    sheet = sample("d4718-total", finer_water_content=None, oversize_water_content=None)
    assert run(sheet).next_step.key == "finer_tins.1.tare"
    assert "(finer_water_content) is missing" in refusal(sheet)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"oversize_percent": "100 %"}, "(oversize_percent) cannot"),
        ({"oversize_moist_mass": "900 g"}, "(oversize_percent) is given as well"),
        ({"total_water_content": "10 %"}, "(oversize_water_content) is missing"),
        ({"total_water_content": "1 %", "oversize_water_content": "6 %"}, "(oversize_water_content) cannot"),
        ({"total_dry_density": "2.9 Mg/m3", "oversize_percent": "95 %"}, "(total_dry_density) cannot"),
    ],
)
def test_refusals(changes, words):
    sheet = {
        "method": "d4718-finer",
        "total_dry_density": "2 Mg/m3",
        "oversize_percent": "20 %",
        "oversize_gravity": "2.65",
    }
    assert words in refusal(sheet | changes)


def test_a_density_of_the_other_system_warns():
    assert outcome(total(units="us"), "units") == "warn"
    assert outcome(total(finer_dry_density="115 pcf"), "units") == "warn"
    assert outcome(total(finer_dry_density="115 pcf", units="us"), "units") is None


def test_a_gravity_is_never_called_measured_unless_someone_said_so():
    assert "counts as assumed" in check(calc(total()), "oversize_gravity_source").message
    assert "is measured" in check(calc(sample("d4718-total")), "oversize_gravity_source").message


@pytest.mark.parametrize(
    ("method", "field"),
    [
        ("d4718-total", "finer_dry_density"),
        ("d4718-finer", "total_dry_density"),
        ("relative-density", "dry_density"),
    ],
)
@pytest.mark.parametrize(
    ("density", "expected"),
    [("18.0 pcf", "warn"), ("0.8 Mg/m3", None), ("2.6 Mg/m3", None), ("2.61 Mg/m3", "warn")],
)
def test_a_typed_density_that_no_soil_has_is_questioned(method, field, density, expected):
    assert outcome(sample(method, **{field: density}), f"unusual_{field}") == expected
