"""Where a long text is cut into pages.

Qt's own pagination parts a row in the middle and leaves a heading alone at the foot of a page, so the text is
laid out on one endless page and cut here.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from PySide6.QtGui import QTextDocument, QTextTable

from benchapp.report.ink import MM

_UNBROKEN = 40 * MM  # a table or a row up to this height is never parted
_STUB = 15 * MM  # nor is less than this left at either end of a taller one


class Strip(NamedTuple):
    top: float
    bottom: float

    @property
    def height(self) -> float:
        return self.bottom - self.top


class Cut(NamedTuple):
    at: float
    head: Strip | None = None  # of the table that it parts, to be repeated


def cuts_of(doc: QTextDocument, top: float) -> list[Cut]:
    """Where a text may be cut, if it begins at `top` on the endless page."""
    tables = (frame for frame in doc.rootFrame().childFrames() if isinstance(frame, QTextTable))
    return [
        Cut(top + at, head and Strip(top + head.top, top + head.bottom))
        for table in tables
        for at, head in _cuts(doc, table)
    ]


def paginate(cuts: Sequence[Cut], end: float, height: float) -> list[list[Strip]]:
    """For each page, the strips of the text that it shows."""
    cuts = [*cuts, Cut(end)]
    pages, start = [], Cut(0)
    while start.at < end:
        head = [start.head] if start.head else []
        limit = start.at + height - sum(strip.height for strip in head)
        cut = cuts[bisect_right(cuts, limit, key=lambda cut: cut.at) - 1]
        if cut.at <= start.at:
            cut = Cut(limit, start.head)  # nowhere is good, and nothing may be lost
        pages.append([*head, Strip(start.at, cut.at)])
        start = cut
    return pages


def _cuts(doc: QTextDocument, table: QTextTable) -> Iterator[Cut]:
    layout = doc.documentLayout()
    box = layout.frameBoundingRect(table)
    yield Cut(box.top())
    if box.height() <= _UNBROKEN:
        return
    firsts = (table.cellAt(row, 0) for row in range(table.rows()))
    tops = [
        layout.blockBoundingRect(doc.findBlock(cell.firstPosition())).top()
        - cell.format().toTableCellFormat().topPadding()
        for cell in firsts
    ]
    heads = table.format().headerRowCount()
    head = Strip(box.top(), tops[heads]) if heads else None
    for row, (top, bottom) in enumerate(pairwise([*tops[heads:], box.bottom()]), heads):
        inside = _between_lines(doc, table, row) if bottom - top > _UNBROKEN else []
        for at in (top, *(y for y in inside if top + _STUB < y < bottom - _STUB)):
            if tops[heads] + _STUB / 2 < at < box.bottom() - _STUB:
                yield Cut(at, head)


def _between_lines(doc: QTextDocument, table: QTextTable, row: int) -> Iterator[float]:
    """The heights in a row at which no cell has a line of text or a figure."""
    lines = []
    block = doc.findBlock(table.cellAt(row, 0).firstPosition())
    while block.isValid() and block.position() <= table.cellAt(row, table.columns() - 1).lastPosition():
        top, text = doc.documentLayout().blockBoundingRect(block).top(), block.layout()
        if block.text():
            lines += [text.lineAt(n).rect().translated(0, top) for n in range(text.lineCount())]
        block = block.next()
    reached = 0.0
    for line in sorted(lines, key=lambda line: line.top()):
        if line.top() >= reached - 1:
            yield (line.top() + reached) / 2
        reached = max(reached, line.bottom())
