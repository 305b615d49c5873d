"""The ways in which people write numbers and dates. What could be read in two ways is never guessed."""

import re
from datetime import date
from decimal import Decimal

from benchapp.errors import Refused


class Ambiguous(Refused):
    """A value with two readings. `setting` names the option that would settle it."""

    def __init__(self, message: str, setting: str) -> None:
        super().__init__(message)
        self.setting = setting


_SPACES = " \u00a0\u202f\u2009'’"
_QUANTITY = re.compile(
    rf"([-+−]?) ?([0-9.,](?:[0-9.,{_SPACES}]*[0-9.,])?)([eE][-+]?[0-9]{{1,3}})?\s*(.*)", re.DOTALL
)
_NUMBER = {
    mark: re.compile(
        rf"([0-9]*|[1-9][0-9]{{0,2}}([{other}{_SPACES}])[0-9]{{3}}(?:\2[0-9]{{3}})*)(?:[{mark}]([0-9]*))?"
    )
    for mark, other in (".,", ",.")
}


def read_number(text: str, decimal_mark: str | None = None) -> tuple[str, str]:
    """The number that starts `text` in plain digits, with its trailing zeros, and what follows it."""
    found = _QUANTITY.fullmatch(text.strip())
    if not found:
        raise Refused(f'"{text}" is not a number.')
    sign, body, exponent, rest = found.groups()
    readings = {mark: digits for mark in decimal_mark or ".," if (digits := _digits(body, mark))}
    if not readings:
        how = f' with "{decimal_mark}" as the decimal mark' if decimal_mark else ""
        raise Refused(f'"{text}" is not a number{how}.')
    # A lone point is always a decimal point unless the caller says that commas are.
    if len(readings) == 2 and "," in body:
        raise Ambiguous(
            f'"{text}" could be {readings["."]} or {readings[","]}. Write the one that you mean, '
            "or say which decimal mark is used.",
            "decimal_mark",
        )
    number = Decimal(next(iter(readings.values())) + (exponent or ""))
    return ("-" if number and sign in ("-", "−") else "") + f"{number:f}", rest


def _digits(body: str, mark: str) -> str:
    found = _NUMBER[mark].fullmatch(body)
    if not found or not (found[1] or found[3]):
        return ""
    whole = found[1].replace(found[2], "") if found[2] else found[1]
    return f"{whole or 0}.{found[3]}" if found[3] else whole


_MONTHS = "january february march april may june july august september october november december"
_TIME = r"(?:[T ][0-9]{1,2}:[0-9]{2}[0-9:.]*(?: ?[AP]M|Z|[-+][0-9:]{4,5})?)?"
_YEAR_FIRST = re.compile(rf"([0-9]{{4}})[-/.]([0-9]{{1,2}})[-/.]([0-9]{{1,2}}){_TIME}")
_YEAR_LAST = re.compile(rf"([0-9]{{1,2}})[-/.] ?([0-9]{{1,2}})[-/.] ?([0-9]{{4}}){_TIME}")
_DAY, _MONTH = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?", r"(?P<month>[a-z]{3,9})"
_IN_WORDS = [
    re.compile(rf"{first}[-/., ]+{second}[-/., ]+(?P<year>[0-9]{{4}})")
    for first, second in ((_DAY, _MONTH), (_MONTH, _DAY))
]


def read_date(text: str, order: str | None = None) -> date:
    """The date in `text`. `order` is `dmy` or `mdy`, for a date in figures that ends with its year."""
    days = set()
    for year, month, day in _candidates(text.strip(), order):
        try:
            days.add(date(year, month, day))
        except ValueError:
            continue
    if len(days) > 1:
        raise Ambiguous(
            f'"{text}" could be {min(days)} or {max(days)}. Write the one that you mean, '
            "or say whether the day or the month comes first.",
            "date_order",
        )
    if not days or not 1900 <= min(days).year < 2200:
        raise Refused(f'"{text}" is not a date. Write year, month and day, as 2026-04-30.')
    return days.pop()


def _candidates(text: str, order: str | None) -> list[tuple[int, int, int]]:
    if found := _YEAR_FIRST.fullmatch(text):
        return [(int(found[1]), int(found[2]), int(found[3]))]
    if found := _YEAR_LAST.fullmatch(text):
        first, second, year = map(int, found.groups())
        both = {"dmy": (year, second, first), "mdy": (year, first, second)}
        return [both[order]] if order else list(both.values())
    return [
        (int(found["year"]), number, int(found["day"]))
        for pattern in _IN_WORDS
        if (found := pattern.fullmatch(text.lower()))
        for number, month in enumerate(_MONTHS.split(), 1)
        if month.startswith(found["month"])
    ]
