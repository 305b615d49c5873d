"""The backup folder: what copies are called, which to keep, and which to offer."""

import os
import re
import sqlite3
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from benchapp.errors import BenchError, Refused
from benchapp.records import files
from benchapp.records.faults import DamagedFile
from benchapp.whole_file import PARTIAL

Occasion = Literal["daily", "manual", "upgrade"]
_DAY = 86_400
_STAMP = "%Y%m%dT%H%M%SZ"
_NAME = re.compile(r"records-(.*)-(\d{8}T\d{6}Z)(?:\.(\d+))?-(daily|manual|upgrade)\.sqlite")


@dataclass(frozen=True)
class Backup:
    file: Path
    time: datetime  # UTC
    occasion: str


@dataclass(frozen=True)
class Backups:
    folder: Path
    bench: str
    shared: bool  # other benches may keep their copies in the same folder

    @classmethod
    def of(cls, live: Path, bench: str, folder: Path | None = None, simulated: bool = False) -> "Backups":
        folder = folder or live.parent / "backups"
        name = re.sub(r"\W+", "_", bench)[:50] + (".simulated" if simulated else "")
        return cls(folder, name, shared=not Path(os.path.normpath(folder)).is_relative_to(live.parent))

    def all(self) -> list[Backup]:
        """This bench's copies, newest first."""
        try:
            names = [_NAME.fullmatch(file.name) for file in self.folder.iterdir()]
        except (OSError, ValueError):  # ValueError is for a name that no folder can have
            return []
        ours = [name for name in names if name and name[1] == self.bench]
        if not ours and not self.shared:
            ours = [name for name in names if name]  # the bench has been renamed
        ours.sort(key=lambda name: (name[2], int(name[3] or 0)), reverse=True)
        return [Backup(self.folder / name[0], datetime.fromisoformat(name[2]), name[4]) for name in ours]

    def newest_good(self) -> Path | None:
        return next((backup.file for backup in self.all() if files.is_sound(backup.file)), None)

    def is_due(self) -> bool:
        today = now().astimezone().date()
        return not any(b.occasion == "daily" and b.time.astimezone().date() == today for b in self.all())

    def make(self, source: sqlite3.Connection, occasion: Occasion, target: Path | None = None) -> Path:
        """`target` is a folder or a new file."""
        target = target or self._unused_name(occasion)
        try:
            if target.is_dir():
                target = replace(self, folder=target)._unused_name(occasion)
            if target.exists():
                raise Refused(f"{target} exists already, and a backup replaces nothing. Give a new name.")
            target.parent.mkdir(parents=True, exist_ok=True)
            files.write_copy(source, target)
        except (OSError, ValueError, sqlite3.Error, DamagedFile) as error:
            cause = getattr(error, "strerror", error)
            if isinstance(error, DamagedFile) or (
                isinstance(error, sqlite3.Error) and files.is_damage(error)
            ):
                # Sound records must not be called damaged because the backup drive is failing.
                files.check_pages(source, target)
                cause = "the copy came out damaged"
            raise BenchError(
                f"No backup could be written to {target.parent}: {cause}. "
                "See that the drive is connected and has room, or choose another folder."
            ) from error
        return target

    def rotate(self, keep: int, made: Path) -> None:
        """Keep the last `keep` daily copies, and the first of each of the last twelve months.

        `made` stays whatever its date, as the clock may have been set back.
        """
        daily = [backup for backup in self.all() if backup.occasion == "daily"]
        monthly = {(backup.time.year, backup.time.month): backup for backup in daily}
        kept = {made, *(backup.file for backup in (*daily[:keep], *list(monthly.values())[:12]))}
        for backup in daily:
            # One that is open in another program goes in the next rotation.
            with suppress(OSError):
                if backup.file not in kept:
                    backup.file.unlink()
        with suppress(OSError):
            for abandoned in self.folder.glob(PARTIAL):
                if now().timestamp() - abandoned.stat().st_mtime > _DAY:
                    abandoned.unlink()

    def _unused_name(self, occasion: Occasion) -> Path:
        stem = f"records-{self.bench}-{now():{_STAMP}}"
        taken = sum(backup.file.name.startswith(stem) for backup in self.all())
        return self.folder / f"{stem}{f'.{taken}' if taken else ''}-{occasion}.sqlite"


def now() -> datetime:
    return datetime.now(UTC)
