"""Tests to store, and ways to misuse the file that they are stored in."""

import sqlite3
from contextlib import closing
from dataclasses import replace

from benchapp.methods.model import Equipment, Input
from benchapp.methods.sheet import read_sheet
from benchapp.records import schema
from benchapp.records.model import Evidence, NewTest, Observation
from benchapp.records.people import Login
from benchapp.records.store import Records

OPERATOR = "Operator 1"
REVIEWER = Login("Reviewer 1", "wax on both gloves")
BALANCE = Equipment("balance", "Balance 1", "B1234", "0.01 g", "20000 g", calibrated="2026-01-05")

#: Trials 1 and 3 agree: (4439 + 4451) / 2 / 2826 = 1.573 Mg/m3.
MOLD = {
    "method": "d4254-a",
    "mold_volume": "2826 cm3",
    "mold_mass": "3612 g",
    "trials": ["8051 g", "8139 g", "8063 g"],
}
#: 233.5 / 0.997908 - 19.3 / 0.9012 = 212.57 cm3, and 21.83 / 99.65 = 21.91 % water: 1.592 Mg/m3 dry.
WAX = {
    "method": "d7263-a",
    "project": "24-117",
    "boring": "B-3",
    "sample": "007",
    "depth": "4.50 m",
    "moist_mass": "412.6 g",
    "coated_mass": "431.9 g",
    "submerged_mass": "198.4 g",
    "water_temperature": "21.4 C",
    "wax_density": "0.9012 g/cm3",
    "specific_gravity": "2.70",
    "tins": [{"tare": "21.37 g", "wet": "142.85 g", "dry": "121.02 g"}],
}
DRYING = {**WAX, "tins": [{"name": "T-7", "tare": "21.37 g", "wet": "142.85 g"}]}
BEGUN = {"method": "d7263-a", "wax_density": "0.9012 g/cm3"}


def bench(folder, name="Bench 1", **options):
    return Records.open(folder / "records.sqlite", bench=name, **options)


def new_test(sheet, key=None, planned=False, **more):
    method, inputs = read_sheet({**sheet, **more})
    return NewTest(method.id, [Observation(path, given) for path, given in inputs.items()], key, planned)


def store(records, sheet, key=None, planned=False, **more):
    new = new_test(sheet, **more)
    return records.start(new.method, OPERATOR, None, new.observations, key=key, planned=planned)


def typed(path, value, unit="g"):
    return Observation(path, Input(value, unit))


def weighed(path, value, balance=BALANCE):
    """A load that comes to rest on a balance."""
    places = len(value.partition(".")[2])
    trace = tuple(
        (round(n / 10 - 3, 1), f"{float(value) - 3 * 0.6**n:.{places}f}", n > 14) for n in range(31)
    )
    evidence = Evidence(f"S S {value:>10} g\r\n".encode(), trace, {"rule": "settled", "window": "1.0 s"})
    return replace(Observation(path, Input(value, "g", balance)), evidence=evidence)


def sign(records, test_id):
    if not records.people.reviewers():
        records.people.add_reviewer(*REVIEWER)
    return records.sign(test_id, REVIEWER)


def exchange(*benches):
    for source in benches:
        for target in benches:
            target.merge(list(source.log))


def tamper(file, sql):
    """Change history as someone with an SQL tool could, and put the guards back."""
    with closing(sqlite3.connect(file)) as connection:
        guards = [
            text for (text,) in connection.execute("SELECT sql FROM sqlite_master WHERE type = 'trigger'")
        ]
        connection.executescript(
            ";".join([*(f"DROP TRIGGER {name}" for name in schema.GUARDS), sql, *guards])
        )


def spoil(file, page=3):
    """Overwrite a page, as a failing disk does."""
    with file.open("rb+") as handle:
        handle.seek(4096 * page)
        handle.write(b"\xde\xad" * 2048)
