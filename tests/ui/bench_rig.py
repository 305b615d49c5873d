"""The real window wired to simulated instruments over pseudo-terminals, with a pair of hands to work it."""

from decimal import Decimal

import tomlkit
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from tests.ui.helpers import find, press, texts

PATIENCE = 60_000


def settings_for(tables):
    return tomlkit.dumps({"instrument": list(tables)})


class Hands:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window

    @property
    def wizard(self):
        return self.window.screen_now

    @property
    def test(self):
        """As another program would find it in the file."""
        with self.window.app.bench.folder.open_records() as records:
            return records.test(self.wizard.work.test.id)

    def until(self, condition):
        try:
            self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)
        except self.qtbot.TimeoutError:
            raise AssertionError(f"It never came to that. The window says:\n{texts(self.window)}") from None

    def see(self, words):
        self.until(lambda: words in texts(self.window))

    def fill(self, **values):
        for path, text in values.items():
            box = self.wizard.frame.form.editors[path.replace("__", ".")].box
            if isinstance(box, QComboBox) and not box.isEditable():
                box.setCurrentText(text)
                continue
            line = box.lineEdit() if isinstance(box, QComboBox) else box
            line.selectAll()
            QTest.keyClick(line, Qt.Key.Key_Delete)
            QTest.keyClicks(line, text)

    def start(self, title, **values):
        self.window.app.go("home")
        press(self.window, title)
        self.fill(**values)
        press(self.window, "Start")

    def start_wax(self, **values):
        self.start("Density by wax displacement", **{"wax_density": "0.9012", **values})

    def keys(self, text, enter=True):
        """Keys go where a keyboard's would: to the window, and from there to whatever has the cursor."""
        QApplication.processEvents()
        for letter in text:
            QTest.keyClick(self.window.windowHandle(), letter)
        if enter:
            self.key(Qt.Key.Key_Return)

    def key(self, key, modifier=Qt.KeyboardModifier.NoModifier):
        QApplication.processEvents()
        QTest.keyClick(self.window.windowHandle(), key, modifier)
        QApplication.processEvents()

    def type_all(self, *values):
        for value in values:
            self.keys(value)

    def pedal(self):
        self.key(Qt.Key.Key_Space)

    def choose_step(self, key):
        steps = find(self.window, "Steps")
        steps.choose(key)
        QTest.keyClick(steps, Qt.Key.Key_Return)

    def lay_on(self, balance, grams, **how):
        balance.take_off()
        self.see("Waiting for load")
        # A hand is never quicker than this, and the zero has to be seen at rest.
        self.qtbot.wait(500)
        balance.put(Decimal(grams), **how)

    def weigh(self, balance, grams, **how):
        with self.qtbot.waitSignal(self.window.app.captured, timeout=PATIENCE):
            self.lay_on(balance, grams, **how)
