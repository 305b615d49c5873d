"""The Print and Save buttons that every document has."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import QStandardPaths
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QFileDialog, QWidget

from benchapp.errors import BenchError
from benchapp.exchange.progress import Progress
from benchapp.records.faults import Cancelled
from benchapp.report.document import Document
from benchapp.ui.kit.task import watched
from benchapp.ui.kit.widgets import Banner, button, row


def file_name(title: str) -> str:
    """A name that every file system takes."""
    return re.sub(r"[^\w.-]+", " ", title)[:80].strip(" .") + ".pdf"


class Output(QWidget):
    _folder: ClassVar[Path | None] = None  # where the last document went

    def __init__(self, document: Callable[[Progress], Document | None], banner: Banner) -> None:
        super().__init__()
        self._document, self._banner = document, banner
        save = button("Save as PDF", lambda: self._send(self._save))
        save.setShortcut(QKeySequence.StandardKey.Save)
        to_printer = button("Print", lambda: self._send(self._print), "primary")
        to_printer.setShortcut(QKeySequence.StandardKey.Print)
        self.setLayout(row(save, to_printer))

    def _send(self, how: Callable[[Document], str]) -> None:
        try:
            with watched(self) as progress:
                document = self._document(progress)
            if document and (done := how(document)):
                self._banner.say(
                    " ".join((done, *document.warnings)), "warn" if document.warnings else "good"
                )
        except Cancelled:
            self._banner.say("Cancelled.", "info")
        except BenchError as error:
            self._banner.say(str(error))

    def _save(self, document: Document) -> str:
        documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        offered = (Output._folder or Path(documents)) / file_name(document.title)
        chosen, _ = QFileDialog.getSaveFileName(self, "Save as PDF", str(offered), "PDF (*.pdf)")
        if not chosen:
            return ""
        path = Path(chosen)
        # The picker asked about replacing only the name as it was typed.
        if not path.suffix and not path.with_suffix(".pdf").exists():
            path = path.with_suffix(".pdf")
        with watched(self) as progress:
            document.save(path, progress)
        Output._folder = path.parent
        return f"Saved as {path}."

    def _print(self, document: Document) -> str:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        printer.setDocName(document.title)
        # Labels are placed from the paper's corner, not from wherever this printer's margins begin.
        printer.setFullPage(True)
        printer.setPageSize(document.layout.pageSize())
        printer.setPageOrientation(document.layout.orientation())
        dialog = QPrintDialog(printer, self)
        dialog.setMinMax(1, document.pages)
        accepted = dialog.exec()
        dialog.setParent(None)  # so that it goes before the printer that it points to
        del dialog
        if not accepted:
            return ""
        chosen = printer.pageRanges()
        pages = [page for page in range(document.pages) if chosen.isEmpty() or chosen.contains(page + 1)]
        if not pages:
            raise BenchError(f"Nothing was printed: the last page is page {document.pages}.")
        copies = 1 if printer.supportsMultipleCopies() else printer.copyCount()
        with watched(self) as progress:

            def printing(stage: str, done: int, total: int) -> None:
                try:
                    progress(stage, done, total)
                except Cancelled:
                    printer.abort()
                    raise

            document.print_on(printer, pages * copies, printing)
        return f"Sent to {printer.outputFileName() or printer.printerName()}."
