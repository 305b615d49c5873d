"""The top of a step's page: its title, one instruction and a drawing."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from benchapp.methods.model import Step
from benchapp.ui.kit.drawing import Drawing
from benchapp.ui.kit.theme import SIGNS
from benchapp.ui.kit.widgets import column, label, restyle, row

_ROOMY = 740


class Brief(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._title = label(role="title")
        self._clause = label(role="small")
        self._instruction = label(role="lead", wrap=True)
        self._caution = label(wrap=True, tone="warn")
        self._drawing = Drawing()
        words = column(
            row(self._title, self._clause, None, spacing=14),
            self._instruction,
            self._caution,
            None,
            spacing=6,
        )
        self.setLayout(row((words, 1), self._drawing, spacing=16))

    def resizeEvent(self, event: QResizeEvent) -> None:
        """On a small screen the words come before the drawing."""
        compact = self.width() < _ROOMY
        self._drawing.setFixedWidth(140 if compact else 250)
        restyle(self._instruction, "compact", compact)

    def show_step(self, step: Step) -> None:
        self._title.setText(step.title)
        self._clause.setText(step.clause)
        self._instruction.setText(step.instruction)
        self._caution.setText(f"{SIGNS['warn']} {step.caution}")
        self._caution.setVisible(bool(step.caution))
        self._drawing.draw(step.drawing, step.title)
