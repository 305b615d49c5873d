"""The wizard's course: which page shows, and what follows when a value has been taken."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from benchapp.bench.batches import Batches
from benchapp.bench.codes import Code
from benchapp.bench.forms import SETUP, Form, awaits_set_up
from benchapp.bench.round import Round
from benchapp.bench.work import Work
from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.methods.method import Method
from benchapp.methods.model import Input, Step
from benchapp.records import wording
from benchapp.records.model import Observation, Status, StoredTest
from benchapp.ui.app import App, Screen
from benchapp.ui.kit.results import name_of, subject
from benchapp.ui.kit.widgets import column
from benchapp.ui.wizard import sound
from benchapp.ui.wizard.display import FLASH_MS
from benchapp.ui.wizard.frame import Frame
from benchapp.ui.wizard.steps import OUTCOME

_RETRY_MS = 2000
_RESTING = (Status.CONFLICT, Status.VOID)


class WizardScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self.work: Work | None = None
        self.round: Round | None = None
        self.key = SETUP  # of the step that is showing
        self._method: Method | None = None
        self._drafts: dict[tuple[str, str], Form] = {}  # forms that were left unsaved
        self._from_oven = self._errand = self._showing = False
        self.frame = frame = Frame(app)
        self.setLayout(column(frame))
        frame.step_chosen.connect(self._chosen)
        frame.specimen_chosen.connect(self._specimen_chosen)
        frame.batch_begun.connect(self._next_turn)
        frame.excused.connect(self._excuse)
        frame.form.saved.connect(self._form_saved)
        frame.measure.got.connect(self._keep)
        frame.outcome.dried.connect(self._out_of_the_oven)
        self._retry = QTimer(self, singleShot=True, interval=_RETRY_MS)
        self._retry.timeout.connect(self._save_again)
        self._back_to_oven = QTimer(self, singleShot=True, interval=FLASH_MS)
        self._back_to_oven.timeout.connect(
            lambda: self.app.go("oven", weighed=self.work and self.work.test.id)
        )
        app.load_moved.connect(self._load_moved)
        app.operator_changed.connect(self._resume)
        app.settings_changed.connect(self._resume)

    def enter(self, **arguments: Any) -> None:
        """Either `method` (with `given` texts) starts a test, or `test_id` (with a `step`) goes on with one.

        `batch` names the batch that is worked through. `errand` goes back to the oven after one weighing.
        """
        bench = self.app.bench
        self._showing = True
        self._errand = bool(arguments.get("errand"))
        self._from_oven = bool(arguments.get("from_oven"))
        self.round = self._round(arguments["batch"]) if arguments.get("batch") else None
        self.work = Work(bench, arguments["test_id"]) if arguments.get("test_id") else None
        if self.work:
            self._method = self.work.method
            self._advance(arguments.get("step"))
        elif arguments.get("method"):
            self._method = registry.get(arguments["method"])
            self._show_form(SETUP, arguments.get("given") or {})
        else:
            self._next_turn()

    def whereabouts(self) -> dict[str, Any]:
        return (
            {"test_id": self.work.test.id, "step": None, "errand": False, "from_oven": False}
            if self.work
            else {}
        )

    def leave(self) -> None:
        self._showing = False
        self._back_to_oven.stop()
        # Anything may be done to a balance while the wizard is not watching it.
        for instrument in self.app.bench.instruments:
            instrument.tared_in_water = False
        self.frame.measure.stop()

    def holds(self) -> str:
        if self.work and self.work.unsaved:
            return f"{wording.shown(self.work.unsaved.input)} is not saved yet. Write it down before you go."
        return ""

    def refresh(self) -> None:
        if self.work and not self.work.unsaved:
            was_done = (step := self.work.step(self.key)) is not None and step.done
            if self.work.reload():
                step = self.work.step(self.key)
                self._advance(self.key if step and step.done == was_done else None)

    def scanned(self, code: Code) -> bool:
        if code.kind == "tin":
            return self.frame.form.isVisible() and self.frame.form.put_tin(code.name)
        if self.round and code.name in self.round.tests:
            self._specimen_chosen(code.name)
            return True
        return False

    def _resume(self) -> None:
        """The instruments or the operator have changed under a step."""
        if self._showing and self.work and not self.work.unsaved and not self.frame.form.isVisible():
            self._show(self.key)

    def _round(self, name: str) -> Round:
        records = self.app.bench.records
        return Round(records, Batches(records).named(name), name_of)

    def _advance(self, key: str | None = None, just_reached: bool = False) -> None:
        assert self.work
        test = self.work.test
        step = test.evaluation.next_step
        if test.status in _RESTING:
            key = OUTCOME
        elif key is None or self.work.step(key) is None:
            waits = test.evaluation.in_oven and not self._from_oven
            key = SETUP if awaits_set_up(test) else OUTCOME if waits or step is None else step.key
        self._show(key, just_reached)

    def _show(self, key: str, just_reached: bool = False) -> None:
        assert self.work
        step = self.work.step(key)
        self.frame.measure.stop()
        if step is None:
            self.key = OUTCOME
            self.frame.show_outcome(self.work, self.round, just_reached)
        elif step.measure is None:
            self._show_form(key)
        else:
            self.key = key
            if self.round:
                self.round.allow_repeat(self.work.test, key, self.app.bench.instruments)
            self.frame.show_measure(self.work, self.round, step, partial(self._doubt, step))
            if not self.app.need_operator():
                self.frame.measure.show_waiting("Say who you are, above. Every reading carries a name.")

    def _show_form(self, key: str, given: Mapping[str, str] | None = None) -> None:
        assert self._method
        test = self.work.test if self.work else None
        self.key = key
        form = Form(self.app.bench, self._method, test, key)
        owner = (test.id if test else self._method.id, key)
        if draft := self._drafts.get(owner):
            form.texts |= draft.edits()
        if given:
            form.begin_with(given)
        self._drafts[owner] = form
        self.frame.show_form(form, self.work, self.round)

    def _doubt(self, step: Step, value: Decimal) -> str:
        weighing = step.measure and step.measure.instrument == "balance"
        return (
            self.round.doubt(self.work.test, step.key, value) if self.round and self.work and weighing else ""
        )

    def _chosen(self, key: str) -> None:
        if self.work and not self.work.unsaved and self.work.test.status not in _RESTING:
            self._show(key)

    def _specimen_chosen(self, test_id: str) -> None:
        if not self.holds():
            self.work = Work(self.app.bench, test_id)
            self._advance()

    def _out_of_the_oven(self) -> None:
        self._from_oven = True
        self._advance()

    def _next_turn(self) -> None:
        assert self.round
        test = self.round.turn(self.work.test if self.work else None, self._from_oven)
        if test is None:
            self.app.go("batches", batch=self.round.batch.name)
            return
        self.work = Work(self.app.bench, test.id)
        self._method = self.work.method
        self._advance()

    def _form_saved(self, test_id: str) -> None:
        assert self._method
        adding = self.work is None
        self._drafts.pop((self._method.id if adding else test_id, self.key), None)
        if adding and self.round:
            Batches(self.app.bench.records).add(self.round.batch.name, test_id)
            self.round = self._round(self.round.batch.name)
            self._show_form(SETUP)
            return
        self.work = Work(self.app.bench, test_id)
        self._go_on()

    def _excuse(self, check: str, reason: str) -> None:
        if self.work and not self.work.unsaved and self.app.need_operator():
            excuse = Observation(f"deviations.{check}", Input(reason))
            self.work.test = self.app.bench.records.record(
                self.work.test.id, [excuse], self.app.bench.operator
            )
            self._advance()

    def _keep(self, observation: Observation, reason: str) -> None:
        assert self.work
        self._try(observation, partial(self.work.keep, observation, reason))

    def _save_again(self) -> None:
        assert self.work and self.work.unsaved
        self.app.notify("")
        self._try(self.work.unsaved, self.work.save)

    def _try(self, observation: Observation, save: Callable[[], bool]) -> None:
        assert self.work
        try:
            saved = save()
        except Refused as error:
            self.app.notify(str(error), "bad")
            self.work.reload()
            self._advance()
            return
        if saved:
            self._kept(observation)
        else:
            self.frame.measure.show_unsaved(wording.shown(observation.input), self.work.obstacle)
            self._retry.start()

    def _kept(self, observation: Observation) -> None:
        """Only now, with the reading on the disk, does the screen say so."""
        assert self.work
        test = self.work.test
        verb = self.round.name(test) if self.round else "Captured" if observation.evidence else "Typed"
        self.frame.flash(
            f"{verb}: {wording.label(test.method, observation.path)}", wording.shown(observation.input)
        )
        if self.app.bench.settings.bench.sound:
            sound.chime()
        self.app.captured.emit(test.id, observation)
        self._go_on()

    def _load_moved(self, test: StoredTest, warning: str) -> None:
        """A step of the same test shows it among its checks. Otherwise it is said above the screen."""
        checks = self.work.test.evaluation.checks if self._showing and self.work else ()
        if self.key in (SETUP, OUTCOME) or all(check.message != warning for check in checks):
            self.app.notify(f"{subject(test) or test.id}. {warning}", "warn")
        if self.app.bench.settings.bench.sound:
            QApplication.beep()

    def _go_on(self) -> None:
        assert self.work
        test = self.work.test
        if self.round:
            self.round = self._round(self.round.batch.name)
            self._next_turn()
        elif self._errand and test.status in (Status.IN_OVEN, Status.FINISHED):
            self._show(OUTCOME)
            self._back_to_oven.start()
        else:
            self._advance(just_reached=True)
