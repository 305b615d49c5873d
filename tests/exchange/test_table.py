import re

import pytest

from benchapp.errors import Refused
from benchapp.exchange import reading
from benchapp.exchange.columns import column, header
from benchapp.exchange.model import FileRefused, Options
from benchapp.methods.limits import Limits
from benchapp.methods.registry import METHODS
from tests.exchange.sheets import WAX_HEADER, WAX_ROW, WAX_TABLE, read, results, saved

SEMICOLONS = WAX_TABLE.replace(",", ";").replace(".", ",")
UNITS = ",".join("".join(re.findall(r"\((.*)\)", title)) for title in WAX_HEADER.split(","))
MOLD_HEADER = "method;mold_volume (cm3);mold_mass (kg);trials 1 (kg);trials 2 (kg)"
AS_PEOPLE_SAVE_IT = {
    "clean": WAX_TABLE,
    "semicolons and decimal commas": SEMICOLONS,
    "tabs in UTF-16": WAX_TABLE.replace(",", "\t").encode("utf-16"),
    "signs in a code page": WAX_TABLE.replace("(C)", "(°C)").replace("cm3", "cm³").encode("cp1252"),
    "title and empty rows": f"Densities, site A\nProject,24-117\n\n{WAX_HEADER}\n,,\n{WAX_ROW}\n\n",
    "upper case": WAX_TABLE.upper(),
    "words and square brackets": WAX_TABLE.replace("_", " ").replace("(", "[").replace(")", "]").title(),
    "the screen's labels": WAX_TABLE.replace("tins 1 tare", "Tin 1 empty").replace("tins 1", "Tin 1"),
    "units as endings": WAX_TABLE.replace(" (", "_").replace(")", ""),
    "units in a row": f"{re.sub(r' [(][^)]*[)]', '', WAX_HEADER)}\n{UNITS}\n{WAX_ROW}\n",
    "a cell's own unit": WAX_TABLE.replace("412.6", "0.4126 kg"),
    "wide digits and brackets": WAX_TABLE.replace("412.6", "４１２．６").replace("(C)", "（℃）"),
    "padding": WAX_TABLE.replace(",", " , "),
    "a trailing delimiter": f"{WAX_HEADER}\n{WAX_ROW},\n",
    "a column passed over": f"{WAX_HEADER},# bag\n{WAX_ROW},17\n",
    "no value": f"{WAX_HEADER},specific_gravity (-)\n{WAX_ROW},N/A\n",
    "comment and second header": f"{WAX_TABLE}# checked\n{WAX_HEADER}\n",
}


def faults(folder, content, **options):
    with pytest.raises(FileRefused) as refusal:
        read(saved(folder, content), **options)
    return refusal.value.faults


@pytest.mark.parametrize("way", AS_PEOPLE_SAVE_IT)
def test_a_table_gives_the_same_result_however_it_was_saved(tmp_path, way):
    ((sheet, evaluation),) = read(saved(tmp_path, AS_PEOPLE_SAVE_IT[way]))
    assert (sheet.identity, results(evaluation)["dry_density"]) == ({"sample": "007"}, ("1.592", "Mg/m3"))


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_every_field_of_every_method_is_found_by_its_header(method):
    for declared in method.fields:
        path = declared.path.replace(".N", ".12", 1).replace(".N", ".3")
        found = column(header(path, declared.unit))
        assert (found.field(method).path, found.unit, found.record, found.result) == (
            path, declared.unit or "", None, None,
        )  # fmt: skip


def test_every_fault_is_named_by_row_and_column(tmp_path):
    rows = [
        WAX_ROW.replace("412.6", "heavy").replace("21.4", "warm"),
        WAX_ROW,
        WAX_ROW.replace("431.9", "400.0"),
        WAX_ROW.replace("198.4", ""),
        WAX_ROW.replace("d7263-a", "d9999"),
    ]
    assert [fault.place for fault in faults(tmp_path, "\n".join([WAX_HEADER, *rows]))] == [
        "row 2, column C 'moist_mass (g)'",
        "row 2, column F 'water_temperature (C)'",
        "row 4, column D 'coated_mass (g)'",
        "row 5, column E 'submerged_mass (g)'",
        "row 6, column A 'method'",
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (WAX_TABLE.replace("sample", "sampel"), "row 1, column B.*Did you mean sample"),
        (WAX_TABLE.replace("moist_mass (g)", "moist_mass"), "column C.*no unit"),
        (WAX_TABLE.replace("moist_mass (g)", "moist_mass (mm)"), "column C.*unit must be"),
        (f"{WAX_HEADER},Sample\n{WAX_ROW},8", "column K.*Column B has the same header"),
        (f"{WAX_HEADER},moist_mass (kg)\n{WAX_ROW},0.4", "column K.*earlier column"),
        (f"{WAX_HEADER},mold_mass (g)\n{WAX_ROW},3612", "column K.*d7263-a has no such field"),
        (WAX_TABLE.replace("412.6", "412,6"), "row 2.*more cells"),
        (f"{WAX_HEADER},remarks\n{WAX_ROW},\n{WAX_ROW.replace('121.02', '121,02')},", "row 3.*more cells"),
        (WAX_TABLE.replace(",wax_density (g/cm3)", "").replace(",0.9012", ""), "no column 'wax_density'"),
        (WAX_HEADER, "no rows"),
        ("1,2\n3,4", "no header"),
        ("\n", "empty"),
        (b"\xd0\xcf\x11\xe0\0\0", "old XLS"),
    ],
)
def test_a_table_that_cannot_be_read_says_why(tmp_path, content, message):
    with pytest.raises(Refused, match=message):
        read(saved(tmp_path, content))


def test_a_table_without_a_method_takes_the_one_that_is_named(tmp_path):
    content = WAX_TABLE.replace("method,", "").replace("d7263-a,", "")
    assert [fault.setting for fault in faults(tmp_path, content)] == ["method"]
    assert read(saved(tmp_path, content), method="D7263-A")[0][0].method.id == "d7263-a"


def test_a_comma_before_three_digits_is_settled_by_the_user_or_by_another_cell(tmp_path):
    content = f"{MOLD_HEADER}\nd4254-a;2826;3,612;8,051;8,063"
    assert {fault.setting for fault in faults(tmp_path, content)} == {"decimal_mark"}
    for table, options in [(content, {"decimal_mark": ","}), (content.replace("2826", "2826,0"), {})]:
        ((_, evaluation),) = read(saved(tmp_path, table), **options)
        assert results(evaluation)["min_density"] == ("1.573", "Mg/m3")  # 4445 / 2826


def test_a_point_before_three_digits_is_not_guessed_among_decimal_commas(tmp_path):
    (fault,) = faults(tmp_path, f"{MOLD_HEADER}\nd4254-a;2.826;3,6120;8,051;8,063")
    assert (fault.place, fault.setting) == ("row 2, column B 'mold_volume (cm3)'", "decimal_mark")


@pytest.mark.parametrize(
    ("other", "options", "day"),
    [
        ("25/04/2026", {}, "2026-04-03"),
        ("04/25/2026", {}, "2026-03-04"),
        ("", {"date_order": "mdy"}, "2026-03-04"),
    ],
)
def test_the_order_of_a_date_is_settled_by_the_user_or_by_another_date(tmp_path, other, options, day):
    content = f"{WAX_HEADER},date\n{WAX_ROW},03/04/2026\n{WAX_ROW},{other}"
    assert read(saved(tmp_path, content), **options)[0][0].identity["date"] == day


@pytest.mark.parametrize("others", [[], ["25/04/2026", "04/25/2026"]])
def test_a_date_that_nothing_settles_is_refused(tmp_path, others):
    rows = [f"{WAX_ROW},{day}" for day in ["03/04/2026", *others]]
    (fault,) = faults(tmp_path, "\n".join([f"{WAX_HEADER},date", *rows]))
    assert fault.setting == "date_order" and "2026-03-04 or 2026-04-03" in fault.message


@pytest.mark.parametrize(("stated", "told"), [("1.592", False), ('"1,5920"', False), ("1.61", True)])
def test_a_stated_result_is_compared_and_never_taken(tmp_path, stated, told):
    path = saved(tmp_path, f"{WAX_HEADER},Result dry density (Mg/m3)\n{WAX_ROW},{stated}")
    reader = reading.Reader(path, Options(), Limits())
    assert [results(evaluation)["dry_density"][0] for _, evaluation in reader] == ["1.592"]
    assert any("readings give 1.592" in note for note in reader.notes) == told


def test_rows_past_the_limit_are_refused_before_any_is_calculated(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "MAX_ROWS", 2)
    assert len(read(saved(tmp_path, WAX_TABLE + WAX_ROW))) == 2
    with pytest.raises(Refused, match="limit of 2 rows"):
        next(iter(reading.Reader(saved(tmp_path, WAX_TABLE + f"{WAX_ROW}\n" * 2), Options(), Limits())))


def test_what_other_cells_settled_is_told(tmp_path):
    row = "d4254-a;2826,0;3,612;8,051;8,063"
    path = saved(tmp_path, f"{MOLD_HEADER};date\n{row};03.04.2026\n{row};25.04.2026")
    reader = reading.Reader(path, Options(), Limits())
    assert len(list(reader)) == 2
    assert [note.partition(", as")[0] for note in reader.notes] == [
        "3,612 was read with a decimal comma",
        "03.04.2026 was read with the day first",
    ]
