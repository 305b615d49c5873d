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
