"""A test's results on the left, and its checks and identity on the right."""

from PySide6.QtWidgets import QWidget

from benchapp.methods import registry
from benchapp.methods.model import Outcome
from benchapp.records import wording
from benchapp.records.model import Status, StoredTest
from benchapp.ui.history.facts import Facts
from benchapp.ui.kit.results import ResultsView, check_banner
from benchapp.ui.kit.widgets import Banner, card, clear, column, label, row, scroll

_WORST_FIRST = [Outcome.FAIL, Outcome.WARN, Outcome.PASS]


class Overview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._results = ResultsView()
        self._remark = label(role="muted", wrap=True)
        self._trials = column()
        self._identity = Facts()
        self._checks = column(spacing=6)
        left = column(self._remark, self._results, self._trials, self._identity, None, spacing=16)
        layout = row((card(scroll(left)), 1), (scroll(column(self._checks, None)), 1))
        layout.setContentsMargins(0, 10, 0, 0)
        self.setLayout(layout)

    def show_test(self, test: StoredTest) -> None:
        evaluation = test.evaluation
        remark = "" if evaluation.results else "There are no results yet."
        self._remark.setText("These results are void." if test.status is Status.VOID else remark)
        self._remark.setVisible(bool(self._remark.text()))
        self._results.show_results(registry.METHODS.get(test.method), evaluation)
        for layout in (self._trials, self._checks):
            clear(layout)
        if evaluation.trials and evaluation.trials.trials:
            from benchapp.ui.kit.trials import TrialsPlot

            plot = TrialsPlot()
            plot.setFixedHeight(190)
            plot.show_trials(evaluation.trials)
            self._trials.addWidget(plot)
        self._identity.fill({wording.label(test.method, path): text for path, text in test.identity.items()})
        for problem in evaluation.problems:
            self._checks.addWidget(Banner(problem.message, "bad"))
        for check in sorted(evaluation.checks, key=lambda check: _WORST_FIRST.index(check.outcome)):
            self._checks.addWidget(check_banner(check))
        if not self._checks.count():
            self._checks.addWidget(Banner("There is nothing to check yet.", "muted"))
