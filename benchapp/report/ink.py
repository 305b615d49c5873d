"""The measures, type and colours of everything that is printed.

Pages are laid out in quarter points with unhinted type, so the preview, the printer and the PDF break their
lines and pages at the same places.
"""

import unicodedata
from dataclasses import dataclass

from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

DPI = 288
PT = DPI / 72
MM = DPI / 25.4

PAPERS = {"A4": QSizeF(210 * MM, 297 * MM), "Letter": QSizeF(8.5 * DPI, 11 * DPI)}

LEFT, CENTRE, RIGHT = Qt.AlignmentFlag.AlignLeft, Qt.AlignmentFlag.AlignHCenter, Qt.AlignmentFlag.AlignRight

# These four have the same widths, so a sheet that fits one page here fits it on any computer.
_FAMILIES = ["Arial", "Liberation Sans", "Helvetica", "Nimbus Sans"]

#: Unicode categories that need a glyph: letters, numbers, punctuation, symbols and private use.
_INKED = ("L", "N", "P", "S", "Co")


@dataclass(frozen=True)
class Ink:
    paper: str = "#ffffff"
    text: str = "#17202b"
    muted: str = "#556171"
    line: str = "#cfd6df"
    tint: str = "#eef3f9"
    alert: str = "#fdf3e1"
    accent: str = "#17457f"
    good: str = "#14703b"
    warn: str = "#855400"
    bad: str = "#b02218"
    series: tuple[str, ...] = ("#0f62a8", "#c4500a", "#14703b", "#8a3f9e", "#6b5b2e", "#b0205f")


INK = Ink()


def font(points: float, bold: bool = False) -> QFont:
    made = QFont()
    made.setFamilies(_FAMILIES)
    made.setStyleHint(QFont.StyleHint.SansSerif)
    made.setPixelSize(round(points * PT))
    made.setBold(bold)
    made.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    # A ligature is one character in a PDF, where a search for "Classification" would then find nothing.
    made.setFeature(QFont.Tag("liga"), 0)
    return made


def pen(colour: str, points: float = 0.5) -> QPen:
    return QPen(QColor(colour), points * PT, c=Qt.PenCapStyle.FlatCap, j=Qt.PenJoinStyle.MiterJoin)


def width_of(text: str, points: float, bold: bool = False) -> float:
    return QFontMetricsF(font(points, bold)).horizontalAdvance(text)


def write(
    painter: QPainter,
    box: QRectF,
    text: str,
    points: float = 7,
    colour: str = INK.text,
    align: Qt.AlignmentFlag = LEFT,
    bold: bool = False,
) -> None:
    """One line of plain text, halfway down its box. What does not fit is left out of its middle."""
    face = font(points, bold)
    line = QFontMetricsF(face).elidedText(" ".join(text.split()), Qt.TextElideMode.ElideMiddle, box.width())
    painter.setFont(face)
    painter.setPen(QColor(colour))
    painter.drawText(box, align | Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, line)


def font_warnings(text: str) -> tuple[str, ...]:
    """Say so if some letters would print as empty boxes."""
    metrics = QFontMetricsF(font(8))
    visible = (
        c for c in dict.fromkeys(text) if not c.isascii() and unicodedata.category(c).startswith(_INKED)
    )
    absent = [c for c in visible if c != "\ufffc" and not metrics.inFontUcs4(ord(c))]
    if not absent:
        return ()
    return (f"No font on this computer has {' '.join(absent[:12])}. Install one that does, and print again.",)
