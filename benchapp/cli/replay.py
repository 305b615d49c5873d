"""`benchapp replay`: the wizard's auto-capture, run over a trace in a file."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import islice
from pathlib import Path

import click

from benchapp.capture.model import STRICTNESS, Sample, State
from benchapp.capture.placings import Placings
from benchapp.cli.output import emit, json_option, say
from benchapp.errors import Refused
from benchapp.methods.model import Measure
from benchapp.methods.quantity import convert
from benchapp.methods.spelling import read_number
from benchapp.text import HEADER_ROWS, Row, Text, read_text, split_rows

_COLUMNS = ("seconds", "grams", "stable")
_FLAGS = {"1": True, "0": False, "": None, "1.0": True, "0.0": False, "true": True, "false": False}
_LARGEST = 10**12
#: A comma that cannot be a thousands separator.
_DECIMAL_COMMA = re.compile(r"[-+−]?(0,[0-9]+|[0-9]+,([0-9]{1,2}|[0-9]{4,}))")
_WORTH_TELLING = (State.NOT_AT_ZERO, State.DRIFTING, State.QUESTION)


def read_trace(text: Text, step: Decimal) -> list[Sample]:
    """Every row as a sample. One bad row refuses the file, since a row left out could hide a disturbance."""
    rows = split_rows(text, lambda cells: len(set(_names(cells)) & set(_COLUMNS)))
    header = next(
        (r for r in islice(rows, HEADER_ROWS) if {"seconds", "grams"} <= set(_names(r.cells))), None
    )
    if header is None:
        raise Refused(f"{text.name} has no header row. Row 1 must name the columns: {','.join(_COLUMNS)}")
    names = _names(header.cells)
    if twice := next((name for name in _COLUMNS if names.count(name) > 1), None):
        raise Refused(f"{text.name}, row {header.number}: the column {twice} is there twice.")
    body = list(rows)
    if not body:
        raise Refused(f"{text.name} has no rows below its header.")
    numbers = (row.cells[i] for row in body for i in map(names.index, _COLUMNS[:2]) if i < len(row.cells))
    mark = "," if any(_DECIMAL_COMMA.fullmatch(cell.strip()) for cell in numbers) else None
    samples: list[Sample] = []
    for row in body:
        try:
            sample = _sample(row, names, mark, step)
            if samples and sample.seconds < samples[-1].seconds:
                raise Refused(f"time runs backwards, from {samples[-1].seconds} s to {sample.seconds} s.")
        except Refused as error:
            raise Refused(f"{text.name}, row {row.number}: {error}") from None
        samples.append(sample)
    return samples


def _names(cells: Sequence[str]) -> list[str]:
    return [cell.strip().lower() for cell in cells]


def _sample(row: Row, names: list[str], mark: str | None, step: Decimal) -> Sample:
    if any(cell.strip() for cell in row.cells[len(names) :]):
        raise Refused("it has more cells than the header. A decimal comma needs ; between the cells.")
    cells = dict(zip(names, (cell.strip() for cell in row.cells), strict=False))
    seconds = _number(cells.get("seconds", ""), "seconds", "s", mark)
    grams = _number(cells.get("grams", ""), "grams", "g", mark)
    flag = cells.get("stable", "")
    if flag.lower() not in _FLAGS:
        raise Refused(f'stable must be 1, 0 or empty, not "{flag[:40]}".')
    # A spreadsheet drops the trailing zeros that the balance displayed; adding this zero restores them.
    return Sample(float(seconds), grams + 0 * step.normalize(), _FLAGS[flag.lower()])


def _number(cell: str, column: str, unit: str, mark: str | None) -> Decimal:
    if not cell:
        raise Refused(f"{column} is empty.")
    try:
        digits, rest = read_number(cell, mark)
    except Refused as error:
        raise Refused(f"{column}: {error}") from None
    if rest not in ("", unit) or abs(Decimal(digits)) > _LARGEST:
        raise Refused(f'"{cell[:40]}" is not a number of {column}.')
    return Decimal(digits)


def _step(text: str) -> Decimal:
    try:
        digits, unit = read_number(text)
        step = convert(Decimal(digits), unit or "g", "g")
    except Refused as error:
        raise Refused(f"--readability: {error}") from None
    if not Decimal("1e-9") <= step <= _LARGEST:
        raise Refused("--readability must be above zero: the display step in g, as 0.01.")
    return step


@click.command("replay")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--readability", required=True, metavar="G", help="The balance's display step, in g.")
@click.option("--in-water", is_flag=True, help="Use the longer test for a specimen hanging in water.")
@click.option("--strictness", type=click.Choice(STRICTNESS), default="normal", show_default=True)
@click.option("--encoding", help="The file's encoding, if it is not UTF-8 or UTF-16.")
@json_option
def command(
    file: Path, readability: str, in_water: bool, strictness: str, encoding: str | None, as_json: bool
) -> None:
    """Run auto-capture over a CSV trace.

    The columns are seconds, grams and stable (1, 0 or empty). Each placing gives one capture, and the
    pan must be empty before it. Why a load was not taken is told on standard error.
    """
    step = _step(readability)
    text = read_text(file, encoding)
    for note in text.notes:
        say(note)
    placings = Placings(Measure("balance", in_water=in_water), step, strictness)
    captures = 0
    told: set[State] = set()
    for sample in read_trace(text, step):
        status = placings.feed(sample)
        if placings.moved:
            say(f"At {sample.seconds:.2f} s: {placings.moved}")
        if status.capture:
            captures += 1
            if as_json:
                emit({"seconds": sample.seconds, "value": f"{sample.value:f}"})
            else:
                click.echo(f"{sample.seconds:9.2f} s  {sample.value:f} g")
        elif status.state in _WORTH_TELLING and status.state not in told:
            told.add(status.state)
            say(f"At {sample.seconds:.2f} s, not taken: {status.message}")
        if status.capture or status.state is State.WAITING:
            told.clear()
    if not captures:
        say("Nothing was captured.")
