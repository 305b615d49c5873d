"""A test's checks, inline. A failed one can be passed over here, with a reason."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QWidget

from benchapp.methods.model import Check, Outcome, Problem
from benchapp.ui.kit.results import check_banner
from benchapp.ui.kit.theme import SIGNS
from benchapp.ui.kit.widgets import Banner, button, clear, column, holder, label, line_edit, row

_WORST_FIRST = (Outcome.FAIL, Outcome.WARN, Outcome.PASS)


class ChecksView(QWidget):
    excused = Signal(str, str)  # a check's name, and the reason
    grown = Signal()

    def __init__(self, excusable: bool = True) -> None:
        super().__init__()
        self._excusable = excusable
        self._layout = column(spacing=6)
        self.setLayout(self._layout)
        self._shown: object = None

    def show_checks(self, checks: Sequence[Check], problems: Sequence[Problem] = ()) -> None:
        if (checks, problems) == self._shown:
            return
        self._shown = checks, problems
        clear(self._layout)
        for problem in problems:
            self._add(Banner(problem.message, "bad"))
        for check in sorted(checks, key=lambda each: _WORST_FIRST.index(each.outcome)):
            if check.outcome is Outcome.PASS:
                tick = label(SIGNS["good"], "small", tone="good")
                tick.setAlignment(Qt.AlignmentFlag.AlignTop)
                words = label(f"{check.message} ({check.clause})", "small", wrap=True)
                self._add(holder(row(tick, (words, 1), spacing=8)))
            elif check.blocks and not check.pending and self._excusable:
                self._add_failure(check)
            else:
                self._add(check_banner(check))

    def _add(self, widget: QWidget) -> None:
        self._layout.addWidget(widget)
        widget.show()  # now, so that its height counts

    def _add_failure(self, check: Check) -> None:
        reason = line_edit("Reason for passing over the check", placeholder="Why? The data sheet prints it.")

        def ask() -> None:
            asking.show()
            reason.setFocus()
            self.grown.emit()

        def excuse() -> None:
            if reason.text().strip():
                self.excused.emit(check.name, reason.text().strip())

        reason.returnPressed.connect(excuse)
        asking = holder(row((reason, 1), button("Record the reason", excuse)))
        self._add(check_banner(check, button("Pass over…", ask, "quiet")))
        self._layout.addWidget(asking)
        asking.hide()
