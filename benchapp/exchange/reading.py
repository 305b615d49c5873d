"""From a file of any kind that users bring to calculated sheets. Its content decides what it is."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from benchapp.errors import Refused
from benchapp.exchange import ags4_syntax, schedule
from benchapp.exchange.columns import header_score
from benchapp.exchange.grid import MAX_COLUMNS, MAX_ROWS, Grid, read_csv
from benchapp.exchange.model import Calculated, FileRefused, Findings, Options, Sheet
from benchapp.exchange.progress import Progress, counted, unwatched
from benchapp.exchange.table import Table, find_header
from benchapp.methods import registry
from benchapp.methods.limits import Limits
from benchapp.methods.sheet import SheetRefused, read_sheet, refusals
from benchapp.text import HEADER_ROWS, MAX_FIELD_CHARACTERS, Row, Text, decode, parse_toml, read_bytes

SUFFIXES = (".toml", ".csv", ".tsv", ".txt", ".xlsx", ".ags")
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_TOML = re.compile(r"""^[ \t]*method[ \t]*=""", re.IGNORECASE | re.MULTILINE)


class Reader:
    """Iterate it once. A file with faults raises at the end, so act on nothing before then."""

    def __init__(
        self,
        path: Path,
        options: Options,
        limits: Limits,
        progress: Progress = unwatched,
        *,
        uncertainty: bool = False,
    ) -> None:
        method = options.method and registry.get(options.method).id
        self._path, self._options = path, replace(options, method=method)
        self._limits, self._progress, self._uncertainty = limits, progress, uncertainty
        self._findings = Findings()
        self.notes = self._findings.notes

    def __iter__(self) -> Iterator[Calculated]:
        yield from self._read()
        if self._findings.faults:
            raise FileRefused(self._path.name, self._findings)

    def _read(self) -> Iterator[Calculated]:
        name, data = self._path.name, read_bytes(self._path)
        if data.startswith(_OLD_EXCEL):
            raise Refused(f"{name} is an old XLS workbook, or has a password. Save it as plain XLSX or CSV.")
        if data.startswith(_ZIP):
            from benchapp.exchange.workbook import read_workbook

            return self._tables(read_workbook(data, name, self.notes))
        text = decode(data, name, self._options.encoding)
        self.notes += text.notes
        if not text.content.strip():
            raise Refused(f"{name} is empty.")
        suffix = self._path.suffix.lower()
        if suffix == ".ags" or ags4_syntax.is_ags4(text):
            sheets = schedule.read(text, self._options, self._findings)
            return map(self._calculate, counted(sheets, self._progress, "Checking", len(sheets)))
        if suffix == ".toml" or (suffix not in (".csv", ".tsv") and _TOML.search(text.content)):
            return self._toml(text)
        if text.content.count("\n") > MAX_ROWS * 5:  # blank lines and line breaks in cells count here
            raise self._too_long()
        return self._tables([read_csv(text, header_score)])

    def _calculate(self, sheet: Sheet) -> Calculated:
        method = sheet.method.id
        return sheet, registry.evaluate(method, sheet.inputs, self._limits, uncertainty=self._uncertainty)

    def _toml(self, text: Text) -> Iterator[Calculated]:
        options = self._options
        table = {"method": options.method} | _tidied(parse_toml(text), text.name)
        try:
            method, inputs = read_sheet(
                table, decimal_mark=options.decimal_mark, date_order=options.date_order
            )
        except SheetRefused as refusal:
            errors = list(refusal.errors)
        else:
            sheet, evaluation = self._calculate(Sheet("", method, inputs))
            errors = refusals(evaluation)
            yield sheet, evaluation
        for error in errors:
            setting = (
                "decimal_mark" if "which decimal mark" in error else "date_order" * ("month comes" in error)
            )
            self._findings.fault("", error, setting)

    def _tables(self, grids: Iterable[Grid]) -> Iterator[Calculated]:
        tables: list[Table] = []
        for grid in grids:
            rows = self._bounded(grid, MAX_ROWS - sum(len(table.rows) for table in tables))
            if (start := find_header(rows)) is not None:
                tables.append(Table(grid.name, rows[start:], self._options, self._findings))
            elif grid.name and rows:
                self.notes.append(
                    f"Worksheet '{grid.name}' has no header of field names and was passed over."
                )
        if not tables:
            raise Refused(
                f"{self._path.name} has no header in its first {HEADER_ROWS} rows. "
                "A table needs a row of field names, such as: method, sample, moist_mass (g)."
            )
        work = [(table, row) for table in tables for row in table.rows]
        if not work and not self._findings.faults:
            raise Refused(f"{self._path.name} has a header and no rows under it.")
        for table, row in counted(work, self._progress, "Checking", len(work)):
            if read := table.sheet(row):
                sheet, evaluation = self._calculate(read[0])
                table.judge(row, sheet, evaluation, whole=read[1])
                yield sheet, evaluation

    def _bounded(self, grid: Grid, most: int) -> list[Row]:
        rows = []
        for row in counted(grid.rows, self._progress, "Reading"):
            if any(row.cells[MAX_COLUMNS:]):
                raise Refused(f"{self._path.name}, row {row.number}: the limit is {MAX_COLUMNS} columns.")
            rows.append(row)
            if len(rows) > most + 1:
                raise self._too_long()
        return rows

    def _too_long(self) -> Refused:
        return Refused(f"{self._path.name} has more than the limit of {MAX_ROWS} rows. Split it.")


def _tidied(node: Any, name: str) -> Any:
    """A TOML sheet with its names in lower case."""
    if isinstance(node, list):
        return [_tidied(item, name) for item in node]
    if not isinstance(node, Mapping):
        return node
    tidy = {}
    for key, value in node.items():
        if key.lower() in tidy:
            raise Refused(f"{name}: {key} is given twice.")
        if isinstance(value, str) and len(value) > MAX_FIELD_CHARACTERS:
            raise Refused(f"{name}: {key} is longer than the limit of {MAX_FIELD_CHARACTERS} characters.")
        tidy[key.lower()] = _tidied(value, name)
    return tidy
