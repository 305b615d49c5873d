"""A small form that opens in place, asks for what one act needs, and says why if the act is refused."""

from PySide6.QtWidgets import QFrame, QLineEdit, QVBoxLayout, QWidget

from benchapp.ui.app import App
from benchapp.ui.kit.widgets import Banner, ButtonKind, button, column, label, line_edit, row


def passphrase_edit(name: str) -> QLineEdit:
    editor = line_edit(name)
    editor.setEchoMode(QLineEdit.EchoMode.Password)
    return editor


def captioned(editor: QWidget) -> QVBoxLayout:
    return column(label(editor.accessibleName(), "small"), editor, spacing=2)


class Panel(QFrame):
    def __init__(self, app: App, verb: str, *editors: QWidget, kind: ButtonKind = "primary") -> None:
        super().__init__()
        self.setObjectName("card")
        self.app = app
        self._editors = editors
        self._holders = {editor: QWidget() for editor in editors}
        for editor, holder in self._holders.items():
            holder.setLayout(captioned(editor))
            if isinstance(editor, QLineEdit):
                editor.returnPressed.connect(self._next)
        self.hint = label(wrap=True)
        self.banner = Banner()
        self.confirm = button(verb, self._submit, kind)
        buttons = column(None, row(self.confirm, button("Cancel", self.dismiss)), spacing=0)
        fields = row(
            *((holder, 1) for holder in self._holders.values()), *([] if editors else [None]), buttons
        )
        self.setLayout(column(self.hint, fields, self.banner, spacing=8, margin=12))
        self.hide()

    def act(self) -> None:
        """Do it, or raise `BenchError`."""
        raise NotImplementedError

    def ask(self, hint: str, without: tuple[QWidget, ...] = ()) -> None:
        self.hint.setText(hint)
        self.banner.say("")
        for editor, holder in self._holders.items():
            holder.setVisible(editor not in without)
        self.show()
        next((editor for editor in self._editors if editor not in without), self.confirm).setFocus()

    def dismiss(self) -> None:
        self.hide()
        for editor in self._editors:
            if isinstance(editor, QLineEdit):
                editor.clear()

    def _next(self) -> None:
        """Enter goes on to the next box, and from the last does the act."""
        shown = [editor for editor in self._editors if editor.isVisible()]
        if self.sender() is shown[-1]:
            self._submit()
        else:
            self.focusNextChild()

    def _submit(self) -> None:
        if self.app.write(self.act, self.banner):
            self.dismiss()
