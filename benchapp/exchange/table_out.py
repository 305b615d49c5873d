"""Tests as a table that imports again, and a method's blank table."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import BinaryIO

from benchapp.exchange.columns import RECORD, RESULT, header
from benchapp.exchange.grid import Number, write_csv
from benchapp.exchange.model import WORDS, Delivery
from benchapp.exchange.progress import Progress, counted
from benchapp.methods.method import IDENTITY, Method, pattern_of
from benchapp.methods.model import Kind, Outcome
from benchapp.methods.registry import METHODS, evaluate
from benchapp.records import wording
from benchapp.records.model import StoredTest

#: How many items of a list a blank table has room for. More columns may be added by hand.
_BLANK_ITEMS = 3


def write_table(
    file: BinaryIO, tests: Iterable[StoredTest], delivery: Delivery, progress: Progress, *, xlsx: bool
) -> None:
    """A field has one column for each unit that it was recorded in, so that every cell is a plain number."""
    titles = _Titles()
    rows = [dict(_cells(test, titles)) for test in tests]
    names = titles.in_order()
    delivery.written = len(rows)
    lines = ([row.get(name, "") for name in names] for row in counted(rows, progress, "Writing", len(rows)))
    _write(file, names, lines, xlsx=xlsx)


def _write(
    file: BinaryIO,
    names: Sequence[str],
    lines: Iterable[Sequence[str]],
    *,
    xlsx: bool,
    text_columns: Iterable[int] = (),
    choices: Mapping[int, Sequence[str]] | None = None,
) -> None:
    if xlsx:
        from benchapp.exchange.workbook import write_workbook

        write_workbook(file, names, lines, text_columns, choices)
    else:
        write_csv(file, names, lines)


def _order(method: Method, path: str) -> tuple[int, ...]:
    """As the method declares its fields, but each item of a list with its own fields together."""
    patterns = [field.path for field in method.fields]
    if (pattern := pattern_of(path)) not in patterns:
        return (len(patterns),)
    first = next(n for n, other in enumerate(patterns) if other.split(".")[0] == pattern.split(".")[0])
    item, *inner = [int(part) for part in path.split(".") if part.isdecimal()] or [0]
    return first, item, patterns.index(pattern), *inner


class _Titles:
    """The columns that are in use: the record's, the identity, the results, then the readings."""

    def __init__(self) -> None:
        self._titles: dict[tuple[str, str | None], str] = {}
        self._places: dict[str, tuple[int, ...]] = {name: (0, n) for n, name in enumerate(RECORD)}

    def of(self, method: Method, path: str, unit: str | None) -> str:
        if (path, unit) not in self._titles:
            title = self._titles[path, unit] = header(path, unit)
            if path.startswith(f"{RESULT}."):
                self._places[title] = (2, len(self._places))
            elif any(field.path == path for field in IDENTITY):
                self._places[title] = (1, *_order(method, path))
            else:
                self._places[title] = (3, list(METHODS).index(method.id), *_order(method, path))
        return self._titles[path, unit]

    def in_order(self) -> list[str]:
        return sorted(self._places, key=self._places.__getitem__)


def _cells(test: StoredTest, titles: _Titles) -> Iterator[tuple[str, str]]:
    method = METHODS[test.method]
    remarked = (check for check in test.evaluation.checks if check.outcome is not Outcome.PASS)
    yield from {
        "id": test.id,
        "method": test.method,
        "status": test.status.value,
        "simulated": "yes" if test.simulated else "no",
        "revision": Number(test.revision),
        "started": wording.utc(test.started),
        "tested_by": ", ".join(test.testers),
        "checked_by": test.signature.reviewer if test.signature else "",
        "warnings": " ".join(f"{check.clause}: {wording.check(check)}" for check in remarked)[:5000],
    }.items()
    for name, result in test.evaluation.results.items():
        value = result.value if result.exact is None else Number(result.value)
        yield titles.of(method, f"{RESULT}.{name}", result.unit), value
    for path, given in test.inputs.items():
        field = method.field(path)
        value = Number(given.value) if field and field.kind not in WORDS else given.value
        yield titles.of(method, path, given.unit), value


def write_blank(file: BinaryIO, method: Method, *, xlsx: bool) -> None:
    """The header for one method, over rows that name the method and nothing else."""
    asked = {field.path for step in evaluate(method.id, {}).steps for field in step.fields}
    numbers = range(1, _BLANK_ITEMS + 1)
    paths = {
        field.path.replace(".N", f".{item}", 1).replace(".N", f".{repeat}")
        for field in method.fields
        for item in numbers
        for repeat in numbers
        # A list inside a list gets the room that the method is sure to ask for.
        if repeat == 1 or field.path.replace(".N", ".1", 1).replace(".N", f".{repeat}") in asked
    }
    paths -= {field.path for field in IDENTITY} - asked  # a calibration has no boring
    fields = [
        field for path in sorted(paths, key=lambda p: _order(method, p)) if (field := method.field(path))
    ]
    _write(
        file,
        ["method", *(header(field.path, field.unit) for field in fields)],
        [[method.id] + [""] * len(fields)] * 20,
        xlsx=xlsx,
        text_columns=[n for n, field in enumerate(fields, 1) if field.kind is Kind.TEXT],
        choices={n: field.choices for n, field in enumerate(fields, 1) if field.choices},
    )
