"""A few typed fields with Save and Cancel, which stands in the place of an item's details."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from benchapp.errors import Refused
from benchapp.methods.model import Field, Input, Kind
from benchapp.methods.quantity import named, parse, pretty_unit
from benchapp.ui.app import App
from benchapp.ui.kit.widgets import Banner, button, column, combo, form, label, line_edit, restyle, row

Values = dict[str, Input | None]


def read(field: Field, text: str) -> Input | None:
    """What was typed, refused in the operator's words alone."""
    if not text.strip():
        if field.required:
            raise Refused(f"{field.label} is needed.")
        return None
    try:
        return parse(field, text.strip(), assume_unit=True)
    except Refused as error:
        raise Refused(str(error).replace(named(field), field.label)) from None


class Panel(QWidget):
    """Whatever takes the place of the details for a while."""

    closed = Signal(str)  # the name of the item to show next, or nothing to keep the one that was showing

    def begin(self) -> None:
        """It is on the screen, and can take the keyboard."""

    def holds(self) -> str:
        """What would be lost if it were closed now."""
        return ""


class Form(Panel):
    def __init__(
        self,
        app: App,
        title: str,
        fields: Sequence[Field],
        save: Callable[[Values], str | None],
        *,
        texts: Mapping[str, str] | None = None,
        explanation: str = "",
        action: str = "Save",
    ) -> None:
        """`save` is given every field's value. It may return the name of the item to show afterwards."""
        super().__init__()
        self._app, self._save, self._show_next = app, save, ""
        self._editors = {field: self._editor(field, (texts or {}).get(field.path, "")) for field in fields}
        self._banner = Banner()
        rows = [
            (f"{field.label} ({pretty_unit(field.unit)})" if field.unit else field.label, editor)
            for field, editor in self._editors.items()
        ]
        buttons = row(
            button(action, self._submit, "primary"), button("Cancel", lambda: self.closed.emit("")), None
        )
        note = [label(explanation, "muted", wrap=True)] if explanation else []
        self.setLayout(
            column(label(title, "heading", wrap=True), *note, form(*rows), self._banner, buttons, None)
        )

    def begin(self) -> None:
        next(iter(self._editors.values())).setFocus()

    def _editor(self, field: Field, text: str) -> QLineEdit | QComboBox:
        if field.choices:
            return combo(field.label, field.choices)
        editor = line_edit(field.label, text, field.hint or ("YYYY-MM-DD" if field.kind is Kind.DATE else ""))
        editor.returnPressed.connect(self._submit)
        return editor

    def _submit(self) -> None:
        if self._app.need_operator() and self._app.write(self._write, self._banner):
            self.closed.emit(self._show_next)

    def _write(self) -> None:
        values: Values = {}
        for editor in self._editors.values():
            restyle(editor, "wrong", False)
        for field, editor in self._editors.items():
            try:
                values[field.path] = read(
                    field, editor.text() if isinstance(editor, QLineEdit) else editor.currentText()
                )
            except Refused:
                restyle(editor, "wrong", True)
                editor.setFocus()
                raise
        self._show_next = self._save(values) or ""
