from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from benchapp.records.model import Status
from benchapp.ui.kit.theme import colours
from tests.records.lab import (
    BEGUN,
    DRYING,
    MOLD,
    OPERATOR,
    REVIEWER,
    WAX,
    bench,
    exchange,
    sign,
    store,
    tamper,
    weighed,
)
from tests.ui.helpers import find, press, texts
from tests.ui.history.looking import click_row, open_tab, rows, type_in


def show(window, test_id):
    window.app.records_changed.emit()
    window.app.go("test", test_id=test_id)
    return window.screen_now


def begin_amending(page, value):
    open_tab(page, "Readings and history")
    click_row(page, "History", value)
    press(page, "Amend this")


def test_results_and_checks_are_shown_and_markup_is_not_obeyed(window, records):
    test_id = store(records, WAX, description="<b>clay</b>")
    words = texts(show(window, test_id))
    assert all(part in words for part in ("1.592", "±", "<b>clay</b>", "Finished"))
    assert all(check.message in words for check in records.test(test_id).evaluation.checks)


def test_a_click_on_a_reading_shows_its_frame_instrument_and_trace(window, records):
    test_id = store(records, BEGUN)
    records.record(test_id, [weighed("moist_mass", "412.60")], OPERATOR)
    page = show(window, test_id)
    open_tab(page, "Readings and history")
    click_row(page, "History", "412.60 g")
    for part in ("S·S·····412.60·g<CR><LF>", "Balance 1", "B1234", "1.0 s"):
        assert part in texts(page)
    image = find(page, "Settling trace").grab().toImage()
    pixels = [image.pixel(x, y) for x in range(image.width()) for y in range(image.height())]
    assert pixels.count(QColor(colours().info).rgb()) > 50
    click_row(page, "History", "0.9012")
    assert "Raw frame" not in texts(page)


def test_signing_amending_and_signing_again(window, records):
    records.people.add_reviewer(*REVIEWER)
    page = show(window, test_id := store(records, MOLD))
    press(page, "Sign")
    type_in(page, "Passphrase", "a guess", enter=True)
    assert "not the passphrase" in texts(page)
    type_in(page, "Passphrase", REVIEWER.passphrase, enter=True)
    assert "Revision 1, signed by Reviewer 1" in texts(page)

    begin_amending(page, "3612 g")
    type_in(page, "New value", "3621", enter=True)
    press(page, "Save amendment")
    assert "Give the reason" in texts(page)
    type_in(page, "Reason for amending", "digits swapped", enter=True)
    assert "was 3612 g; digits swapped" in rows(page, "History")[-1]
    assert "needs signing again" in texts(page)

    press(page, "Sign")
    type_in(page, "Passphrase", REVIEWER.passphrase, enter=True)
    test = records.test(test_id)
    assert (test.signature.revision, test.evaluation.results["min_density"].value) == (2, "1.570")


def test_a_change_from_elsewhere_interrupts_signing(qtbot, window, records, home):
    records.people.add_reviewer(*REVIEWER)
    page = show(window, test_id := store(records, MOLD))
    press(page, "Sign")
    with bench(home) as command:
        command.record(test_id, [weighed("trials.4", "8057")], "Operator 2")
    qtbot.waitUntil(lambda: "has just changed" in texts(page), timeout=30_000)
    assert "Passphrase" not in texts(page)


def test_an_amendment_is_in_the_old_unit_and_cannot_be_impossible(window, records):
    page = show(window, test_id := store(records, MOLD, mold_mass="3.612 kg"))
    begin_amending(page, "3.612 kg")
    type_in(page, "Reason for amending", "misread")
    before = records.test(test_id)
    for wrong in ("heavy", "9.000", "3.612", "3.6 mm"):
        type_in(page, "New value", wrong)
        press(page, "Save amendment")
        assert records.test(test_id) == before
    type_in(page, "New value", "3.621")
    press(page, "Save amendment")
    assert records.test(test_id).evaluation.results["min_density"].value == "1.570"


def test_a_choice_is_amended_in_the_forms_words(window, records):
    page = show(window, test_id := store(records, MOLD, units="si"))
    begin_amending(page, "SI")
    type_in(page, "Reason for amending", "the client asked")
    type_in(page, "New value", "Inch-pound")
    press(page, "Save amendment")
    assert records.test(test_id).inputs["units"].value == "us"


def test_an_unlikely_amendment_is_questioned_as_the_wizard_would(window, records):
    page = show(window, test_id := store(records, MOLD))
    begin_amending(page, "3612 g")
    type_in(page, "Reason for amending", "misread")
    for slip in ("361", "362"):
        type_in(page, "New value", slip)
        press(page, "Save amendment")
        assert f"Save again to keep {slip} g" in texts(page)
        assert records.test(test_id).inputs["mold_mass"].value == "3612"
    press(page, "Save amendment")
    assert records.test(test_id).inputs["mold_mass"].value == "362"


def test_how_a_reading_was_taken_is_said_in_the_labs_words(wired, rig):
    wired.start_wax()
    wired.weigh(rig.instruments["Balance 1"], "412.60")
    page = show(wired.window, wired.test.id)
    open_tab(page, "Readings and history")
    click_row(page, "History", "412.60 g")
    for part in ("Once the balance had settled", "±1.5 display steps", "approach 1"):
        assert part in texts(page)


def test_voiding_needs_a_reason_and_escape_only_closes_the_form(window, records):
    page = show(window, test_id := store(records, MOLD))
    press(page, "Void")
    QTest.keyClick(find(page, "Reason for voiding"), Qt.Key.Key_Escape)
    assert (window.screen_now, "cannot be undone" in texts(page)) == (page, False)
    press(page, "Void")
    press(page, "Void this test")
    assert records.test(test_id).status is Status.FINISHED
    type_in(page, "Reason for voiding", "mold was jarred", enter=True)
    assert "Void: mold was jarred" in texts(page)


def test_a_change_needs_an_operator(open_window):
    window = open_window(operator="")
    page = show(window, test_id := store(window.app.bench.records, MOLD))
    press(page, "Void")
    assert "cannot be undone" not in texts(page)
    assert window.app.bench.records.test(test_id).status is Status.FINISHED


def test_a_person_chooses_between_two_benches_readings(window, records, tmp_path):
    test_id = store(records, DRYING)
    with bench(tmp_path / "other", "Bench 2") as other:
        exchange(records, other)
        other.record(test_id, [weighed("tins.1.dry", "121.02")], "Operator 2")
        records.record(test_id, [weighed("tins.1.dry", "121.50")], OPERATOR)
        exchange(records, other)
    page = show(window, test_id)
    assert "Operator 2, Bench 2" in texts(page)
    press(page, "Keep 121.02 g")
    assert "1.592" in texts(page)


def test_other_tests_of_the_sample_are_compared(window, records):
    store(records, MOLD, sample="12", trials=["8151 g", "8163 g"])
    store(records, MOLD, sample="13")
    page = show(window, store(records, MOLD, sample="12"))
    open_tab(page, "Same sample")
    assert "2.21 lbf/ft³" in texts(page)  # 100 / 2826 x 62.428
    assert [row.split(" | ")[-1] for row in rows(page, "Tests of this sample")] == [
        "Outside the range for one operator",
        "This test",
    ]

    store(records, WAX, specimen="a")
    page = show(window, store(records, WAX, specimen="b"))
    open_tab(page, "Same sample")
    assert "The 2 specimens span 0.00 %" in texts(page)


def test_an_altered_test_says_so(window, records):
    test_id = sign(records, store(records, MOLD)).id
    tamper(records.db.file, "UPDATE entries SET data = replace(data, '8051', '8052')")
    assert "altered outside benchapp" in texts(show(window, test_id))


def test_buttons_lead_to_the_wizard_and_the_data_sheet(qtbot, window, records):
    test_id = store(records, DRYING)
    for text, route in (("Carry on", "wizard"), ("Data sheet", "sheet")):
        page = show(window, test_id)
        with qtbot.waitSignal(window.app.route_asked) as asked:
            press(page, text)
        assert asked.args == [route, {"test_id": test_id}]


def test_after_going_to_add_the_first_reviewer_escape_returns_to_the_test(typing):
    typing.start_wax(water_content="20")
    typing.type_all("412.6", "431.9", "198.4", "21.4")
    press(typing.window, "Open the record")
    press(typing.window, "Sign")
    assert typing.window.route == "settings"
    typing.window.screen_now.escape()
    assert typing.window.route == "test"
