"""What can go wrong around the window: a second one, a damaged file, an error that nobody foresaw."""

import os
import re
import subprocess
import sys

import pytest
from PySide6.QtCore import QTimer

from benchapp.bench.folder import BenchFolder
from benchapp.ui import launch
from tests.ui.bench_rig import Hands
from tests.ui.helpers import texts


def benchapp(*arguments, env=None):
    return subprocess.run(
        [sys.executable, "-m", "benchapp", *arguments], capture_output=True, text=True, timeout=120, env=env
    )


def test_a_second_window_is_turned_away_while_commands_work_beside_the_first(qapp, home):
    with launch.opened(BenchFolder(home)) as window:
        test_id = window.app.bench.records.start("d2216", "Operator 1")
        second, listed = benchapp(), benchapp("list")
        window.quit()
    assert (second.returncode, "already open" in second.stderr, "Traceback" in second.stderr) == (
        1,
        True,
        False,
    )
    assert test_id in listed.stdout


@pytest.mark.qt_no_exception_capture
def test_an_unexpected_error_is_logged_and_the_test_in_hand_goes_on(qtbot, home):
    with launch.opened(BenchFolder(home)) as window:
        window.app.set_operator("Operator 1")
        window.app.change_settings(lambda document: document["bench"].update(sound=False))
        window.show()
        hands = Hands(qtbot, window)
        hands.start_wax()
        hands.keys("412.6")
        QTimer.singleShot(0, lambda: 1 / 0)
        hands.see("Something unexpected went wrong")
        assert "ZeroDivisionError" not in texts(window)
        hands.keys("431.9")
        assert {"moist_mass", "coated_mass"} <= set(hands.test.inputs)
        window.quit()
    assert "ZeroDivisionError" in (home / "logs" / "benchapp.log").read_text()


def test_a_damaged_file_is_kept_and_the_newest_good_backup_is_offered(qapp, home, monkeypatch):
    folder, offers = BenchFolder(home), []
    with folder.open_records() as records:
        test_id = records.start("d2216", "Operator 1")
        backup = records.back_up()
    damaged = b"not a database" + folder.records_file.read_bytes()[14:]
    folder.records_file.write_bytes(damaged)
    monkeypatch.setattr(launch, "_attended", lambda: True)
    monkeypatch.setattr(launch, "ask", lambda text, offer: offers.append(text) or True)
    with launch.opened(folder) as window:
        assert window.app.bench.records.test(test_id).method == "d2216"
        window.quit()
    assert backup.name in offers[0]
    assert [kept.read_bytes() for kept in home.glob("records-replaced-*.sqlite")] == [damaged]


@pytest.mark.skipif(sys.platform != "linux", reason="Windows and macOS always have a display")
def test_with_no_display_the_window_says_so():
    bare = {k: v for k, v in os.environ.items() if k not in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")}
    ran = benchapp(env=bare)
    assert ran.returncode == 1 and "no display" in ran.stderr


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks Qt's libraries")
@pytest.mark.parametrize(("library", "command"), [("libEGL.so.1", ["demo"]), ("libxcb-icccm.so.4", [])])
def test_a_system_library_that_will_not_load_gets_a_sentence(home, tmp_path, library, command):
    (tmp_path / library).touch()
    spoilt = {"LD_LIBRARY_PATH": str(tmp_path), "QT_QPA_PLATFORM": "xcb", "DISPLAY": str(tmp_path / "none:0")}
    result = benchapp(*command, env=os.environ | spoilt)
    assert (result.returncode, "Traceback" in result.stderr) == (1, False)
    assert re.search(r"needs a system library that cannot be loaded \(.*lib\S+\.so", result.stderr)
