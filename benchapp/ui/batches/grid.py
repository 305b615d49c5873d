"""Where each specimen of a batch stands."""

from benchapp.bench.round import Round
from benchapp.methods.model import Step
from benchapp.records.model import Status, StoredTest
from benchapp.ui.kit.results import status_cell
from benchapp.ui.kit.table import Cell, Table
from benchapp.ui.wizard.steps import value_of


class BatchGrid(Table):
    def __init__(self) -> None:
        super().__init__("Specimens of the batch", ("Specimen",), empty="No specimens yet.")
        self.verticalHeader().setDefaultSectionSize(30)
        self.setWordWrap(False)

    def full_height(self) -> int:
        return self.horizontalHeader().sizeHint().height() + self.verticalHeader().length() + 8

    def show_whole(self, round_: Round) -> None:
        steps = round_.steps[1:]
        self.set_headings(("Specimen", *(_on_two_lines(step.title) for step in steps), "Status"))
        self.fill(
            (test.id, (round_.name(test), *(_cell(test, step) for step in steps), status_cell(test.status)))
            for test in round_.tests.values()
        )

    def show_step(self, round_: Round, key: str, current: str | None) -> None:
        """Beside the wizard there is room for one column: the step that the batch is at."""
        step = next((step for step in round_.steps[1:] if step.key == key), None)
        self.set_headings(("Specimen", step.title if step else "Status"))
        self.fill(
            (test.id, (round_.name(test), _cell(test, step) if step else status_cell(test.status)))
            for test in round_.tests.values()
        )
        self.choose(current)


def _cell(test: StoredTest, wanted: Step) -> Cell:
    step = test.evaluation.step(wanted.key)
    if step is None or test.status is Status.VOID:
        return ""
    if step.done:
        return value_of(test, step), "good"
    return ("to do", "info") if step == test.evaluation.next_step else ""


def _on_two_lines(title: str) -> str:
    return "\n".join(title.rsplit(" ", 1)) if len(title) > 9 else title
