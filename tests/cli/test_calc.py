import json

import pytest
import tomlkit

from benchapp.assets import RESOURCES
from tests.cli.running import run
from tests.exchange.sheets import WAX_HEADER, WAX_ROW, saved
from tests.records.lab import DRYING, MOLD, WAX


def calc(folder, sheet, *options):
    return run("calc", saved(folder, tomlkit.dumps(sheet), "sheet.toml"), *options)


def test_a_sheet_gives_one_line_and_stores_nothing(tmp_path, home):
    result = calc(tmp_path, WAX, "--json")
    line = json.loads(result.stdout)
    assert (result.exit_code, result.stderr, home.exists()) == (0, "", False)
    assert (line["method"], line["sample"], line["depth"]) == ("d7263-a", "007", "4.50 m")
    assert line["results"]["dry_density"] == {"value": "1.592", "unit": "Mg/m3"}
    assert set(line["uncertainties"]["dry_density"]) == {"expanded", "coverage", "largest"}
    assert {tuple(check) for check in line["checks"]} == {("name", "clause", "outcome", "message")}
    assert "1.592 Mg/m³" in calc(tmp_path, WAX).stdout


@pytest.mark.parametrize(
    ("change", "field"),
    [
        ({"coated_mass": "400 g"}, "coated_mass"),
        ({"moist_mass": "412.6"}, "moist_mass"),
        ({"moist_mass": ""}, "moist_mass"),
        ({"moist_mas": "1 g"}, "moist_mas"),
        ({"method": "d1"}, "method"),
        ({"remarks": "x" * 10_001}, "remarks"),
    ],
)
def test_a_value_that_cannot_be_is_refused_by_name(tmp_path, change, field):
    result = calc(tmp_path, WAX | change, "--json")
    assert (result.exit_code, result.stdout) == (2, "") and field in result.stderr


def test_a_failed_check_gives_status_1_with_its_clause_until_it_has_a_reason(tmp_path):
    small = WAX | {"least_dimension": "29 mm"}
    result = calc(tmp_path, small, "--json")
    assert result.exit_code == 1 and "D7263 6.2" in result.stderr
    assert json.loads(result.stdout)["results"]["dry_density"]["value"] == "1.592"
    excused = calc(tmp_path, small | {"deviations": {"least_dimension": "All there was"}}, "--json")
    assert excused.exit_code == 0 and '"deviation": "All there was"' in excused.stdout


def test_a_sheet_that_waits_for_the_oven_gives_its_moist_results(tmp_path):
    result = calc(tmp_path, DRYING, "--json")
    assert result.exit_code == 0 and "dry_density" not in json.loads(result.stdout)["results"]


def test_the_labs_own_limits_hold(tmp_path, home):
    home.mkdir()
    (home / "bench.toml").write_text("[limits]\nsoil_2mm_g = 200\n")
    assert "the lab asks for 200 g" in calc(tmp_path, WAX).stdout


def test_a_sheet_from_notepad_with_capitals_reads_the_same(tmp_path):
    content = tomlkit.dumps({key.title(): value for key, value in WAX.items()}).replace(" C", " °C")
    result = run(
        "calc", saved(tmp_path, content.replace("\n", "\r\n").encode("utf-16"), "sheet.txt"), "--json"
    )
    assert result.stdout == calc(tmp_path, WAX, "--json").stdout != ""


@pytest.mark.parametrize(
    ("change", "option"),
    [({"mold_mass": "3,612 g"}, ["--decimal", "point"]), ({"date": "03/04/2026"}, ["--dates", "dmy"])],
)
def test_an_ambiguous_value_names_the_option_that_settles_it(tmp_path, change, option):
    refused = calc(tmp_path, MOLD | change)
    assert refused.exit_code == 2 and "ambiguous" in refused.stderr and " ".join(option) in refused.stderr
    assert "1.573" in calc(tmp_path, MOLD | change, *option).stdout


def test_a_table_gives_a_line_a_row_and_names_the_row_that_failed(tmp_path):
    path = saved(tmp_path, f"{WAX_HEADER},least_dimension (mm)\n{WAX_ROW},30\n{WAX_ROW},29\n")
    result = run("calc", path, "--json")
    assert (result.exit_code, len(result.stdout.splitlines())) == (1, 2)
    assert result.stderr.startswith("Failed in row 3: least_dimension (D7263 6.2)")


@pytest.mark.parametrize("path", sorted((RESOURCES / "samples").iterdir()), ids=lambda path: path.name)
def test_every_sample_calculates_but_the_schedule(path):
    assert run("calc", path).exit_code == (2 if path.suffix == ".ags" else 0)


def test_an_unknown_column_leads_to_the_list_of_fields(tmp_path):
    table, blank = tmp_path / "table.csv", tmp_path / "blank.csv"
    table.write_text("method,mold_volume (cm3),mold_mass (g),silt (%)\nd4254-a,2826,3612,3\n")
    assert "export --template METHOD" in run("--home", tmp_path, "calc", table).stderr
    run("--home", tmp_path, "export", "--template", "d4254-a", "--output", blank)
    assert "fines_percent" in blank.read_text(encoding="utf-8-sig")
