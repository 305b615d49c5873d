"""The AGS4 file format: groups of quoted lines. Read as found in the wild, written strictly."""

import csv
import re
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import BinaryIO, NamedTuple

from benchapp.text import Text

SAMPLE_KEYS = ("LOCA_ID", "SAMP_TOP", "SAMP_REF", "SAMP_TYPE", "SAMP_ID")

_DESCRIPTOR = re.compile(r'\s*"? *(GROUP|HEADING|UNIT|TYPE|DATA) *"?\s*([,;\t])', re.IGNORECASE)
_FIRST_LINE = re.compile(r'^\s*"?GROUP"?\s*[,;\t]\s*"?[A-Z0-9]{4}\b"?[,;\t ]*\n\s*"?HEADING', re.I | re.M)


class Line(NamedTuple):
    number: int
    values: dict[str, str]  # by heading; a short line lacks the last ones
    surplus: bool  # it has more values than there are headings, so some stand under the wrong one


@dataclass
class Group:
    headings: list[str] = field(default_factory=list)
    units: dict[str, str] = field(default_factory=dict)
    lines: list[Line] = field(default_factory=list)
    strays: list[int] = field(default_factory=list)  # the numbers of lines that are of no kind


def is_ags4(text: Text) -> bool:
    return bool(_FIRST_LINE.search(text.content[:5000]))


def read_groups(text: Text, wanted: Collection[str]) -> dict[str, Group]:
    """Only the `wanted` groups are parsed, so that damage elsewhere in a client's file does no harm."""
    groups: dict[str, Group] = {}
    group = None
    for number, descriptor, delimiter, line in _joined_lines(text.content):
        if descriptor == "GROUP":
            name = "".join(_split(line, delimiter)).strip().upper()
            group = groups.setdefault(name, Group()) if name in wanted else None
        elif group is not None and not descriptor:
            group.strays.append(number)
        elif group is not None:
            cells = _split(line, delimiter)
            if descriptor == "HEADING":
                group.headings = [cell.strip().upper() for cell in cells if cell.strip()]
            elif descriptor == "UNIT":
                group.units = dict(zip(group.headings, cells, strict=False))
            elif descriptor == "DATA":
                values = dict(zip(group.headings, cells, strict=False))
                group.lines.append(Line(number, values, any(cells[len(group.headings) :])))
    return groups


def _joined_lines(content: str) -> Iterable[tuple[int, str, str, str]]:
    """A line with no descriptor is the rest of a remark that had a line break in it, if a quote is open."""
    start, descriptor, delimiter, parts, quotes = 0, "", ",", list[str](), 0
    for number, line in enumerate(content.split("\n"), 1):
        found, bare = _DESCRIPTOR.match(line), line.strip(' \t,;"')
        if found or (bare and quotes % 2 == 0 and not bare.startswith("#")):
            yield start, descriptor, delimiter, " ".join(parts)
            start, parts, quotes = number, [], 0
            descriptor, delimiter = (found[1].upper(), found[2]) if found else ("", delimiter)
        if not parts or quotes % 2:
            parts += [line.strip(" ")] if bare else []
            quotes += line.count('"')
    yield start, descriptor, delimiter, " ".join(parts)


def _split(line: str, delimiter: str) -> list[str]:
    try:
        return next(csv.reader([line], delimiter=delimiter, skipinitialspace=True, strict=True))[1:]
    except csv.Error:  # an inch mark that was not doubled
        return [cell.replace('""', '"') for cell in line.removesuffix('"').split(f'"{delimiter}"')[1:]]


class Heading(NamedTuple):
    name: str
    type: str = "X"
    unit: str = ""


def write_group(
    file: BinaryIO, name: str, headings: Sequence[Heading], rows: Collection[Mapping[str, str]]
) -> None:
    """The values must already be ASCII on one line. A group without rows is not allowed, and is left out."""
    if not rows:
        return

    def write(cells: Iterable[str]) -> None:
        file.write(('"' + '","'.join(cell.replace('"', '""') for cell in cells) + '"\r\n').encode("ascii"))

    write(["GROUP", name])
    write(["HEADING", *(heading.name for heading in headings)])
    write(["UNIT", *(heading.unit for heading in headings)])
    write(["TYPE", *(heading.type for heading in headings)])
    for row in rows:
        write(["DATA", *(row.get(heading.name, "") for heading in headings)])
    file.write(b"\r\n")
