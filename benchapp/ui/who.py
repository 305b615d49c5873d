"""The bar on which an operator picks their name. There is no password at the bench."""

from contextlib import suppress
from functools import partial
from itertools import pairwise

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QWidget

from benchapp.records.faults import CannotSave
from benchapp.ui.app import App
from benchapp.ui.kit.widgets import Banner, button, clear, column, combo, label, line_edit, row

_BUTTONS = 4  # with more names than this, a list is used


class WhoBar(QFrame):
    closed = Signal()

    def __init__(self, app: App) -> None:
        super().__init__()
        self._app = app
        self.setObjectName("banner")
        self.setProperty("tone", "info")
        self._names = row()
        self._new = line_edit("Your name", placeholder="Type your name")
        self._new.setMaxLength(60)
        self._new.returnPressed.connect(self._typed)
        self._banner = Banner()
        question = label("Who is at the bench?", "heading")
        self._confirm = button("That’s me", self._typed, "primary")
        line = row(question, self._names, None, self._new, self._confirm)
        self.setLayout(column(line, self._banner, margin=8))
        self.hide()

    def ask(self) -> None:
        clear(self._names)
        names = self._app.bench.records.people.operators()
        if len(names) > _BUTTONS:
            listed = combo("Operator", names)
            listed.setMinimumWidth(260)
            listed.setPlaceholderText("Pick your name")
            listed.setCurrentIndex(-1)
            choices: list[QWidget] = [listed, button("Pick", lambda: self._pick(listed.currentText()))]
        else:
            choices = [button(name, partial(self._pick, name)) for name in names]
        for choice in choices:
            self._names.addWidget(choice)
        for before, after in pairwise([self._new, *choices, self._confirm]):
            self.setTabOrder(before, after)
        self._banner.say("")
        self.show()
        # Of several names, the pedal or the Enter after a typed reading must not pick the first.
        (choices[0] if len(names) == 1 else self._new).setFocus()

    def put_away(self) -> None:
        if self.isVisible():
            self.closed.emit()  # first, or Qt would hand the cursor to whatever comes next
            self.hide()

    def _typed(self) -> None:
        text = self._new.text().strip()
        if text[:1].isalpha():
            self._pick(text)
        else:
            self._banner.say("Pick or type your name first. A name begins with a letter.")
            self._new.selectAll()

    def _pick(self, name: str) -> None:
        def enrol() -> None:
            nonlocal name
            # On a full disk the name still goes with every reading, which is what matters.
            with suppress(CannotSave):
                name = self._app.bench.records.people.add_operator(name)

        if self._app.write(enrol, self._banner):
            self._new.clear()
            self.put_away()
            self._app.set_operator(name.strip())
