"""The text index, which finds any part of a word however short or rare it is.

Every run of 1, 2, 3 and 6 characters of a word is a term. SQLite's own trigrams will not do: they know
nothing shorter, and in a lab that numbers its samples each run of three digits is common.
"""

import sqlite3
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_SIZES = (6, 3, 2, 1)
_MOST_TERMS = 32
#: SQLite's tokenizer would split at ASCII signs, so other characters stand in for them.
_SIGNS = {code: 0x100 + code for code in range(128) if not chr(code).isalnum()}


def plain(text: str) -> str:
    """Without case or accents, so that `muller` finds Müller."""
    text = text.replace("\0", " ").casefold()
    if text.isascii():
        return text
    return "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))


def put(connection: sqlite3.Connection, rank: int, text: str) -> None:
    connection.execute("INSERT INTO words (rank, text) VALUES (?, ?)", [rank, text])
    connection.execute("INSERT INTO runs (rowid, terms) VALUES (?, ?)", [rank, terms(text)])


def remove(connection: sqlite3.Connection, rank: int) -> None:
    # The index keeps no copy of a row's terms, so it has to be told them.
    for (text,) in connection.execute("SELECT text FROM words WHERE rank = ?", [rank]).fetchall():
        connection.execute(
            "INSERT INTO runs (runs, rowid, terms) VALUES ('delete', ?, ?)", [rank, terms(text)]
        )
    connection.execute("DELETE FROM words WHERE rank = ?", [rank])


def clear(connection: sqlite3.Connection) -> None:
    connection.execute("DELETE FROM words")
    connection.execute("INSERT INTO runs (runs) VALUES ('delete-all')")


def compact(connection: sqlite3.Connection) -> None:
    connection.execute("INSERT INTO runs (runs) VALUES ('optimize')")


def match(words: Iterable[str]) -> str:
    """A query for terms that cover the words. A text may have them all and still lack a word."""
    covering = []
    for word in words:
        size = next(size for size in _SIZES if size <= len(word))
        starts = (*range(0, len(word) - size, size), len(word) - size)
        covering += [word[start : start + size].translate(_SIGNS) for start in starts]
    return " ".join(f'"{term}"' for term in sorted(set(covering), key=len, reverse=True)[:_MOST_TERMS])


def terms(text: str) -> str:
    return " ".join(map(_runs, text.split()))


@lru_cache(maxsize=256)
def _runs(word: str) -> str:
    word = word.translate(_SIGNS)
    return " ".join([word[start : start + size] for size in _SIZES for start in range(len(word) - size + 1)])
