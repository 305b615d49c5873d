import pytest
from PySide6.QtCore import Qt

from benchapp.bench.codes import Code
from benchapp.demo.rig import stock
from benchapp.ui.routes import ROUTES
from tests.ui.helpers import find, press, texts


@pytest.fixture
def begun(typing):
    typing.start_wax()
    typing.keys("412.6")
    return typing.test.id


@pytest.mark.parametrize("route", [name for name, route in ROUTES.items() if route.tab])
def test_a_label_opens_its_test_at_the_right_step_from_any_screen(typing, begun, route):
    typing.window.app.go(route)
    typing.keys(str(Code("test", begun)))
    assert (typing.window.route, typing.wizard.work.test.id, typing.wizard.key) == (
        "wizard",
        begun,
        "coated_mass",
    )


@pytest.mark.parametrize("selected", [False, True])
def test_a_scan_leaves_the_field_under_the_cursor_as_it_was(typing, begun, selected):
    typing.window.app.go("home")
    press(typing.window, "Water content")
    typing.keys("24-117", enter=False)
    if selected:
        find(typing.window, "Project").selectAll()
    typing.keys(str(Code("test", begun)).lower())  # as with Caps Lock on
    assert typing.wizard.work.test.id == begun
    typing.window.app.go("wizard", method="d2216")
    assert find(typing.window, "Project").text() == "24-117"


def test_a_tin_scanned_on_the_set_up_page_is_written_in(typing):
    press(typing.window, "Water content")
    typing.keys(str(Code("tin", "T 12")))
    press(typing.window, "Start")
    assert typing.test.inputs["tins.1.name"].value == "T 12"
    assert "project" not in typing.test.inputs


def test_the_start_of_an_id_can_be_typed(typing, begun):
    typing.window.app.go("home")
    typing.key(Qt.Key.Key_F2)
    typing.keys(begun[:4].lower())
    assert typing.wizard.work.test.id == begun


@pytest.mark.parametrize(
    ("scan", "sentence"), [("QXBS4", "not read whole"), (str(Code("tin", "T9")), "Tin T9 is not in use")]
)
def test_a_label_that_means_nothing_says_so_and_records_nothing(typing, begun, scan, sentence):
    typing.keys(scan)
    assert sentence in texts(typing.window)
    assert find(typing.window, "Type the reading").text() == ""
    assert "coated_mass" not in typing.test.inputs


def test_a_scan_just_after_a_name_from_the_register_leaves_that_name_alone(typing):
    stock(typing.window.app.bench)
    press(typing.window, "Density by wax displacement")
    find(typing.window, "Wax lot").setFocus()
    typing.keys("Demo wax", enter=False)
    typing.keys(str(Code("tin", "T1")))
    assert find(typing.window, "Wax lot").currentText() == "Demo wax"
    assert find(typing.window, "Tin 1").currentText() == "T1"


def test_a_scan_is_caught_while_a_list_is_open(typing):
    press(typing.window, "Density by direct measurement")
    shape = find(typing.window, "Shape")
    shape.showPopup()
    typing.keys(str(Code("tin", "T1")))
    assert (shape.currentIndex(), find(typing.window, "Tin 1").text()) == (0, "T1")
