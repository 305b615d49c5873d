"""The Print and Save buttons that every document has."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import QEventLoop, QStandardPaths, Qt
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QFileDialog, QWidget

from benchapp.errors import BenchError
from benchapp.report.document import Document
from benchapp.ui.kit.widgets import Banner, button, row


def file_name(title: str) -> str:
    """A name that every file system takes."""
    return re.sub(r"[^\w.-]+", " ", title)[:80].strip(" .") + ".pdf"


@contextmanager
def _waiting() -> Iterator[None]:
    QGuiApplication.setOverrideCursor(Qt.CursorShape.WaitCursor)
    try:
        yield
    finally:
        QGuiApplication.restoreOverrideCursor()


class Output(QWidget):
    _folder: ClassVar[Path | None] = None  # where the last document went

    def __init__(self, document: Callable[[], Document | None], banner: Banner) -> None:
        super().__init__()
        self._document, self._banner = document, banner
        save = button("Save as PDF", lambda: self._send(self._save))
        save.setShortcut(QKeySequence.StandardKey.Save)
        to_printer = button("Print", lambda: self._send(self._print), "primary")
        to_printer.setShortcut(QKeySequence.StandardKey.Print)
        self.setLayout(row(save, to_printer))

    def _send(self, how: Callable[[Document], str]) -> None:
        advice = self._banner.text(), self._banner.property("tone")
        try:
            with _waiting():
                self._tell("Laying out the pages…")
                document = self._document()
            self._banner.say(*advice)
            if document and (done := how(document)):
                self._banner.say(
                    " ".join((done, *document.warnings)), "warn" if document.warnings else "good"
                )
        except BenchError as error:
            self._banner.say(str(error))

    def _tell(self, text: str) -> None:
        """Qt sets type on the window's own thread, so the window is let to paint and read its instruments."""
        self._banner.say(text, "info")
        for _ in range(2):  # once to lay the banner out, and once to paint it
            QGuiApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)

    def _progress(self, page: int, pages: int) -> None:
        self._tell(f"Page {page} of {pages}…")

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
        with _waiting():
            document.save(path, self._progress)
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
        document.print_on(printer, pages * copies, self._progress)
        return f"Sent to {printer.outputFileName() or printer.printerName()}."
