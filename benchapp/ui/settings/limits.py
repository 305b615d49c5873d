"""The limits that the standards leave to the lab."""

from decimal import Decimal
from functools import reduce
from itertools import groupby
from operator import getitem
from typing import TYPE_CHECKING, Any

from PySide6.QtWidgets import QGridLayout, QWidget

from benchapp.errors import Refused
from benchapp.methods.limits import SETTINGS, TOLERANCE_RANGES, Limits, Setting
from benchapp.methods.model import Field, Kind, Span
from benchapp.methods.quantity import parse, pretty_unit
from benchapp.ui.app import App, Screen
from benchapp.ui.kit.widgets import Banner, button, card, column, label, line_edit, row, scroll

if TYPE_CHECKING:
    from tomlkit import TOMLDocument


_CLASSES = "Balance check: how far out a class may be"
_TOLERANCES = {
    "tolerance_g": ("at least", "g", "The error that is allowed at any load."),
    "tolerance_percent": ("of the load", "%", "Allowed instead, where it comes to more."),
}
#: A setting's key is its dotted place below [limits].
_ALL = (
    *SETTINGS,
    *(
        Setting(
            f"balance_classes.{grade}.{key}", f"{grade}, {words}", about, unit, _CLASSES,
            Decimal(defaults[key]), *TOLERANCE_RANGES[key],
        )
        for grade, defaults in Limits().to_mapping()["balance_classes"].items()
        for key, (words, unit, about) in _TOLERANCES.items()
    ),
)  # fmt: skip


class LimitsPage(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._boxes = {s: line_edit(f"{s.group}: {s.label}", placeholder=f"{s.default:f}") for s in _ALL}
        self._loaded: object = None
        self._banner = Banner()
        cards = [self._group(group, list(settings)) for group, settings in groupby(_ALL, lambda s: s.group)]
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
                value = Decimal(str(reduce(getitem, setting.key.split("."), limits.to_mapping())))
                box.setText("" if value == setting.default else f"{value:f}")

    def _save(self) -> None:
        self.app.save_settings(self._write, self._banner)

    def _write(self, document: "TOMLDocument") -> None:
        for setting, box in self._boxes.items():
            value = _number(setting, box.text()) if box.text().strip() else None
            _put(document.setdefault("limits", {}), setting.key, value)


def _put(table: Any, key: str, value: Decimal | None) -> None:
    """Set a dotted key, or with None take it out, and any table that it leaves empty."""
    name, _, rest = key.partition(".")
    if rest:
        if value is not None or name in table:
            _put(table.setdefault(name, {}), rest, value)
            if not table[name]:
                del table[name]
    elif value is None:
        table.pop(name, None)
    else:
        table[name] = int(value) if value == int(value) else float(value)


def _number(setting: Setting, text: str) -> Decimal:
    within = Span(setting.low, setting.high, f"It must be from {setting.low} to {setting.high}.")
    value = Decimal(parse(Field(setting.key, setting.label, Kind.NUMBER, within=within), text).value)
    if not setting.unit and value != int(value):
        raise Refused(f"{setting.label} must be a whole number.")
    return value
