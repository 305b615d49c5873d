"""A template's text, flowed over pages with a running head and foot."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

import jinja2
from markupsafe import Markup, escape
from PySide6.QtCore import QLineF, QRect, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QColor,
    QPainter,
    QPalette,
    QPyTextObject,
    QTextDocument,
    QTextFormat,
    QTextOption,
)

from benchapp import __version__
from benchapp.assets import RESOURCES
from benchapp.exchange.progress import Progress, unwatched
from benchapp.methods.quantity import pretty_unit
from benchapp.records.wording import local, quantity
from benchapp.report.breaks import Cut, cuts_of, paginate
from benchapp.report.document import Document
from benchapp.report.ink import CENTRE, INK, MM, PAPERS, PT, RIGHT, font, font_warnings, pen, width_of, write

#: Paints itself into a box. A template places one with `<img src="name" width= height=>`.
Figure = Callable[[QPainter, QRectF], None]

_SIDE, _TOP, _BOTTOM = 15 * MM, 15 * MM, 18 * MM
#: The sizes that are tried to get a sheet onto one page. At the last, the body type is 7 pt.
_SCALES = (0.95, 0.9, 0.86, 0.82)
_SMALL_PRINT = (
    "The results apply only to the items tested. This is the laboratory's own form, "
    f"made with benchapp {__version__}; ASTM has not reviewed or endorsed it."
)
_WATERMARKS = ("void", "simulated")
_CONTROLS = re.compile(r"[\x00-\x08\x0e-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffc]")


@dataclass(frozen=True)
class Margins:
    """What stands round the text, so that a page which has lost its fellows still says what it is."""

    head: str  # from the second page on
    foot: tuple[str, ...]
    marks: tuple[str, ...] = ()  # draft, void, simulated


@dataclass(frozen=True)
class Content:
    template: str
    values: Mapping[str, object]
    figures: Mapping[str, Figure] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()
    #: The template is set once with each of these further values, one below the other. Qt cannot be
    #: interrupted while it sets one, and its time grows faster than the length.
    parts: Sequence[Mapping[str, object]] = ({},)


def as_typed(value: object) -> object:
    """Every value in a template passes through here, to keep its line breaks and runs of spaces."""
    if not isinstance(value, str) or isinstance(value, Markup):
        return value
    lines = (str(escape(_CONTROLS.sub("\ufffd", line))) for line in value.expandtabs(4).splitlines())
    return Markup("<br>".join(line.replace("  ", " \xa0") for line in lines))


def _quantity(written: str) -> str:
    value, _, unit = written.partition(" ")
    return quantity(value, unit)


@cache
def _templates() -> jinja2.Environment:
    templates = jinja2.Environment(
        loader=jinja2.FileSystemLoader(RESOURCES / "report"),
        autoescape=True,
        finalize=as_typed,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    templates.globals["ink"] = INK
    templates.filters |= {"unit": pretty_unit, "quantity": _quantity, "local": local}
    return templates


class _Figures(QPyTextObject):
    """Takes the place of Qt's handler of images, so that they stay vectors and no file is ever loaded."""

    def __init__(self, figures: Mapping[str, Figure]) -> None:
        super().__init__()
        self._figures = figures

    def intrinsicSize(self, doc: QTextDocument, position: int, image: QTextFormat) -> QSizeF:
        return QSizeF(image.toImageFormat().width(), image.toImageFormat().height())

    def drawObject(
        self, painter: QPainter, box: QRectF | QRect, doc: QTextDocument, position: int, image: QTextFormat
    ) -> None:
        painter.save()
        self._figures[image.toImageFormat().name()](painter, QRectF(box))
        painter.restore()


class _Part:
    """Some of the text, and its place on the endless page."""

    def __init__(self, content: Content, values: Mapping[str, object], width: float, top: float) -> None:
        self._figures = _Figures(content.figures)
        self.doc = QTextDocument()
        self.doc.setUndoRedoEnabled(False)
        self.doc.setDocumentMargin(0)
        self.doc.setDefaultFont(font(8.5))
        option = QTextOption()
        option.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)
        option.setUseDesignMetrics(True)
        self.doc.setDefaultTextOption(option)
        self._layout = self.doc.documentLayout()
        self._layout.registerHandler(QTextFormat.ObjectTypes.ImageObject.value, self._figures)
        template = _templates().get_template(content.template)
        self.doc.setHtml(template.render(content.values, width=width, **values))
        self.doc.setTextWidth(width)
        self.top, self.bottom = top, top + self.doc.size().height()

    def paint(self, painter: QPainter, box: QRectF) -> None:
        context = QAbstractTextDocumentLayout.PaintContext()
        # The window's palette may be a dark one.
        context.palette.setColor(QPalette.ColorRole.Text, QColor(INK.text))
        # A line that merely touches the strip would go into the PDF unseen, and be found twice.
        context.clip = box.adjusted(0, PT, 0, -PT).translated(0, -self.top)
        painter.save()
        painter.translate(0, self.top)
        self._layout.draw(painter, context)
        painter.restore()


class _Text:
    def __init__(self, content: Content, body: QSizeF, scale: float, progress: Progress) -> None:
        self.scale, self._page = scale, body / scale
        self.parts: list[_Part] = []
        cuts: list[Cut] = []
        end = 0.0
        for done, values in enumerate(content.parts):
            progress("Laying out part", done, len(content.parts))
            self.parts.append(part := _Part(content, values, self._page.width(), end))
            cuts += cuts_of(part.doc, end)
            end = part.bottom
        self.length = end / self._page.height()  # in pages
        self.pages = paginate(cuts, end, self._page.height())

    def paint(self, painter: QPainter, page: int) -> None:
        top = 0.0
        for strip in self.pages[page]:
            box = QRectF(-PT, strip.top, self._page.width() + 2 * PT, strip.height)
            painter.save()
            painter.translate(_SIDE, _TOP)
            painter.scale(self.scale, self.scale)
            painter.translate(0, top - strip.top)
            painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
            for part in self.parts:
                if part.top < strip.bottom and strip.top < part.bottom:
                    part.paint(painter, box)
            painter.restore()
            top += strip.height


def flow(
    title: str, paper: str, content: Content, margins: Margins, progress: Progress = unwatched
) -> Document:
    size = PAPERS[paper]
    body = QSizeF(size.width() - 2 * _SIDE, size.height() - _TOP - _BOTTOM)
    text = _Text(content, body, 1, progress)
    if 1 < text.length < 1 / _SCALES[-1] ** 2:
        smaller = (_Text(content, body, scale, progress) for scale in _SCALES)
        text = next((each for each in smaller if each.length <= 1), text)
    pages = len(text.pages)

    def paint(painter: QPainter, page: int) -> None:
        text.paint(painter, page)
        _paint_margins(painter, size, margins, page, pages)
        if word := next((mark for mark in _WATERMARKS if mark in margins.marks), None):
            _paint_watermark(painter, size, word.upper())

    letters = "".join(part.doc.toPlainText() for part in text.parts)
    return Document(title, size, pages, paint, content.warnings + font_warnings(letters))


def _paint_margins(painter: QPainter, size: QSizeF, margins: Margins, page: int, pages: int) -> None:
    def line(top: float, left: str, right: str, colour: str) -> None:
        box = QRectF(_SIDE, top, size.width() - 2 * _SIDE, 10 * PT)
        write(painter, box.adjusted(0, 0, -width_of(right, 7, True) - 4 * MM, 0), left, 7, INK.muted)
        write(painter, box, right, 7, colour, RIGHT, bold=True)

    if page:
        line(_TOP - 6 * MM, margins.head, " · ".join(margins.marks).upper(), INK.bad)
    top = size.height() - _BOTTOM + 2.5 * MM
    painter.setPen(pen(INK.line))
    painter.drawLine(QLineF(_SIDE, top, size.width() - _SIDE, top))
    foot = " · ".join(filter(None, (*map(str.capitalize, margins.marks), *margins.foot)))
    line(top + 2 * PT, foot, f"Page {page + 1} of {pages}", INK.text)
    write(painter, QRectF(_SIDE, top + 11 * PT, size.width() - 2 * _SIDE, 9 * PT), _SMALL_PRINT, 6, INK.muted)


def _paint_watermark(painter: QPainter, size: QSizeF, word: str) -> None:
    points = min(10 * size.width() / width_of(word, 10, True), 170)
    painter.save()
    painter.translate(size.width() / 2, size.height() / 2)
    painter.rotate(-40)
    painter.setOpacity(0.09)
    box = QRectF(-size.width(), -size.height(), 2 * size.width(), 2 * size.height())
    write(painter, box, word, points, INK.bad, CENTRE, bold=True)
    painter.restore()
