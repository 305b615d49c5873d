"""`benchapp` with no command."""

import os
import sys

from benchapp.bench.folder import BenchFolder
from benchapp.errors import BenchError


def has_display() -> bool:
    """Qt aborts the program where there is none, so this is asked first."""
    named = any(os.environ.get(name) for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))
    return named or sys.platform in ("win32", "darwin")


def need_qt_libraries() -> None:
    """On Linux, Qt aborts for want of a system library too, and may blame the wrong one."""
    if sys.platform != "linux":
        return
    from ctypes import CDLL

    usual = "wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb"
    try:
        from PySide6 import QtCore, QtWidgets  # noqa: F401

        if (os.environ.get("QT_QPA_PLATFORM") or usual) == "xcb":
            plugins = QtCore.QLibraryInfo.path(QtCore.QLibraryInfo.LibraryPath.PluginsPath)
            CDLL(f"{plugins}/platforms/libqxcb.so")
    except (ImportError, OSError) as error:
        raise BenchError(
            f"The window needs a system library that cannot be loaded ({error}). Install the package that "
            "has it. `python run.py`, in a checkout of benchapp, installs all that are needed."
        ) from None


def open_window(folder: BenchFolder) -> None:
    if not has_display():
        folder.settings()
        raise BenchError("There is no display to open the window on. The commands work without: see --help.")
    need_qt_libraries()
    from benchapp.ui.launch import run

    run(folder)
