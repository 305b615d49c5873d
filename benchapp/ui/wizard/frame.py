"""The wizard's arrangement: the specimen's name above, its steps on the left, and one page."""

from collections.abc import Callable
from decimal import Decimal

from PySide6.QtCore import Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from benchapp.bench.forms import SETUP, Form
from benchapp.bench.round import Round
from benchapp.bench.work import Work
from benchapp.methods.method import Method
from benchapp.methods.model import Evaluation, Outcome, Step
from benchapp.ui.app import App
from benchapp.ui.batches.grid import BatchGrid
from benchapp.ui.kit.readout import Readout
from benchapp.ui.kit.results import subject
from benchapp.ui.kit.trials import TrialsPlot
from benchapp.ui.kit.widgets import button, card, column, holder, label, row, scroll
from benchapp.ui.wizard.checks import ChecksView
from benchapp.ui.wizard.display import Flash
from benchapp.ui.wizard.form_page import FormPage
from benchapp.ui.wizard.measure_page import MeasurePage
from benchapp.ui.wizard.outcome_page import OutcomePage
from benchapp.ui.wizard.steps import OUTCOME, StepList

_CHECKS_HEIGHT = 104
_UNBOUNDED = 2**24 - 1  # as Qt counts it


class Frame(QWidget):
    step_chosen = Signal(object)
    specimen_chosen = Signal(object)
    batch_begun = Signal()
    excused = Signal(str, str)

    def __init__(self, app: App) -> None:
        super().__init__()
        self._test_ids: list[str] = []
        self._name = Readout("Specimen", 23, 300)
        self._name_in_batch = Readout("Specimen", 54, 300)
        self._about = label(role="small")
        self._about.setMinimumWidth(100)
        self._labels = button("Labels", lambda: app.go("labels", test_ids=self._test_ids), "quiet")
        self._begin = button("Begin the batch", self.batch_begun.emit)
        leave = button("Leave (Esc)", app.back)
        title = column(self._name, self._name_in_batch, self._about, spacing=0)
        header = row((title, 1), self._labels, self._begin, leave)

        self.steps = StepList()
        self.steps.opened.connect(self.step_chosen)
        self._grid = BatchGrid()
        self._grid.opened.connect(self.specimen_chosen)
        self._trials = TrialsPlot()
        self._trials_card = card(self._trials, margin=8)
        self._side = holder(column((self._grid, 3), (self.steps, 1), self._trials_card))

        self.form, self.measure, self.outcome = FormPage(app), MeasurePage(app), OutcomePage(app)
        self.form.reviewed.connect(self._foresee)
        self._pages = QStackedWidget()
        for page in (self.form, self.measure, self.outcome):
            self._pages.addWidget(page)
        self._card = card(self._pages)
        self._flash = Flash(self._card)
        self._checks = ChecksView()
        self._checks_area = scroll(column(self._checks))
        self._checks.excused.connect(self.excused)
        self._checks.grown.connect(self._fit_checks)
        self.outcome.checks.excused.connect(self.excused)
        main = column((self._card, 1), self._checks_area, spacing=8)
        self.setLayout(column(header, (row(self._side, (main, 1), spacing=14), 1), spacing=8))

    def show_form(self, form: Form, work: Work | None, round_: Round | None) -> None:
        evaluation = work.test.evaluation if work else form.review().evaluation
        self._surround(form.method, evaluation, work, round_, form.key, self.form)
        self.form.show_form(
            form, "Add to the batch" if round_ and not work else "Start" if form.beginning else "Save"
        )

    def show_measure(
        self, work: Work, round_: Round | None, step: Step, doubt: Callable[[Decimal], str]
    ) -> None:
        self._surround(work.method, work.test.evaluation, work, round_, step.key, self.measure)
        self.measure.show_step(work, step, doubt)

    def show_outcome(self, work: Work, round_: Round | None, just_reached: bool) -> None:
        self._surround(work.method, work.test.evaluation, work, round_, OUTCOME, self.outcome)
        self.outcome.show_outcome(work, just_reached)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._side.setFixedWidth(min(max(self.width() * 27 // 100, 235), 310))
        self._trials_card.setFixedHeight(200 if self.height() > 520 else 160)

    @property
    def flashing(self) -> bool:
        return self._flash.isVisible()

    def flash(self, what: str, value: str) -> None:
        self._flash.setGeometry(self._card.rect())
        self._flash.flash(what, value)

    def _foresee(self, evaluation: Evaluation) -> None:
        """The steps of a new test follow its set-up as that is typed."""
        if self.form.form and self.form.form.test is None:
            self.steps.show_steps(evaluation.steps, None, SETUP)

    def _surround(
        self,
        method: Method,
        evaluation: Evaluation,
        work: Work | None,
        round_: Round | None,
        key: str,
        page: QWidget,
    ) -> None:
        test = work.test if work else None
        self._pages.setCurrentWidget(page)
        self._name.say((test and subject(test)) or method.title)
        self._name_in_batch.say(round_.name(test) if round_ and test else "")
        self._name_in_batch.setVisible(bool(round_ and test))
        self._name.setVisible(not (round_ and test))
        about = (round_ and round_.batch.name, method.title, method.standard, test and test.id)
        self._about.setText("  ·  ".join(part for part in about if part and part != self._name.text()))
        self._test_ids = list(round_.tests) if round_ else [test.id] if test else []
        self._labels.setVisible(bool(self._test_ids) and not method.is_calibration)
        self._begin.setVisible(bool(round_ and round_.tests and not test))

        self.steps.show_steps(evaluation.steps, test, key)
        self._grid.setVisible(round_ is not None)
        if round_:
            self._grid.show_step(round_, key, test.id if test else None)
            # A small batch leaves the rest of the column to the steps.
            self._grid.setMaximumHeight(self._grid.full_height() if test else _UNBOUNDED)
        trials = evaluation.trials
        self._trials_card.setVisible(bool(trials and trials.trials))
        self.steps.setVisible(not (round_ and (self._trials_card.isVisibleTo(self) or not test)))
        if trials and trials.trials:
            self._trials.show_trials(trials)
        self._show_checks(evaluation, test is not None and key not in (SETUP, OUTCOME))

    def _show_checks(self, evaluation: Evaluation, wanted: bool) -> None:
        checks = [
            c
            for c in evaluation.checks
            if c.outcome is not Outcome.PASS and not c.pending and not c.deviation
        ]
        self._checks.show_checks(checks, evaluation.problems)
        self._checks_area.setVisible(wanted and bool(checks or evaluation.problems))
        self._fit_checks()

    def _fit_checks(self) -> None:
        needed = self._checks.heightForWidth(max(self._card.width() - 20, 500))
        self._checks_area.setFixedHeight(min(max(needed, 40), _CHECKS_HEIGHT))
