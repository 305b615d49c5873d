"""The wizard's list of a test's steps and their values."""

from PySide6.QtCore import Qt

from benchapp.methods.model import Step
from benchapp.records import wording
from benchapp.records.model import StoredTest
from benchapp.ui.kit.table import Cell, Table

OUTCOME = "outcome"


def value_of(test: StoredTest, step: Step) -> str:
    given = [test.inputs[field.path] for field in step.fields if field.path in test.inputs]
    return "" if step.key == "setup" else ", ".join(map(wording.shown, given))


class StepList(Table):
    def __init__(self) -> None:
        super().__init__("Steps", ("Step", "Value"))
        self.horizontalHeader().hide()

    def show_steps(self, steps: tuple[Step, ...], test: StoredTest | None, current: str) -> None:
        rows: list[tuple[object, tuple[Cell, Cell]]] = []
        for step in steps:
            done = test is not None and step.done
            title: Cell = (step.title, "good" if done else "info" if step.key == current else "muted")
            value = value_of(test, step) if test else ""
            rows.append((step.key, (title, value or ("optional" if step.optional else ""))))
        finished = test is not None and test.evaluation.finished
        rows.append(
            (OUTCOME, (("Results", "good" if finished else "info" if current == OUTCOME else "muted"), ""))
        )
        self.fill(rows)
        for row in range(len(rows)):
            if cell := self.item(row, 1):
                cell.setTextAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
        self.choose(current)
