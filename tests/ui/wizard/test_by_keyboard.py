"""Typing, redoing, leaving and coming back."""

from datetime import date, timedelta

import pytest
from PySide6.QtCore import Qt

from benchapp.methods.model import Input
from benchapp.records.equipment.model import Certificate
from tests.ui.bench_rig import Hands
from tests.ui.helpers import find, press, texts

WAX = ("412.6", "431.9", "198.4", "21.4", "21.37", "142.85")


def history(hands, path):
    return [(r.observation.input.value, r.current) for r in hands.test.readings if r.observation.path == path]


def test_a_test_is_typed_left_in_the_oven_and_resumed_in_a_new_window(typing, open_window, qtbot):
    typing.start_wax(sample="007")
    typing.type_all(*WAX)
    assert typing.test.status == "in oven"
    open_window.close(typing.window)

    hands = Hands(qtbot, open_window())
    waiting = find(hands.window, "Waiting", kind=type(hands.wizard._waiting))
    waiting.setFocus()
    hands.key(Qt.Key.Key_Down)
    hands.key(Qt.Key.Key_Return)
    hands.see("It has been drying")
    hands.pedal()
    hands.keys("121.02")
    dry_density = 412.6 / ((431.9 - 198.4) / 0.997907 - 19.3 / 0.9012) / (1 + 21.83 / 99.65)
    assert hands.test.evaluation.results["dry_density"].value == f"{dry_density:.3f}"
    assert {reading.source for reading in hands.test.readings} == {"typed"}
    assert hands.test.identity["sample"] == "007"


@pytest.mark.parametrize(
    ("typed", "sentence"),
    [("abc", "abc"), ("400", "heavier than the bare one"), ("431.9 mm", "mm"), ("1,234", "1234")],
)
def test_a_value_that_cannot_be_is_refused_and_the_step_stays(typing, typed, sentence):
    typing.start_wax()
    typing.type_all("412.6", typed)
    assert sentence in texts(typing.window)
    assert "coated_mass" not in typing.test.inputs
    typing.keys("431.9")
    assert typing.wizard.key == "submerged_mass"


def test_an_unlikely_typed_value_needs_a_second_enter(typing):
    typing.start_wax()
    typing.type_all("412.6", "4319")
    assert "Press Enter again" in texts(typing.window) and "coated_mass" not in typing.test.inputs
    typing.key(Qt.Key.Key_Return)
    assert typing.test.inputs["coated_mass"].value == "4319"


def test_a_redo_keeps_the_old_value_and_returns_to_the_next_step(typing):
    typing.start_wax()
    typing.type_all("421.6", "431.9")
    typing.choose_step("moist_mass")
    assert "On record" in texts(typing.window)
    typing.keys("412.6")
    assert history(typing, "moist_mass") == [("421.6", False), ("412.6", True)]
    assert typing.wizard.key == "submerged_mass"


def test_a_redo_that_makes_a_later_value_impossible_reopens_that_step(typing):
    typing.start_wax()
    typing.type_all("412.6", "431.9")
    typing.choose_step("moist_mass")
    typing.keys("512.6")
    assert typing.wizard.key == "coated_mass"
    assert "heavier than the bare one" in texts(typing.window)


def test_changing_a_finished_test_needs_a_reason(typing):
    typing.start_wax(water_content="21.9")
    typing.type_all(*WAX[:4])
    typing.choose_step("water_temperature")
    typing.keys("22.4")
    assert typing.test.inputs["water_temperature"].value == "21.4"
    find(typing.window, "Reason for the change").setText("Misread")
    typing.key(Qt.Key.Key_Return)
    assert (typing.test.readings[-1].reason, typing.test.inputs["water_temperature"].value) == (
        "Misread",
        "22.4",
    )


def test_escape_and_enter_lose_nothing_on_the_set_up_page(typing):
    press(typing.window, "Density by wax displacement")
    typing.type_all("24-117", *[""] * 6, "")
    assert not any(typing.window.app.bench.records.counts().values())
    typing.key(Qt.Key.Key_Escape)
    assert typing.window.route == "home"
    press(typing.window, "Density by wax displacement")
    assert find(typing.window, "Project").text() == "24-117"


def test_the_next_specimen_inherits_project_boring_and_operator_but_not_its_sample(typing):
    typing.start_wax(project="24-117", boring="B-3", sample="007")
    typing.type_all(*WAX)
    typing.pedal()
    press(typing.window, "Start")
    inherited = {key: typing.test.identity.get(key) for key in ("project", "boring", "sample", "operator")}
    assert inherited == {"project": "24-117", "boring": "B-3", "sample": None, "operator": "Operator 1"}
    assert typing.test.inputs["wax_density"].value == "0.9012"


def test_a_set_up_that_the_standard_refuses_starts_only_with_a_reason(typing):
    typing.start("Minimum density by funnel or scoop", mold_volume="2826", fines_percent="22")
    assert typing.wizard.work is None and "15 %" in texts(typing.window)
    typing.keys("The client asked for it", enter=False)
    press(typing.window, "Start")
    assert "The client asked for it" in [check.deviation for check in typing.test.evaluation.checks]


def test_a_mold_gives_its_volume_and_the_test_keeps_it_after_recalibration(typing):
    change, by = typing.window.app.bench.register.change, "Operator 1"
    change.certify(
        "mold", "M-1", Certificate(date.today() - timedelta(9), "A", {"volume": Input("2826", "cm3")}), by
    )
    typing.start("Minimum density by funnel or scoop", mold="m-1")
    change.certify("mold", "M-1", Certificate(date.today(), "B", {"volume": Input("2840", "cm3")}), by)
    typing.choose_step("setup")
    typing.fill(sample="S-2")
    press(typing.window, "Save")
    assert (typing.test.inputs["mold_volume"].value, typing.test.identity["sample"]) == ("2826", "S-2")


def test_a_tin_cannot_be_in_two_tests_at_once(typing):
    typing.start("Water content", tins__1__name="T7")
    first = typing.test.id
    typing.start("Water content", tins__1__name="t7")
    assert typing.wizard.work is None
    assert f"Tin t7 is still in use in test {first}" in texts(typing.window)


def test_no_reading_is_taken_until_the_operator_has_a_name(open_window, qtbot):
    hands = Hands(qtbot, open_window(operator=""))
    hands.start("Water content")
    assert hands.wizard.work is None
    hands.keys("Operator 2")
    press(hands.window, "Start")
    hands.keys("21.37")
    assert {reading.operator for reading in hands.test.readings} == {"Operator 2"}


def test_markup_in_a_name_is_shown_as_typed(typing):
    typing.start_wax(project="<b>A&B</b>")
    assert "<b>A&B</b>" in texts(typing.window)


def test_a_mistyped_mold_is_pointed_out(typing):
    typing.window.app.bench.register.change.add("mold", "M-1", {}, "Operator 1")
    press(typing.window, "Minimum density by funnel or scoop")
    typing.fill(mold="M1")
    typing.key(Qt.Key.Key_Tab)
    assert "Not on the register" in texts(typing.window)
    typing.fill(mold="m-1")
    typing.key(Qt.Key.Key_Tab)
    assert "Not on the register" not in texts(typing.window)
