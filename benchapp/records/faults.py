"""What can go wrong with the records, each with its own remedy."""

from pathlib import Path

from benchapp.errors import BenchError, Refused


class CannotSave(BenchError):
    """The disk is full, the folder is read-only or another program holds the file. Try again later."""


class DamagedFile(BenchError):
    """The file cannot be trusted, and nothing more is written to it."""

    def __init__(self, file: Path, cause: str, backup: Path | None = None) -> None:
        remedy = (
            f"The newest good backup is {backup}. To put it back, run: "
            f'benchapp --home "{file.parent}" restore "{backup}"'
            if backup
            else "No good backup of it was found."
        )
        super().__init__(
            f"{file} is damaged ({cause}) and has been left as it is. {remedy}"
            if file.exists()
            else f"{file} is missing, yet this bench has backups. To start again with no records, "
            f"first move its backups out of the backup folder. {remedy}"
        )
        self.file = file
        self.cause = cause
        self.backup = backup

    @property
    def offer(self) -> str:
        """For a window, which has a button where the command line has a command."""
        found = f"The records are damaged ({self.cause}) and have been left as they are.\n\n"
        if not self.backup:
            return f"{found}No good backup of them was found."
        return (
            f"{found}The newest good backup is {self.backup.name}. If you put it back, the damaged file is "
            "kept beside it; later tests are missing until you sync or enter them again."
        )


class NewerRelease(Refused):
    def __init__(self, file: Path) -> None:
        super().__init__(
            f"{file} was written by a newer release of benchapp and has been left as it is. "
            "Update benchapp on this computer."
        )


class ReasonNeeded(Refused):
    """The change would amend a finished or signed test."""


class Overtaken(BenchError):
    """Another program added some of an import's tests first. Trying again passes over those."""


class Cancelled(BenchError):
    """Long work was stopped on request, and none of it was stored."""
