"""A project's results in one table, and those that can be plotted against depth."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from math import inf
from typing import NamedTuple

from benchapp.errors import Refused
from benchapp.exchange.progress import Progress, counted, unwatched
from benchapp.methods import registry
from benchapp.methods.quantity import convert
from benchapp.records import wording
from benchapp.records.log import name_key, tidy
from benchapp.records.model import Status, Summary
from benchapp.records.store import Records

#: Results with a column of their own, and its unit. Of the rest a test shows its foremost.
COLUMNS = {"water_content": "%", "moist_density": "Mg/m3", "dry_density": "Mg/m3"}
NO_PROJECT = "No project"
_COMPLETE = (Status.FINISHED, Status.SIGNED)
_MOST_PROJECTS = 5000


class Line(NamedTuple):
    test: Summary
    boring: str
    depth: str  # as it was given; the specimen's own where it has one
    sample: str
    standard: str
    values: tuple[str, ...]  # one for each of COLUMNS
    other: str


class Point(NamedTuple):
    dry_density: Decimal  # Mg/m3
    depth: Decimal
    signed: bool


@dataclass(frozen=True)
class Project:
    code: str
    name: str
    lines: tuple[Line, ...]
    void: int  # how many void tests were left out
    depth_unit: str
    borings: dict[str, list[Point]]
    unplotted: int  # how many dry densities have no depth, or belong to a test that is not complete

    @property
    def title(self) -> str:
        return " · ".join(filter(None, (self.code or NO_PROJECT, self.name)))

    @property
    def left_out(self) -> str:
        """Nothing is dropped in silence."""
        notes = {
            "Void tests, not listed": self.void,
            "Dry densities not plotted, as the test has no depth or is not finished": self.unplotted,
        }
        return " ".join(f"{what}: {count}." for what, count in notes.items() if count)


def projects(records: Records) -> list[str]:
    """Their codes, and last the empty one if some test names none."""
    unnamed = [""] if next(iter(_tests(records, "")), None) else []
    return sorted(records.index.values("project", _MOST_PROJECTS), key=_counting) + unnamed


def summarise(records: Records, code: str, units: str = "si", progress: Progress = unwatched) -> Project:
    tests = list(counted(_tests(records, code), progress, "Finding"))
    depth_unit = "ft" if units == "us" else "m"
    labels: dict[tuple[str, str], str] = {}
    lines = [
        _line(records, test, labels)
        for test in counted(tests, progress, "Listing", len(tests))
        if test.status is not Status.VOID
    ]

    def place(line: Line) -> tuple[object, ...]:
        depth = _number(line.depth, depth_unit)
        order = (_counting(line.boring), inf if depth is None else depth, _counting(line.sample))
        return (not line.boring, *order, line.test.started)

    lines.sort(key=place)
    spellings: dict[str, str] = {}
    borings: dict[str, list[Point]] = {}
    measured = [line for line in lines if "dry_density" in line.test.results]
    for line in measured:
        density = _number("{} {}".format(*line.test.results["dry_density"]), "Mg/m3")
        depth = _number(line.depth, depth_unit)
        if density is not None and depth is not None and line.test.status in _COMPLETE:
            boring = spellings.setdefault(name_key(line.boring), line.boring or "No boring")
            borings.setdefault(boring, []).append(Point(density, depth, line.test.status is Status.SIGNED))
    name = next(
        (test.identity["project_name"] for test in tests if code and "project_name" in test.identity), ""
    )
    unplotted = len(measured) - sum(map(len, borings.values()))
    return Project(code, name, tuple(lines), len(tests) - len(lines), depth_unit, borings, unplotted)


def _tests(records: Records, code: str) -> Iterable[Summary]:
    calibrations = {method.id for method in registry.METHODS.values() if method.is_calibration}
    return (test for test in records.tests(project=code) if test.method not in calibrations)


def _line(records: Records, test: Summary, labels: dict[tuple[str, str], str]) -> Line:
    method, identity = registry.METHODS.get(test.method), test.identity
    shown = {
        name: test.results[name][0]
        for name, unit in COLUMNS.items()
        if test.results.get(name, "--")[1] == unit
    }
    main = [
        name for name in (method.headline if method else ()) if name in test.results and name not in shown
    ]
    other = ""
    if main:
        key = test.method, main[0]
        # The index holds no labels, so one test of each method is asked for its own.
        if key not in labels:
            result = records.test(test.id).evaluation.results.get(main[0])
            labels[key] = result.label if result else main[0]
        other = f"{wording.quantity(*test.results[main[0]])} {labels[key][:1].lower()}{labels[key][1:]}"
    verdicts = (value for value, _ in test.results.values() if value[:1].isalpha() and value not in other)
    return Line(
        test,
        tidy(identity.get("boring") or identity.get("location", "")),
        identity.get("specimen_depth") or identity.get("depth", ""),
        tidy(" / ".join(identity[key] for key in ("sample", "specimen") if key in identity)),
        test.method.upper() if test.method[1:2].isdigit() else wording.method_title(test.method),
        tuple(shown.get(name, "") for name in COLUMNS),
        ", ".join(filter(None, (other, *verdicts))),
    )


def _number(written: str, unit: str) -> Decimal | None:
    """None for a value that is absent, or in conflict between benches."""
    digits, _, given = written.partition(" ")
    try:
        return convert(Decimal(digits), given, unit)
    except (Refused, ArithmeticError):
        return None


def _counting(name: str) -> list[tuple[int, str]]:
    """B-2 before B-10."""
    parts = re.split(r"([0-9]+)", name_key(name))
    return [(len(part.lstrip("0")), part.lstrip("0")) if n % 2 else (0, part) for n, part in enumerate(parts)]
