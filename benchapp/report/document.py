"""Pages that can be painted anywhere: on the screen, on a printer, into a PDF file."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF, QSizeF
from PySide6.QtGui import QFontDatabase, QPagedPaintDevice, QPageLayout, QPageSize, QPainter, QPdfWriter
from PySide6.QtWidgets import QApplication

from benchapp import __version__
from benchapp.errors import BenchError
from benchapp.exchange.output import replacing
from benchapp.exchange.progress import Progress, unwatched
from benchapp.report.ink import DPI, MM


@dataclass(frozen=True)
class Document:
    title: str
    size: QSizeF  # of a page, in quarter points
    pages: int
    paint: Callable[[QPainter, int], None]  # one page, counted from 0
    warnings: tuple[str, ...] = ()  # what did not print as it should; the user must be shown these

    @property
    def layout(self) -> QPageLayout:
        # Named papers are all upright, and a printer knows a label by its upright size too.
        wide = self.size.width() > self.size.height()
        upright = self.size.transposed() if wide else self.size
        turn = QPageLayout.Orientation.Landscape if wide else QPageLayout.Orientation.Portrait
        return QPageLayout(QPageSize(upright / MM, QPageSize.Unit.Millimeter), turn, QMarginsF())

    def print_on(
        self, device: QPagedPaintDevice, pages: Sequence[int] | None = None, progress: Progress = unwatched
    ) -> None:
        """At its true size, unless the paper is smaller."""
        painter = QPainter()
        if not painter.begin(device):
            raise BenchError("The printer did not take the job. See that it is on, or save a PDF instead.")
        try:
            paper = device.pageLayout().fullRect(QPageLayout.Unit.Inch).size() * DPI
            fit = min(paper.width() / self.size.width(), paper.height() / self.size.height())
            # Qt rounds a paper's size to whole points, which is no reason to shrink a page of labels.
            fit = 1 if fit > 0.99 else fit
            pages = range(self.pages) if pages is None else pages
            for sheet, page in enumerate(pages):
                progress("Page", sheet, len(pages))
                if sheet and not device.newPage():
                    raise BenchError(f"The printer stopped before page {page + 1}.")
                painter.save()
                painter.scale(fit * device.logicalDpiX() / DPI, fit * device.logicalDpiY() / DPI)
                self.paint(painter, page)
                painter.restore()
        finally:
            painter.end()

    def pdf(self, progress: Progress = unwatched) -> bytes:
        buffer = QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        writer = QPdfWriter(buffer)
        writer.setTitle(self.title)
        writer.setCreator(f"benchapp {__version__}")
        writer.setResolution(DPI)
        writer.setPageLayout(self.layout)
        self.print_on(writer, progress=progress)
        return bytes(buffer.data().data())

    def save(self, path: Path, progress: Progress = unwatched) -> None:
        data = self.pdf(progress)
        with replacing(path) as file:
            file.write(data)


def platform_arguments(system: str) -> list[str]:
    """Qt's offscreen platform finds no fonts on Windows, whose own platform needs no display anyway.

    Elsewhere the desktop's theme is set aside too: GTK's ends the program when there is no display.
    """
    return (
        ["-platform", "windows"]
        if system == "win32"
        else ["-platform", "offscreen", "-platformtheme", "offscreen"]
    )


def start_without_window() -> None:
    """Start as much of Qt as a command needs to set type."""
    if not QApplication.instance():
        QApplication(["benchapp", *platform_arguments(sys.platform)])
    if not QFontDatabase.families():
        raise BenchError("This computer has no fonts, so the sheet would be blank. Install Liberation Sans.")
