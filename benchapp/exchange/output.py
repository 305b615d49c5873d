"""Writing a file for the user: it appears whole, or what was there before stays."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from benchapp.errors import Refused
from benchapp.whole_file import staged


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(path))
    try:
        if target.exists() and not target.is_file():
            raise Refused(f"{path} is not a file. Give a file's name.")
        if ".sqlite" in target.suffix or target.name == "bench.toml":
            raise Refused(f"{path.name} is the name of a bench's own file. Choose another.")
        with staged(target) as partial, partial.open("xb") as file:
            yield file
    except FileNotFoundError:
        raise Refused(f"There is no folder {path.parent}.") from None
    except OSError as error:
        raise Refused(
            f"{path} cannot be written: {error.strerror}. If another program has it open, close it there."
        ) from None
