"""A test's checks, inline. A failed one can be passed over here, with a reason."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QWidget

from benchapp.methods.model import Check, Evaluation, Outcome
from benchapp.ui.kit.results import check_banner
from benchapp.ui.kit.widgets import Banner, button, clear, column, line_edit, row

_WORST_FIRST = (Outcome.FAIL, Outcome.WARN, Outcome.PASS)


class ChecksView(QWidget):
    excused = Signal(str, str)  # a check's name, and the reason

    def __init__(self) -> None:
        super().__init__()
        self._layout = column(spacing=6)
        self.setLayout(self._layout)
        self._shown: object = None

    def show_checks(self, evaluation: Evaluation, checks: Sequence[Check]) -> None:
        if (evaluation.problems, checks) == self._shown:
            return
        self._shown = evaluation.problems, checks
        clear(self._layout)
        for problem in evaluation.problems:
            self._layout.addWidget(Banner(problem.message, "bad"))
        for check in sorted(checks, key=lambda each: (each.pending, _WORST_FIRST.index(each.outcome))):
            self._layout.addWidget(check_banner(check))
            if check.blocks and not check.pending:
                reason = line_edit(f"Reason for passing over {check.name.replace('_', ' ')}")
                reason.setPlaceholderText("To go on all the same, say why. The data sheet prints it.")
                excuse = partial(self._excuse, check.name, reason)
                reason.returnPressed.connect(excuse)
                self._layout.addLayout(row((reason, 1), button("Pass over", excuse)))

    def _excuse(self, name: str, reason: QLineEdit) -> None:
        if reason.text().strip():
            self.excused.emit(name, reason.text().strip())
        else:
            reason.setFocus()
