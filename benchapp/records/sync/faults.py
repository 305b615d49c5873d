"""Why a sync failed, in a word or two for the window's bottom bar and in full for everywhere else."""

from benchapp.errors import BenchError


class SyncFailed(BenchError):
    def __init__(self, brief: str, message: str) -> None:
        super().__init__(message)
        self.brief = brief
