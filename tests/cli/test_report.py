import os
import subprocess
import sys

import pytest
from click.testing import CliRunner
from pypdf import PdfReader

from benchapp.bench.folder import BenchFolder
from benchapp.cli.main import cli
from benchapp.report.document import platform_arguments
from tests.report.specimens import store, text


@pytest.fixture
def test_id(home, qapp):
    with BenchFolder(home).open_records() as records:
        return store(records).id


def report(*arguments):
    return CliRunner().invoke(cli, ["report", *map(str, arguments)])


def test_it_needs_no_display_whatever_the_desktop_asks_for(test_id, tmp_path):
    env = {key: value for key, value in os.environ.items() if "DISPLAY" not in key}
    env |= {"QT_QPA_PLATFORM": "xcb", "QT_QPA_PLATFORMTHEME": "gtk3"}
    command = [sys.executable, "-m", "benchapp", "report", test_id[:6].lower(), "--output", "Łódź 1.pdf"]
    done = subprocess.run(command, env=env, cwd=tmp_path, capture_output=True, timeout=120)
    assert (done.returncode, done.stdout) == (0, b""), done.stderr
    assert "Dry density 1.627 Mg/m³" in text(tmp_path / "Łódź 1.pdf")


def test_windows_keeps_the_platform_that_has_fonts():
    assert "offscreen" not in platform_arguments("win32")


def test_the_labs_settings_are_used_and_the_paper_can_be_overruled(test_id, home, tmp_path):
    (home / "bench.toml").write_text(
        '[lab]\nname = "Example Laboratory"\npaper = "Letter"\nlogo = "gone.png"'
    )
    output = tmp_path / "sheet.pdf"
    for options, width in (((), 612), (("--paper", "a4"), 595)):
        result = report(test_id, "--output", output, *options)
        assert result.exit_code == 0 and "gone.png was not found" in result.stderr
        assert PdfReader(output).pages[0].mediabox.width == width and "Example Laboratory" in text(output)


def test_an_unknown_test_writes_nothing(test_id, tmp_path):
    result = report("ZZZZ-ZZZZ", "--output", tmp_path / "sheet.pdf")
    assert result.exit_code == 2 and "no test" in result.stderr and not (tmp_path / "sheet.pdf").exists()


@pytest.mark.parametrize("output", ["nowhere/sheet.pdf", ".", "records.sqlite", "bench.toml/sheet.pdf"])
def test_a_place_that_will_not_do_is_named_and_left_alone(test_id, home, output):
    before = (home / "records.sqlite").read_bytes()
    result = report(test_id, "--output", home / output)
    assert result.exit_code == 2 and (home / output).parts[-2 if "/" in output else -1] in result.stderr
    assert (home / "records.sqlite").read_bytes() == before and not list(home.glob("*.partial"))
