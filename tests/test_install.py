"""The built wheel, away from the checkout."""

import os
import shlex
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from benchapp import __version__

ROOT = Path(__file__).parent.parent


@pytest.fixture(scope="module")
def unpacked(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    (wheel,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(folder / "site")
    return folder / "site"


def python(site, *arguments, **env):
    environment = os.environ | {"PYTHONPATH": str(site)} | env
    command = [sys.executable, *arguments]
    return subprocess.run(
        command, cwd=site.parent, env=environment, capture_output=True, text=True, timeout=300
    )


def test_it_carries_config_and_resources_and_finds_them(unpacked):
    found = Path(python(unpacked, "-c", "from benchapp import assets; print(assets.CONFIG)").stdout.strip())
    assert found.is_relative_to(unpacked.resolve())
    for folder in ("config", "resources"):
        ours = {path.relative_to(ROOT) for path in (ROOT / folder).rglob("*")}
        assert {path.relative_to(found.parent) for path in (found.parent / folder).rglob("*")} == ours


def test_it_has_a_command_and_a_launcher_without_a_console(unpacked):
    entry_points = next(unpacked.glob("*.dist-info/entry_points.txt")).read_text()
    assert (
        "[console_scripts]\nbenchapp =" in entry_points and "[gui_scripts]\nbenchapp-window =" in entry_points
    )
    assert python(unpacked, "-m", "benchapp", "--version").stdout == f"benchapp {__version__}\n"


def test_it_runs_a_test_in_the_window(unpacked):
    ran = python(unpacked, "-m", "benchapp", "demo", "--autoplay", "relative-density")
    assert ran.returncode == 0 and "Relative density: " in ran.stdout


@pytest.mark.skipif(sys.platform != "linux", reason="It would put an icon on the real desktop")
def test_a_shortcut_opens_this_bench(unpacked, tmp_path):
    bench = tmp_path / "my bench"
    assert (
        python(
            unpacked, "-m", "benchapp", "--home", bench, "shortcut", XDG_DATA_HOME=str(tmp_path)
        ).returncode
        == 0
    )
    entry = dict(
        line.split("=", 1)
        for line in (tmp_path / "applications/benchapp.desktop").read_text().splitlines()[1:]
    )
    assert shlex.split(entry["Exec"]) == [sys.executable, "-m", "benchapp", "--home", str(bench)]
    assert (tmp_path / "icons/hicolor/scalable/apps" / f"{entry['Icon']}.svg").is_file()


def test_commands_that_draw_nothing_do_not_load_qt(unpacked):
    script = (
        "import sys; from benchapp.cli.main import cli; "
        "cli(['--help'], standalone_mode=False); print(*sys.modules)"
    )
    assert "PySide6" not in python(unpacked, "-c", script).stdout
