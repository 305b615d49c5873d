"""Long work, with progress and a way to cancel."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication, QProgressBar, QProgressDialog, QWidget

from benchapp.errors import BenchError
from benchapp.records.faults import Cancelled
from benchapp.ui.kit.widgets import button, label, row

#: Called by the work with how much is done and how much there is. Raises `Cancelled` when it should stop.
Progress = Callable[[int, int], None]

_UNSEEN_MS = 300


@contextmanager
def watched(parent: QWidget) -> Iterator[Callable[[str, int, int], None]]:
    """For work that must stay on the window's thread, as setting type must.

    Once it has taken a moment a box shows its stage. The window then paints and reads its instruments at each
    report of progress, and takes no input but Cancel.
    """
    box = QProgressDialog(parent, minimumDuration=_UNSEEN_MS, autoClose=False, autoReset=False)
    box.setWindowTitle("benchapp")
    box.setWindowModality(Qt.WindowModality.WindowModal)
    box.setMinimumWidth(380)

    def progress(stage: str, done: int, total: int) -> None:
        box.setLabelText(f"{stage} {done + 1} of {total}")
        box.setMaximum(total)
        box.setValue(done)
        if box.isVisible():
            QApplication.processEvents()
        if box.wasCanceled():
            raise Cancelled("Cancelled. Nothing was changed.")

    try:
        yield progress
    finally:
        box.reset()  # or its timer would show it during the file picker that follows
        box.hide()
        box.deleteLater()


class _Job:
    """What the two threads share. It holds no Qt object, so none can be finalised in the worker."""

    def __init__(self, work: Callable[[Progress], Any]) -> None:
        self.done = self.total = 0
        self.cancelled = False
        self.result: Any = None
        self.error: Exception | None = None
        self.thread = threading.Thread(target=self._run, args=(work,), daemon=True)

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.result = work(self._progress)
        except Exception as error:
            self.error = error

    def _progress(self, done: int, total: int) -> None:
        self.done, self.total = done, total
        if self.cancelled:
            raise Cancelled("Cancelled. Nothing was changed.")


class Task(QWidget):
    """A progress bar that shows itself while its work runs."""

    def __init__(self) -> None:
        super().__init__()
        self._title = label(role="muted")
        self._bar = QProgressBar()
        self._bar.setAccessibleName("Progress")
        self._cancel = button("Cancel", self.cancel)
        self.setLayout(row(self._title, (self._bar, 1), self._cancel))
        self._running: tuple[_Job, Callable[[Any], object], Callable[[str], object]] | None = None
        self._timer = QTimer(self, interval=40)
        self._timer.timeout.connect(self._look)
        self.hide()

    @property
    def busy(self) -> bool:
        return self._running is not None

    def run(
        self,
        title: str,
        work: Callable[[Progress], Any],
        done: Callable[[Any], object],
        failed: Callable[[str], object],
        *,
        cancellable: bool = True,
    ) -> None:
        """Run `work` in a thread, where it must open its own records. `done` or `failed` follows here."""
        if self.busy:
            return
        job = _Job(work)
        self._running = job, done, failed
        self._title.setText(title)
        self._bar.setRange(0, 0)
        self._cancel.setVisible(cancellable)
        self.show()
        job.thread.start()
        self._timer.start()

    def cancel(self) -> None:
        if self._running:
            self._running[0].cancelled = True

    def _look(self) -> None:
        assert self._running
        job, done, failed = self._running
        self._bar.setRange(0, job.total)
        self._bar.setValue(job.done)
        if job.thread.is_alive():
            return
        self._timer.stop()
        self._running = None
        self.hide()
        if job.error is None:
            done(job.result)
        elif isinstance(job.error, BenchError):
            failed(str(job.error))
        else:
            raise job.error
