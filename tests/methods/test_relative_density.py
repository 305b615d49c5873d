import pytest

from tests.methods.sheets import calc, exact, outcome, refusal, reported, run, sample


@pytest.mark.parametrize(
    ("dry", "results", "expected"),
    [
        ("1.39", ["-3.2", "-2.5"], "warn"),
        ("1.4", ["0.0", "0.0"], "pass"),
        ("1.6", ["56.3", "50.0"], "pass"),
        ("1.8", ["100.0", "100.0"], "pass"),
        ("1.81", ["101.9", "102.5"], "warn"),
    ],
)
def test_relative_density_is_not_clipped(dry, results, expected):
    sheet = sample(
        "relative-density", dry_density=f"{dry} Mg/m3", min_density="1.4 Mg/m3", max_density="1.8 Mg/m3"
    )
    assert reported(calc(sheet), "relative_density", "density_index") == results
    assert outcome(sheet, "range") == expected


def test_void_ratios_and_densities_give_each_other():
    densities = calc(sample("relative-density", specific_gravity="2.66"))
    ratios = {
        name: str(densities.results[name].exact)
        for name in ("void_ratio", "max_void_ratio", "min_void_ratio")
    }
    back = calc({"method": "relative-density", "specific_gravity": "2.66", **ratios})
    assert reported(back, "dry_density", "min_density", "max_density") == ["1.684", "1.497", "1.782"]
    assert exact(back, "density_index") == pytest.approx(187 / 285 * 100)


def test_limits_in_the_wrong_order_or_of_both_kinds_are_refused():
    assert "(max_density) cannot be" in refusal(sample("relative-density", max_density="1.497 Mg/m3"))
    ratios = {"method": "relative-density", "void_ratio": 0.6, "max_void_ratio": 0.5, "min_void_ratio": 0.5}
    assert "(min_void_ratio) cannot be" in refusal(ratios)
    assert "(void_ratio) is given as well" in refusal(sample("relative-density", void_ratio=0.6))


def test_in_inch_pound_a_bare_density_is_a_unit_weight():
    form = run({"method": "relative-density", "units": "us"}).steps[0]
    assert next(field.unit for field in form.fields if field.path == "dry_density") == "lbf/ft3"
