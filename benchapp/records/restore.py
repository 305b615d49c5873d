"""Putting a backup in the live file's place."""

import shutil
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from benchapp.errors import BenchError, Refused
from benchapp.records import backups, files
from benchapp.records.faults import DamagedFile
from benchapp.records.store import Records
from benchapp.records.verify import verify
from benchapp.whole_file import flush


class Restoration:
    """A backup that has been checked, which is slow, and now only has to be put in place.

    `anyway` accepts a sound file in which `verify` finds fault, for a lab that has no better backup.
    """

    def __init__(self, live: Path, copy: Path, *, simulated: bool = False, anyway: bool = False) -> None:
        self._live = live
        self._copy = copy
        with self._faults():
            if not copy.is_file():
                raise Refused(f"There is no file {copy}.")
            if live.exists() and copy.samefile(live):
                raise Refused(f"{copy} is the live file. Name a backup.")
            live.parent.mkdir(parents=True, exist_ok=True)
            with ExitStack() as stack:
                scratch = stack.enter_context(TemporaryDirectory(prefix="restoring-", dir=live.parent))
                self._staged = Path(scratch) / live.name
                _stage(copy, self._staged, simulated or _is_simulated(live), anyway)
                self._scratch = stack.pop_all()

    def finish(self, records: Records | None = None) -> Path | None:
        """Returns where the replaced file is kept, if there was one.

        Nothing may have the live file open but `records`, which afterwards show the restored file.
        """
        with ExitStack() as stack, self._scratch, self._faults():
            if records:
                records.close()
                stack.callback(records.db.open)
            kept = _set_aside(self._live) if self._live.exists() else None
            # A journal of the old file would be played into the new one.
            for ending in ("-wal", "-shm", ".suspect"):
                files.beside(self._live, ending).unlink(missing_ok=True)
            self._staged.replace(self._live)
            return kept

    @contextmanager
    def _faults(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", error)
            raise BenchError(f"{self._copy.name} was not restored: {cause}.") from error


def restore(live: Path, copy: Path, *, simulated: bool = False, anyway: bool = False) -> Path | None:
    return Restoration(live, copy, simulated=simulated, anyway=anyway).finish()


def _stage(copy: Path, staged: Path, simulated: bool, anyway: bool) -> None:
    """Check the very bytes that will go live."""
    try:
        with closing(files.read_copy(copy)) as source:
            if not files.version(source, copy):
                raise DamagedFile(copy, "it is empty")
            files.write_copy(source, staged)
        with Records.open(staged, bench="") as records:
            problems, is_simulated = verify(records).problems, records.simulated
            if problems:
                # The list of tests is only derived, and an earlier release may have worked it out otherwise.
                records.rebuild_index()
                problems = verify(records).problems
    except (DamagedFile, sqlite3.Error, UnicodeDecodeError) as error:
        if isinstance(error, sqlite3.Error) and not files.is_damage(error):
            raise
        cause = getattr(error, "cause", error)
        raise Refused(f"{copy} is not a sound backup ({cause}). Nothing was changed.") from None
    if is_simulated != simulated:
        holds, bench = ("simulated", "a real") if is_simulated else ("real", "the simulated")
        raise Refused(f"{copy} holds {holds} records, which do not belong on {bench} bench.")
    if problems and not anyway:
        raise Refused(
            f"{copy} does not verify, so nothing was changed. {problems[0]} "
            "If you have no better backup, `benchapp restore --anyway` takes it."
        )
    flush(staged)


def _is_simulated(live: Path) -> bool:
    try:
        with closing(files.read_copy(live)) as connection:
            return bool(
                connection.execute("SELECT 1 FROM state WHERE key = 'simulated' AND value = '1'").fetchall()
            )
    except (sqlite3.Error, UnicodeDecodeError):
        return False


def _set_aside(live: Path) -> Path:
    _refuse_if_open(live)
    stem = f"{live.stem}-replaced-{backups.now():%Y%m%dT%H%M%SZ}"
    taken = len(list(live.parent.glob(f"{stem}*{live.suffix}")))
    kept = live.with_name(f"{stem}{f'.{taken}' if taken else ''}{live.suffix}")
    # Byte for byte, since it may be damaged; and a copy, so that at no moment is there no live file.
    for ending in ("", "-wal") if files.has_journal(live) else ("",):
        shutil.copyfile(files.beside(live, ending), files.beside(kept, ending))
        flush(files.beside(kept, ending))
    return kept


def _refuse_if_open(live: Path) -> None:
    try:
        with closing(files.connect(live, "mode=rw", patience=2)) as connection:
            connection.execute("PRAGMA locking_mode = EXCLUSIVE")
            connection.execute("BEGIN EXCLUSIVE")
    except UnicodeDecodeError:
        return
    except sqlite3.Error as error:
        if files.code(error) == sqlite3.SQLITE_BUSY:
            raise BenchError(
                "The records are in use, so nothing was restored. Close any other benchapp window or command "
                "on this bench, let a sync finish, and try again."
            ) from None
        if not files.is_damage(error):
            raise
