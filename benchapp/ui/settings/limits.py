"""The limits that the standards leave to the lab."""

from decimal import Decimal
from itertools import groupby
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QGridLayout, QWidget

from benchapp.errors import Refused
from benchapp.methods.limits import SETTINGS, Setting
from benchapp.methods.model import Field, Kind, Span
from benchapp.methods.quantity import parse, pretty_unit
from benchapp.ui.app import App, Screen
from benchapp.ui.kit.widgets import Banner, button, card, column, label, line_edit, row, scroll

if TYPE_CHECKING:
    from tomlkit import TOMLDocument


class LimitsPage(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._boxes = {s: line_edit(f"{s.group}: {s.label}", placeholder=f"{s.default:f}") for s in SETTINGS}
        self._loaded: object = None
        self._banner = Banner()
        cards = [
            self._group(group, list(settings)) for group, settings in groupby(SETTINGS, lambda s: s.group)
        ]
        note = label(
            "An empty box keeps its default. A test keeps the limits with which it was started.", "small"
        )
        self.setLayout(
            column(
                (scroll(column(*cards, None)), 1),
                self._banner,
                row(button("Save", self._save, "primary"), note, None),
            )
        )

    def _group(self, group: str, settings: list[Setting]) -> QWidget:
        grid = QGridLayout()
        grid.setColumnMinimumWidth(0, 330)
        grid.setColumnMinimumWidth(2, 40)
        grid.setColumnStretch(3, 1)
        for line, setting in enumerate(settings):
            self._boxes[setting].setFixedWidth(100)
            unit = label(pretty_unit(setting.unit) if setting.unit else "", "muted")
            for place, part in enumerate(
                (label(setting.label), self._boxes[setting], unit, label(setting.help, "small", wrap=True))
            ):
                grid.addWidget(part, line, place)
        return card(label(group, "heading"), grid)

    def refresh(self) -> None:
        limits = self.app.bench.settings.limits
        if limits != self._loaded:
            self._loaded = limits
            for setting, box in self._boxes.items():
                value = getattr(limits, setting.key)
                box.setText("" if value == setting.default else f"{value:f}")

    def _save(self) -> None:
        self.app.save_settings(self._write, self._banner)

    def _write(self, document: "TOMLDocument") -> None:
        table = document.setdefault("limits", {})
        for setting, box in self._boxes.items():
            if box.text().strip():
                value = _number(setting, box.text())
                table[setting.key] = int(value) if value == int(value) else float(value)
            else:
                table.pop(setting.key, None)


def _number(setting: Setting, text: str) -> Decimal:
    within = Span(setting.low, setting.high, f"It must be from {setting.low} to {setting.high}.")
    value = Decimal(parse(Field(setting.key, setting.label, Kind.NUMBER, within=within), text).value)
    if not setting.unit and value != int(value):
        raise Refused(f"{setting.label} must be a whole number.")
    return value
