"""The page where a test rests: in the oven, stopped by a failed check, or finished."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from benchapp.bench.work import Work
from benchapp.records import wording
from benchapp.records.model import Status
from benchapp.ui.app import App
from benchapp.ui.kit.results import ResultsView, since, status_cell, subject
from benchapp.ui.kit.theme import SIGNS
from benchapp.ui.kit.widgets import button, clear, column, label, restyle, row, scroll
from benchapp.ui.wizard.checks import ChecksView


class OutcomePage(QWidget):
    dried = Signal()

    def __init__(self, app: App) -> None:
        super().__init__()
        self._app = app
        self._title = label(role="title")
        self._words = label(wrap=True)
        self._results = ResultsView()
        self.checks = ChecksView()
        self._actions = row(spacing=8)
        body = row((column(self._results, None), 5), (column(self.checks, None), 4), spacing=20)
        self.setLayout(column(self._title, self._words, (scroll(body), 1), self._actions, spacing=12))

    def show_outcome(self, work: Work, just_reached: bool) -> None:
        """The pedal starts the next specimen on reaching the oven, and the dry weighing on coming back."""
        test, evaluation, go = work.test, work.test.evaluation, self._app.go
        words, tone = status_cell(test.status)
        self._title.setText(f"{SIGNS[tone]} {words}")
        restyle(self._title, "tone", tone)
        self._words.setText(_explanation(work, just_reached))
        self._results.show_results(work.method, evaluation)
        self.checks.show_checks(evaluation.checks, evaluation.problems)

        actions = [("Open the record", lambda: go("test", test_id=test.id))]
        if test.status in (Status.FINISHED, Status.SIGNED, Status.FAILED):
            actions.insert(0, ("Data sheet", lambda: go("sheet", test_id=test.id)))
        if feed := work.method.feed:
            actions.insert(0, ("Equipment", lambda: go("equipment", kind=feed.kind, name=subject(test))))
        else:
            actions.insert(0, ("Next specimen", lambda: go("wizard", method=test.method)))
        if test.status is Status.IN_OVEN:
            actions.insert(int(just_reached), ("It is dry: weigh it", self.dried.emit))
        clear(self._actions)
        buttons = [
            button(text, act, "plain" if place else "primary") for place, (text, act) in enumerate(actions)
        ]
        for each in buttons:
            self._actions.addWidget(each)
        self._actions.addStretch(1)
        buttons[0].show()
        buttons[0].setFocus()


def _explanation(work: Work, just_reached: bool) -> str:
    test = work.test
    if test.status is Status.IN_OVEN:
        if just_reached or not test.oven_since:
            return "Dry the soil to constant mass. The test waits on the Oven screen, and you can leave it."
        return f"It has been drying for {since(test.oven_since)}."
    if test.status is Status.FAILED:
        return "Redo a step from the list on the left, or give a reason for passing over the check."
    if test.status is Status.CONFLICT:
        return "Two benches took the same step. Open the record to choose which reading stands."
    return wording.standing(test) or "All is saved. A reviewer can sign it from its record."
