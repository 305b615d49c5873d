import csv
import tomllib
from datetime import date

import openpyxl
import pytest

from benchapp.assets import RESOURCES
from benchapp.errors import Refused
from benchapp.exchange import exporting
from benchapp.exchange.model import Delivery
from benchapp.exchange.table_out import write_blank
from benchapp.methods.registry import METHODS
from benchapp.methods.sheet import read_sheet
from tests.exchange.sheets import bring_in, read, results, send_out
from tests.records.lab import BEGUN, DRYING, MOLD, OPERATOR, WAX, bench, sign, store

AWKWARD = [
    "007", "1e5", "=1+1", "+44", "-3", "@home", "'=kept", "'plain", " =padded ", "\t=tab", "#REF!", "N/A",
    'a "quote", a; comma', "two\nlines", "Ångström Скважина 試料 عينة", "<b>&amp;</b>", "bell\x07", "_x000B_",
]  # fmt: skip


def sample(method_id):
    return tomllib.loads((RESOURCES / f"samples/{method_id}.toml").read_text("utf-8"))


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_an_exported_table_imports_to_the_same_inputs_and_results(records, tmp_path, form):
    sheets = [
        *map(sample, METHODS),
        {**WAX, "units": "us", "moist_mass": "0.41260 kg", "depth": "15 ft", "submerged_mass": "-2.50 g"},
        {**WAX, "least_dimension": "25 mm", "deviations": {"least_dimension": "All that was sent"}},
        *({**WAX, "sample": text, "remarks": text} for text in AWKWARD),
    ]
    originals = [records.test(store(records, sheet)) for sheet in sheets]
    assert send_out(records, form, tmp_path / f"out.{form}").written == len(sheets)
    with bench(tmp_path / "other") as other:
        added, notes = bring_in(other, tmp_path / f"out.{form}")
        assert notes == []
        for original, copy in zip(originals, map(other.test, added), strict=True):
            assert (copy.method, copy.status, copy.inputs) == (original.method, "finished", original.inputs)
            assert results(copy.evaluation) == results(original.evaluation)


def test_no_cell_is_a_formula_and_numbers_are_numbers(records, tmp_path):
    for text in AWKWARD[:6]:
        store(records, WAX, sample=text)
    send_out(records, "xlsx", tmp_path / "out.xlsx")
    columns = {c[0].value: c[1:] for c in openpyxl.load_workbook(tmp_path / "out.xlsx").active.columns}
    assert [(cell.value, cell.data_type) for cell in columns["sample"]] == [(t, "s") for t in AWKWARD[:6]]
    depth, density = columns["depth (m)"][0], columns["result dry_density (Mg/m3)"][0]
    assert (depth.value, depth.number_format, density.value) == (4.5, "0.00", 1.592)
    send_out(records, "csv", tmp_path / "out.csv")
    assert [row["sample"] for row in rows(tmp_path / "out.csv")] == [
        "007",
        "1e5",
        "'=1+1",
        "'+44",
        "'-3",
        "'@home",
    ]


def test_finished_and_signed_tests_go_out_and_the_rest_are_counted(records, tmp_path):
    finished, signed = store(records, WAX), store(records, MOLD)
    sign(records, signed)
    records.void(store(records, WAX), OPERATOR, "Dropped")
    for sheet in (BEGUN, DRYING, {**WAX, "least_dimension": "25 mm"}):
        store(records, sheet)
    (note,) = send_out(records, "csv", tmp_path / "out.csv").notes
    assert [(row["id"], row["status"], row["checked_by"]) for row in rows(tmp_path / "out.csv")] == [
        (finished, "finished", ""),
        (signed, "signed", "Reviewer 1"),
    ]
    assert "1 failed, 1 in oven, 1 unfinished, 1 void" in note


@pytest.mark.parametrize(
    ("selection", "samples"),
    [
        ({"project": "B"}, ["3"]),
        ({"since": date(2026, 4, 2)}, ["2", "3"]),
        ({"project": "A", "until": date(2026, 4, 1)}, ["1"]),
        ({"method": "d2216"}, []),
    ],
)
def test_filters(records, tmp_path, selection, samples):
    for number, project in enumerate("AAB", 1):
        store(records, WAX, project=project, sample=str(number), date=f"2026-04-0{number}")
    send_out(records, "csv", tmp_path / "out.csv", **selection)
    assert [row["sample"] for row in rows(tmp_path / "out.csv")] == samples


@pytest.mark.parametrize("form", exporting.FORMATS)
def test_an_export_that_is_stopped_leaves_the_old_file_and_no_other(records, tmp_path, form):
    def stop(stage, done, total):
        if stage == "Writing":
            raise KeyboardInterrupt

    store(records, WAX)
    path = tmp_path / "sent" / "out"
    path.parent.mkdir()
    path.write_text("as it was")
    with pytest.raises(KeyboardInterrupt):
        exporting.export(records, form, path, exporting.Selection(), Delivery(), stop)
    assert [file.read_text() for file in path.parent.iterdir()] == ["as it was"]


@pytest.mark.parametrize(
    ("name", "selection", "message"),
    [
        ("none/out.csv", {}, "no folder"),
        ("", {}, "not a file"),
        ("records.sqlite", {}, "bench's own"),
        ("out.csv", {"project": "24-118"}, "no project '24-118'. On record: 24-117"),
        ("out.csv", {"since": date(2026, 2, 1), "until": date(2026, 1, 1)}, "after the last"),
    ],
)
def test_an_export_that_cannot_be_meant_is_refused(records, home, name, selection, message):
    store(records, WAX)
    with pytest.raises(Refused, match=message):
        send_out(records, "csv", home / name, **selection)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_a_blank_table_has_a_column_for_all_of_its_methods_sample(tmp_path, method):
    path = tmp_path / "blank.xlsx"
    with path.open("wb") as file:
        write_blank(file, method, xlsx=True)
    _, inputs = read_sheet(sample(method.id))
    book = openpyxl.load_workbook(path)
    for title, cell in zip(book.active[1][1:], book.active[2][1:], strict=True):
        if given := inputs.get(title.value.split(" (")[0].replace(" ", ".")):
            cell.value = f"{given.value} {given.unit or ''}"
    book.save(path)
    ((sheet, _),) = read(path)
    assert sheet.inputs == inputs
