"""A read-only table of rows, each standing for a thing that a click or Enter opens."""

from collections.abc import Iterable, Sequence
from html import escape

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QFocusEvent, QKeyEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QTableWidget, QTableWidgetItem

from benchapp.ui.kit.theme import SIGNS, Tone, colours

Cell = str | tuple[str, Tone]

_WIDEST = 340
_NARROWEST_NAME = 88


class Table(QTableWidget):
    opened = Signal(object)  # the key of the row that was clicked, or chosen with Enter or Space

    def __init__(
        self,
        name: str,
        headings: Sequence[str],
        *,
        stretch: int = 0,
        names: Sequence[int] = (),
        empty: str = "",
    ) -> None:
        """`stretch` is the column with first call on spare width; `empty` shows while there are no rows.

        Where room is short, that column and those in `names` are wrapped, then cut short.
        """
        super().__init__(0, len(headings))
        self._keys: list[object] = []
        self._empty = empty
        self._stretch = stretch
        self._yielding = (stretch, *names)
        self._widths: list[int] = []
        self._longest = 0  # the width that would show the stretching column whole
        self.setAccessibleName(name)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setVerticalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(38)  # for two lines: the end of a name tells it apart
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
        self.horizontalHeader().setHighlightSections(False)
        self.set_headings(headings)
        self.cellClicked.connect(self._open)

    def set_headings(self, headings: Sequence[str]) -> None:
        self.setColumnCount(len(headings))
        self.setHorizontalHeaderLabels(list(headings))
        self._measure()

    def fill(self, rows: Iterable[tuple[object, Sequence[Cell]]]) -> None:
        """Show these rows, each a key and its cells. The chosen row stays chosen if it is still there."""
        chosen = self.key()
        listed = list(rows)
        self._keys = [key for key, _ in listed]
        self.setRowCount(0)
        self.setRowCount(len(listed))
        for r, (_, cells) in enumerate(listed):
            for c, cell in enumerate(cells):
                item = _item(cell)
                if c in self._yielding or len(item.text()) > 30:
                    item.setToolTip(f"<span>{escape(item.text())}</span>" if item.text() else "")
                self.setItem(r, c, item)
        self._measure()
        self.choose(chosen)

    def key(self) -> object | None:
        """The key of the chosen row."""
        return self._keys[self.currentRow()] if 0 <= self.currentRow() < len(self._keys) else None

    def choose(self, key: object) -> None:
        if key in self._keys:
            self.setCurrentCell(self._keys.index(key), 0)

    def setColumnHidden(self, column: int, hide: bool) -> None:
        super().setColumnHidden(column, hide)
        self._measure()

    def _measure(self) -> None:
        self.ensurePolished()
        heading = self.horizontalHeader().sectionSizeHint
        self._widths = [
            min(max(self.sizeHintForColumn(c), heading(c)) + 2, _WIDEST) for c in range(self.columnCount())
        ]
        self._longest = self.sizeHintForColumn(self._stretch) + 2
        self._fit()

    def _fit(self) -> None:
        """The widest name gives way first. The table scrolls sideways only when none can give more."""
        widths = [width * (not self.isColumnHidden(c)) for c, width in enumerate(self._widths)]
        room = self.viewport().width()
        for widest in range(_WIDEST, _NARROWEST_NAME - 1, -4):
            if sum(widths) <= room:
                break
            widths = [min(width, widest) if c in self._yielding else width for c, width in enumerate(widths)]
        spare = max(room - sum(widths), 0)
        shown = [c for c, width in enumerate(widths) if width]
        # One wide gap in the middle of a row would lose the eye between a name and its values.
        gap = 0
        if shown and self._stretch < shown[-1]:
            gap = max(spare - max(self._longest - widths[self._stretch], 0), 0) // len(shown)
        for c in shown:
            self.setColumnWidth(c, widths[c] + gap + (spare - gap * len(shown)) * (c == self._stretch))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def focusInEvent(self, event: QFocusEvent) -> None:
        """The row that Enter would open must be seen."""
        super().focusInEvent(event)
        if event.reason() != Qt.FocusReason.MouseFocusReason and self._keys and not self.selectedItems():
            self.setCurrentCell(max(self.currentRow(), 0), 0)

    def _open(self, row: int) -> None:
        self.opened.emit(self._keys[row])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space) and self.key() is not None:
            self._open(self.currentRow())
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self._keys:
            with QPainter(self.viewport()) as painter:
                painter.setPen(QColor(colours().muted))
                flags = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                painter.drawText(self.viewport().rect().adjusted(20, 0, -20, 0), flags, self._empty)


def _item(cell: Cell) -> QTableWidgetItem:
    if isinstance(cell, str):
        return QTableWidgetItem(cell)
    text, tone = cell
    item = QTableWidgetItem(f"{SIGNS[tone]} {text}")
    item.setForeground(QColor(colours().of(tone)))
    return item
