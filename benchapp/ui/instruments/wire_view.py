"""The raw bytes of a test, to look at and to save for `benchapp decode`."""

import re
from collections import deque
from itertools import groupby
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QFileDialog, QPlainTextEdit, QSizePolicy, QWidget

from benchapp.ui.kit.widgets import Banner, button, column, label, row
from drivers.bytelog import ByteLog, Way

_LARGEST_LOG = 1 << 20
_SHOWN_LINES = 40
_LINE = re.compile(rb"[^\r\n]{0,48}[\r\n]{1,6}|[^\r\n]{1,48}")


class Recording:
    """Filled from the link's thread, so it holds no Qt object."""

    def __init__(self) -> None:
        self.received = bytearray()
        self.recent: deque[tuple[bool, bytes]] = deque(maxlen=600)
        self.count = 0
        self._log = ByteLog(self.received.extend)

    def tap(self, way: Way, data: bytes) -> None:
        if len(self.received) < _LARGEST_LOG:
            self._log.tap(way, data)
        self.recent.append((way == "sent", data[-256:]))
        self.count += 1


class WireView(QWidget):
    def __init__(self, banner: Banner) -> None:
        super().__init__()
        self._banner = banner
        self._recording = Recording()
        self._drawn = 0
        self._text = QPlainTextEdit(readOnly=True, placeholderText="Nothing has come yet.")
        self._text.setAccessibleName("Raw bytes")
        self._text.setProperty("role", "mono")
        self._text.setTabChangesFocus(True)
        self._text.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self._hex = QCheckBox("Hex")
        self._hex.toggled.connect(self._draw)
        self._save = button("Save bytes…", self._save_log, "quiet")
        heading = row(
            label("Raw bytes", "strong"), label("→ sent   ← received", "small"), None, self._hex, self._save
        )
        self.setLayout(column(heading, (self._text, 1), spacing=4))
        self.setMinimumHeight(130)
        self.start()

    def start(self) -> Recording:
        self._recording = Recording()
        self._draw()
        return self._recording

    def catch_up(self) -> None:
        bar = self._text.verticalScrollBar()
        # Whoever has scrolled back is reading.
        if self._drawn != self._recording.count and bar.value() >= bar.maximum():
            self._draw()

    def _draw(self) -> None:
        self._drawn = self._recording.count
        lines = [
            (sent, line)
            for sent, chunks in groupby(self._recording.recent.copy(), key=lambda chunk: chunk[0])
            for line in _LINE.findall(b"".join(data for _, data in chunks))
        ]
        self._text.setPlainText(
            "\n".join(f"{'→' if sent else '←'} {self._written(line)}" for sent, line in lines[-_SHOWN_LINES:])
        )
        self._text.verticalScrollBar().setValue(self._text.verticalScrollBar().maximum())
        self._save.setEnabled(bool(self._recording.received))

    def _written(self, line: bytes) -> str:
        return (
            line.hex(" ")
            if self._hex.isChecked()
            else line.decode("latin-1").encode("unicode_escape").decode()
        )

    def _save_log(self) -> None:
        name, _ = QFileDialog.getSaveFileName(self, "Save the received bytes", "instrument.log")
        if not name:
            return
        try:
            Path(name).write_bytes(bytes(self._recording.received))
        except OSError as error:
            self._banner.say(f"{name} could not be written: {error.strerror}. Choose another place.")
        else:
            self._banner.say(f"The bytes are in {name}. The command benchapp decode reads it.", "good")
