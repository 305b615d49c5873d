from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchapp.methods.agreement import agreeing
from benchapp.methods.comparisons import replicates, two_results
from tests.methods.sheets import calc, check, exact, outcome, refusal, reported, sample, step


def mold(*soil, method="d4254-a", volume=2830, **more):
    trials = [f"{3000 + mass} g" for mass in soil or (volume * 1.5,) * 2]
    return {"method": method, "mold_volume": f"{volume} cm3", "mold_mass": "3000 g", "trials": trials, **more}


def counted(evaluation):
    return [trial.number for trial in evaluation.trials.trials if trial.counts]


def test_only_the_trials_that_agree_are_averaged():
    evaluation = calc(sample("d4254-a"))
    assert counted(evaluation) == [1, 3]
    # (4237 + 4250) / 2 / 2834 = 1.49735, and 0.99821 × 2.66 / 1.49735 − 1 = 0.7733.
    assert reported(evaluation, "min_density", "min_unit_weight", "max_void_ratio") == [
        "1.497",
        "14.68",
        "0.773",
    ]
    assert reported(calc(sample("d4254-a", units="us")), "min_unit_weight") == ["93.48"]
    band = evaluation.trials
    assert [band.low <= trial.density <= band.high for trial in band.trials] == [True, False, True]


def test_exactly_one_percent_agrees_and_a_gram_more_does_not():
    assert counted(calc(mold(4179, 4221))) == [1, 2]
    evaluation = calc(mold(4179, 4222))
    assert "min_density" not in evaluation.results
    assert check(evaluation, "trials_agree").blocks
    assert not check(evaluation, "trials_agree").pending
    assert evaluation.next_step.key == "trials.3"


@pytest.mark.parametrize(
    ("soil", "expected"),
    [
        ((4200, 4201, 4400, 4420, 4440), [3, 4, 5]),
        ((4200, 4205, 4400, 4420), [1, 2]),
        ((4400, 4400, 4200, 4200), [3, 4]),
    ],
)
def test_the_largest_set_then_the_tightest_then_the_latest(soil, expected):
    assert counted(calc(mold(*soil))) == expected


@given(st.lists(st.integers(990, 1020), min_size=1, max_size=7))
def test_the_rule_agrees_with_trying_every_set(masses):
    def spread(numbers):
        chosen = [masses[n] for n in numbers]
        return Fraction((max(chosen) - min(chosen)) * len(chosen), sum(chosen))

    sets = [each for size in range(len(masses)) for each in combinations(range(len(masses)), size + 1)]
    best = max(
        (each for each in sets if spread(each) <= Fraction(1, 100)),
        key=lambda s: (len(s), -spread(s), s[::-1]),
    )
    assert agreeing({n: Decimal(mass) / 700 for n, mass in enumerate(masses)}) == list(best)


def test_one_trial_is_not_enough_and_a_lab_may_ask_for_three():
    assert check(calc(mold(4200)), "trials_agree").pending
    assert outcome(mold(4200), "trials_agree") == "fail"
    assert outcome(mold(4200, 4210), "trials_agree", limits={"min_trials": 3}) == "fail"
    assert outcome(mold(4200, 4210, 4205), "trials_agree", limits={"min_trials": 3}) == "pass"


def test_a_reason_ends_the_trials_but_gives_no_density():
    evaluation = calc(mold(4200, 4300, deviations={"trials_agree": "No soil left"}))
    assert evaluation.finished
    assert check(evaluation, "trials_agree").deviation == "No soil left"
    assert "min_density" not in evaluation.results


def test_each_trial_is_a_filling_of_the_named_mold():
    assert calc(sample("d4254-a", mold="M-1")).uses == {("mold", "M-1"): 3}


def test_the_empty_mold_is_no_trial_and_a_full_one_is_not_empty():
    evaluation = calc(sample("d4254-a"))
    assert Decimal(3727) not in step(evaluation, "trials.1").measure.possible
    assert Decimal(7962) not in step(evaluation, "mold_mass").measure.likely
    assert Decimal(8500) not in step(evaluation, "trials.2").measure.likely
    assert "(trials.2) cannot be" in refusal(mold(4200, 0))


@pytest.mark.parametrize(
    ("method", "name", "path", "inside", "outside"),
    [
        ("a", "fines", "fines_percent", "15 %", "15.1 %"),
        ("b", "fines", "fines_percent", "15 %", "15.1 %"),
        ("c", "fines", "fines_percent", "15 %", "15.1 %"),
        ("a", "particle_size", "max_particle_size", "75 mm", "75.1 mm"),
        ("b", "particle_size", "max_particle_size", "3/4 in", "19.1 mm"),
        ("c", "particle_size", "max_particle_size", "9.5 mm", "9.6 mm"),
        ("a", "retained_37_5mm", "retained_37_5mm", "30 %", "30.1 %"),
        ("c", "retained_2mm", "retained_2mm", "10 %", "10.1 %"),
        ("b", "tube_volume", "tube_volume", "3542.5 cm3", "3542 cm3"),
        ("b", "tube_volume", "tube_volume", "3684.2 cm3", "3685 cm3"),
        ("c", "sand_mass", "sand_mass", "999.0 g", "998.9 g"),
        ("c", "sand_mass", "sand_mass", "1001.0 g", "1001.1 g"),
    ],
)
def test_limits_on_both_sides(method, name, path, inside, outside):
    sheet = sample(f"d4254-{method}", max_particle_size=None)
    assert [outcome(sheet | {path: value}, name) for value in (inside, outside)] == ["pass", "fail"]


@pytest.mark.parametrize(
    ("size", "volume", "kilograms", "device", "grade", "capacity"),
    [("4.75", 2830, 11, "13 mm spout", "GP5", 15000), ("4.8", 2830, 11, "25 mm spout", "GP5", 15000),
     ("9.5", 2830, 11, "25 mm spout", "GP5", 15000), ("19", 2830, 11, "scoop", "GP5", 15000),
     ("20", 14200, 34, "scoop", "GP10", 40000), ("37.5", 14200, 34, "scoop", "GP10", 40000),
     ("75", 14200, 34, "shovel", "GP10", 40000)],
)  # fmt: skip
def test_table_1(size, volume, kilograms, device, grade, capacity):
    sheet = mold(volume=volume, max_particle_size=f"{size} mm")
    trial = step(calc(sheet), "trials.1")
    assert device in trial.instruction
    assert (trial.measure.balance.grade, trial.measure.balance.capacity) == (grade, capacity)
    assert outcome(sheet, "mold_size") == "pass"
    assert outcome(mold(volume=17030 - volume, max_particle_size=f"{size} mm"), "mold_size") == "fail"
    masses = (kilograms, kilograms - 0.1)
    assert [outcome(sheet | {"specimen_mass": f"{kg} kg"}, "specimen_mass") for kg in masses] == [
        "pass",
        "fail",
    ]


def test_the_wrong_pouring_device_fails():
    assert outcome(sample("d4254-a", pouring_device="scoop"), "pouring_device") == "fail"


def test_without_a_gradation_nothing_fails():
    assert [each.name for each in calc(mold()).checks] == ["trials_agree"]
    assert outcome(mold(volume=14200, max_particle_size="75 mm"), "retained_37_5mm") == "warn"


def test_what_is_retained_tells_the_particle_size():
    assert outcome(mold(method="d4254-b", retained_37_5mm="5 %"), "particle_size") == "fail"
    assert outcome(mold(retained_37_5mm="5 %"), "mold_size") == "fail"


@pytest.mark.parametrize(
    "figures",
    [
        {"max_particle_size": "19 mm", "retained_37_5mm": "5 %"},
        {"retained_9_5mm": "20 %", "retained_2mm": "10 %"},
        {"fines_percent": "10 %", "retained_2mm": "91 %"},
    ],
)
def test_sieve_figures_that_contradict_each_other_are_refused(figures):
    assert f"({list(figures)[-1]}) cannot be" in refusal(mold(**figures))


@pytest.mark.parametrize(
    ("volume", "expected"), [(2787.5, "fail"), (2787.55, "pass"), (2872.45, "pass"), (2872.5, "fail")]
)
def test_a_mold_is_within_one_and_a_half_percent_of_nominal(volume, expected):
    assert outcome(mold(volume=volume, nominal_volume="2830 cm3"), "mold_volume") == expected


def test_a_mold_of_no_known_size_fails():
    assert outcome(mold(volume=5000), "mold_size") == "fail"


@pytest.mark.parametrize(
    ("name", "path", "inside", "outside"),
    [
        ("mold_size", "max_particle_size", "19 mm", "25 mm"),
        ("retained_9_5mm", "retained_9_5mm", "9.9 %", "10 %"),
        ("specimen_mass", "specimen_mass", "1.2 kg", "1.19 kg"),
        ("mold_bore", "mold_diameter", "70 mm", "69.9 mm"),
        ("mold_bore", "mold_diameter", "99.9 mm", "100 mm"),
        ("mold_bore", "mold_diameter", "2.750 in", "2.749 in"),
        ("mold_bore", "mold_diameter", "3.999 in", "4.000 in"),
    ],
)
def test_a_special_mold(name, path, inside, outside):
    assert [outcome(mold(volume=500, **{path: value}), name) for value in (inside, outside)] == [
        "pass",
        "fail",
    ]
    assert outcome(mold(volume=500), "special_mold") == "warn"
    assert step(calc(mold(volume=500)), "trials.1").measure.balance.grade == "GP2"


def test_the_weighted_specific_gravity():
    split = {"coarse_gravity": "2.50", "fine_gravity": "2.80", "retained_4_75mm": "25 %"}
    gravity = 100 / (25 / 2.5 + 75 / 2.8)
    assert exact(calc(mold(**split)), "max_void_ratio") == pytest.approx(0.99821 * gravity / 1.5 - 1)
    assert "(retained_4_75mm) is missing" in refusal(mold(**split | {"retained_4_75mm": ""}))
    assert "(fine_gravity) is missing" in refusal(mold(**split | {"fine_gravity": ""}))
    assert "(specific_gravity) is given as well" in refusal(mold(**split, specific_gravity="2.7"))
    assert "(specific_gravity) cannot be" in refusal(mold(specific_gravity="1.5"))


def test_the_cylinder_needs_three_trials_and_averages_densities():
    sheet = sample("d4254-c", volumes=["700 mL", "720 mL", "705 mL"])
    assert outcome(sheet, "trials_agree") == "fail"
    assert "3 %" in calc(sheet).next_step.caution
    sheet["volumes"].append("702 mL")
    assert exact(calc(sheet), "min_density") == pytest.approx(1000.2 * (1 / 700 + 1 / 705 + 1 / 702) / 3)
    assert "(volumes.1) cannot be" in refusal(sample("d4254-c", volumes=["700 L"]))


@pytest.mark.parametrize(
    ("other", "same_operator", "expected"),
    [
        ("1.5224", True, "pass"),
        ("1.5225", True, "warn"),
        ("1.6105", False, "pass"),
        ("1.6106", False, "warn"),
    ],
)
def test_the_acceptable_range_of_two_results(other, same_operator, expected):
    assert two_results(Decimal("1.5"), Decimal(other), same_operator=same_operator).outcome == expected


def test_replicate_specimens_only_get_advice():
    trials, advice = replicates([Decimal("1.70"), Decimal("1.75"), Decimal("1.71")])
    assert ([trial.counts for trial in trials.trials], advice.outcome) == ([True, False, True], "warn")
    assert replicates([Decimal("1.99"), Decimal("2.01")])[1].outcome == "pass"
    assert replicates([Decimal("1.99")])[1].outcome == "warn"


def test_a_narrow_miss_is_not_shown_as_the_limit_itself():
    assert "span 1.003 %" in check(calc(mold(4167, 4209)), "trials_agree").message


def test_a_coarser_sieve_speaks_for_a_finer_one_that_is_not_given():
    sand = sample("d4254-c", max_particle_size=None)
    found = [outcome(sand | {"retained_4_75mm": share}, "retained_2mm") for share in ("10 %", "10.1 %")]
    assert found == [None, "fail"]
    found = [outcome(mold(volume=500, retained_37_5mm=share), "mold_size") for share in ("0 %", "1 %")]
    assert found == [None, "fail"]


@pytest.mark.parametrize(
    ("retained", "unfit", "fit"),
    [("retained_4_75mm", "13 mm spout", "25 mm spout"), ("retained_9_5mm", "25 mm spout", "scoop")],
)
def test_what_is_retained_rules_out_a_spout(retained, unfit, fit):
    sheet = mold(**{retained: "20 %"})
    found = [outcome(sheet | {"pouring_device": each}, "pouring_device") for each in (unfit, fit)]
    assert found == ["fail", None]
    assert fit.split()[-1] in step(calc(sheet), "trials.1").instruction


@pytest.mark.parametrize(("volume", "kilograms"), [(2830, 11), (14200, 34)])
def test_without_a_gradation_the_mold_tells_the_specimen_mass(volume, kilograms):
    sheets = (mold(volume=volume, specimen_mass=f"{kg} kg") for kg in (kilograms, kilograms - 0.1))
    assert [outcome(sheet, "specimen_mass") for sheet in sheets] == ["pass", "warn"]
