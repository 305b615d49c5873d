"""The Equipment screen, worked through its widgets."""

import sys

import pytest
import tomlkit
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit, QPushButton

from benchapp.methods.model import Input
from benchapp.records.equipment.due import months_after
from benchapp.records.equipment.register import Register
from benchapp.ui.kit import theme
from drivers.simulated.balance import SimulatedBalance
from tests.records.equipment_lab import TODAY, ago, calibrate_mold, check_balance, fill_mold, grams
from tests.records.lab import OPERATOR, bench, exchange
from tests.ui.helpers import find, press, texts, visible

PATIENCE = 30_000


@pytest.fixture
def window(open_window):
    return open_window()


@pytest.fixture
def balance():
    with SimulatedBalance(settle_seconds=0.2, pty=sys.platform != "win32") as simulated:
        yield simulated


@pytest.fixture
def wired(open_window, balance):
    table = {"name": "Balance 1", "readability": "0.01 g", "capacity": "4200 g", **balance.table()}
    return open_window(tomlkit.dumps({"instrument": [table]}))


def show(window, kind, name=""):
    window.app.go("equipment", kind=kind, name=name)
    return window.screen_now


def rows(screen, name="Equipment"):
    table = find(screen, name)
    return [[table.item(r, c).text() for c in range(table.columnCount())] for r in range(table.rowCount())]


def fill(screen, typed):
    for name, text in typed.items():
        editor = find(screen, name, QLineEdit)
        editor.clear()
        QTest.keyClicks(editor, text)


def enter(window):
    QTest.keyClick(window.focusWidget(), Qt.Key.Key_Return)


def open_row(screen, table, number):
    find(screen, table).setCurrentCell(number, 0)
    QTest.keyClick(find(screen, table), Qt.Key.Key_Return)


def test_a_mold_is_added_and_given_its_certificate(window):
    screen = show(window, "mold")
    press(screen, "Add mold or ring")
    fill(screen, {"Name": "<b>M&1", "Empty mass": "3.612 kg"})
    enter(window)
    assert rows(screen) == [["<b>M&1", "✕ Not calibrated", "", ""]]
    assert "Mold <b>M&1 has never been calibrated" in texts(screen)
    press(screen, "Enter certificate")
    fill(screen, {"Date of calibration": str(ago(2)), "Certificate": "Cert 114", "Volume": "2826,4"})
    press(screen, "Save")
    assert rows(screen) == [["<b>M&1", "✓ In order", str(months_after(ago(2), 12)), "0 of 1000"]]
    assert all(words in texts(screen) for words in ("2826.4 cm³", "3.612 kg", "Cert 114"))


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ({"Date of calibration": ""}, "Date of calibration is needed"),
        ({"Date of calibration": "03/04/2024"}, "could be 2024-03-04 or 2024-04-03"),
        ({"Volume": "-5"}, "Volume cannot be -5"),
        ({"Volume": ""}, "Give the volume"),
        ({"Next due": "2001-01-01"}, "must be after"),
    ],
)
def test_a_slip_is_named_and_the_typing_is_kept(window, typed, words):
    records = window.app.bench.records
    calibrate_mold(records)
    screen, position = show(window, "mold"), records.log.position
    press(screen, "Enter certificate")
    fill(screen, {"Date of calibration": str(TODAY), "Certificate": "Cert 114", "Volume": "2826"} | typed)
    press(screen, "Save")
    assert words in texts(screen)
    assert find(screen, "Certificate").text() == "Cert 114" and records.log.position == position


def test_escape_closes_a_form_before_it_leaves_the_screen(window):
    screen = show(window, "wax")
    press(screen, "Add wax lot")
    screen.escape()
    assert window.route == "equipment" and not visible(screen, QLineEdit)
    screen.escape()
    assert window.route == "home"


def test_nothing_is_changed_without_a_name_to_record(open_window):
    screen = show(open_window(operator=""), "wax")
    press(screen, "Add wax lot")
    assert not visible(screen, QLineEdit)


def test_an_edit_leaves_alone_what_changed_elsewhere_meanwhile(window):
    register = window.app.bench.register
    register.change.add("tin", "T-1", {"tare": grams("21.37")}, OPERATOR)
    screen = show(window, "tin")
    press(screen, "Edit")
    register.change.edit("tin", "T-1", {"tare": grams("21.40")}, "Operator 2")
    window.app.records_changed.emit()
    fill(screen, {"Notes": "New lid"})
    press(screen, "Save")
    assert register.item("tin", "T-1", TODAY).values == {"tare": grams("21.40"), "notes": Input("New lid")}


def test_out_of_service_retired_and_back(window):
    calibrate_mold(window.app.bench.records, ago(5))
    fill_mold(window.app.bench.records)
    screen = show(window, "mold")
    for action, state in (
        ("Take out of service", "✕ Out of service"),
        ("Return to service", "✓ In order"),
        ("Retire", "○ Retired"),
    ):
        press(screen, action)
        fill(screen, {"Reason": "Dropped"})
        enter(window)
        assert rows(screen)[0][1::2] == [state, "3 of 1000"]
    assert [button.text() for button in visible(screen, QPushButton)].count("Calibrate") == 0
    assert rows(screen, "History")[0][1:] == ["Retired: Dropped", OPERATOR]


def test_the_history_opens_a_test_and_withdraws_a_certificate(window):
    test_id = calibrate_mold(window.app.bench.records, ago(5))
    screen = show(window, "mold")
    press(screen, "Enter certificate")
    fill(screen, {"Date of calibration": str(TODAY), "Volume": "2862"})
    enter(window)
    open_row(screen, "History", 0)
    fill(screen, {"Reason": "Another mold's"})
    press(screen, "Withdraw certificate")
    assert "2833 cm³" in texts(screen)
    open_row(screen, "History", 2)
    assert window.route == "test" and test_id in texts(window)
    window.app.back()
    assert rows(window.screen_now)[0][0] == "M-1"


def test_the_lab_shortens_an_interval_and_the_home_screen_warns(window):
    calibrate_mold(window.app.bench.records, ago(100))
    screen = show(window, "mold")
    press(screen, "Set intervals")
    fill(screen, {"Months between calibrations": "3"})
    press(screen, "Save")
    window.app.go("home")
    assert "Mold M-1 was due for calibration" in texts(window)
    press(window, "Show M-1")
    assert rows(window.screen_now)[0][1] == "✕ Overdue"


def test_a_person_chooses_between_two_benches(window, tmp_path):
    window.app.bench.register.change.add("tin", "T-1", {"tare": grams("21.37")}, OPERATOR)
    with bench(tmp_path / "other", "Bench 2") as other:
        Register(other).change.add("tin", "T-1", {"tare": grams("21.73")}, "Operator 2")
        exchange(window.app.bench.records, other)
    screen = show(window, "tin")
    assert rows(screen)[0][1:3] == ["✕ Needs a choice", ""] and "Operator 2, Bench 2" in texts(screen)
    press(screen, "Use 21.37 g")
    assert rows(screen)[0][1:3] == ["✓ In order", "21.37 g"]


def test_a_list_of_tins_is_added_and_labelled(window):
    screen = show(window, "tin")
    press(screen, "Add tins")
    find(screen, "One by one or as a list").setCurrentIndex(1)
    find(screen, "List of tins").setPlainText("T-9 to T-10\nT-1\tlid")
    press(screen, "Add")
    assert "Line 2" in texts(screen) and rows(screen) == []
    find(screen, "List of tins").setPlainText("T-9 to T-10\nT-1\t21.30")
    press(screen, "Add")
    assert [row[::2] for row in rows(screen)] == [["T-1", "21.30 g"], ["T-9", ""], ["T-10", ""]]
    asked = []
    window.app.route_asked.connect(lambda *route: asked.append(route))
    press(screen, "Print their labels")
    assert asked == [("labels", {"tins": ["T-9", "T-10", "T-1"]})] and window.route == "labels"


def test_tins_are_weighed_in_one_after_another(wired, balance, qtbot):
    screen = show(wired, "tin")
    press(screen, "Add tins")
    fill(screen, {"Name": "T-09"})
    tare = find(screen, "Tare", QLineEdit)

    def weigh(mass, until):
        balance.take_off()
        zeros = []
        qtbot.waitUntil(
            lambda: zeros.append("\n0.00 g" in texts(screen)) or sum(zeros) > 40, timeout=PATIENCE
        )
        balance.put(mass)
        qtbot.waitUntil(lambda: until in texts(screen), timeout=PATIENCE)

    weigh(21.37, "Captured")
    weigh(25.00, "Not taken")
    enter(wired)
    assert (find(screen, "Name").text(), tare.text()) == ("T-10", "")
    weigh(25.00, "Captured")
    enter(wired)
    tares = [float(row[2].removesuffix(" g")) for row in rows(screen)]
    assert tares == pytest.approx([21.37, 25.00], abs=0.011)
    press(screen, "Done")
    said, _, frame = rows(screen, "History")[0][1].partition(", which sent ")
    assert said.endswith("weighed on Balance 1")
    assert frame.replace("·", "") == f"SS{tares[1]:.2f}g"
    [stored] = [e.content for e in wired.app.bench.records.log.of("tin:t-10", "detail")]
    assert stored["evidence"]["trace"][-1][:2] == [0, stored["value"]]


def test_a_tare_that_is_not_saved_is_not_dropped_by_leaving(window):
    screen = show(window, "tin")
    press(screen, "Add tins")
    fill(screen, {"Name": "T-1", "Tare": "21.37"})
    kinds = find(screen, "Kind of equipment")
    for leave in (
        lambda: press(screen, "Done"),
        screen.escape,
        lambda: press(screen, "Add tins"),
        lambda: kinds.setCurrentIndex(0),
        lambda: window.app.go("home"),
    ):
        leave()
        assert find(screen, "Tare", QLineEdit).text() == "21.37"
        assert "whose tare is 21.37" in texts(window)
    press(screen, "Add")
    press(screen, "Done")
    assert rows(screen)[0][::2] == ["T-1", "21.37 g"]


def test_a_connected_balance_is_listed_and_checked_with_its_last_masses(wired):
    screen = show(wired, "balance")
    assert rows(screen) == [["Balance 1", "○ No certificate", "", ""]] and "4200 g" in texts(screen)
    check_balance(wired.app.bench.records, ago(1), "100.50")
    wired.app.records_changed.emit()
    assert rows(screen)[0][1] == "✕ Failed"
    press(screen, "Check balance")
    press(wired, "Start")
    started = wired.app.bench.records.test(next(wired.app.bench.records.tests()).id)
    assert (wired.route, started.method) == ("wizard", "balance-check")
    paths = ("balance", "masses.1.reference", "masses.2.reference")
    assert [started.inputs[path].value for path in paths] == ["Balance 1", "100.00", "1000.00"]
    for reading in ("100.02", "1000.01"):
        fill(wired, {"Type the reading": reading})
        press(wired, "Enter")
    assert rows(show(wired, "balance"))[0][1::2] == ["○ No certificate", str(TODAY)]


def test_calibrate_starts_the_wizard_on_the_chosen_mold(window):
    records = window.app.bench.records
    calibrate_mold(records, ago(400))
    calibrate_mold(records, ago(400), mold="M-2", calibrated_by="water")
    press(show(window, "mold", "m-2"), "Calibrate")
    press(window, "Start")
    inputs = records.test(next(records.tests()).id).inputs
    assert (inputs["mold"].value, inputs["nominal_volume"].value, "filled_mass" in inputs) == (
        "M-2",
        "2830",
        False,
    )


def test_the_control_chart_is_painted_with_its_failure_and_the_history_goes_back(window):
    for days in range(52, 0, -1):
        check_balance(window.app.bench.records, ago(days), "100.30" if days == 3 else "100.02", "1000.00")
    screen = show(window, "balance")
    image = find(screen, "Control chart").grab().toImage()
    painted = set(memoryview(image.constBits()).cast("I"))
    assert {QColor(colour).rgba() for colour in (theme.LIGHT.info, theme.LIGHT.bad)} <= painted
    assert "Shown: 52, failed (✕): 1. The last used 20 %" in texts(screen)
    find(screen, "Control chart or history").setCurrentIndex(1)
    open_row(screen, "History", 50)
    assert [row[0] for row in rows(screen, "History")] == [str(ago(days)) for days in range(1, 53)]
