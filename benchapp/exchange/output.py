"""Writing a file for the user: it appears whole, or what was there before stays."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from benchapp.errors import Refused


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(path))
    partial = target.parent / f".{os.urandom(4).hex()}.partial"
    try:
        if target.exists() and not target.is_file():
            raise Refused(f"{path} is not a file. Give a file's name.")
        if ".sqlite" in target.suffix or target.name == "bench.toml":
            raise Refused(f"{path.name} is the name of a bench's own file. Choose another.")
        with partial.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    except FileNotFoundError:
        raise Refused(f"There is no folder {path.parent}.") from None
    except OSError as error:
        raise Refused(
            f"{path} cannot be written: {error.strerror}. If another program has it open, close it there."
        ) from None
    finally:
        with suppress(OSError):
            partial.unlink()
