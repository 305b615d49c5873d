"""The sound of a capture. PySide6-Essentials cannot play audio, so the system's own player does."""

import shutil
import sys
from functools import cache

from PySide6.QtCore import QProcess
from PySide6.QtWidgets import QApplication

from benchapp.assets import RESOURCES

CHIME = RESOURCES / "sounds" / "captured.wav"


@cache
def _player() -> str | None:
    return next(filter(None, map(shutil.which, ("afplay", "paplay", "pw-play", "aplay"))), None)


def chime() -> None:
    if sys.platform == "win32":
        import winsound

        try:
            winsound.PlaySound(str(CHIME), winsound.SND_FILENAME | winsound.SND_ASYNC)
        except RuntimeError:
            QApplication.beep()
    elif player := _player():
        process = QProcess()
        process.setProgram(player)
        process.setArguments([str(CHIME)])
        process.setStandardOutputFile(QProcess.nullDevice())
        process.setStandardErrorFile(QProcess.nullDevice())
        process.startDetached()
    else:
        QApplication.beep()
