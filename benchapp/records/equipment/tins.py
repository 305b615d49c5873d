"""Many tins at once: a typed or pasted list, and the name that follows another."""

import re
from collections.abc import Iterator, Mapping
from datetime import date

from benchapp.errors import Refused
from benchapp.methods.model import Input
from benchapp.methods.quantity import parse
from benchapp.records.equipment.model import TARE
from benchapp.records.equipment.register import Register
from benchapp.records.log import name_key, tidy
from benchapp.records.model import Evidence
from benchapp.records.store import Records

MOST = 1000
_CELLS = re.compile(r"[\t;]")
#: Without a tab or a semicolon only a number with decimals or a unit is a tare, as "Tin 12" is a name.
_WITH_TARE = re.compile(r"(.+?)[\s,]+([-+]?[0-9]+(?:[.,][0-9]+\s*[^\W\d]*|\s+k?g))")
_RANGE = re.compile(r"(.*?)([0-9]{1,9})\s+to\s+(?:\1)?([0-9]{1,9})", re.IGNORECASE)
_LAST_NUMBER = re.compile(r"[0-9]{1,9}(?=[^0-9]*$)")

Tins = Mapping[str, Input | None]


def following(name: str) -> str:
    """`T-09` gives `T-10`. Empty if the name has no number."""
    after, found = _LAST_NUMBER.subn(lambda number: str(int(number[0]) + 1).zfill(len(number[0])), tidy(name))
    return after if found else ""


def read_list(text: str) -> Tins:
    """One tin a line, with or without its tare, or a run such as `T-1 to T-24`."""
    tins: dict[str, tuple[str, Input | None]] = {}
    for number, line in enumerate(text.splitlines(), 1):
        try:
            for name, tare in _read_line(line):
                if name_key(name) in tins:
                    raise Refused(f"{name} is in the list twice.")
                if len(tins) == MOST:
                    raise Refused(f"Add at most {MOST} tins at a time.")
                tins[name_key(name)] = name, tare
        except Refused as error:
            raise Refused(f"Line {number}: {error}") from None
    return dict(tins.values())


def add(
    records: Records, tins: Tins, operator: str, *, replace: bool = False, sent: Evidence | None = None
) -> None:
    """All or none. With `replace`, a tin that is on record takes its new tare, if it has one."""
    if not tins:
        raise Refused("Give at least one tin's name.")
    register = Register(records)
    with records.atomic():
        for name, tare in tins.items():
            known = register.item("tin", name, date.today())
            if not (replace and known and not known.retired):
                register.change.add("tin", name, {TARE.path: tare}, operator, sent)
            elif tare:
                register.change.edit("tin", name, {TARE.path: tare}, operator, sent)


def _read_line(line: str) -> Iterator[tuple[str, Input | None]]:
    name, *rest = (tidy(cell) for cell in _CELLS.split(line.rstrip(" \t;")))
    if not rest and (run := _RANGE.fullmatch(name)):
        if int(run[3]) < int(run[2]):
            raise Refused(f'"{name}" runs backwards.')
        yield from ((run[1] + str(n).zfill(len(run[2])), None) for n in range(int(run[2]), int(run[3]) + 1))
        return
    if not rest and (both := _WITH_TARE.fullmatch(name)):
        name, rest = both[1], [both[2]]
    if len(rest) > 1 or (rest and not name) or "," in name or _WITH_TARE.fullmatch(name):
        raise Refused("Give a name and then a tare with its decimals, and nothing more, as: T-1 21.37")
    if name:
        yield name, parse(TARE, rest[0], assume_unit=True) if rest else None
