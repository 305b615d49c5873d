"""The oven queue: the tins that are drying, and for how long."""

from collections.abc import Iterator
from typing import Any

from PySide6.QtCore import QTimer

from benchapp.records import wording
from benchapp.records.model import Status, StoredTest
from benchapp.ui.app import App, Screen
from benchapp.ui.kit.results import headline, since, subject
from benchapp.ui.kit.table import Cell, Table
from benchapp.ui.kit.widgets import Banner, column, label

_MOST = 300


class OvenScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        headings = ("Tin", "Specimen", "Method", "Weighed wet", "Went in", "Drying for")
        self._tins = Table("Tins in the oven", headings, stretch=2, names=[1], empty="The oven is empty.")
        self._tins.opened.connect(lambda key: app.go("wizard", test_id=key[0], step=key[1], errand=True))
        self._last = Banner()
        how = label(
            "Scan a tin or pick it, then set it on the balance. Its dry mass goes to its test.", "muted"
        )
        self.setLayout(column(label("Oven", "title"), how, self._last, (self._tins, 1), spacing=8))
        self._clock = QTimer(self, interval=60_000)
        self._clock.timeout.connect(self.refresh)

    def enter(self, **arguments: Any) -> None:
        """`weighed` is the test whose tin has just been weighed."""
        test = self.app.bench.records.summary(arguments["weighed"]) if arguments.get("weighed") else None
        done = test is not None and test.status is Status.FINISHED
        self._last.say(
            f"{subject(test) or test.id} is finished: {headline(test)}." if test and done else "",
            "good",
        )
        self._clock.start()
        self.refresh()

    def whereabouts(self) -> dict[str, Any]:
        return {"weighed": None}

    def leave(self) -> None:
        self._clock.stop()

    def refresh(self) -> None:
        records = self.app.bench.records
        drying = sorted(
            records.tests(statuses=[Status.IN_OVEN]), key=lambda test: test.oven_since or test.started
        )
        self._tins.fill(line for summary in drying[:_MOST] for line in _lines(records.test(summary.id)))
        if len(drying) > _MOST:
            self._last.say(
                f"The {_MOST} oldest of {len(drying)} tests are listed. Any tin can be scanned.", "info"
            )
        if self._tins.key() is None:
            self._tins.setCurrentCell(0, 0)


def _lines(test: StoredTest) -> Iterator[tuple[object, tuple[Cell, ...]]]:
    went_in = test.oven_since or test.started
    for step in test.evaluation.steps:
        if step.measure and step.measure.after_oven and not (step.done or step.optional):
            tin = step.measure.container or f"(unnamed) {step.title.partition(',')[0]}"
            wet = test.inputs.get(f"{step.key.rpartition('.')[0]}.wet")
            about = subject(test) or test.id, wording.method_title(test.method)
            yield (
                (test.id, step.key),
                (tin, *about, wording.shown(wet) if wet else "", wording.local(went_in), since(went_in)),
            )
