"""One connection to the live file: opening it with care, transactions, and faults put into words."""

import sqlite3
import time
from collections.abc import Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import Any

from benchapp.errors import Refused
from benchapp.records import files, schema
from benchapp.records.backups import Backups
from benchapp.records.faults import CannotSave, DamagedFile
from benchapp.records.library import Database

#: A file up to this size is read whole on opening, in milliseconds. A larger one is left to `check`.
_CHECK_UP_TO = 4_000_000
_NOT_WRITABLE = "the folder or the file is read-only. Make it writable"
_BUSY = "another program is writing to the records, as a long import does. Let it finish, or cancel it"
_OBSTACLES = {
    sqlite3.SQLITE_FULL: "the disk is full. Free some space",
    sqlite3.SQLITE_IOERR: "the disk is full or is not answering. Free some space, or check the drive",
    sqlite3.SQLITE_READONLY: _NOT_WRITABLE,
    sqlite3.SQLITE_CANTOPEN: _NOT_WRITABLE,
    sqlite3.SQLITE_PERM: _NOT_WRITABLE,
    sqlite3.SQLITE_BUSY: _BUSY,
    sqlite3.SQLITE_PROTOCOL: _BUSY,
}


class Connection:
    def __init__(self, file: Path, backups: Backups, simulated: bool, patience: float) -> None:
        self.file = file
        self.backups = backups
        self._simulated = simulated
        self._patience = patience
        # Tells every later opening, in any process, to read the whole file before trusting it.
        self._suspicion = files.beside(file, ".suspect")
        self._damage: DamagedFile | None = None
        self._reconnect = False
        self.open()

    def open(self) -> None:
        with self.faults():
            try:
                self._db = self._open_for_writing()
            except sqlite3.Error as error:
                if files.code(error) not in _OBSTACLES or not files.size(self.file):
                    raise
                # On a full or read-only disk the records can still be read.
                connection = files.read_copy(self.file)
                if self._inspect(connection) < schema.VERSION:
                    connection.close()
                    raise
                self._db = Database(connection, execute_plugins=False)
                self._reconnect = True
        self._damage = None

    def close(self) -> None:
        self.raw.close()

    @property
    def raw(self) -> sqlite3.Connection:
        return self._db.conn

    def rows(self, sql: str, values: Sequence[object] = ()) -> list[Any]:
        with self.faults():
            return self.raw.execute(sql, values).fetchall()

    def get(self, key: str) -> str | None:
        """A value that belongs to this file alone and never travels."""
        return next((value for (value,) in self.rows("SELECT value FROM state WHERE key = ?", [key])), None)

    def set(self, key: str, value: str) -> None:
        with self.writing():
            self.raw.execute("INSERT OR REPLACE INTO state VALUES (?, ?)", [key, value])

    @property
    def damage(self) -> DamagedFile | None:
        """What has been found wrong with the file since it was opened."""
        return self._damage

    def check(self) -> None:
        """Read the whole file, and raise `DamagedFile` if it is. Keep it off the window's thread."""
        with self.faults():
            files.check_pages(self.raw, self.file)

    @contextmanager
    def writing(self) -> Iterator[None]:
        """All or nothing, and on the disk before it returns. An inner one joins the outer."""
        if self.raw.in_transaction:
            yield
            return
        if self._damage:
            raise self._damage
        with self.faults():
            if self._reconnect:
                # SQLite decides once, on opening, that a file is read-only.
                fresh = self._open_for_writing()
                self.close()
                self._db, self._reconnect = fresh, False
            if self._suspicion.exists():
                self._inspect(self.raw)
            with _locked(self._db):
                # Another program may have upgraded the file since it was opened.
                files.version(self.raw, self.file)
                yield

    @contextmanager
    def reading(self) -> Iterator[None]:
        """Several queries that see one state."""
        with self.faults(), self._db.atomic():
            yield

    @contextmanager
    def faults(self) -> Iterator[None]:
        try:
            yield
        except DamagedFile as error:
            raise error if error is self._damage else self._damaged(error.cause) from None
        except UnicodeEncodeError:
            raise Refused("The text holds a broken character. Type it again.") from None
        except UnicodeDecodeError:
            raise self._damaged("its description of its tables is garbled") from None
        except sqlite3.Error as error:
            if files.is_damage(error):
                raise self._damaged(str(error)) from error
            if files.code(error) not in _OBSTACLES:
                raise
            self._reconnect |= _OBSTACLES[files.code(error)] == _NOT_WRITABLE
            raise CannotSave(f"Cannot save to {self.file}: {_OBSTACLES[files.code(error)]}.") from error

    def _damaged(self, cause: str) -> DamagedFile:
        with suppress(OSError):
            self._suspicion.touch()
        self._damage = DamagedFile(self.file, cause, self.backups.newest_good())
        return self._damage

    def _inspect(self, connection: sqlite3.Connection) -> int:
        found = files.version(connection, self.file)
        suspect = self._suspicion.exists()
        if suspect or files.size(self.file) <= _CHECK_UP_TO:
            files.check_pages(connection, self.file, "integrity_check" if suspect else "quick_check")
        if suspect:
            with suppress(OSError):
                self._suspicion.unlink()
        return found

    def _open_for_writing(self) -> Database:
        try:
            self.file.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise CannotSave(f"Cannot make the folder {self.file.parent}: {error.strerror}.") from None
        # A bench that has backups has had records. Only the demo's may be thrown away without a word.
        if not files.size(self.file) and (self.file.exists() or not self._simulated) and self.backups.all():
            raise DamagedFile(self.file, "it is empty" if self.file.exists() else "it is missing")
        if files.has_journal(self.file):
            # Closing a writable connection would fold the journal into a file that may have to be refused.
            with closing(files.connect(self.file, "mode=ro", self._patience)) as look:
                self._inspect(look)
        connection = files.connect(self.file, "mode=rwc", self._patience)
        try:
            found = self._inspect(connection)
            db = Database(connection, execute_plugins=False)
            self._make_durable(connection)
            if found < schema.VERSION:
                self._migrate(db, found)
        except BaseException:
            connection.close()
            raise
        return db

    def _make_durable(self, connection: sqlite3.Connection) -> None:
        connection.execute("PRAGMA synchronous = FULL")
        connection.execute("PRAGMA fullfsync = ON")  # macOS otherwise leaves a commit in the drive's cache
        connection.execute("PRAGMA journal_size_limit = 8000000")
        deadline = time.monotonic() + self._patience
        while True:
            try:
                connection.execute("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as error:
                # SQLite does not wait by itself when two programs make the file at the same moment.
                if files.code(error) != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
                time.sleep(0.02)

    def _migrate(self, db: Database, found: int) -> None:
        if found:
            self.backups.make(db.conn, "upgrade")
        with _locked(db):
            schema.migrate(db)
            db.execute("INSERT OR IGNORE INTO state VALUES ('simulated', ?)", [str(int(self._simulated))])


@contextmanager
def _locked(db: Database) -> Iterator[None]:
    """Take the write lock before reading, so that what is read still holds at the commit."""
    db.conn.execute("BEGIN IMMEDIATE")
    try:
        with db.atomic():
            yield
        db.commit()
    finally:
        db.rollback()
