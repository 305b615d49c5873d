"""The batches on this bench: making one, seeing where it stands, and taking it up again."""

from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from benchapp.bench.batches import Batch, Batches
from benchapp.bench.round import Round
from benchapp.methods.registry import METHODS
from benchapp.records import wording
from benchapp.records.model import Status
from benchapp.ui.app import App, Screen
from benchapp.ui.batches.grid import BatchGrid
from benchapp.ui.kit.results import name_of, subject
from benchapp.ui.kit.widgets import Banner, button, card, column, combo, holder, label, row

_WAITING = (Status.PLANNED, Status.UNFINISHED, Status.IN_OVEN)


class BatchesScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._name = ""
        self._method = combo("Method", [(m.title, m.id) for m in METHODS.values() if not m.is_calibration])
        self._method.setMinimumWidth(320)
        self._which = combo("Batch")
        self._which.setMinimumWidth(400)
        self._which.activated.connect(lambda _: self._turn_to(self._which.currentData()))
        self._banner = Banner()
        self._grid = BatchGrid()
        self._grid.opened.connect(lambda test_id: self._go(test_id=test_id))
        self._carry_on = button("Carry on", self._go, "primary")
        self._dry = button("They are dry: weigh them", lambda: self._go(from_oven=True))
        self._labels = button("Labels", lambda: app.go("labels", test_ids=list(self._batch().tests)))
        self._waiting = QListWidget()
        self._waiting.setAccessibleName("Waiting tests")
        self._waiting.setSpacing(4)
        self._offering = button("Add waiting tests", self.refresh)
        self._offering.setCheckable(True)
        self._offer = card(
            label("Waiting tests", "strong"),
            self._waiting,
            button("Add the ticked ones", self._add_ticked),
            margin=10,
        )
        self._offer.setFixedWidth(280)
        new_specimens = button("Add specimens", lambda: self._go(method=self._batch().method))
        actions = row(
            self._carry_on,
            self._dry,
            new_specimens,
            self._offering,
            self._labels,
            None,
            button("Put the batch away", self._put_away),
        )
        self._body = holder(column(row(self._which, None), (row((self._grid, 1), self._offer), 1), actions))
        self._none = label(
            "A batch takes many specimens through one step before the next: "
            "weigh twelve, wax twelve, submerge twelve. Pick a method above to make one.",
            "muted",
            wrap=True,
        )
        self._none.setAlignment(Qt.AlignmentFlag.AlignCenter)
        top = row(label("Batches", "title"), None, self._method, button("New batch", self._new))
        self.setLayout(column(top, self._banner, (self._body, 1), (self._none, 1)))

    def enter(self, **arguments: Any) -> None:
        self._turn_to(arguments.get("batch", self._name))
        next((each for each in (self._carry_on, self._which) if each.isVisible()), self._method).setFocus()

    def whereabouts(self) -> dict[str, Any]:
        return {"batch": self._name}

    def refresh(self) -> None:
        records = self.app.bench.records
        batches = Batches(records).all()
        self._body.setVisible(bool(batches))
        self._none.setVisible(not batches)
        if not batches:
            return
        batch = next((each for each in batches if each.name == self._name), batches[-1])
        self._name = batch.name
        self._which.clear()
        for each in batches:
            self._which.addItem(f"{each.name}: {wording.method_title(each.method)}", each.name)
        self._which.setCurrentIndex(batches.index(batch))
        round_ = Round(records, batch, name_of)
        self._grid.show_whole(round_)
        self._carry_on.setVisible(round_.turn() is not None)
        self._dry.setVisible(any(test.status is Status.IN_OVEN for test in round_.tests.values()))
        self._labels.setVisible(bool(batch.tests))
        taken = {test_id for each in batches for test_id in each.tests}
        self._waiting.clear()
        for test in reversed(list(records.tests(method=batch.method, statuses=_WAITING, limit=200))):
            if test.id not in taken:
                item = QListWidgetItem(subject(test) or test.id, self._waiting)
                item.setData(Qt.ItemDataRole.UserRole, test.id)
                item.setCheckState(Qt.CheckState.Unchecked)
        self._offering.setVisible(self._waiting.count() > 0)
        self._offer.setVisible(self._waiting.count() > 0 and (self._offering.isChecked() or not batch.tests))

    def _batch(self) -> Batch:
        return Batches(self.app.bench.records).named(self._name)

    def _turn_to(self, name: str) -> None:
        self._name = name
        self.refresh()

    def _go(self, **arguments: Any) -> None:
        self.app.go("wizard", batch=self._name, **arguments)

    def _new(self) -> None:
        def make() -> None:
            self._name = Batches(self.app.bench.records).new(self._method.currentData()).name

        if self.app.write(make, self._banner) and not self._waiting.count():
            self._go(method=self._batch().method)

    def _add_ticked(self) -> None:
        items = (self._waiting.item(line) for line in range(self._waiting.count()))
        ticked = [i.data(Qt.ItemDataRole.UserRole) for i in items if i.checkState() is Qt.CheckState.Checked]
        self.app.write(lambda: Batches(self.app.bench.records).add(self._name, *ticked), self._banner)

    def _put_away(self) -> None:
        name = self._name
        if self.app.write(lambda: Batches(self.app.bench.records).put_away(name), self._banner):
            self._banner.say(f"{name} is put away. Its tests are untouched.", "good")
