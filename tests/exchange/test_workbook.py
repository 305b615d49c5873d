import zipfile
from datetime import datetime

import openpyxl
import pytest

from benchapp.errors import Refused
from benchapp.exchange import workbook
from benchapp.exchange.model import Options
from benchapp.exchange.reading import Reader
from benchapp.methods.limits import Limits
from benchapp.methods.quantity import written
from tests.exchange.sheets import read, results, saved

HEADER = ["method", "mold_volume (cm3)", "mold_mass (kg)", "trials 1 (kg)", "trials 2 (kg)"]
ROW = ["d4254-a", 2826, 3.612, 8.051, 8.063]


def book_with(folder, title, value, number_format="General"):
    book = openpyxl.Workbook()
    book.active.append([*HEADER, title])
    book.active.append([*ROW, value])
    book.active["F2"].number_format = number_format
    book.save(folder / "tests.xlsx")
    return folder / "tests.xlsx"


@pytest.mark.parametrize(
    ("title", "value", "number_format", "expected"),
    [
        ("sample", 7, "000", "007"),
        ("sample", 7, "General", "7"),
        ("depth (m)", 4.5, "0.00", "4.50 m"),
        ("depth (m)", 4.567, "#,##0.0", "4.567 m"),
        ("depth (m)", 0.1 + 0.2, "General", "0.3 m"),
        ("depth (m)", 12, '0.0 "ft"', "12.0 ft"),
        ("depth (m)", 12, "0.0\\ \\f\\t", "12.0 ft"),
        ("fines_percent (%)", 0.035, "0.0%", "3.5 %"),
        ("date", datetime(2026, 4, 3), "mm/dd/yyyy", "2026-04-03"),
    ],
)
def test_a_cell_reads_as_its_author_meant_it(tmp_path, title, value, number_format, expected):
    ((sheet, evaluation),) = read(book_with(tmp_path, title, value, number_format), decimal_mark=",")
    assert written(sheet.inputs[title.split()[0]]) == expected
    assert results(evaluation)["min_density"] == ("1.573", "Mg/m3")  # 4445 / 2826


@pytest.mark.parametrize(
    ("value", "message"),
    [("=1+1", "F2.*never been calculated"), ("#REF!", "column F.*#REF!"), ("x" * 10_001, "row 2.*limit")],
)
def test_a_cell_without_a_usable_value_is_refused(tmp_path, value, message):
    with pytest.raises(Refused, match=message):
        read(book_with(tmp_path, "remarks", value))


def test_every_visible_worksheet_with_a_header_is_read(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Cover page"])
    for title in ("March", "Old", "April"):
        sheet = book.create_sheet(title)
        sheet.append(HEADER)
        sheet.append(ROW)
    book["Old"].sheet_state = "hidden"
    book.save(tmp_path / "tests.xlsx")
    reader = Reader(tmp_path / "tests.xlsx", Options(), Limits())
    assert [sheet.place for sheet, _ in reader] == ["worksheet 'March', row 2", "worksheet 'April', row 2"]
    assert ["'Sheet'" in reader.notes[0], "'Old'" in reader.notes[1]] == [True, True]


def test_a_workbook_that_unpacks_past_the_limit_is_refused(tmp_path, monkeypatch):
    path = book_with(tmp_path, "remarks", "")
    monkeypatch.setattr(workbook, "MAX_UNPACKED_BYTES", path.stat().st_size)
    with pytest.raises(Refused, match="unpacks"):
        read(path)


def test_a_damaged_workbook_is_refused(tmp_path):
    path = book_with(tmp_path, "remarks", "")
    with zipfile.ZipFile(path) as whole, zipfile.ZipFile(tmp_path / "cut.xlsx", "w") as cut:
        for name in whole.namelist():
            cut.writestr(name, whole.read(name)[: -100 if "sheet1" in name else None])
    for damaged in (tmp_path / "cut.xlsx", saved(tmp_path, path.read_bytes()[:2000], "half.xlsx")):
        with pytest.raises(Refused, match="damaged"):
            read(damaged)


def test_a_cell_that_is_merged_down_holds_for_each_of_its_rows(tmp_path):
    book = openpyxl.Workbook()
    for row in ([*HEADER, "boring"], [*ROW, "B-1"], ROW, ROW):
        book.active.append(row)
    book.active.merge_cells("F2:F3")
    book.save(tmp_path / "tests.xlsx")
    assert [sheet.identity.get("boring") for sheet, _ in read(tmp_path / "tests.xlsx")] == [
        "B-1",
        "B-1",
        None,
    ]
