"""Syncing in the background: when to, and how it last went."""

import logging
import threading
from contextlib import suppress
from datetime import datetime
from time import monotonic
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer, Signal

from benchapp.bench.folder import BenchFolder
from benchapp.bench.settings import Settings
from benchapp.errors import BenchError
from benchapp.records.sync.run import Outcome, last_success, sync

if TYPE_CHECKING:
    from benchapp.ui.app import App

#: How often it looks for something to send. Readings that follow each other closely then go together.
LOOK_SECONDS = 3.0
#: Between pages the bench's file is left alone for longer than SQLite sleeps between tries for its lock.
_REST_SECONDS = 0.11


class _Job:
    """What the two threads share. It holds no Qt object, and its thread does not keep the program alive."""

    def __init__(self, folder: BenchFolder, settings: Settings) -> None:

        self.sent = self.received = 0
        self.outcome: Outcome | None = None
        self.failure: BenchError | None = None
        self.stop = threading.Event()
        self.thread = threading.Thread(target=self._run, args=(folder, settings), name="sync", daemon=True)

    def _run(self, folder: BenchFolder, settings: Settings) -> None:
        try:
            with folder.open_records(settings) as records:
                self.outcome = sync(records, settings.sync.url, progress=self._progress)
        except BenchError as error:
            self.failure = error.with_traceback(None)
        except Exception:
            logging.getLogger(__name__).exception("Sync failed")
            self.failure = BenchError(f"Sync met a fault. Nothing is lost. See the log in {folder.logs}.")

    def _progress(self, sent: int, received: int) -> None:
        self.sent, self.received = sent, received
        if self.stop.wait(_REST_SECONDS):
            raise BenchError("The sync was stopped.")


class Syncer(QObject):
    changed = Signal()

    def __init__(self, app: "App") -> None:
        super().__init__(app)
        self._app = app
        self.job: _Job | None = None
        self.outcome: Outcome | None = None
        self.failure: BenchError | None = None
        self.succeeded: datetime | None = last_success(app.bench.records)
        self._url = self.url
        self._ended: float | None = None  # None when a sync is due at once
        self._position = 0
        self._clock = QTimer(self, interval=int(LOOK_SECONDS * 1000))
        self._clock.timeout.connect(self._start_if_due)
        self._watch = QTimer(self, interval=100)
        self._watch.timeout.connect(self._look_at_job)
        app.settings_changed.connect(self._follow_settings)
        self._follow_settings()

    @classmethod
    def of(cls, app: "App") -> "Syncer":
        """The window's only one."""
        return app.findChild(cls) or cls(app)

    @property
    def url(self) -> str:
        """Empty where there is to be no sync."""
        bench = self._app.bench
        return "" if bench.records.simulated else bench.settings.sync.url.strip()

    def start(self) -> None:
        if self.job or not self.url:
            return
        bench = self._app.bench
        with suppress(BenchError):  # the worker meets the same fault, and reports it
            self._position = bench.records.log.position
        self.job = _Job(bench.folder, bench.settings)
        self.job.thread.start()
        self._watch.start()
        self.changed.emit()

    def close(self) -> None:
        """It does not wait: a sync may be cut at any moment."""
        self._clock.stop()
        self._watch.stop()
        self._abandon()

    def _abandon(self) -> None:
        if self.job:
            self.job.stop.set()

    def _follow_settings(self) -> None:
        if self.url != self._url:
            self._url, self._ended, self.outcome, self.failure = self.url, None, None, None
            self._abandon()
        if self.url:
            self._clock.start()
        else:
            self._clock.stop()
        self.changed.emit()

    def _start_if_due(self) -> None:
        bench = self._app.bench
        due = self._ended is None or monotonic() - self._ended >= bench.settings.sync.minutes * 60
        with suppress(BenchError):
            due = due or bench.records.log.position != self._position
        if due:
            self.start()

    def _look_at_job(self) -> None:
        job = self.job
        assert job
        if not job.thread.is_alive():
            self._watch.stop()
            self.job = None
            if not job.stop.is_set():
                self._take_result(job)
            if job.received:
                self._app.records_changed.emit()
        self.changed.emit()

    def _take_result(self, job: _Job) -> None:
        self._ended, self.outcome, self.failure = monotonic(), job.outcome, job.failure
        if job.outcome:
            self._position, self.succeeded = job.outcome.position, job.outcome.time
