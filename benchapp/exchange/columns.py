"""Column headers: how a field is spelled in one, and which field a header means."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache, lru_cache

from benchapp.methods.method import Method
from benchapp.methods.model import Field
from benchapp.methods.quantity import canonical_unit
from benchapp.methods.registry import METHODS

#: Columns about a test that are not among its inputs. An export starts with these.
RECORD = ("id", "method", "status", "simulated", "revision", "started", "tested_by", "checked_by", "warnings")
#: Starts the header of a result, because `water_content` or `volume` may be an input too.
RESULT = "result"

_BRACKETED = re.compile(r"(.*?)[(\[]([^()\[\]]*)[)\]][\s*:]*", re.DOTALL)
_TRAILING = re.compile(r"(.*[^\s,_])[\s,_]+(\S+)", re.DOTALL)
_LONGEST_HEADER = 200
_WIDE = {code + 0xFEE0: code for code in range(ord("!"), ord("~") + 1)}


def header(path: str, unit: str | None = None) -> str:
    return path.replace(".", " ") + (f" ({unit})" if unit else "")


def narrow(text: str) -> str:
    """With the wide digits and signs of East Asian keyboards as ASCII. NFKC would also make 10² into 102."""
    return text if text.isascii() else text.translate(_WIDE)


def squashed(name: str) -> str:
    """Without case, spaces or punctuation."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKC", name).casefold())


@dataclass(frozen=True)
class Column:
    title: str
    name: str
    unit: str

    @property
    def passed_over(self) -> bool:
        return self.title.startswith("#")

    @property
    def record(self) -> str | None:
        return next((name for name in RECORD if squashed(name) == squashed(self.name)), None)

    @property
    def result(self) -> str | None:
        """The squashed name of the result that it holds."""
        found = re.match(rf"{RESULT}s?[\W_](.+)", self.name, re.IGNORECASE)
        return squashed(found[1]) if found else None

    def field(self, method: Method) -> Field | None:
        return _field(method, self.name)

    @property
    def fields(self) -> list[Field]:
        """What it means to each method that knows it."""
        return [field for method in METHODS.values() if (field := self.field(method))]

    @property
    def known(self) -> bool:
        return bool(self.record or self.result or self.fields)


@lru_cache(maxsize=4096)
def column(title: str) -> Column:
    title = narrow(title).strip()[:_LONGEST_HEADER]
    whole = Column(title, title, "")
    if found := _BRACKETED.fullmatch(title):
        parted = Column(title, found[1].strip(), found[2].strip(" -–"))
        return whole if whole.fields and not canonical_unit(parted.unit) else parted
    if (found := _TRAILING.fullmatch(title)) and canonical_unit(found[2]):
        parted = Column(title, found[1], found[2])
        return parted if parted.fields else whole
    return whole


def header_score(cells: Sequence[str]) -> int:
    """How many of the cells are headers."""
    return sum(column(cell).known for cell in cells if cell.strip()[:1].isalpha())


def nearest(unknown: Column) -> str:
    names = {header(field.path.replace(".N", ".1")) for method in METHODS.values() for field in method.fields}
    return next(iter(get_close_matches(unknown.name.lower(), sorted(names), 1, 0.75)), "")


@lru_cache(maxsize=16384)
def _field(method: Method, name: str) -> Field | None:
    if deviation := re.fullmatch(r"deviations[\W_]+(\w[\w ]*)", name.lower()):
        return method.field(f"deviations.{deviation[1].replace(' ', '_')}")
    plain = squashed(name)
    for spellings in _spellings(method):
        paths = {
            _numbered(path, found.groups()) for form, path in spellings if (found := form.fullmatch(plain))
        }
        if len(paths) == 1:
            return method.field(paths.pop())
    return None


@cache
def _spellings(method: Method) -> list[list[tuple[re.Pattern[str], str]]]:
    """A field goes by its name on a sheet or, failing that, by its label on the screen."""

    def form(words: str) -> re.Pattern[str]:
        return re.compile("0*([0-9]{1,3})".join(map(squashed, re.split(r"\bN\b", words))))

    return [
        [(form(field.path), field.path) for field in method.fields],
        [(form(field.label), field.path) for field in method.fields],
    ]


def _numbered(pattern: str, numbers: Sequence[str]) -> str:
    for number in numbers:
        pattern = pattern.replace(".N", f".{number}", 1)
    return pattern
