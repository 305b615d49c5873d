"""A table of data sheets, one a row. Every fault is named by its row and column."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from functools import cache

from benchapp.errors import Refused
from benchapp.exchange import habits
from benchapp.exchange.columns import Column, column, header, header_score, narrow, nearest, squashed
from benchapp.exchange.grid import Broken, Number, letters
from benchapp.exchange.model import WORDS, Findings, Options, Sheet
from benchapp.methods import registry
from benchapp.methods.method import Method
from benchapp.methods.model import Evaluation, Field, Input, Kind
from benchapp.methods.quantity import canonical_unit, named, parse
from benchapp.methods.spelling import Ambiguous, read_number
from benchapp.text import HEADER_ROWS, Row

_BARE_NUMBER = re.compile(r"[-+−]?[0-9.,/'’\s]+(?:[eE][-+]?[0-9]+)?")
_NO_VALUE = {"-", "–", "—", "n/a", "na"}
_WHERE_LISTED = "A blank table has them all: `benchapp export --template METHOD --output blank.csv`."


def find_header(rows: Sequence[Row]) -> int | None:
    """The header's index. What stands above it is a title."""
    scores = [header_score(row.cells) for row in rows[:HEADER_ROWS]]
    return scores.index(max(scores)) if max(scores, default=0) >= 2 else None


class Table:
    """`rows` start with the header."""

    def __init__(self, worksheet: str, rows: Sequence[Row], options: Options, findings: Findings) -> None:
        self._prefix = f"worksheet '{worksheet}', " if worksheet else ""
        self._options, self._findings = options, findings
        self._header, *rest = rows
        self._columns = [column(title) for title in self._header.cells]
        self.rows = [row for row in self._take_units(rest) if not self._is_aside(row)]
        self._width = max(len(self._columns), min((len(row.cells) for row in self.rows), default=0))
        live = {index: c for index, c in enumerate(self._columns) if c.title and not c.passed_over}
        self._record = {c.record: index for index, c in live.items() if c.record}
        self._results = {index: c.result for index, c in live.items() if c.result}
        self._inputs = {index: c for index, c in live.items() if c.fields and not c.record}
        self._fields = cache(lambda method: [(index, c.field(method)) for index, c in self._inputs.items()])
        self._unnamed = [index for index, c in enumerate(self._columns) if not c.title]
        self._check_header(live)
        self._exported = {"id", "revision"} <= self._record.keys()
        if not self._exported and (unused := [n for n in self._record if n not in ("method", "simulated")]):
            findings.notes.append(
                f"The values under {', '.join(unused)} are not part of a sheet, and are not kept."
            )
        self._commas = not options.decimal_mark and self._own_commas()
        self._date_order = options.date_order or self._own_date_order()

    def _take_units(self, rows: list[Row]) -> list[Row]:
        """The units may have a row of their own under the header."""
        units = [cell.strip(" ()[]-") for cell in rows[0].cells] if rows else []
        if not any(units) or not all(canonical_unit(unit) for unit in units if unit):
            return rows
        for index, (c, unit) in enumerate(zip(self._columns, units, strict=False)):
            self._columns[index] = Column(c.title, c.name, c.unit or unit)
        return rows[1:]

    def _is_aside(self, row: Row) -> bool:
        """A comment, a blank table's unused row, or the header again where two files were joined."""
        first = row.cells[0].strip()
        alone = (first.startswith("#") or first in registry.METHODS) and not any(
            map(str.strip, row.cells[1:])
        )
        return alone or row.cells == self._header.cells

    def _check_header(self, live: dict[int, Column]) -> None:
        seen: dict[tuple[str, str], int] = {}
        for index, c in live.items():
            first = seen.setdefault((squashed(c.name), c.unit), index)
            if not c.known:
                hint = f"Did you mean {like}?" if (like := nearest(c)) else _WHERE_LISTED
                skip = "To have the column passed over, start its header with #."
                self._fault(self._header, index, f"No method has such a field. {hint} {skip}")
            elif first != index:
                self._fault(self._header, index, f"Column {letters(first)} has the same header.")
        if "method" not in self._record and not self._options.method:
            self._fault(
                self._header, None, "There is no column 'method'. Add it, or name the method.", "method"
            )
            self.rows = []

    def _cells_of(self, *, numbers: bool) -> Iterator[str]:
        """The cells that hold numbers, or else those that hold dates."""
        for index, c in self._inputs.items():
            kind = c.fields[0].kind
            if kind not in WORDS if numbers else kind is Kind.DATE:
                yield from (row.cells[index] for row in self.rows if index < len(row.cells))

    def _own_commas(self) -> bool:
        commas = habits.uses_decimal_commas(self._cells_of(numbers=True))
        if commas and (cell := next(filter(habits.doubtful_mark, self._cells_of(numbers=True)), "")):
            self._findings.notes.append(f"{cell} was read with a decimal comma, as other numbers have to be.")
        return commas

    def _own_date_order(self) -> str | None:
        order = habits.date_order(self._cells_of(numbers=False))
        if order and (cell := next(filter(habits.doubtful_date, self._cells_of(numbers=False)), "")):
            first = "day" if order == "dmy" else "month"
            self._findings.notes.append(f"{cell} was read with the {first} first, as other dates have to be.")
        return order

    def _place(self, row: Row, index: int | None = None) -> str:
        if index is None:
            return f"{self._prefix}row {row.number}"
        title = self._columns[index].title if index < len(self._columns) else ""
        return f"{self._place(row)}, column {letters(index)}" + (f" '{title}'" if title else "")

    def _fault(self, row: Row, index: int | None, message: str, setting: str = "") -> None:
        self._findings.fault(self._place(row, index), message, setting)

    def _about(self, row: Row, name: str) -> str:
        return _cell(row, self._record[name]).strip() if name in self._record else ""

    def sheet(self, row: Row) -> tuple[Sheet, bool] | None:
        """The row's readable values, and whether that is all of them."""
        if not self._fits(row):
            return None
        try:
            method = registry.get(self._about(row, "method") or self._options.method or "")
        except Refused as error:
            self._fault(row, self._record.get("method"), str(error))
            return None
        exported_id = self._about(row, "id") if self._exported else ""
        inputs: dict[str, Input] = {}
        whole = True
        for index, field in self._fields(method):
            cell = _cell(row, index)
            if not cell.strip() or (
                cell.strip().lower() in _NO_VALUE and not (field and field.kind is Kind.TEXT)
            ):
                continue
            try:
                if field is None:
                    raise Refused(f"{method.id} has no such field. Leave the cell empty.")
                if field.path in inputs:
                    raise Refused(f"{named(field)} is given in an earlier column too.")
                inputs[field.path] = self._input(field, cell, self._columns[index].unit, bool(exported_id))
            except Refused as error:
                self._fault(row, index, str(error), error.setting if isinstance(error, Ambiguous) else "")
                whole = False
        simulated = self._about(row, "simulated").lower() not in ("", "no", "false", "0")
        return Sheet(self._place(row), method, inputs, "", exported_id, simulated), whole

    def _fits(self, row: Row) -> bool:
        """A decimal comma or a stray delimiter pushes every later value into the wrong column."""
        beyond = range(len(self._columns), len(row.cells))
        stray = next((index for index in (*self._unnamed, *beyond) if _cell(row, index).strip()), None)
        if stray is not None or len(row.cells) > self._width:
            self._fault(
                row,
                stray,
                "The row has more cells than the header has names. Name the column, "
                "or put quotes round a value that holds the delimiter.",
            )
            return False
        return True

    def _input(self, field: Field, cell: str, unit: str, exact: bool) -> Input:
        if isinstance(cell, Broken):
            raise Refused(f"The cell shows the error {cell}.")
        if field.kind is Kind.TEXT:
            # Spaces round a typed cell are an accident. Those in an export are on record.
            return Input(str(cell) if exact else cell.strip())
        text, mark = narrow(cell).strip(), self._mark(cell)
        if unit and field.kind not in WORDS and _BARE_NUMBER.fullmatch(text):
            text = f"{text} {unit}"
        return parse(field, text, decimal_mark=mark, date_order=self._date_order)

    def _mark(self, cell: str) -> str | None:
        if isinstance(cell, Number):
            return "."
        if self._commas and habits.doubtful_mark(cell) == ".":
            raise Ambiguous(
                f'"{cell}" is ambiguous among numbers with decimal commas: its point may part the thousands. '
                "Write it without the point, or say which decimal mark is used.",
                "decimal_mark",
            )
        return "," if self._commas else self._options.decimal_mark

    def judge(self, row: Row, sheet: Sheet, evaluation: Evaluation, whole: bool) -> None:
        """Name what cannot be and what is missing, and compare the results that the row states."""
        wrong = [(problem.path, problem.message) for problem in evaluation.problems]
        if whole:
            wrong += [(field.path, f"{named(field)} is missing.") for field in evaluation.missing]
        for path, message in wrong:
            index = self._column_of(row, sheet.method, path)
            lacking = "" if index is not None else f" The table has no column '{header(path)}'."
            self._fault(row, index, message + lacking)
        if whole and not wrong and self._results:
            self._compare(row, evaluation)

    def _column_of(self, row: Row, method: Method, path: str) -> int | None:
        indexes = [index for index, field in self._fields(method) if field and field.path == path]
        return max(indexes, key=lambda index: bool(_cell(row, index)), default=None)

    def _compare(self, row: Row, evaluation: Evaluation) -> None:
        results = {_plain(name): result for name, result in evaluation.results.items()}
        for index, name in self._results.items():
            stated, result = _cell(row, index).strip(), results.get(name)
            if stated and not (result and _same(stated, result.value)):
                found = f"{result.value} {result.unit or ''}".strip() if result else "no such result"
                self._findings.notes.append(
                    f"{self._place(row, index)}: the file says {stated}, and its readings give {found}."
                )


_plain = cache(squashed)


def _cell(row: Row, index: int) -> str:
    return row.cells[index] if index < len(row.cells) else ""


def _same(stated: str, calculated: str) -> bool:
    """A spreadsheet may have dropped trailing zeros, or written a decimal comma."""
    if stated == calculated:
        return True
    try:
        return Decimal(read_number(stated.replace(",", "."))[0]) == Decimal(read_number(calculated)[0])
    except Refused:
        return False
