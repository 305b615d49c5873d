"""The page of one test: its results, checks and history, and all that may be done to it."""

from typing import Any

from PySide6.QtWidgets import QTabWidget

from benchapp.records import wording
from benchapp.records.model import Status, StoredTest
from benchapp.ui.app import App, Screen
from benchapp.ui.history.actions import Action, Amending, Choosing, Signing, Voiding
from benchapp.ui.history.comparison import Comparison
from benchapp.ui.history.overview import Overview
from benchapp.ui.history.readings import Readings
from benchapp.ui.kit.results import status_cell, subject
from benchapp.ui.kit.widgets import Badge, Banner, button, column, label, relabel, row


class TestPage(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._test_id = ""
        self._title = label(role="title", wrap=True)
        self._about = label(role="muted", wrap=True)
        self._status = Badge()
        self._simulated = Badge("Simulated", "warn")
        self._wizard = button("Carry on", lambda: app.go("wizard", test_id=self._test_id))
        self._amend = button("Amend", lambda: self._begin(self._amending))
        self._void = button("Void", lambda: self._begin(self._voiding), "danger")
        self._sign = button("Sign", lambda: self._begin(self._signing), "primary")
        self._banner = Banner()
        self._choosing = Choosing(app)
        self._amending, self._signing, self._voiding = self._actions = (
            Amending(app),
            Signing(app),
            Voiding(app),
        )
        self._overview, self._readings, self._comparison = Overview(), Readings(), Comparison(app)
        self._readings.amend_asked.connect(self._amend_field)
        self._tabs = QTabWidget()
        self._tabs.tabBar().setAccessibleName("Parts of the test")
        self._tabs.addTab(self._overview, "Results and checks")
        self._tabs.addTab(self._readings, "Readings and history")
        self._tabs.addTab(self._comparison, "Same sample")
        self.setLayout(
            column(
                row(
                    button("Back", app.back),
                    (self._title, 1),
                    self._wizard,
                    button("Data sheet", lambda: app.go("sheet", test_id=self._test_id)),
                    button("Labels", lambda: app.go("labels", test_ids=[self._test_id])),
                    self._amend,
                    self._void,
                    self._sign,
                ),
                row(self._status, self._simulated, (self._about, 1)),
                self._banner,
                self._choosing,
                *self._actions,
                (self._tabs, 1),
                spacing=8,
            )
        )

    def enter(self, **arguments: Any) -> None:
        asked = arguments.get("test_id", self._test_id)
        if asked != self._test_id:
            self._test_id = asked
            self._tabs.setCurrentIndex(0)
        self._show(self.app.bench.records.test(self._test_id))
        self._tabs.setFocus()

    def leave(self) -> None:
        for action in self._actions:
            action.dismiss()

    def escape(self) -> None:
        if any(action.isVisible() for action in self._actions):
            self.leave()
            self._tabs.setFocus()
        else:
            super().escape()

    def refresh(self) -> None:
        # Work on other tests must not move the page under someone who is reading it.
        if (test := self.app.bench.records.test(self._test_id)) != self._test:
            self._show(test)
            if self._signing.isVisible() and not test.signature:
                self._signing.dismiss()
                self._banner.say("The test has just changed. Look it over again before you sign.", "warn")

    def _show(self, test: StoredTest) -> None:
        self._test = test
        self._title.setText(subject(test) or wording.method_title(test.method))
        self._status.say(*status_cell(test.status))
        self._simulated.setVisible(test.simulated)
        parts = (test.id, wording.method_title(test.method), _standing(test))
        self._about.setText("  ·  ".join(filter(None, parts)))
        self._banner.say(wording.ALTERED if test.altered else "")
        void, known = test.status is Status.VOID, bool(test.evaluation.steps)
        self._wizard.setVisible(known and not void and test.status is not Status.SIGNED)
        relabel(self._wizard, "Redo a step" if test.status is Status.FINISHED else "Carry on")
        self._amend.setVisible(known and not void)
        self._void.setVisible(not void)
        self._sign.setVisible(test.status is Status.FINISHED)
        self._choosing.show_test(test)
        self._overview.show_test(test)
        self._readings.show_test(test)
        self._tabs.setTabVisible(2, self._comparison.show_test(test))

    def _begin(self, action: Action) -> None:
        self.leave()
        if action is self._signing:
            self._tabs.setCurrentWidget(self._overview)  # what is signed must be in view
        if action is self._signing or self.app.need_operator():
            action.begin(self._test)

    def _amend_field(self, path: str) -> None:
        self._begin(self._amending)
        if self._amending.isVisible():
            self._amending.choose(path)


def _standing(test: StoredTest) -> str:
    step = wording.next_step(test) if not test.conflicts else ""
    return " ".join(filter(None, (wording.standing(test), step and f"Next step: {step}")))
