"""QR labels for specimens and tins."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

import segno
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QPainter, QPainterPath

from benchapp.bench.codes import Code
from benchapp.errors import Refused
from benchapp.records.model import Summary
from benchapp.report.document import Document
from benchapp.report.ink import MM, PAPERS, PT, font_warnings, width_of, write

_BLACK = "#000000"  # a thermal printer dithers any grey
_QUIET = 4  # modules of white round a QR code
_FINEST = 0.35 * MM  # about three dots of a 203 dpi printer
_LONGEST_NAME = 200


@dataclass(frozen=True)
class Stock:
    """A sheet or roll of labels, in mm. The labels stand in the middle of their sheet."""

    name: str
    width: float
    height: float
    paper: str = ""  # none for a label printer, whose page is one label
    columns: int = 1
    rows: int = 1
    gutter: float = 0

    @property
    def per_page(self) -> int:
        return self.columns * self.rows

    @property
    def page(self) -> QSizeF:
        return PAPERS[self.paper] if self.paper else QSizeF(self.width, self.height) * MM

    def place(self, index: int) -> QRectF:
        row, column = divmod(index, self.columns)
        pitch = self.width + self.gutter
        left = (self.page.width() / MM - self.columns * pitch + self.gutter) / 2
        top = (self.page.height() / MM - self.rows * self.height) / 2
        x, y = left + column * pitch, top + row * self.height
        return QRectF(x * MM, y * MM, self.width * MM, self.height * MM)


STOCKS = {
    "L7160": Stock("A4, 21 of 63.5 × 38.1 mm (L7160)", 63.5, 38.1, "A4", 3, 7, 2.54),
    "L7163": Stock("A4, 14 of 99.1 × 38.1 mm (L7163)", 99.1, 38.1, "A4", 2, 7, 2.5),
    "L7651": Stock("A4, 65 of 38.1 × 21.2 mm (L7651)", 38.1, 21.2, "A4", 5, 13, 2.54),
    "5160": Stock("Letter, 30 of 2⅝ × 1 in (5160)", 66.675, 25.4, "Letter", 3, 10, 3.175),
    "5163": Stock("Letter, 10 of 4 × 2 in (5163)", 101.6, 50.8, "Letter", 2, 5, 4.7625),
    "62x29": Stock("Label printer, 62 × 29 mm", 62, 29),
    "89x36": Stock("Label printer, 89 × 36 mm", 89, 36),
    "2x1": Stock("Label printer, 2 × 1 in", 50.8, 25.4),
}


@dataclass(frozen=True)
class Label:
    code: Code
    above: str
    name: str
    below: tuple[str, ...] = ()
    foot: str = ""  # what to type when there is no scanner

    @property
    def lines(self) -> list[tuple[str, float, bool]]:
        """Each with its size against the others, and whether it is bold."""
        lines = [(self.above, 1, False), (self.name, 1.7 if self.foot else 3, True)]
        lines += [*((line, 1, False) for line in self.below), (self.foot, 1, True)]
        return [line for line in lines if line[0].strip()]


def specimen_label(test: Summary) -> Label:
    def joined(*keys: str) -> str:
        return " / ".join(test.identity[key] for key in keys if key in test.identity)

    name = joined("boring", "sample", "specimen") or joined("location") or "Specimen"
    below = (" · ".join(filter(None, (joined("depth"), test.method.upper()))), _mark(test.simulated))
    return Label(Code("test", test.id), joined("project"), name, below, test.id)


def tin_label(name: str, simulated: bool = False) -> Label:
    return Label(Code("tin", name), "Tin", name, (_mark(simulated),))


def _mark(simulated: bool) -> str:
    return "SIMULATED" if simulated else ""


def label_pages(labels: Sequence[Label], stock: Stock, used: int = 0) -> Document:
    """`used` labels are already gone from the first sheet."""
    used %= stock.per_page
    for label in labels:
        name = label.code.name
        if len(name) > _LONGEST_NAME or _module(label, stock.place(0)) < _FINEST:
            raise Refused(
                f"“{name[:40]}” is too long for a code that scans on these labels. Choose larger ones."
            )

    def paint(painter: QPainter, page: int) -> None:
        for place in range(stock.per_page):
            index = page * stock.per_page + place - used
            if 0 <= index < len(labels):
                _paint(painter, labels[index], stock.place(place))

    pages = -(-(used + len(labels)) // stock.per_page)
    words = "".join(line[0] for label in labels for line in label.lines)
    return Document("Labels", stock.page, pages, paint, font_warnings(words))


@lru_cache(maxsize=1024)
def _matrix(code: Code) -> tuple[bytearray, ...]:
    # A fixed mask is as valid as the best of the eight, and spares trying them all for each label.
    return tuple(segno.make_qr(str(code), error="m", mask=2).matrix)


def _side(box: QRectF) -> float:
    """Of the code with its white border."""
    return min(box.height(), box.width() * 0.43)


def _module(label: Label, box: QRectF) -> float:
    return _side(box) / (len(_matrix(label.code)) + 2 * _QUIET)


def _paint(painter: QPainter, label: Label, box: QRectF) -> None:
    side, module = _side(box), _module(label, box)
    left, top = box.left() + _QUIET * module, box.center().y() - side / 2 + _QUIET * module
    # One path, since separate squares would show hairlines between them.
    path = QPainterPath()
    for y, row in enumerate(_matrix(label.code)):
        x = 0
        for dark, run in groupby(row):
            length = len(list(run))
            if dark:
                path.addRect(left + x * module, top + y * module, length * module, module)
            x += length
    painter.fillPath(path, Qt.GlobalColor.black)

    room = box.adjusted(side, 2 * MM, -2 * MM, -2 * MM)
    lines = label.lines
    base = min(room.height() / PT / 1.3 / sum(line[1] for line in lines), room.width() / PT / 10, 12)
    sizes = []
    for text, weight, bold in lines:
        fitting = 0.97 * 10 * room.width() / max(width_of(text, 10, bold), 1)
        sizes.append(max(min(base * weight, fitting), 5))
    top = room.center().y() - sum(sizes) * 1.3 * PT / 2
    for (text, _, bold), points in zip(lines, sizes, strict=True):
        write(
            painter,
            QRectF(room.left(), top, room.width(), points * 1.3 * PT),
            text,
            points,
            _BLACK,
            bold=bold,
        )
        top += points * 1.3 * PT
