"""What a table's own cells show about the way its author writes numbers and dates."""

import re
from collections.abc import Iterable

from benchapp.exchange.grid import Number

_THOUSANDS_OR_DECIMAL = re.compile(r"\s*[-+−]?[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9.,])")
_DECIMAL = re.compile(r"([.,])[0-9]+(?![0-9.,])")
_DAY_AND_MONTH = re.compile(r"\s*([0-9]{1,2})[-/.] ?([0-9]{1,2})[-/.]")


def uses_decimal_commas(numbers: Iterable[str]) -> bool:
    """True if some number has a comma that can only be decimal (412,6), and none has such a point."""
    marks = {
        found[1]
        for cell in numbers
        if not isinstance(cell, Number) and (found := _DECIMAL.search(cell)) and not doubtful_mark(cell)
    }
    return marks == {","}


def doubtful_mark(cell: str) -> str:
    """The mark in 1,234 or 1.234, which may as well part the thousands."""
    found = not isinstance(cell, Number) and _THOUSANDS_OR_DECIMAL.match(cell)
    return found[1] if found else ""


def date_order(dates: Iterable[str]) -> str | None:
    """The order that dates such as 25/04/2026 prove, if they all prove the same one."""
    pairs = {(int(found[1]), int(found[2])) for cell in dates if (found := _DAY_AND_MONTH.match(cell))}
    orders = {"dmy" if first > 12 else "mdy" for first, second in pairs if max(first, second) > 12}
    return orders.pop() if len(orders) == 1 else None


def doubtful_date(cell: str) -> bool:
    found = _DAY_AND_MONTH.match(cell)
    return found is not None and max(int(found[1]), int(found[2])) <= 12
