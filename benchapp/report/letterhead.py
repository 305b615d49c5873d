"""The lab's name and logo at the head of a sheet."""

from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QRectF, QSize, QSizeF, Qt
from PySide6.QtGui import QImageReader, QPainter
from PySide6.QtSvg import QSvgRenderer

from benchapp.bench.settings import Lab
from benchapp.report.flow import Figure
from benchapp.report.ink import MM

_LOGO_BOX = QSizeF(42 * MM, 14 * MM)
#: 600 dpi in that box. A photograph at its own size would add megabytes to every sheet.
_LOGO_PIXELS = QSize(1000, 330)


@dataclass(frozen=True)
class Letterhead:
    lab: Lab
    logo: QSizeF | None
    figures: dict[str, Figure]
    warnings: tuple[str, ...] = ()

    @classmethod
    def of(cls, lab: Lab, bench_folder: Path) -> "Letterhead":
        """A logo that cannot be read costs a warning, never the sheet."""
        if not lab.logo:
            return cls(lab, None, {})
        path = bench_folder / lab.logo
        try:
            found = path.is_file()
        except (OSError, ValueError):
            found = False
        if found and (loaded := _drawing(path) if path.suffix.lower() == ".svg" else _picture(path)):
            size, figure = loaded
            return cls(
                lab, QSizeF(size).scaled(_LOGO_BOX, Qt.AspectRatioMode.KeepAspectRatio), {"logo": figure}
            )
        cause = "is not a readable PNG, JPEG or SVG picture" if found else "was not found"
        return cls(
            lab, None, {}, (f"The logo {path} {cause}, so it is left out. Choose it again in Settings.",)
        )


def _drawing(path: Path) -> tuple[QSize, Figure] | None:
    svg = QSvgRenderer(str(path))
    if not svg.isValid() or svg.defaultSize().isEmpty():
        return None
    return svg.defaultSize(), lambda painter, box: svg.render(painter, box)


def _picture(path: Path) -> tuple[QSize, Figure] | None:
    reader = QImageReader(str(path))
    reader.setDecideFormatFromContent(True)
    reader.setAutoTransform(True)
    image = reader.read()
    if image.width() > _LOGO_PIXELS.width() or image.height() > _LOGO_PIXELS.height():
        image = image.scaled(
            _LOGO_PIXELS, Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation
        )

    def paint(painter: QPainter, box: QRectF) -> None:
        painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
        painter.setRenderHint(QPainter.RenderHint.LosslessImageRendering)
        painter.drawImage(box, image)

    return None if image.isNull() else (image.size(), paint)
