"""A document's pages on the screen, painted by the same code that prints them."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QScroller

from benchapp.report.document import Document
from benchapp.report.ink import INK
from benchapp.ui.kit.theme import colours

_GAP = 16
_LARGEST = 0.42  # pixels to a quarter point: A4 is then 1000 wide


class PageView(QAbstractScrollArea):
    def __init__(self, name: str, *, empty: str = "") -> None:
        super().__init__()
        self.document: Document | None = None
        self._whole, self._empty = False, empty
        self._outlines: list[QRectF] = []
        self.setAccessibleName(name)
        self.setFrameShape(QAbstractScrollArea.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        self.verticalScrollBar().setSingleStep(48)
        QScroller.grabGesture(self.viewport(), QScroller.ScrollerGestureType.TouchGesture)

    def show_document(self, document: Document | None, outlines: list[QRectF] | None = None) -> None:
        """`outlines` are drawn on each page of the preview only, as the edges of labels."""
        self.document, self._outlines = document, outlines or []
        self._measure()

    def show_whole(self, whole: bool) -> None:
        self._whole = whole
        self._measure()

    def _scale(self, document: Document) -> float:
        room = self.viewport().size()
        scale = min((room.width() - 2 * _GAP) / document.size.width(), _LARGEST)
        return max(
            min(scale, (room.height() - 2 * _GAP) / document.size.height()) if self._whole else scale, 0.01
        )

    def _measure(self) -> None:
        document, room = self.document, self.viewport().height()
        height = (
            document.pages * (document.size.height() * self._scale(document) + _GAP) + _GAP if document else 0
        )
        self.verticalScrollBar().setRange(0, max(round(height) - room, 0))
        self.verticalScrollBar().setPageStep(room - 2 * _GAP)
        self.viewport().update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._measure()

    def paintEvent(self, event: QPaintEvent) -> None:
        document, view = self.document, QRectF(self.viewport().rect())
        with QPainter(self.viewport()) as painter:
            painter.fillRect(view, QColor(colours().line))
            if not document:
                painter.setPen(QColor(colours().text))
                painter.drawText(view, Qt.AlignmentFlag.AlignCenter, self._empty)
                return
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            scale = self._scale(document)
            size = document.size * scale
            for page in range(document.pages):
                top = _GAP + page * (size.height() + _GAP) - self.verticalScrollBar().value()
                box = QRectF((view.width() - size.width()) / 2, top, size.width(), size.height())
                if box.intersects(view):
                    painter.fillRect(box, QColor(INK.paper))
                    painter.save()
                    painter.translate(box.topLeft())
                    painter.scale(scale, scale)
                    painter.setPen(QPen(QColor(INK.line), 0))
                    for outline in self._outlines:
                        painter.drawRoundedRect(outline, 16, 16)
                    document.paint(painter, page)
                    painter.restore()
