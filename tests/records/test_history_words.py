from benchapp.methods.model import Input
from benchapp.records import wording
from benchapp.records.model import Observation
from tests.records.lab import BEGUN, OPERATOR, store


def test_a_choice_is_told_in_the_forms_words_and_a_text_as_typed(records):
    test_id = store(records, {**BEGUN, "units": "si", "sample": "us"})
    test = records.record(test_id, [Observation("units", Input("us"))], OPERATOR)
    lines = [wording.line(test, event) for event in test.events]
    assert [(line.value, line.note) for line in lines if line.what == "Report in"] == [
        ("SI", "superseded"),
        ("inch-pound", "was SI"),
    ]
    assert [line.value for line in lines if line.what == "Sample"] == ["us"]
