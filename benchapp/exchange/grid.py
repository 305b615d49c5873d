"""Rows of cells, as CSV and XLSX both hold them, and the CSV form that no spreadsheet runs as a formula."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain
from typing import BinaryIO, NamedTuple

from benchapp.text import Row, Text, split_rows

MAX_ROWS = 200_000
MAX_COLUMNS = 1000

# An apostrophe makes a spreadsheet take the rest as text. One that the user typed there gets a second.
_LIKE_A_FORMULA = re.compile(r"['\s]*[=+\-@]")


class Number(str):
    """A cell that is known to be a number with a decimal point, whatever the language of its author."""


class Broken(str):
    """A cell that shows an error, such as #REF!, in place of a value."""


class Grid(NamedTuple):
    name: str  # the worksheet's; empty if the file has only one
    rows: Iterator[Row]


def letters(index: int) -> str:
    """A column's name in a spreadsheet, counting from 0: A to Z, then AA."""
    return (letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def read_csv(text: Text, header_score: Callable[[Sequence[str]], int]) -> Grid:
    rows = split_rows(text, header_score)
    return Grid("", (Row(number, [_unguarded(cell) for cell in cells]) for number, cells in rows))


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _LIKE_A_FORMULA.match(cell) else cell


def write_csv(file: BinaryIO, header: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    # Without the byte-order mark Excel reads UTF-8 as a code page.
    text = io.TextIOWrapper(file, "utf-8-sig", newline="")
    try:
        # Every cell is quoted: where Excel splits at semicolons, one inside a remark must not start a cell.
        csv.writer(text, quoting=csv.QUOTE_ALL).writerows(map(_guarded, row) for row in chain([header], rows))
    finally:
        text.detach()


def _guarded(cell: str) -> str:
    return f"'{cell}" if not isinstance(cell, Number) and _LIKE_A_FORMULA.match(cell) else cell
