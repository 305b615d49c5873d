"""What the pages share: work on a thread of its own, its outcome, and the file pickers."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QStandardPaths
from PySide6.QtWidgets import QFileDialog, QLayout, QPlainTextEdit, QWidget

from benchapp.exchange.exporting import FORMATS
from benchapp.exchange.progress import Progress
from benchapp.records.store import Records
from benchapp.ui.app import App
from benchapp.ui.kit.task import Task
from benchapp.ui.kit.theme import Tone
from benchapp.ui.kit.widgets import Banner

_MOST_NOTES = 1000


def without_options(message: str) -> str:
    """The window has a list to choose from where the command line has an option."""
    return re.sub(r" \(--[a-z]+\)", "", message)


class Page(QWidget):
    def __init__(self, app: App) -> None:
        super().__init__()
        self.app = app
        self.task = Task()
        self.banner = Banner()
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName("Notes")
        self.notes.hide()
        self.controls: list[QWidget] = []  # they rest while work runs
        self._folder = Path(
            QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
        )

    def lay_out(self, layout: QLayout) -> None:
        layout.setContentsMargins(0, 12, 0, 0)
        self.setLayout(layout)

    def work(
        self, title: str, job: Callable[[Records, Progress], Any], done: Callable[[Any], object]
    ) -> None:
        """`job` runs on another thread, so it must not touch the page."""
        folder, settings = self.app.bench.folder, self.app.bench.settings
        focused = self.focusWidget()

        def run(progress: Callable[[int, int], None]) -> Any:
            with folder.open_records(settings) as records:
                return job(records, lambda stage, count, total: progress(count, total))

        def ended() -> None:
            self._enable(True)
            if focused:
                focused.setFocus()

        def finished(result: Any) -> None:
            ended()
            done(result)

        def failed(message: str) -> None:
            ended()
            first, *rest = message.split("\n")
            self.tell(first, "bad", rest)

        self.tell("")
        self._enable(False)
        self.task.run(title, run, finished, failed)

    def _enable(self, enabled: bool) -> None:
        for control in self.controls:
            control.setEnabled(enabled)

    def tell(self, outcome: str, tone: Tone = "info", notes: Sequence[str] = ()) -> None:
        self.banner.say(without_options(outcome), tone)
        more = [f"And {len(notes) - _MOST_NOTES} more."] if len(notes) > _MOST_NOTES else []
        self.notes.setPlainText(without_options("\n\n".join([*notes[:_MOST_NOTES], *more])))
        self.notes.setVisible(bool(notes))

    def pick_to_open(self, kinds: str) -> Path | None:
        return self._picked(QFileDialog.getOpenFileName(self, "File to import", str(self._folder), kinds)[0])

    def pick_to_save(self, name: str, forms: Sequence[str]) -> Path | None:
        kinds = {f"{FORMATS[form].title} (*{FORMATS[form].suffix})": FORMATS[form].suffix for form in forms}
        offered = self._folder / (re.sub(r"[^\w -]", "-", name)[:80] + FORMATS[forms[0]].suffix)
        chosen, kind = QFileDialog.getSaveFileName(self, "Save as", str(offered), ";;".join(kinds))
        path = self._picked(chosen)
        if path and not path.suffix:
            whole = path.with_suffix(kinds.get(kind, offered.suffix))
            # The picker asked about replacing only the name as it was typed.
            return path if whole.exists() else whole
        return path

    def _picked(self, name: str) -> Path | None:
        if not name:
            return None
        self._folder = Path(name).parent
        return Path(name)
