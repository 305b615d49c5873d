"""Labels, buttons, layouts and inline messages. Text is always plain: what a user typed is never markup."""

from collections.abc import Callable, Iterable
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from benchapp.ui.kit.theme import SIGNS, Tone
from benchapp.ui.kit.words import without_paths

Role = Literal[
    "body",
    "title",
    "heading",
    "strong",
    "lead",
    "figure",
    "muted",
    "small",
    "mono",
    "badge",
]
ButtonKind = Literal["plain", "primary", "danger", "quiet", "nav", "tile"]

ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_QUICKER_THAN_A_HAND_MS = 60

#: In a row or column: a widget or layout, one of those with its stretch, or None for free space.
Item = QWidget | QLayout | tuple[QWidget | QLayout, int] | None


def restyle(widget: QWidget, name: str, value: object) -> None:
    """Set a property that the style sheet looks at."""
    if widget.property(name) != value:
        widget.setProperty(name, value)
        widget.style().unpolish(widget)
        widget.style().polish(widget)


def label(text: str = "", role: Role = "body", *, wrap: bool = False, tone: Tone | None = None) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    widget.setProperty("tone", tone)
    return widget


class Badge(QLabel):
    """A state in a word or two, with its sign."""

    def __init__(self, text: str = "", tone: Tone = "muted") -> None:
        super().__init__()
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setProperty("role", "badge")
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.say(text, tone)

    def say(self, text: str, tone: Tone) -> None:
        self.setText(f"{SIGNS[tone]} {text}")
        restyle(self, "tone", tone)


class _Button(QPushButton):
    """Enter presses it, unless that Enter ends a burst of keys from a scanner or a caliper's cable."""

    _last_key = -_QUICKER_THAN_A_HAND_MS

    def keyPressEvent(self, event: QKeyEvent) -> None:
        pause, self._last_key = abs(event.timestamp() - self._last_key), event.timestamp()
        if event.key() not in ENTER:
            super().keyPressEvent(event)
        elif pause >= _QUICKER_THAN_A_HAND_MS and not event.isAutoRepeat():
            self.click()

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._last_key = event.timestamp()
        super().keyReleaseEvent(event)


def button(text: str, action: Callable[[], object], kind: ButtonKind = "plain") -> QPushButton:
    widget = _Button()
    widget.setProperty("kind", kind)
    relabel(widget, text)
    widget.clicked.connect(lambda: action())
    return widget


def relabel(widget: QPushButton, text: str) -> None:
    """Change what a button says, to a screen reader too."""
    widget.setText(text.replace("&", "&&"))
    widget.setAccessibleName(text)


def line_edit(name: str, text: str = "", placeholder: str = "") -> QLineEdit:
    widget = QLineEdit(text)
    widget.setAccessibleName(name)
    widget.setPlaceholderText(placeholder)
    return widget


class _Combo(QComboBox):
    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()  # scrolling a form must not change a choice on the way


def combo(
    name: str, choices: Iterable[str | tuple[str, object]] = (), *, editable: bool = False
) -> QComboBox:
    """A choice is its text, or its text and the value that `currentData` gives."""
    widget = _Combo()
    widget.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
    widget.setAccessibleName(name)
    widget.setEditable(editable)
    if editable:
        # Completing in place would turn tin T1 into T10, and a list of completions takes Enter for itself.
        widget.setCompleter(None)  # type: ignore[arg-type]
    widget.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    widget.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    widget.setMinimumContentsLength(8)
    for choice in choices:
        text, value = (choice, choice) if isinstance(choice, str) else choice
        widget.addItem(text, value)
    return widget


def _fill(box: QBoxLayout, items: Iterable[Item], spacing: int, margin: int) -> None:
    box.setSpacing(spacing)
    box.setContentsMargins(margin, margin, margin, margin)
    for item in items:
        part, stretch = item if isinstance(item, tuple) else (item, 0)
        if part is None:
            box.addStretch(1)
        elif isinstance(part, QWidget):
            box.addWidget(part, stretch)
        else:
            box.addLayout(part, stretch)


def row(*items: Item, spacing: int = 10, margin: int = 0) -> QHBoxLayout:
    box = QHBoxLayout()
    _fill(box, items, spacing, margin)
    return box


def column(*items: Item, spacing: int = 10, margin: int = 0) -> QVBoxLayout:
    box = QVBoxLayout()
    _fill(box, items, spacing, margin)
    return box


def form(*rows: tuple[str, QWidget | QLayout]) -> QFormLayout:
    layout = QFormLayout()
    layout.setHorizontalSpacing(14)
    layout.setVerticalSpacing(8)
    layout.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
    for text, editor in rows:
        caption = label(text, "muted")
        caption.setMinimumHeight(36)
        layout.addRow(caption, editor)
    return layout


def holder(layout: QLayout) -> QWidget:
    """A layout as a widget, which can be hidden, stacked or scrolled."""
    widget = QWidget()
    widget.setObjectName("page")
    widget.setLayout(layout)
    return widget


def card(*items: Item, spacing: int = 10, margin: int = 16) -> QFrame:
    frame = QFrame()
    frame.setObjectName("card")
    frame.setLayout(column(*items, spacing=spacing, margin=margin))
    return frame


class _Scroll(QScrollArea):
    def offer_to_keyboard(self) -> None:
        """Text that runs out of view, with no field to carry the cursor down, is scrolled by the arrows."""
        tab = Qt.FocusPolicy.TabFocus
        alone = self.verticalScrollBar().maximum() > 0 and not any(
            each.focusPolicy().value & tab.value for each in self.viewport().findChildren(QWidget)
        )
        self.setFocusPolicy(tab if alone else Qt.FocusPolicy.NoFocus)


def scroll(layout: QLayout) -> QScrollArea:
    area = _Scroll()
    area.setAccessibleName("Text that scrolls")
    area.setWidgetResizable(True)
    area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(holder(layout))
    area.verticalScrollBar().rangeChanged.connect(area.offer_to_keyboard)
    return area


def clear(layout: QLayout) -> None:
    """Delete all that a layout holds."""
    while (item := layout.takeAt(0)) is not None:
        if (widget := item.widget()) is not None:
            widget.hide()
            widget.deleteLater()
        elif (inner := item.layout()) is not None:
            clear(inner)


class Banner(QFrame):
    """An inline message, hidden while there is nothing to say. Buttons may stand at its end."""

    def __init__(self, text: str = "", tone: Tone = "info", *buttons: QWidget) -> None:
        super().__init__()
        self.setObjectName("banner")
        self._sign = label(role="strong")
        self._text = label(wrap=True)
        for each in buttons:
            # A click would take the cursor, and with it the pedal and the next typed reading.
            each.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        layout = row(self._sign, (self._text, 1), *buttons)
        layout.setContentsMargins(12, 8, 12, 8)
        self.setLayout(layout)
        self._dress(text, tone)
        if not text:
            self.hide()

    def say(self, text: str, tone: Tone = "bad") -> None:
        self._dress(text, tone)
        self.setVisible(bool(text))

    def text(self) -> str:
        return self._text.text()

    def _dress(self, text: str, tone: Tone) -> None:
        text = without_paths(text)
        self._text.setText(text)
        self._sign.setText(SIGNS[tone])
        self.setAccessibleName(text)
        restyle(self._sign, "tone", tone)
        restyle(self, "tone", tone)
