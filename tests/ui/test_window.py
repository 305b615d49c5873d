"""The shell and the home screen."""

from dataclasses import asdict
from datetime import date, timedelta

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QComboBox, QHeaderView, QLineEdit

from benchapp.methods.model import Input
from benchapp.records.equipment.model import Certificate
from benchapp.ui.kit import theme
from benchapp.ui.routes import ROUTES
from tests.ui.bench_rig import Hands
from tests.ui.helpers import find, press, texts, visible

TABS = [name for name, route in ROUTES.items() if route.tab]


def test_an_empty_bench_offers_the_demo_an_instrument_or_typing(typing, monkeypatch, home):
    started = []
    monkeypatch.setattr(
        "benchapp.ui.home.welcome.QProcess.startDetached", lambda *call: (started.append(call) or True, 1)
    )
    press(typing.window, "Try the demo")
    assert started[0][1] == ["-m", "benchapp", "--home", str(home), "demo"]
    press(typing.window, "Add an instrument")
    assert typing.window.route == "instruments"
    typing.window.app.go("home")
    press(typing.window, "Type readings")
    assert "Welcome" not in texts(typing.window)


def test_a_broken_settings_file_is_named_left_alone_and_read_again_once_mended(open_window, qtbot, home):
    broken = '[bench]\nsound = false\n[[instrument]]\nname = "B"\nprotocol = "mtsics"\nport = "COM3"\n'
    hands = Hands(qtbot, open_window(broken))
    assert "Did you mean mt-sics?" in texts(hands.window)
    hands.start_wax()
    hands.keys("412.6")
    assert (home / "bench.toml").read_text() == broken
    (home / "bench.toml").write_text('[bench]\nsound = false\nname = "Mended"\n')
    press(hands.window, "Read it again")
    hands.keys("431.9")
    assert "Did you mean" not in texts(hands.window)
    assert (hands.test.inputs["moist_mass"].value, hands.test.readings[-1].bench) == ("412.6", "Mended")


def test_a_missing_port_shows_on_the_light_and_in_the_step(open_window, qtbot, tmp_path):
    port = (tmp_path / "no-such-port").as_posix()
    table = f'[[instrument]]\nname = "B"\nprotocol = "mt-sics"\nport = "{port}"\nreadability = "0.01 g"\n'
    hands = Hands(qtbot, open_window(table))
    hands.see("✕ disconnected")
    hands.start_wax()
    hands.see("no-such-port")


def test_home_shows_what_another_program_has_stored_and_warns_of_equipment(typing):
    with typing.window.app.bench.folder.open_records() as records:
        records.start("d2216", "Operator 2", planned=True)
    typing.until(lambda: find(typing.window, "Waiting", QAbstractItemView).rowCount() == 1)
    change = typing.window.app.bench.register.change
    old = Certificate(date.today() - timedelta(350), "A", {"volume": Input("2826", "cm3")})
    change.certify("mold", "M-1", old, "Operator 1")
    typing.see("M-1")
    press(typing.window, "Show M-1")
    assert typing.window.route == "equipment"


def test_the_window_makes_the_days_backup(typing, home):
    typing.until(lambda: list((home / "backups").glob("*daily*.sqlite")))


@pytest.mark.parametrize("number", range(1, len(TABS) + 1), ids=TABS)
def test_each_screen_is_a_key_away_fits_a_small_window_and_names_its_controls(wired, number):
    wired.key(getattr(Qt.Key, f"Key_{number}"), Qt.KeyboardModifier.ControlModifier)
    assert wired.window.route == TABS[number - 1]
    needed = wired.window.centralWidget().minimumSizeHint()
    assert needed.width() <= 1366 and needed.height() <= 700
    controls = [
        each
        for kind in (QAbstractButton, QComboBox, QLineEdit, QAbstractItemView)
        for each in visible(wired.window, kind)
    ]
    parts = (QComboBox, QLineEdit)  # whose inner widgets go by their owner's name
    own = [c for c in controls if not isinstance(c, QHeaderView) and not isinstance(c.parent(), parts)]
    assert [
        c for c in own if not c.accessibleName() and not (isinstance(c, QAbstractButton) and c.text())
    ] == []
    wired.key(Qt.Key.Key_Escape)
    assert wired.window.route == "home"


def luminance(colour):
    parts = [int(colour[at : at + 2], 16) / 255 for at in (1, 3, 5)]
    linear = [part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK], ids=["light", "dark"])
@pytest.mark.parametrize("tone", theme.SIGNS)
def test_text_has_the_contrast_that_wcag_asks_for(colours, tone):
    c = asdict(colours)
    for ground in ("page", "surface", f"{tone}_fill", "on_strong"):
        dark, light = sorted((luminance(c[tone]), luminance(c[ground])))
        assert (light + 0.05) / (dark + 0.05) >= 4.5, ground
