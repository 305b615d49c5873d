"""The one place where a user's file becomes text, TOML or rows, however it was saved."""

import codecs
import csv
import io
import locale
import re
import stat
import sys
import tomllib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from benchapp.errors import Refused

MB = 1_000_000
MAX_FILE_BYTES = 64 * MB
MAX_TOML_CHARACTERS = 1 * MB
MAX_FIELD_CHARACTERS = 10_000
#: How far down a file its header may stand.
HEADER_ROWS = 50

# The mark of UTF-32 begins with that of UTF-16, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "cp850": "MS-DOS",
    "mac-roman": "Macintosh",
}
_UNIT_SIGNS = re.compile(r"°|±|µ(?=m)|(?:(?<=m)|(?<=ft)|(?<=in))[²³](?![a-z])|\xa0")
# What another script looks like when it is read as Western: runs of accents, or signs inside a word.
_GARBLED = re.compile(r"[^\x00-\x7f]{3}|[a-z][£¥³¹¿Ÿ]|[£¥³¹][a-zà-ÿ]")


@dataclass(frozen=True)
class Text:
    name: str  # the file's, for messages
    content: str  # every line ends in \n alone
    notes: tuple[str, ...] = ()  # what had to be assumed; the user must be shown these


class Row(NamedTuple):
    number: int  # from 1, as a spreadsheet counts
    cells: list[str]


def read_bytes(path: Path, limit: int = MAX_FILE_BYTES) -> bytes:
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise Refused(f"{path} is a folder. Name a file.")
        with path.open("rb") as file:
            # A pipe has no size, so the read is bounded too.
            data = b"" if status.st_size > limit else file.read(status.st_size or limit + 1)
    except FileNotFoundError:
        raise Refused(f"There is no file {path}.") from None
    except OSError as error:
        raise Refused(
            f"{path} cannot be read: {error.strerror}. If another program has it open, close it there."
        ) from None
    if max(status.st_size, len(data)) > limit:
        raise Refused(f"{path.name} is larger than the limit of {limit / MB:g} MB. Split it.")
    return data


def read_text(path: Path, encoding: str | None = None, limit: int = MAX_FILE_BYTES) -> Text:
    return decode(read_bytes(path, limit), path.name, encoding)


def decode(data: bytes, name: str, encoding: str | None = None) -> Text:
    """A byte-order mark is believed before `encoding`, and `encoding` before any guess."""
    known = next((codec for mark, codec in _MARKS if data.startswith(mark)), encoding) or _bare_utf16(data)
    notes: tuple[str, ...] = ()
    if not known and b"\0" in data.rstrip(b"\0"):
        line = data.count(b"\n", 0, data.index(0)) + 1
        raise Refused(f"{name} is not a text file, or is damaged: line {line} holds a zero byte.")
    try:
        content = data.decode(known or "utf-8")
    except LookupError:
        raise Refused(f"There is no encoding '{known}'. Try utf-8, {', '.join(CODE_PAGES)}.") from None
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if known:
            raise Refused(f"{name}, line {line}: this is not {known} text. Save it again as UTF-8.") from None
        content, notes = _from_code_page(data, name, line)
    # Ctrl-Z ends a file from an old Windows program; a second mark comes of joining or saving twice.
    content = content.replace("\ufeff", "").rstrip("\x1a\0")
    return Text(name, re.sub(r"\r+\n|\r", "\n", content) if "\r" in content else content, notes)


def _bare_utf16(data: bytes) -> str | None:
    """Digits, delimiters and line ends leave a zero in every second byte of UTF-16."""
    even, odd = data[0:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) * 8 < len(data[:2000]) or min(even, odd) * 8 >= max(even, odd):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def _from_code_page(data: bytes, name: str, line: int) -> tuple[str, tuple[str, ...]]:
    """No file says which code page it is in. Take the usual one only where it makes sense, and say so."""
    page = locale.getencoding() if sys.platform == "win32" else "cp1252"
    page = page if page in CODE_PAGES or page == "cp936" else "cp1252"
    content = data.decode(page, errors="replace")
    doubtful = _UNIT_SIGNS.sub(" ", content)
    if doubtful.isascii():
        return content, ()
    mixed = re.search(rb"[\xc2\xc3][\x80-\xbf]|\xe2\x80[\x80-\xbf]", data)
    if "\ufffd" in content or (page == "cp1252" and (mixed or _GARBLED.search(doubtful))):
        raise Refused(
            f"{name}, line {line}: the file is not UTF-8 and does not say which encoding it has. "
            f"{_suggestion(data)}Save it as UTF-8 (in Excel: CSV UTF-8), or name its encoding (--encoding)."
        )
    return content, (
        f"{name} is not UTF-8 and was read as {page}, which gives '{_foreign_word(doubtful)}'. "
        "If that is wrong, save it as UTF-8 or name its encoding (--encoding).",
    )


def _suggestion(data: bytes) -> str:
    from charset_normalizer import from_bytes

    words = (word for word in data[:MB].replace(b",", b" ").split() if not word.isascii())
    sample = b" ".join(islice(words, 500))[:20_000]
    as_utf8 = sample.decode(errors="replace")
    if as_utf8.count("\ufffd") * 2 <= sum(not character.isascii() for character in as_utf8):
        return "The rest of it is UTF-8, so that line may be damaged. "
    guesses = list(from_bytes(sample, cp_isolation=[page.replace("-", "_") for page in CODE_PAGES]))[:3]
    return "".join(f"As {guess.encoding} it has '{_foreign_word(str(guess))}'. " for guess in guesses)


def _foreign_word(content: str) -> str:
    found = re.search(r"[A-Za-z]{0,20}[^\x00-\x7f°][\w\x80-\U0010ffff]{0,20}", content)
    return found[0] if found else ""


def parse_toml(text: Text) -> dict[str, Any]:
    """A bare number with a decimal point comes as a `Decimal`, so that 2.70 keeps its digits."""
    if len(text.content) > MAX_TOML_CHARACTERS:
        raise Refused(f"{text.name} is larger than the limit of {MAX_TOML_CHARACTERS // MB} MB for TOML.")
    try:
        return tomllib.loads(text.content, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        lines = text.content.rstrip("\n").split("\n")
        place = re.search(r"at line (\d+)", str(error))
        number = min(int(place[1]), len(lines)) if place else len(lines)
        line = lines[number - 1].strip()
        if re.search(r"pass(word|phrase)|pwd|secret|url|://|:[^\s/][^@]*@", line, re.IGNORECASE):
            advice = "Check its quotes. It may hold a password, so it is not shown."
            raise Refused(f"{text.name}, line {number} cannot be read. {advice}") from None
        advice = _toml_advice(line, str(error).partition(" (at ")[0])
        raise Refused(f"{text.name}, line {number}: cannot read `{line[:80]}`. {advice}") from None
    except (RecursionError, ValueError, ArithmeticError):
        raise Refused(f"{text.name} holds a number too long, or brackets too deep, to read.") from None


def _toml_advice(line: str, cause: str) -> str:
    if "overwrite" in cause or "twice" in cause:
        return "This name is given twice."
    if re.search("[“”„‘’]", line):
        return 'Use straight quotes ("), not curly ones.'
    if "\\" in line:
        return "Put text that has a backslash in single quotes, as 'C:\\Lab'."
    if "\xa0" in line:
        return "It holds a no-break space, as pasted text often does. Type the line again."
    if bare := re.fullmatch(r"""([\w.-]+)\s*=\s*([^"'\[{#]+?)\s*(#.*)?""", line):
        return f'Put the value in quotes: {bare[1]} = "{bare[2]}"'
    return f"{cause}."


def _words(cells: Sequence[str]) -> int:
    return sum(cell.strip()[:1].isalpha() for cell in cells)


def split_rows(text: Text, header_score: Callable[[Sequence[str]], int] = _words) -> Iterator[Row]:
    """The rows that hold anything, titles included.

    The delimiter is that of a `sep=` line, else the one under which some early row has the best
    `header_score`. Counting delimiters would be misled by decimal commas.
    """
    declared = re.match(r'"?sep=([^\n"])"?[,;\t ]*\n', text.content, re.IGNORECASE)
    delimiter = declared[1] if declared else max("\t;,|", key=lambda d: _fit(text.content, d, header_score))
    lines = io.StringIO(text.content[declared.end() :] if declared else text.content)
    number = 1 if declared else 0
    too_long = f"a cell is longer than the limit of {MAX_FIELD_CHARACTERS} characters"
    try:
        # Not strict, a quote that is never closed would swallow the rows below it without a word.
        for cells in csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=True):
            number += 1
            if max(map(len, cells), default=0) > MAX_FIELD_CHARACTERS:
                raise Refused(f"{text.name}, row {number}: {too_long}. Is a closing quote missing?")
            if any(map(str.strip, cells)):
                yield Row(number, cells)
    except csv.Error as error:
        cause = (
            too_long if "limit" in str(error) else 'a cell opens with a quote (") and does not end with one'
        )
        raise Refused(f"{text.name}, row {number + 1}: {cause}.") from None


def _fit(content: str, delimiter: str, header_score: Callable[[Sequence[str]], int]) -> tuple[int, bool]:
    start = io.StringIO(content[:100_000])
    rows = list(islice(csv.reader(start, delimiter=delimiter, skipinitialspace=True), HEADER_ROWS))
    return max(map(header_score, rows), default=0), any(len(row) > 1 for row in rows)
