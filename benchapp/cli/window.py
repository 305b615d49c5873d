"""`benchapp` with no command."""

import os
import sys

from benchapp.bench.folder import BenchFolder
from benchapp.errors import BenchError


def has_display() -> bool:
    """Qt aborts the program where there is none, so this is asked first."""
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return named or sys.platform in ("win32", "darwin")


def open_window(folder: BenchFolder) -> None:
    if not has_display():
        folder.settings()
        raise BenchError("There is no display to open the window on. The commands work without: see --help.")
    from benchapp.ui.launch import run

    run(folder)
