"""Writing a file so that it appears whole and on the disk, or what was there before stays."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

#: What a file is called until it is whole. Only a kill leaves one behind.
PARTIAL = ".benchapp-*.partial"


@contextmanager
def staged(path: Path) -> Iterator[Path]:
    """A name to write to, and close, in place of `path`. A link is followed and permissions are kept."""
    target = Path(os.path.realpath(path))
    partial = target.parent / PARTIAL.replace("*", os.urandom(4).hex())
    try:
        yield partial
        flush(partial)
        with suppress(OSError):  # there is no old file, or the drive has no permissions
            shutil.copymode(target, partial)
        partial.replace(target)
    finally:
        with suppress(OSError):
            partial.unlink()


def flush(file: Path) -> None:
    with file.open("rb+") as handle:
        os.fsync(handle.fileno())
