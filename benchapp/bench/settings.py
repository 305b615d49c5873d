"""What `bench.toml` may say, checked, with a sentence for each thing that is wrong."""

import difflib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Any, Self, TypeVar

from benchapp.capture.model import STRICTNESS
from benchapp.errors import Refused
from benchapp.methods.limits import Limits
from benchapp.methods.model import Field, Kind
from benchapp.methods.quantity import parse, written
from drivers.connection import KEYS, BadConnection, Connection

#: What each kind of instrument measures, and the unit in which its samples are judged.
MEASURES = {
    "balance": (Kind.MASS, "g"),
    "caliper": (Kind.LENGTH, "mm"),
    "thermometer": (Kind.TEMPERATURE, "C"),
}


def _one_of(*choices: str) -> str:
    return field(default=choices[0], metadata={"choices": choices})


def _count(default: int, most: int) -> int:
    return field(default=default, metadata={"most": most})


@dataclass(frozen=True)
class Lab:
    name: str = ""
    address: str = ""
    logo: str = ""
    paper: str = _one_of("A4", "Letter")
    units: str = _one_of("si", "us")
    one_person: bool = False


@dataclass(frozen=True)
class ThisBench:
    name: str = ""
    capture: str = _one_of(*STRICTNESS)
    sound: bool = True
    theme: str = _one_of("system", "light", "dark")


@dataclass(frozen=True)
class Backup:
    folder: str = ""
    keep: int = _count(14, 3650)


@dataclass(frozen=True)
class Sync:
    url: str = ""
    minutes: int = _count(5, 1440)


@dataclass(frozen=True)
class InstrumentSettings:
    name: str
    connection: Connection = field(compare=False)
    readability: str  # a quantity, or empty
    capacity: str
    table: Mapping[str, Any]

    @property
    def kind(self) -> str:
        return self.connection.kind

    @classmethod
    def from_table(cls, given: Mapping[str, Any]) -> Self:
        own = ("name", "readability", "capacity")
        table = {
            key: float(value) if isinstance(value, Decimal) and key in KEYS else value
            for key, value in _known(given, (*own, *KEYS)).items()
        }
        name = table.get("name", "")
        if not isinstance(name, str) or not name.strip():
            raise Refused('The name is missing. Give one, as name = "Balance 1".')
        try:
            connection = Connection.from_table({k: v for k, v in table.items() if k not in own})
        except BadConnection as error:
            raise Refused(str(error)) from None
        kind = MEASURES[connection.kind][0]
        return cls(
            name.strip(), connection, _size(table, "readability", kind), _size(table, "capacity", kind), table
        )


@dataclass(frozen=True)
class Settings:
    lab: Lab = Lab()
    bench: ThisBench = ThisBench()
    backup: Backup = Backup()
    sync: Sync = Sync()
    limits: Limits = field(default_factory=Limits)
    instruments: tuple[InstrumentSettings, ...] = ()

    @property
    def bench_name(self) -> str:
        import socket

        return self.bench.name.strip() or socket.gethostname()

    @classmethod
    def from_document(cls, given: Mapping[str, Any], balance_classes: Mapping[str, Any]) -> Self:
        document = _known(given, ("lab", "bench", "backup", "sync", "limits", "instrument"))
        sync = _section(Sync, document, "sync")
        if sync.url:
            from benchapp.records.sync.address import check_url

            check_url(sync.url)
        return cls(
            _section(Lab, document, "lab"),
            _section(ThisBench, document, "bench"),
            _section(Backup, document, "backup"),
            sync,
            Limits.from_mapping(document.get("limits", {}), balance_classes),
            _instruments(document.get("instrument", [])),
        )


def _known(table: Mapping[str, Any], keys: Iterable[str]) -> dict[str, Any]:
    """The table with its keys in lower case. A misspelt key is refused, as it would silently do nothing."""
    allowed = list(keys)
    found: dict[str, Any] = {}
    for written_key, value in table.items():
        key = written_key.strip().lower()
        if key not in allowed:
            close = difflib.get_close_matches(key, allowed, n=1)
            hint = f"Did you mean {close[0]}?" if close else f"The settings here are: {', '.join(allowed)}."
            raise Refused(f"There is no setting called {written_key}. {hint}")
        if key in found:
            raise Refused(f"{key} is given twice.")
        found[key] = value
    return found


Section = TypeVar("Section", Lab, ThisBench, Backup, Sync)


def _section(section: type[Section], document: Mapping[str, Any], name: str) -> Section:
    given = document.get(name, {})
    if not isinstance(given, Mapping):
        raise Refused(f"{name} must be a heading, written [{name}], with its settings on the lines below.")
    declared = {each.name: each for each in fields(section)}
    try:
        table = _known(given, declared)
        return section(
            **{k: _value(k, v, declared[k].default, declared[k].metadata) for k, v in table.items()}
        )
    except Refused as error:
        raise Refused(f"Under [{name}]: {error}") from None


def _value(key: str, value: object, default: object, rules: Mapping[str, Any]) -> Any:
    if choices := rules.get("choices"):
        for choice in choices:
            if choice.lower() == str(value).strip().lower():
                return choice
        raise Refused(f'{key} must be {" or ".join(choices)}, not "{value}".')
    if "most" in rules and not (type(value) is int and 1 <= value <= rules["most"]):
        raise Refused(f"{key} must be a whole number from 1 to {rules['most']}, without quotes.")
    if type(value) is not type(default):
        raise Refused(f"{key} must be {'true or false' if isinstance(default, bool) else 'text in quotes'}.")
    return value


def _size(table: Mapping[str, Any], key: str, kind: Kind) -> str:
    if table.get(key, "") == "":
        return ""
    size = parse(Field(key, key, kind), str(table[key]))
    if Decimal(size.value) <= 0:
        raise Refused(f"{key} must be above zero.")
    return written(size)


def _instruments(tables: object) -> tuple[InstrumentSettings, ...]:
    if not isinstance(tables, list) or not all(isinstance(table, Mapping) for table in tables):
        raise Refused("Begin each instrument with the line [[instrument]], in double brackets.")
    found: list[InstrumentSettings] = []
    for number, table in enumerate(tables, 1):
        try:
            new = InstrumentSettings.from_table(table)
        except Refused as error:
            raise Refused(f"{table.get('name') or f'Instrument {number}'}: {error}") from None
        if any(old.name.casefold() == new.name.casefold() for old in found):
            raise Refused(f"Two instruments are called {new.name}. Give each its own name.")
        found.append(new)
    return tuple(found)
