"""Looking at a records file, and copying it, without changing it.

The live file is reached only through SQLite. On POSIX, closing any other handle to it would drop the locks
that this process holds.
"""

import sqlite3
from contextlib import closing
from pathlib import Path

from benchapp.records import schema
from benchapp.records.faults import DamagedFile, NewerRelease
from benchapp.whole_file import staged


def connect(file: Path, options: str, patience: float = 5) -> sqlite3.Connection:
    uri = file.absolute().as_uri()
    # SQLite takes a Windows share only as part of the path, never as the URI's host.
    uri = uri if uri.startswith("file:///") else uri.replace("file://", "file:////", 1)
    return sqlite3.connect(f"{uri}?{options}", uri=True, timeout=patience, isolation_level=None)


def beside(file: Path, ending: str) -> Path:
    return file.with_name(file.name + ending)


def size(file: Path) -> int:
    try:
        return file.stat().st_size
    except OSError:
        return 0


def has_journal(file: Path) -> bool:
    """Whether some commits may be in the write-ahead log and not yet in the file itself."""
    return size(beside(file, "-wal")) > 0


def read_copy(file: Path) -> sqlite3.Connection:
    """Open a file that nobody is writing, such as a backup, leaving nothing beside it."""
    return connect(file, "mode=ro" if has_journal(file) else "mode=ro&immutable=1")


def code(error: sqlite3.Error) -> int:
    return int(getattr(error, "sqlite_errorcode", 0)) & 0xFF


def is_damage(error: sqlite3.Error) -> bool:
    symptoms = ("unsupported file format", "Could not decode", "no such table", "no such column")
    return code(error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB) or str(error).startswith(symptoms)


def version(connection: sqlite3.Connection, file: Path) -> int:
    """The schema version, 0 for a file with nothing in it. Raises if this release must not use the file."""
    application, found, tables = connection.execute(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if application != schema.APPLICATION_ID and tables:
        raise DamagedFile(file, "it is not a benchapp records file")
    if found > schema.VERSION:
        raise NewerRelease(file)
    return int(found)


def check_pages(connection: sqlite3.Connection, file: Path, pragma: str = "quick_check") -> None:
    """Read the whole file."""
    (verdict,) = connection.execute(f"PRAGMA {pragma}(1)").fetchone()
    if verdict != "ok":
        raise DamagedFile(file, verdict.splitlines()[-1])


def is_sound(copy: Path) -> bool:
    try:
        with closing(read_copy(copy)) as connection:
            check_pages(connection, copy)
            return version(connection, copy) > 0
    except (sqlite3.Error, UnicodeDecodeError, DamagedFile, NewerRelease):
        return False


def write_copy(source: sqlite3.Connection, target: Path) -> None:
    """Copy one consistent state to a single file, which takes its name only once it is whole and checked."""
    with staged(target) as partial, closing(connect(partial, "mode=rwc")) as copy:
        copy.execute("PRAGMA journal_mode = OFF")
        # Else the copy would begin in WAL mode, which needs shared memory that a network drive lacks.
        copy.execute("PRAGMA locking_mode = EXCLUSIVE")
        source.backup(copy)
        copy.execute("PRAGMA journal_mode = DELETE")
        check_pages(copy, target)
