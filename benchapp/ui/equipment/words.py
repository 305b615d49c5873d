"""An item as a row of the list and as a few facts."""

from collections.abc import Callable
from datetime import date

from benchapp.bench.settings import InstrumentSettings
from benchapp.methods.model import Kind
from benchapp.records.equipment.log import shown
from benchapp.records.equipment.model import CATEGORIES, Item, State
from benchapp.ui.kit.table import Cell
from benchapp.ui.kit.theme import Tone

_TONES: dict[State, Tone] = {
    State.READY: "good",
    State.DUE_SOON: "warn",
    State.UNRECORDED: "muted",
    State.RETIRED: "muted",
}
Column = tuple[str, Callable[[Item], str]]


def tone_of(state: State) -> Tone:
    return _TONES.get(state, "bad")


def _day(day: date | None) -> str:
    return day.isoformat() if day else ""


def _value(name: str) -> Callable[[Item], str]:
    return lambda item: shown(item.values.get(name))


def _fillings(item: Item) -> str:
    return "" if item.fillings is None else f"{item.fillings} of {CATEGORIES[item.kind].most_fillings}"


_CALIBRATED: Column = ("Calibrated", lambda item: _day(item.calibrated))
_DUE: Column = ("Due", lambda item: _day(item.due))
_CHECKED: Column = ("Last check", lambda item: _day(item.check.day if item.check else None))
_FILLINGS: Column = ("Fillings", _fillings)
_TARED: Column = ("Tare from", _CALIBRATED[1])
_COLUMNS = {
    "balance": (_DUE, _CHECKED),
    "mold": (_DUE, _FILLINGS),
    "wax": (("Density", _value("density")), _CALIBRATED),
    "tin": (("Tare", _value("tare")), _TARED),
}


def _columns(kind: str) -> tuple[Column, ...]:
    return _COLUMNS.get(kind, (_DUE, _CALIBRATED))


def headings(kind: str) -> list[str]:
    return ["Name", "State", *(heading for heading, _ in _columns(kind))]


def cells(item: Item) -> list[Cell]:
    return [item.name, (item.state.value, tone_of(item.state)), *(of(item) for _, of in _columns(item.kind))]


def figures(item: Item) -> list[tuple[str, str]]:
    """The numbers and dates that it has, the calibrated values first."""
    category = CATEGORIES[item.kind]
    calibrated, details = (
        [(field.label, _value(field.path)) for field in fields if field.kind is not Kind.TEXT]
        for fields in (category.calibrated, category.details)
    )
    listed = [*calibrated, _CALIBRATED, _DUE, _CHECKED, _FILLINGS, *details]
    if item.kind == "tin":
        listed = [*details, _TARED]
    return [(heading, text) for heading, of in listed if (text := of(item))]


def about(item: Item, connected: InstrumentSettings | None) -> str:
    """The rest, in a line."""
    certificate = item.calibration and item.calibration.certificate
    said = [
        ("Readability", connected and connected.readability),
        ("Capacity", connected and connected.capacity),
        ("Certificate", certificate and certificate.reference),
        *((f.label, _value(f.path)(item)) for f in CATEGORIES[item.kind].details if f.kind is Kind.TEXT),
    ]
    return "  ·  ".join(f"{heading}: {text}" for heading, text in said if text)
