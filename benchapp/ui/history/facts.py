"""Names and their values, one under another."""

from collections.abc import Container, Mapping

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout

from benchapp.ui.kit.widgets import clear, label


class Facts(QGridLayout):
    def __init__(self) -> None:
        super().__init__()
        self.setHorizontalSpacing(16)
        self.setVerticalSpacing(5)
        self.setColumnStretch(1, 1)

    def fill(self, facts: Mapping[str, str], exact: Container[str] = ()) -> None:
        """Empty ones are left out. Those named in `exact` are set so that each character can be counted."""
        clear(self)
        for line, name in enumerate(name for name in facts if facts[name]):
            value = label(facts[name], "mono" if name in exact else "body", wrap=True)
            value.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            value.setMinimumWidth(1)  # a long word is cut off, where it would else widen the page
            self.addWidget(label(name, "muted"), line, 0, Qt.AlignmentFlag.AlignTop)
            self.addWidget(value, line, 1)
