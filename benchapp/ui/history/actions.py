"""Signing, amending, voiding, and choosing between two benches' readings."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QFrame, QWidget

from benchapp.bench.settings import MEASURES
from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.methods.model import Field, Input, Kind, Outcome
from benchapp.methods.quantity import in_unit, parse, pretty_unit, written
from benchapp.records import wording
from benchapp.records.log import name_key
from benchapp.records.model import Observation, Status, StoredReading, StoredTest
from benchapp.records.people import Login
from benchapp.ui.app import App
from benchapp.ui.history.panel import Panel, passphrase_edit
from benchapp.ui.kit.widgets import Banner, button, clear, column, combo, label, line_edit, row


def amendable(test: StoredTest) -> dict[str, Field]:
    """By path. What names equipment is changed in the wizard, which fetches the values that go with it."""
    if test.status is Status.VOID or not test.evaluation.steps:
        return {}
    paths = [field.path for step in test.evaluation.steps for field in step.fields]
    failed = [
        f"deviations.{c.name}" for c in test.evaluation.checks if c.outcome is Outcome.FAIL and not c.pending
    ]
    fields = map(registry.get(test.method).field, [*paths, *test.inputs, *failed])
    return {field.path: field for field in fields if field and not field.pick}


class Action(Panel):
    test: StoredTest  # as it was when the panel opened

    def begin(self, test: StoredTest) -> None:
        self.test = test


class Signing(Action):
    def __init__(self, app: App) -> None:
        self._reviewer = combo("Reviewer")
        self._passphrase = passphrase_edit("Passphrase")
        super().__init__(app, "Sign this test", self._reviewer, self._passphrase)

    def begin(self, test: StoredTest) -> None:
        super().begin(test)
        reviewers, testers = self.app.bench.records.people.reviewers(), set(map(name_key, test.testers))
        if not reviewers:
            self.app.go("settings", page="people", aside=True)
            self.app.notify(
                "Signing needs a reviewer. Add the person and press Make reviewer; Escape then goes back."
            )
            return
        self._reviewer.clear()
        self._reviewer.addItems(
            sorted(reviewers, key=lambda n: (name_key(n) in testers, n != self.app.bench.operator))
        )
        self.ask(f"Signing freezes the results and checks below as revision {test.revision}.")
        self._passphrase.setFocus()

    def act(self) -> None:
        login, bench = Login(self._reviewer.currentText(), self._passphrase.text()), self.app.bench
        self._passphrase.clear()
        bench.records.sign(self.test.id, login, one_person=bench.settings.lab.one_person, seen=self.test)


class Voiding(Action):
    def __init__(self, app: App) -> None:
        self._reason = line_edit("Reason for voiding")
        super().__init__(app, "Void this test", self._reason, kind="danger")

    def begin(self, test: StoredTest) -> None:
        super().begin(test)
        self.ask(
            "A void test keeps its history, but is no longer reported or changed. This cannot be undone."
        )

    def act(self) -> None:
        self.app.bench.records.void(self.test.id, self.app.bench.operator, self._reason.text())


class Amending(Action):
    def __init__(self, app: App) -> None:
        self._field = combo("What to amend")
        self._value = line_edit("New value")
        self._reason = line_edit("Reason for amending")
        super().__init__(app, "Save amendment", self._field, self._value, self._reason)
        self._fields: dict[str, Field] = {}
        self._questioned: Observation | None = None
        self._field.currentIndexChanged.connect(self._describe)

    def begin(self, test: StoredTest) -> None:
        super().begin(test)
        self._fields, self._questioned = amendable(test), None
        self.ask("")
        self._field.clear()
        for field in self._fields.values():
            self._field.addItem(field.label, field.path)

    def choose(self, path: str) -> None:
        self._field.setCurrentIndex(self._field.findData(path))
        self._value.setFocus()
        self._value.selectAll()

    def act(self) -> None:
        field, text = self._chosen(), self._value.text()
        text = {wording.choice(each).casefold(): each for each in field.choices}.get(
            text.strip().casefold(), text
        )
        given = parse(field, text, assume_unit=True) if text.strip() else None
        old = self.test.inputs.get(field.path)
        if given and old and written(given) == written(old):
            given = old  # typed again, it would only lose its instrument
        change, bench = Observation(field.path, given), self.app.bench
        doubt = self._doubt(field.path, given) if given and given != old else ""
        if doubt and change != self._questioned:
            self._questioned = change
            raise Refused(f"{doubt} Save again to keep {wording.shown(given)}.")
        bench.records.amend(self.test.id, [change], bench.operator, self._reason.text())

    def _doubt(self, path: str, given: Input) -> str:
        """What the wizard would ask of this value. An impossible one is left for the record to refuse."""
        test = self.test
        after = registry.evaluate(test.method, {**test.inputs, path: given}, test.limits, uncertainty=False)
        step = after.step(path)
        if after.problems or not (step and step.measure and step.measure.likely):
            return ""
        unit, likely = MEASURES[step.measure.instrument][1], step.measure.likely
        return "" if in_unit(given, unit) in likely else likely.otherwise

    def _chosen(self) -> Field:
        """A bare number is in the unit of the value that it corrects."""
        field = self._fields[self._field.currentData()]
        old = self.test.inputs.get(field.path)
        return replace(field, unit=old.unit) if old and old.unit else field

    def _describe(self) -> None:
        if not self._field.count():
            return
        field = self._chosen()
        old = self.test.inputs.get(field.path)
        self._value.setText("" if not old else wording.choice(old.value) if field.choices else written(old))
        example = "YYYY-MM-DD" if field.kind is Kind.DATE else pretty_unit(field.unit)
        self._value.setPlaceholderText(", ".join(map(wording.choice, field.choices)) or example)
        now = (
            "The old value stays in the history; an empty box removes it." if old else "It has no value yet."
        )
        signed = f" The test becomes revision {self.test.revision + 1}, and needs signing again."
        self.hint.setText(now + (signed if self.test.signature else ""))


class Choosing(QFrame):
    """Shown while a field has two values. One conflict at a time, so that it always fits."""

    def __init__(self, app: App) -> None:
        super().__init__()
        self.setObjectName("card")
        self._app = app
        self._question = Banner()
        self._rivals = row(spacing=20)
        self._reason = line_edit("Reason for the choice", placeholder="Reason for the choice (optional)")
        self.setLayout(column(self._question, row((self._reason, 1), self._rivals), spacing=8, margin=12))

    def show_test(self, test: StoredTest) -> None:
        clear(self._rivals)
        self.setVisible(test.status is Status.CONFLICT)
        for path, rivals in list(test.conflicts.items())[:1]:
            others = (
                f" Conflicts after this one: {len(test.conflicts) - 1}." if len(test.conflicts) > 1 else ""
            )
            name = wording.label(test.method, path)
            self._question.say(
                f"{name} was recorded more than once. "
                f"Choose the one that counts; all stay in the history.{others}",
                "warn",
            )
            for rival in rivals:
                self._rivals.addWidget(self._offer(test, rival))

    def _offer(self, test: StoredTest, rival: StoredReading) -> QWidget:
        value = wording.value(test.method, rival)
        keep = button(
            f"Keep {value if len(value) < 30 else value[:28] + '…'}", partial(self._keep, test, rival)
        )
        origin = f"{rival.operator}, {rival.bench}\n{wording.source(rival)}, {wording.local(rival.time)}"
        offer = QWidget()
        offer.setLayout(row(keep, label(origin, "small")))
        return offer

    def _keep(self, test: StoredTest, rival: StoredReading) -> None:
        def choose() -> None:
            self._app.bench.records.choose(test.id, rival.id, self._app.bench.operator, self._reason.text())
            self._reason.clear()

        if self._app.need_operator():
            self._app.write(choose, self._question)
