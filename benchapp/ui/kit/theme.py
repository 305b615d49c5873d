"""Light and dark colours, and the one style sheet that applies them."""

from dataclasses import asdict, dataclass
from string import Template
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QApplication

from benchapp.assets import RESOURCES

Tone = Literal["info", "good", "warn", "bad", "muted"]

#: A tone always comes with its sign, so that nothing is said by colour alone.
SIGNS: dict[Tone, str] = {"info": "●", "good": "✓", "warn": "▲", "bad": "✕", "muted": "○"}


@dataclass(frozen=True)
class Colours:
    page: str
    surface: str
    line: str
    edge: str
    text: str
    muted: str
    muted_fill: str
    info: str
    info_fill: str
    good: str
    good_fill: str
    warn: str
    warn_fill: str
    bad: str
    bad_fill: str
    on_strong: str  # text on a field of info, good or bad

    def of(self, tone: Tone) -> str:
        return str(getattr(self, tone))


LIGHT = Colours(
    page="#f2f4f7", surface="#ffffff", line="#dde2e9", edge="#8994a3", text="#17202b",
    muted="#556171", muted_fill="#e9edf2", info="#1a5bb8", info_fill="#e4eefc",
    good="#14703b", good_fill="#e0f3e7", warn="#855400", warn_fill="#fdf1d3",
    bad="#b02218", bad_fill="#fce7e4", on_strong="#ffffff",
)  # fmt: skip
DARK = Colours(
    page="#14181e", surface="#1e242d", line="#323b48", edge="#687587", text="#e8ecf1",
    muted="#a2adbc", muted_fill="#29313c", info="#84b5ff", info_fill="#1f3350",
    good="#6cd596", good_fill="#1a3827", warn="#f2c260", warn_fill="#3e3216",
    bad="#ff9a8f", bad_fill="#46221f", on_strong="#10141a",
)  # fmt: skip

_current = LIGHT


def colours() -> Colours:
    return _current


def apply(app: QApplication, theme: str) -> None:
    """Dress the application in `light`, `dark`, or whichever the `system` uses."""
    global _current
    system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
    _current = c = DARK if theme == "dark" or (theme == "system" and system_is_dark) else LIGHT
    sheet = Template((RESOURCES / "window.qss").read_text(encoding="utf-8")).substitute(
        asdict(c), icons=(RESOURCES / "icons").as_posix()
    )
    if app.styleSheet() == sheet:
        return
    # The native Windows styles ignore the palette, which gives white on white in dark mode.
    app.setStyle("Fusion")
    palette = QPalette(QColor(c.surface), QColor(c.page))
    role = QPalette.ColorRole
    for roles, colour in (
        ((role.Base, role.ToolTipBase), c.surface),
        ((role.AlternateBase,), c.page),
        ((role.Text, role.WindowText, role.ButtonText, role.ToolTipText), c.text),
        ((role.PlaceholderText,), c.edge),
        ((role.Highlight, role.Link, role.Accent), c.info),
        ((role.HighlightedText,), c.on_strong),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    app.setPalette(palette)
    font = app.font()
    font.setPixelSize(15)
    app.setFont(font)
    app.setStyleSheet(sheet)
