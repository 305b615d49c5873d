"""One instrument's settings as fields. An empty field leaves the protocol's own value in force."""

import re
from collections.abc import Callable, Mapping
from contextlib import suppress
from itertools import pairwise
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from benchapp.methods.quantity import pretty_unit
from benchapp.ui.instruments.tables import Table, model_of, models
from benchapp.ui.kit.widgets import button, column, combo, form, label, line_edit, row
from drivers import custom, keyboard
from drivers.adapters import PortInfo
from drivers.line import FRAMINGS, Line
from drivers.probes import SPEEDS
from drivers.protocol import Protocol
from drivers.reading import Kind
from drivers.registry import PROTOCOLS
from drivers.units import UNITS, spell

_MODES = {
    "poll": "Ask for each reading",
    "stream": "It sends all the time",
    "listen": "Only listen (print key)",
}
_HANDSHAKES = {"none": "None", "xonxoff": "XON/XOFF", "rtscts": "RTS/CTS"}
_LEVELS = {True: "On", False: "Off"}

_CAPTIONS = {
    "name": "Name",
    "kind": "Kind",
    "port": "Port",
    "model": "Make or model",
    "pattern": "Pattern",
    "mode": "Readings",
    "unit": "Unit on its display",
    "channel": "Channel",
    "readability": "Readability",
    "capacity": "Capacity",
    "serial_number": "Serial number",
    "baud": "Speed",
    "framing": "Bits and parity",
    "handshake": "Handshake",
    "dtr": "DTR",
    "rts": "RTS",
    "poll_seconds": "Ask every (s)",
    "request": "Request",
    "tare_request": "Tare request",
    "zero_request": "Zero request",
    "ignore_pattern": "Lines to ignore",
    "error_pattern": "Error lines",
}
_FOLDED = tuple(_CAPTIONS)[tuple(_CAPTIONS).index("baud") :]
_CHOSEN = ("kind", "model", "mode", "unit", "baud", "framing", "handshake", "dtr", "rts")
#: These say which instrument it is, and so outlast a change of model.
_OWN = ("name", "port", "readability", "capacity", "serial_number")
_ADAPTER = ("adapter_id", "adapter_serial", "adapter_location")
_NUMBERS = {"channel": int, "poll_seconds": float}
_EXAMPLES = {"balance": "0.01 g", "caliper": "0.01 mm", "thermometer": "0.1 C"}


def _spelt_out(value: object) -> str:
    return re.sub(r"[\x00-\x1f]", lambda control: repr(control[0])[1:-1], str(value))


class InstrumentForm(QWidget):
    #: The operator changed how the instrument is reached, so a running test no longer proves it.
    rewired = Signal()
    unfolded = Signal()

    def __init__(self, free_name: Callable[[Kind], str]) -> None:
        super().__init__()
        self._free_name = free_name
        self._shown_kind: Kind = "balance"
        self._shown_model = ""
        self._given: Table = {}
        self._ports: list[PortInfo] = []
        self._port = combo("Port", editable=True)
        self._choices = {key: combo(_CAPTIONS[key]) for key in _CHOSEN}
        self._texts = {key: line_edit(_CAPTIONS[key]) for key in _CAPTIONS if key not in (*_CHOSEN, "port")}
        self._fields: dict[str, QComboBox | QLineEdit] = {"port": self._port, **self._choices, **self._texts}
        self._menu = label(role="small", wrap=True)
        self._more = button("Line settings and requests", self._unfold, "quiet")
        self._more.setCheckable(True)
        self._layout = form(*((caption, self._fields[key]) for key, caption in _CAPTIONS.items()))
        self._layout.insertRow(list(_CAPTIONS).index("baud"), "", row(self._more, None))
        self._layout.insertRow(list(_CAPTIONS).index("model") + 1, "", self._menu)
        self.setLayout(column(self._layout, None))
        order: list[QWidget] = [self._fields[key] for key in _CAPTIONS]
        order.insert(-len(_FOLDED), self._more)
        for first, second in pairwise(order):
            self.setTabOrder(first, second)

        for kind in UNITS:
            self._choices["kind"].addItem(kind.capitalize(), kind)
        self._choices["kind"].activated.connect(self._kind_chosen)
        self._choices["model"].activated.connect(self._model_chosen)
        self._port.currentTextChanged.connect(self.rewired)
        for choice in self._choices.values():
            choice.activated.connect(self.rewired)
        for key, text in self._texts.items():
            if key not in _OWN:
                text.textEdited.connect(self.rewired)

    @property
    def kind(self) -> Kind:
        kind: Kind = self._choices["kind"].currentData()
        return kind

    @property
    def port(self) -> str:
        text = self._port.currentText().strip()
        listed = self._port.findText(text)
        return str(self._port.itemData(listed)) if listed >= 0 else text

    def offer_ports(self, ports: list[PortInfo]) -> None:
        if ports != self._ports:
            self._ports = ports
            self._set_port(self.port)

    def show_table(self, kind: Kind, table: Mapping[str, Any]) -> None:
        self._given, self._shown_kind = dict(table), kind
        self._choices["kind"].setCurrentIndex(list(UNITS).index(kind))
        model = self._choices["model"]
        model.clear()
        model.addItems(list(models(kind)))
        model.setPlaceholderText("Choose one, or use Detect")
        self._shown_model = model_of(kind, table) if "protocol" in table or "pattern" in table else ""
        model.setCurrentIndex(model.findText(self._shown_model))
        self._set_port(table.get("port", ""))
        for key, text in self._texts.items():
            text.setText(_spelt_out(table.get(key, "")))
            text.setCursorPosition(0)
        self._offer_choices(table)
        self._show_what_applies()

    def adopt(self, settings: Mapping[str, Any]) -> None:
        """Take a model's or Detect's settings in place of the present ones."""
        own = {key: value for key, value in self.table().items() if key in (*_OWN, *_ADAPTER)}
        self.show_table(self.kind, own | dict(settings))

    def propose(self, key: str, text: str) -> None:
        """Fill in what the instrument has shown, unless the operator has said otherwise."""
        field = self._texts[key]
        if not field.isModified() and not self._given.get(key):
            field.setText(text)

    def table(self) -> Table:
        """The settings as they would be saved. What was not changed stays exactly as it was given."""
        table = dict(self._given)
        for key, field in self._fields.items():
            if key in ("kind", "model"):
                continue
            value = self._value(key, field)
            if value is None or key not in table or _spelt_out(table[key]) != _spelt_out(value):
                table[key] = value
        if self.port != self._given.get("port") or not any(key in table for key in _ADAPTER):
            listed = next((port.settings for port in self._ports if port.name == self.port), {})
            table |= dict.fromkeys(_ADAPTER) | listed
        if table.get("protocol") == keyboard.PROTOCOL.name:
            table |= dict.fromkeys(("port", *_ADAPTER))
        first = dict.fromkeys(("name", "protocol", "port"))
        return {key: value for key, value in (first | table).items() if value is not None}

    def point_at(self, key: str) -> None:
        key = "model" if key == "protocol" else key
        if key in _FOLDED:
            self._more.setChecked(True)
            self._unfold()
        if key in self._fields:
            self._fields[key].setFocus()

    def _value(self, key: str, field: QComboBox | QLineEdit) -> object:
        if key == "port":
            return self.port or None
        if isinstance(field, QComboBox):
            return field.currentData()
        # Blanks count in a request or a pattern.
        text = field.text().strip() if key in (*_OWN, *_NUMBERS) else field.text()
        with suppress(KeyError, ValueError):
            return _NUMBERS[key](text.replace(",", "."))
        return text or None

    def _protocol(self) -> Protocol | None:
        name = str(self._given.get("protocol", "")).strip().lower()
        return keyboard.PROTOCOL if name == keyboard.PROTOCOL.name else PROTOCOLS.get(name)

    def _set_port(self, name: str) -> None:
        self._port.blockSignals(True)
        self._port.clear()
        for port in self._ports:
            self._port.addItem(f"{port.name}  {port.description}".strip(), port.name)
        listed = self._port.findData(name)
        self._port.setCurrentIndex(listed)
        self._port.setEditText(self._port.itemText(listed) if listed >= 0 else name)
        self._port.blockSignals(False)
        if typed := self._port.lineEdit():
            typed.setPlaceholderText("Choose one, or type its name or socket://host:port")
            typed.setCursorPosition(0)

    def _offer_choices(self, table: Mapping[str, Any]) -> None:
        protocol = self._protocol()
        line = protocol.line if protocol else Line()
        mode = "poll" if table.get("request") else protocol.mode if protocol else None
        unit = "As it sends" if protocol is None or protocol.sends_unit else "Choose: it sends none"
        offers: dict[str, tuple[str, Mapping[Any, str]]] = {
            "mode": (f"{_MODES[mode]} (usual)" if mode else "As usual for it", _MODES),
            "unit": (unit, {unit: pretty_unit(unit) for unit in UNITS[self.kind]}),
            "baud": (f"{line.baud} (factory)", {baud: str(baud) for baud in sorted((300, 600, *SPEEDS))}),
            "framing": (f"{line.framing} (factory)", {framing: framing for framing in FRAMINGS}),
            "handshake": (f"{_HANDSHAKES[line.handshake]} (factory)", _HANDSHAKES),
            "dtr": (f"{_LEVELS[line.dtr]} (usual)", _LEVELS),
            "rts": (f"{_LEVELS[line.rts or bool(table.get('dtr_pulse'))]} (usual)", _LEVELS),
        }
        for key, (unset, values) in offers.items():
            given = table.get(key) if table.get(key) != "" else None
            given = spell(given) if key == "unit" and given else given
            choice = self._choices[key]
            choice.clear()
            listed = {None: unset, **values}
            listed.setdefault(given, str(given))
            for value, text in listed.items():
                choice.addItem(text, value)
            choice.setCurrentIndex(list(listed).index(given))
        hints = {
            "readability": f"as {_EXAMPLES[self.kind]}",
            "capacity": "as 4200 g",
            "serial_number": "To be warned if another one answers",
            "pattern": r"as (?P<value>-?\d+\.\d+) (?P<unit>\w+)",
            "poll_seconds": str(protocol.poll_seconds) if protocol else "",
        }
        for key, action in (("request", "read"), ("tare_request", "tare"), ("zero_request", "zero")):
            hints[key] = _spelt_out((getattr(protocol, action, None) or b"").decode("latin-1"))
        for key, hint in hints.items():
            self._texts[key].setPlaceholderText(hint)

    def _show_what_applies(self) -> None:
        protocol, balance = self._protocol(), self.kind == "balance"
        described = "pattern" in self._given or self._given.get("protocol") == custom.NAME
        wired = protocol is not keyboard.PROTOCOL
        applies = dict.fromkeys(("pattern", "ignore_pattern", "error_pattern"), described)
        applies |= dict.fromkeys(("capacity", "tare_request", "zero_request"), balance)
        applies |= dict.fromkeys(("port", "mode"), wired)
        applies["channel"] = described or bool(protocol and protocol.channels)
        applies["serial_number"] = bool(protocol and protocol.identify) or "serial_number" in self._given
        for key, field in self._fields.items():
            unfolded = key not in _FOLDED or (wired and self._more.isChecked())
            self._layout.setRowVisible(field, applies.get(key, True) and unfolded)
        self._more.setVisible(wired)
        self._menu.setText(protocol.menu if protocol else "")
        self._layout.setRowVisible(self._menu, bool(self._menu.text()))

    def _unfold(self) -> None:
        self._show_what_applies()
        if self._more.isChecked():
            self._choices["baud"].setFocus()
            self.unfolded.emit()

    def _kind_chosen(self) -> None:
        if self.kind != self._shown_kind:
            name = self._texts["name"].text()
            offered = name == self._free_name(self._shown_kind)
            self.show_table(
                self.kind, {"name": self._free_name(self.kind) if offered else name, "port": self.port}
            )

    def _model_chosen(self) -> None:
        chosen = self._choices["model"].currentText()
        if chosen != self._shown_model:
            self.adopt(models(self.kind)[chosen])
