"""A client's schedule goes in, a test from it is run in the wizard, and it comes out under the same keys."""

from pypdf import PdfReader
from PySide6.QtCore import Qt

from benchapp.assets import RESOURCES
from benchapp.ui.kit.table import Table
from tests.cli.running import run
from tests.exchange.ags4_judge import SAMPLE_KEYS, groups_of, picked
from tests.ui.helpers import find, press


def test_the_pdf_and_the_ags4_file_carry_the_schedules_keys(typing, tmp_path):
    assert run("import", RESOURCES / "samples/schedule.ags").exit_code == 0
    (planned,) = typing.window.app.bench.records.tests(method="d7263-a")
    typing.window.app.records_changed.emit()
    waiting = find(typing.window, "Waiting", kind=Table)
    waiting.choose(planned.id)
    waiting.setFocus()
    typing.key(Qt.Key.Key_Return)
    typing.fill(wax_density="0.9012")
    press(typing.window, "Start")
    typing.type_all("412.6", "431.9", "198.4", "21.4", "21.37", "142.85")
    press(typing.window, "It is dry: weigh it")
    typing.keys("121.02")

    assert run("report", planned.id, "--output", tmp_path / "sheet.pdf").exit_code == 0
    printed = PdfReader(tmp_path / "sheet.pdf").pages[0].extract_text()
    assert [
        key for key in ("26-052", "BH2", "3.00", "007", "BLK", "MR-0007", "1.592") if key not in printed
    ] == []
    assert run("export", "--output", tmp_path / "results.ags").exit_code == 0
    assert picked(groups_of(tmp_path / "results.ags")["LDEN"], *SAMPLE_KEYS, "LDEN_DDEN") == [
        ("BH2", "3.00", "007", "BLK", "MR-0007", "1.59")
    ]
