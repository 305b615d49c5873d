"""XLSX workbooks as grids: a cell reads as the digits that its author saw, and text is written as text."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import datetime, time
from decimal import Decimal
from typing import Any, BinaryIO

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import column_index_from_string
from openpyxl.worksheet.datavalidation import DataValidation

from benchapp.errors import BenchError, Refused
from benchapp.exchange import grid
from benchapp.exchange.columns import header_score
from benchapp.exchange.grid import MAX_ROWS, Broken, Grid, Number
from benchapp.text import MAX_FIELD_CHARACTERS, MB, Row

MAX_UNPACKED_BYTES = 400 * MB

# A program that writes formulas without calculating them leaves cells that would read as empty.
_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+\d+)"(?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>'
)
_MERGED_DOWN = re.compile(rb'<mergeCell ref="([A-Z]+)(\d+):\1(\d+)"')
_Merged = dict[int, dict[int, int]]  # first row -> column -> last row
_LAST_ROW = 2**20  # of any worksheet
# XML cannot hold control characters, so the format spells them as _x000B_, and the _ of such text as _x005F_.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_SPELLED = re.compile(r"_x(00[01][0-9A-F]|005F|FFF[EF])_")


def read_workbook(data: bytes, name: str, notes: list[str]) -> Iterator[Grid]:
    """The visible worksheets."""
    with _damage_refused(name), warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions, which do not touch the values
        merged = _inspect(data, name)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    for sheet in book.worksheets:
        if sheet.sheet_state == "visible":
            yield Grid(sheet.title if len(book.worksheets) > 1 else "", _rows(sheet, name, merged))
        else:
            notes.append(f"Worksheet '{sheet.title}' is hidden and was passed over.")


@contextmanager
def _damage_refused(name: str) -> Iterator[None]:
    try:
        yield
    except BenchError:
        raise
    except Exception as error:  # openpyxl passes on whatever the damaged part happens to raise
        raise Refused(
            f"{name} is damaged, or is not an XLSX workbook. Save it again as XLSX or CSV."
        ) from error


def _inspect(data: bytes, name: str) -> dict[str, _Merged]:
    """Look at what openpyxl does not show when it streams. Gives each part's merged cells."""
    merged = {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise Refused(
                f"{name} unpacks to more than the limit of {MAX_UNPACKED_BYTES // MB} MB. Split it."
            )
        for part in archive.namelist():
            if part.startswith("xl/worksheets/"):
                with archive.open(part) as xml:
                    merged[part] = _inspect_sheet(iter(lambda: xml.read(MB), b""), name)
    return merged


def _inspect_sheet(chunks: Iterable[bytes], name: str) -> _Merged:
    rows, tail = 0, b""
    merged: _Merged = {}
    for chunk in chunks:
        rows += chunk.count(b"</row>")
        if rows > MAX_ROWS * 1.01:  # the exact count is the table's; this one only saves the wait
            raise Refused(f"{name} has more than the limit of {MAX_ROWS} rows. Split it.")
        if b"<f" in tail + chunk and (found := _UNCALCULATED.search(tail + chunk)):
            raise Refused(
                f"{name}, cell {found[1].decode()}: the formula has never been calculated. "
                "Open the workbook in a spreadsheet and save it again."
            )
        for letters, first, last in _MERGED_DOWN.findall(tail + chunk):
            merged.setdefault(int(first), {})[column_index_from_string(letters.decode()) - 1] = int(last)
        tail = chunk[-MAX_FIELD_CHARACTERS:]
    return merged


def _rows(sheet: Any, name: str, merged: Mapping[str, _Merged]) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state them wrongly, and rows would be lost
    starting = merged.get(sheet._worksheet_path, {})
    carried: dict[int, tuple[int, str]] = {}  # column -> the last row that its value reaches, and that value
    with _damage_refused(name):
        for number, row in enumerate(sheet.iter_rows(), 1):
            if number > _LAST_ROW:
                raise ValueError(number)
            cells = ["" if cell.value is None else _shown(cell) for cell in row]
            if max(map(len, cells), default=0) > MAX_FIELD_CHARACTERS:
                raise Refused(
                    f"{name}, row {number}: a cell is past the limit of {MAX_FIELD_CHARACTERS} characters."
                )
            while cells and not cells[-1].strip():  # cells that have only been formatted
                cells.pop()
            if not cells:
                continue
            for index, (last, value) in carried.items():
                if number <= last:
                    cells += [""] * (index + 1 - len(cells))
                    cells[index] = value
            for index, last in starting.get(number, {}).items():
                # A header may be merged with the cell under it, beside a row of units.
                if index < len(cells) and not header_score([cells[index]]):
                    carried[index] = last, cells[index]
            yield Row(number, cells)


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, str):
        text = _SPELLED.sub(lambda found: chr(int(found[1], 16)), value).replace("\r\n", "\n")
        return Broken(text) if cell.data_type == "e" else text
    if isinstance(value, datetime):
        return value.date().isoformat() if value.time() == time() else value.isoformat(" ", "seconds")
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    return _digits(value, cell.number_format or "")


def _digits(value: float, number_format: str) -> Number:
    """The format's zeros are kept (12.30, 007), but digits that it hides are not rounded away."""
    number = Decimal(f"{value:.15g}")  # all that a spreadsheet shows; past that lies binary noise
    pattern = re.sub(r'"[^"]*"|\\.|\[[^\]]*\]', "", number_format).partition(";")[0]
    # A format may print a unit, as 0.0 "kg", which must not be lost to another in the header.
    suffix = re.search(r'0((?:\s|\\.|"[^"]*")+)(?:;|$)', number_format)
    unit = re.sub(r'["\\]', "", suffix[1]).strip() if suffix else ""
    if "%" in pattern:
        number, unit = number.scaleb(2), "%"
    whole, _, decimals = f"{number:f}".partition(".")
    if zeros := re.search(r"(0+)(?:\.(0*))?", pattern):
        whole, decimals = whole.zfill(len(zeros[1])), decimals.ljust(len(zeros[2] or ""), "0")
    return Number(f"{whole}.{decimals}".rstrip(".") + f" {unit}".rstrip())


def write_workbook(
    file: BinaryIO,
    header: Sequence[str],
    rows: Iterable[Sequence[str]],
    text_columns: Iterable[int] = (),
    choices: Mapping[int, Sequence[str]] | None = None,
) -> None:
    """`text_columns` keep what is typed into them later as text, and `choices` become drop-down lists."""
    book = openpyxl.Workbook(write_only=True)
    sheet: Any = book.create_sheet("Tests")
    sheet.freeze_panes = "A2"
    letters = [grid.letters(index) for index in range(len(header))]
    for letter, title in zip(letters, header, strict=True):
        sheet.column_dimensions[letter].width = max(12, len(title) + 3)
    for index in text_columns:
        sheet.column_dimensions[letters[index]].number_format = "@"
    for index, words in (choices or {}).items():
        rule = DataValidation(type="list", formula1=f'"{",".join(words)}"', allow_blank=True)
        rule.add(f"{letters[index]}2:{letters[index]}{MAX_ROWS}")
        sheet.data_validations.append(rule)
    titles = [_cell(sheet, title) for title in header]
    for cell in titles:
        cell.font, cell.fill = Font(bold=True), PatternFill("solid", fgColor="DDE5ED")
        cell.alignment = Alignment(horizontal="center")
    try:
        sheet.append(titles)
        for row in rows:
            sheet.append([_cell(sheet, value) if value else None for value in row])
    finally:
        book.save(file)  # also when cancelled: only this removes openpyxl's temporary file


def _cell(sheet: Any, value: str) -> Any:
    if isinstance(value, Number) and len(value) <= 15:  # a spreadsheet's numbers hold no more
        cell = WriteOnlyCell(sheet, float(value))
        cell.number_format = ("0." + "0" * len(value.partition(".")[2])).rstrip(".")
    else:
        cell = WriteOnlyCell(sheet, _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", value))
        cell.data_type, cell.number_format = "s", "@"  # openpyxl takes a leading = for a formula
    return cell
