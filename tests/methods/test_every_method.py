"""The rules that every method keeps, whatever it measures."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchapp.assets import RESOURCES
from benchapp.methods.model import Input, Kind, Outcome
from benchapp.methods.quantity import UNITS, number_of
from benchapp.methods.registry import METHODS, evaluate
from benchapp.methods.sheet import read_sheet, refusals
from tests.methods.sheets import calc, sample

pytestmark = pytest.mark.parametrize("method", METHODS)


def test_its_sample_passes_every_check(method):
    evaluation = calc(sample(method))
    assert evaluation.finished
    assert [check for check in evaluation.checks if check.outcome is not Outcome.PASS] == []
    assert METHODS[method].headline[0] in evaluation.results


def test_its_sample_can_be_played_step_by_step_without_a_question(method):
    _, sheet = read_sheet(sample(method))
    inputs = {}
    for _ in range(5):
        inputs |= {f.path: sheet[f.path] for f in evaluate(method, inputs).steps[0].fields if f.path in sheet}
    while step := (evaluation := evaluate(method, inputs)).next_step:
        assert not evaluation.problems
        assert all(
            check.pending or check.name == "trials_agree" for check in evaluation.checks if check.blocks
        )
        inputs |= {field.path: sheet[field.path] for field in step.fields}
        if step.measure:
            value = number_of(step.fields[0], sheet[step.key])
            assert value in step.measure.possible
            assert step.measure.likely is None or value in step.measure.likely
    assert inputs == sheet


def test_an_empty_test_lists_its_steps_and_cannot_be_calculated(method):
    evaluation = evaluate(method, {})
    assert evaluation.steps[0].key == "setup"
    assert refusals(evaluation)
    assert not evaluation.finished
    assert not evaluation.results


def test_its_steps_are_short_and_drawn(method):
    for step in calc(sample(method)).steps[1:]:
        assert len(step.instruction) < 190
        assert step.clause
        assert (RESOURCES / "drawings" / f"{step.drawing}.svg").is_file()


def test_no_reading_can_be_left_off_unnoticed(method):
    _, sheet = read_sheet(sample(method))
    for step in calc(sample(method)).steps[1:]:
        if not step.optional:
            rest = evaluate(method, {path: given for path, given in sheet.items() if path != step.key})
            # A trial that was not averaged is the one reading that a test can do without.
            assert not rest.finished or (method, step.key) == ("d4254-a", "trials.2")


def test_skipping_the_uncertainty_changes_nothing_else(method):
    _, inputs = read_sheet(sample(method))
    full, quick = evaluate(method, inputs), evaluate(method, inputs, uncertainty=False)
    assert (full.steps, full.checks) == (quick.steps, quick.checks)
    assert [r.exact for r in full.results.values()] == [r.exact for r in quick.results.values()]
    assert all(result.uncertainty is None for result in quick.results.values())


NUMBERS = st.sampled_from(
    ["0", "-1", "1", "2", "0.0000001", "99.9", "100", "9999999", "NaN", "1e5", "x", "9" * 40]
)


@settings(max_examples=40)
@given(data=st.data())
def test_bad_values_never_raise_and_never_finish_without_a_result(method, data):
    _, inputs = read_sheet(sample(method))
    others = [given.value for given in inputs.values() if given.unit]
    for _ in range(data.draw(st.integers(1, 4))):
        own = METHODS[method].own_fields
        pattern = data.draw(st.sampled_from([field.path for field in own]))
        field = METHODS[method].field(pattern.replace("N", data.draw(st.sampled_from("11235"))))
        values = st.sampled_from(field.choices) if field.kind is Kind.CHOICE else st.sampled_from(others)
        value = data.draw(st.none() | NUMBERS | values)
        inputs[field.path] = Input(
            value or "", data.draw(st.sampled_from(UNITS.get(field.kind, (None,))[:2]))
        )

    evaluation = evaluate(method, inputs)
    names, keys = [check.name for check in evaluation.checks], [step.key for step in evaluation.steps]
    assert len(set(names)) == len(names)
    assert len(set(keys)) == len(keys)
    assert all(METHODS[method].field(f"deviations.{name}") for name in names)
    mendable = {field.path for step in evaluation.steps if not step.done for field in step.fields}
    assert all(each.path in each.message and each.path in mendable for each in evaluation.problems)
    assert all(result.exact is None or result.exact.is_finite() for result in evaluation.results.values())
    assert METHODS[method].headline[0] in evaluation.results or not evaluation.finished


@pytest.mark.parametrize("units", ["si", "us"])
def test_each_density_has_an_uncertainty_and_its_largest_contributor(method, units):
    more = {
        "d2167": {"oversize_correction": "reference", "oversize_percent": "20 %", "oversize_gravity": "2.65"}
        | {"oversize_water_content": "2 %", "reference_density": "1.900 Mg/m3"},
        "relative-density": dict.fromkeys(("dry_density", "min_density", "max_density"))
        | {
            "void_ratio": "0.65",
            "max_void_ratio": "0.90",
            "min_void_ratio": "0.50",
            "specific_gravity": "2.65",
        },
    }
    for changes in ({}, more.get(method, {})):
        for name, result in calc(sample(method, units=units, **changes)).results.items():
            if result.unit in UNITS[Kind.DENSITY] or "density" in name or name == "volume":
                assert float(result.uncertainty.expanded) > 0
                assert result.uncertainty.largest
