"""One field of a form: its label, its box or list, and what is wrong with it."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from benchapp.methods.model import Field, Input, Kind
from benchapp.methods.quantity import pretty_unit
from benchapp.records import wording
from benchapp.ui.kit.widgets import ENTER, column, combo, label, line_edit, restyle
from benchapp.ui.kit.words import without_paths

_REQUIRED = "\N{NO-BREAK SPACE}*"


class Editor(QWidget):
    edited = Signal(str, str)  # the field's path, and its text
    left = Signal()
    entered = Signal(object)  # itself

    def __init__(self, field: Field, text: str, offers: Sequence[str]) -> None:
        """`offers` are the names on record, for a field that picks from the register."""
        super().__init__()
        self.field = field
        self._own_text = text
        self._supplied = False
        #: Laid out in a row above the editors, so that one which wraps leaves the boxes in line.
        self.caption = label(role="small", wrap=True)
        self.caption.setMinimumWidth(40)
        self.caption.setAlignment(Qt.AlignmentFlag.AlignBottom)
        self.caption.setContentsMargins(0, 3, 0, 0)
        self._note = label(role="small", wrap=True)
        self._note.hide()
        self.box: QLineEdit | QComboBox
        if field.choices or offers:
            listed = [(wording.choice(choice), choice) for choice in field.choices] or [
                (name, name) for name in offers
            ]
            self.box = combo(field.label, ("", *listed), editable=not field.choices)
            self.put(text)
            self.box.currentTextChanged.connect(self._changed)
        else:
            self.box = line_edit(field.label, text)
            self.box.textChanged.connect(self._changed)
        self.box.installEventFilter(self)
        self.setFocusProxy(self.box)
        self.setLayout(column(self.box, self._note, None, spacing=2))
        self.describe(field, None, "")

    def describe(self, field: Field, supplied: Input | None, error: str, stranger: bool = False) -> None:
        self.field = field
        unit = f" ({pretty_unit(field.unit)})" if field.unit else ""
        self.caption.setText(f"{field.label}{unit}{_REQUIRED * field.required}")
        hint = field.default or field.hint or ("YYYY-MM-DD" if field.kind is Kind.DATE else "")
        self.box.setToolTip(field.hint)
        if isinstance(self.box, QLineEdit):
            self.box.setPlaceholderText(hint)
            if supplied or self._supplied:
                self._supplied = True
                self.box.setText(wording.shown(supplied) if supplied else self._own_text)
                self.box.setReadOnly(supplied is not None)
                self._supplied = supplied is not None
        elif line := self.box.lineEdit():
            line.setPlaceholderText(hint)
        else:
            self.box.setItemText(0, f"{wording.choice(field.default)} (usual)" if field.default else "")
        source = f"From {supplied.equipment.name}" if supplied and supplied.equipment else ""
        if stranger:
            source = "▲ Not on the register"
        self._note.setText(f"✕ {without_paths(error)}" if error else source)
        self._note.setVisible(bool(error or source))
        restyle(self._note, "tone", "bad" if error else "warn" if stranger else None)
        restyle(self.box, "wrong", bool(error))

    def discard(self) -> None:
        for part in (self.caption, self):
            part.hide()
            part.deleteLater()

    @property
    def typable(self) -> bool:
        return not self._supplied

    def put(self, text: str) -> None:
        if isinstance(self.box, QLineEdit):
            self.box.setText(text)
        elif self.box.isEditable():
            self.box.setCurrentText(text)
        else:
            self.box.setCurrentIndex(max(self.box.findData(text), 0))

    def _changed(self, text: str) -> None:
        if not self._supplied:
            self._own_text = (
                self.box.currentData() if isinstance(self.box, QComboBox) and self.field.choices else text
            )
            self.edited.emit(self.field.path, self._own_text)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self.left.emit()
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in ENTER:
            self.entered.emit(self)
            return True
        return False
