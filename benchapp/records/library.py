"""sqlite-utils, imported without the data science libraries that it loads whenever they are installed.

They cost most of a second and 60 MB, and serve only column types that the records never use.
"""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

__all__ = ["Database", "Migrations"]


class _Hidden:
    """An import finder for this thread alone: another may be loading numpy for the plots just now."""

    def __init__(self) -> None:
        self._thread = threading.get_ident()

    def find_spec(self, name: str, path: object = None, target: object = None) -> None:
        if name in ("pandas", "numpy") and threading.get_ident() == self._thread:
            raise ModuleNotFoundError(name)


@contextmanager
def _hiding() -> Iterator[None]:
    finder = _Hidden()
    # New lists, since another thread may be part way through the present one.
    sys.meta_path = [finder, *sys.meta_path]
    try:
        yield
    finally:
        sys.meta_path = [other for other in sys.meta_path if other is not finder]


with _hiding():
    from sqlite_utils import Database, Migrations
