"""The Instruments screen, worked through its widgets against instruments on pseudo-terminals."""

import tomllib
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QComboBox, QFileDialog, QLineEdit

from drivers.adapters import PortInfo
from drivers.connection import Adapter
from tests.drivers.rig import PATIENCE, needs_pty, simulated
from tests.drivers.transcripts import decoded
from tests.ui.helpers import find, press, texts

pytestmark = needs_pty


class Operator:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        window.app.go("instruments")
        self.screen = window.screen_now

    def press(self, text):
        press(self.screen, text)

    def type(self, name, text):
        field = find(self.screen, name)
        field = field.lineEdit() if isinstance(field, QComboBox) else field
        field.selectAll()
        QTest.keyClick(field, Qt.Key.Key_Delete)
        QTest.keyClicks(field, text)

    def choose(self, name, text):
        box = find(self.screen, name, QComboBox)
        assert box.findText(text) >= 0
        box.setCurrentIndex(box.findText(text))
        box.activated.emit(box.currentIndex())

    def open_row(self, table_name, place=0):
        table = find(self.screen, table_name)
        self.until(lambda: table.rowCount() > place)
        table.setCurrentCell(place, 0)
        QTest.keyClick(table, Qt.Key.Key_Return)

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE * 1000)

    def sees(self, words):
        self.until(lambda: words in texts(self.screen))

    def sees_in_the_list(self, words):
        table = find(self.screen, "Instruments")
        self.until(lambda: table.rowCount() and words in table.item(0, 4).text())

    @property
    def file(self):
        return self.window.app.bench.folder.settings_file.read_text(encoding="utf-8")

    @property
    def saved(self):
        return tomllib.loads(self.file).get("instrument", [])


@pytest.fixture
def ports(monkeypatch):
    """The computer's ports, so that no test is offered a real one."""
    listed = []
    for module in ("benchapp.ui.instruments.screen", "drivers.adapters"):
        monkeypatch.setattr(f"{module}.list_ports", lambda: list(listed))
    return listed


@pytest.fixture
def start(qtbot, open_window, ports):
    return lambda settings="": Operator(qtbot, open_window(settings))


def table(instrument, extra=""):
    keys = {"name": "Big one", **instrument.table()}
    return "[[instrument]]\n" + "".join(f'{key} = "{text}"\n' for key, text in keys.items()) + extra


def test_a_balance_is_added_from_its_port_tested_and_saved(start, ports, monkeypatch, tmp_path):
    with simulated("mt-sics", pty=True) as balance:
        ports.append(PortInfo(balance.port, "FT232R USB UART", Adapter("0403:6001", "A10K3XYZ")))
        operator = start()
        operator.open_row("Ports")
        operator.choose("Make or model", "Mettler Toledo MT-SICS")
        operator.press("Test")
        operator.sees("412.63 g")
        operator.sees("class GP1")
        operator.until(find(operator.screen, "Serial number").text)
        operator.until(lambda: r"← S S     412.63 g\r\n" in find(operator.screen, "Raw bytes").toPlainText())
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(tmp_path / "log"), ""))
        operator.press("Save bytes…")
        assert set(decoded("mt-sics", (tmp_path / "log").read_bytes())) == {"412.63 g stable"}
        operator.press("Save")
        operator.sees_in_the_list("412.63 g")
        assert operator.saved == [
            {
                "name": "Balance 1", "protocol": "mt-sics", "port": balance.port, "readability": "0.01 g",
                "capacity": "4200 g", "serial_number": "SIM0001", "adapter_id": "0403:6001",
                "adapter_serial": "A10K3XYZ",
            }
        ]  # fmt: skip


def test_detect_asks_only_on_the_operators_word_and_leaves_like_makes_to_them(start):
    with simulated("kern-kcp", pty=True, readability="0.1") as balance:
        heard, respond = [], balance.respond
        balance.respond = lambda data: heard.append(data) or respond(data)
        operator = start()
        operator.press("Add an instrument")
        operator.type("Port", balance.port)
        operator.press("Detect")
        operator.sees("Press the instrument's Print key")
        operator.qtbot.wait(700)
        assert heard == []
        operator.press("Allow read requests")
        operator.sees("choose yours")
        operator.press("Kern KCP")
        operator.sees("class GP2")
        operator.press("Save")
        operator.sees_in_the_list("412.6 g")
        assert (operator.saved[0]["protocol"], operator.saved[0]["readability"]) == ("kern-kcp", "0.1 g")


def test_editing_keeps_comments_and_testing_gives_the_port_back(start):
    with simulated("kern", pty=True) as balance:
        operator = start(table(balance, 'request = "w\\r\\n"\ncapacity = "4 kg"  # from the label\n'))
        operator.sees_in_the_list("412.63 g")
        operator.open_row("Instruments")
        operator.press("Test")
        operator.sees("412.63 g")
        operator.type("Name", "<b>Wax</b>")
        operator.screen.escape()
        operator.sees("not saved yet")
        operator.window.app.go("home")
        balance.hang_basket(20)
        instrument = operator.window.app.bench.instruments.named("Big one")
        operator.until(lambda: instrument.reading and instrument.reading.value == Decimal(20))
        operator.window.app.go("instruments")
        operator.press("Save")
        assert "# from the label" in operator.file
        assert [(each["name"], each["request"]) for each in operator.saved] == [("<b>Wax</b>", "w\r\n")]


def test_removing_asks_first_and_another_can_be_added_afterwards(start):
    with simulated("kern", pty=True) as balance:
        operator = start(table(balance))
        operator.open_row("Instruments")
        operator.press("Remove")
        assert len(operator.saved) == 1
        operator.press("Yes, remove it")
        assert operator.saved == []
        operator.press("Add an instrument")
        operator.type("Port", balance.port)
        operator.choose("Make or model", "Adam CPWplus")
        operator.press("Save")
        assert (operator.saved[0]["dtr"], operator.saved[0]["tare_request"]) == (False, r"Z\r\n")


def test_a_silent_line_gets_a_checklist_and_an_unplugged_one_its_cause(start):
    with simulated("kern", pty=True) as balance:
        balance.mute = True
        operator = start(table(balance))
        operator.open_row("Instruments")
        operator.press("Test")
        operator.sees("Nothing comes from")
        operator.sees("maker's own cable")
        balance.unplug()
        operator.sees("Plug the cable in")


def test_what_cannot_be_saved_is_named_and_nothing_is_lost(start):
    with simulated("kern", pty=True) as balance:
        operator = start(table(balance))
        operator.press("Add an instrument")
        operator.choose("Kind", "Caliper")
        for mend, complaint in (
            (lambda: None, "Choose the make or model"),
            (lambda: operator.choose("Make or model", "Mitutoyo input tool (01A)"), "The port is missing"),
            (lambda: operator.type("Port", balance.port), "sends no unit"),
            (lambda: operator.choose("Unit on its display", "mm"), "Big one already uses"),
            (lambda: operator.type("Port", balance.port + "2") or operator.type("Readability", "1 g"), "mm"),
        ):
            mend()
            operator.press("Save")
            operator.sees(complaint)
            assert len(operator.saved) == 1
        operator.type("Readability", "0.01 mm")
        operator.press("Save")
        assert operator.saved[1]["name"] == "Caliper 1"


def test_an_instrument_that_is_not_listed_is_described_by_a_pattern(start):
    with simulated("starrett", pty=True) as caliper:
        operator = start()
        operator.press("Add an instrument")
        operator.choose("Kind", "Caliper")
        operator.type("Port", caliper.port)
        operator.choose("Make or model", "Not listed: describe it with a pattern")
        operator.type("Pattern", r"(?P<value>[^,]+), (?P<unit>\w+)")
        operator.press("Line settings and requests")
        operator.type("Request", r"R\r")
        operator.press("Save")
        operator.sees_in_the_list("71.12 mm")


def test_a_keyboard_cable_needs_no_port(start):
    operator = start()
    operator.press("Add an instrument")
    operator.choose("Kind", "Caliper")
    operator.choose("Make or model", "Cable that types like a keyboard")
    operator.choose("Unit on its display", "mm")
    operator.press("Test")
    operator.sees("it types the value")
    operator.type("What the cable types", "71,12")
    QTest.keyClick(find(operator.screen, "What the cable types", QLineEdit), Qt.Key.Key_Return)
    operator.sees("71.12 mm")
    operator.press("Save")
    assert operator.saved == [{"name": "Caliper 1", "protocol": "keyboard", "unit": "mm"}]
