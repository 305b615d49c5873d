from datetime import date

import pytest

from benchapp.methods.model import Input
from benchapp.methods.registry import METHODS
from benchapp.methods.sheet import SheetRefused, read_fields, read_sheet, write_sheet
from tests.methods.sheets import calc, check, refusal, sample


@pytest.mark.parametrize("method", METHODS)
def test_a_sheet_comes_back_as_it_was_written(method):
    assert write_sheet(method, read_sheet(sample(method))[1]) == sample(method)


def test_gaps_and_deviations_survive():
    inputs = {
        "tins.2.wet": Input("50", "g"),
        "tins.2.redried.2": Input("40", "g"),
        "deviations.due_1": Input("Why"),
    }
    sheet = write_sheet("d2216", inputs)
    assert sheet["tins"] == [{}, {"wet": "50 g", "redried": ["", "40 g"]}]
    assert read_sheet(sheet)[1] == inputs


def test_tomls_own_types_are_taken_where_nothing_is_lost():
    _, inputs = read_sheet(
        sample("d7263-a", sample=7, specific_gravity=2.715, date=date(2026, 4, 3)), decimal_mark="."
    )
    assert [inputs[path].value for path in ("sample", "specific_gravity", "date")] == [
        "7",
        "2.715",
        "2026-04-03",
    ]
    assert (
        read_fields(METHODS["d7263-a"], {"specific_gravity": 2.715}, decimal_mark=",")[
            "specific_gravity"
        ].value
        == "2.715"
    )


def test_every_error_is_reported_at_once():
    with pytest.raises(SheetRefused) as raised:
        read_sheet(sample("d7263-a", moist_mas="1 g", coated_mass=431.9, sample=1.10, tins=[{"tear": "1 g"}]))
    *errors, fields = raised.value.errors
    assert {"tins.1.tare", "wax_density", "coated_mass"} < set(fields.split(", "))
    assert [error.split(". ")[-1] for error in errors] == [
        "Put it in quotes, so that it is kept exactly.",
        'Write it as "431.9 g".',
        "Did you mean tins.1.tare?",
        "Did you mean moist_mass?",
    ]


@pytest.mark.parametrize(
    ("method", "guess", "words"),
    [
        ("wax-density", {"wax_in_air": "50 g"}, "Did you mean wax_mass?"),
        ("d4254-a", {"passing_75um": "5 %"}, "Did you mean fines_percent?"),
        ("d4254-a", {"silt": "5 %"}, " fines_percent, "),
        ("balloon-calibration", {"containers": [{"reading": "2840 cm3"}]}, "field of balloon-calibration.\n"),
    ],
)
def test_a_guessed_name_leads_to_the_right_one_and_never_to_a_wrong_one(method, guess, words):
    assert words in refusal(sample(method, **guess))


@pytest.mark.parametrize("size", ["0.750 in", ".75 in", "0,75 inch", '3/4"', "3/4 inch"])
def test_a_sieve_is_known_by_its_inch_size_however_that_is_written(size):
    assert read_sheet(sample("d4254-b", max_particle_size=size))[1]["max_particle_size"].value == "19.0"


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"method": None}, "names no method"),
        ({"method": "d7263"}, 'no method "d7263"'),
        ({"trials": "8051 g"}, "trials must be a list"),
        ({"mold_mass": ["3612 g"]}, "mold_mass takes one value"),
        ({"trials": ["8051 g"] * 100}, "trials.100 is out of range"),
        ({"trials.N": "8051 g"}, "trials.N is not a field"),
        ({"trials.1": "8051 g"}, "trials.1 is given twice"),
        ({"colour": []}, "colour is not a field"),
        ({"mold_mass": None}, "(mold_mass) is missing"),
        ({"mold_volume": None}, "(mold_volume) is missing"),
        ({"trials": []}, "(trials.1) is missing"),
    ],
)
def test_a_sheet_of_the_wrong_shape_is_refused_by_name(changes, words):
    assert words in refusal(sample("d4254-a", **changes))


def test_a_value_that_plays_no_part_is_named_and_can_be_cleared():
    evaluation = calc(sample("d7263-b", volume="200.0 cm3"))
    assert "volume" in check(evaluation, "unused").message
    assert "volume" in [field.path for field in evaluation.steps[0].fields]
