import json

from tests.cli.running import run
from tests.exchange.sheets import WAX_HEADER, WAX_ROW, WAX_TABLE, saved


def listed():
    return [json.loads(line) for line in run("list", "--json").stdout.splitlines()]


def test_a_file_is_stored_once_under_the_operators_name(tmp_path):
    path = saved(tmp_path, WAX_TABLE)
    first = run("import", path, "--operator", "Operator 2", "--json")
    (test,) = listed()
    assert (first.exit_code, first.stderr) == (0, "Imported 1 test.\n")
    assert json.loads(first.stdout) == {
        "id": test["id"], "method": "d7263-a", "sample": "007", "new": True, "stored": True,
    }  # fmt: skip
    readings = json.loads(run("show", test["id"], "--json").stdout)["readings"]
    assert {reading["operator"] for reading in readings} == {"Operator 2"}
    again = run("import", path)
    assert (again.exit_code, again.stderr) == (0, "Imported 0 tests; 1 on record already.\n")


def test_a_dry_run_and_a_file_with_errors_store_nothing(tmp_path):
    assert "Would add 1 test" in run("import", saved(tmp_path, WAX_TABLE), "--dry-run").stderr
    result = run("import", saved(tmp_path, WAX_TABLE + WAX_ROW.replace("412.6", "x")))
    assert result.exit_code == 2 and "tests.csv, row 3, column C 'moist_mass (g)'" in result.stderr
    assert listed() == []


def test_a_test_that_fails_a_check_is_stored_as_failed(tmp_path):
    result = run("import", saved(tmp_path, f"{WAX_HEADER},least_dimension (mm)\n{WAX_ROW},29\n"))
    assert result.exit_code == 1 and "D7263 6.2" in result.stderr
    assert [test["status"] for test in listed()] == ["failed"]


def test_a_code_page_can_be_named(tmp_path):
    path = saved(tmp_path, WAX_TABLE.replace("007", "Проба").encode("cp1251"))
    assert (run("import", path).exit_code, run("import", path, "--encoding", "cp1251").exit_code) == (2, 0)
    assert [test["sample"] for test in listed()] == ["Проба"]


def test_the_days_backup_is_made_first(tmp_path, home):
    for sample in ("1", "2"):
        run("import", saved(tmp_path, WAX_TABLE.replace("007", sample)))
    assert len(list((home / "backups").glob("*.sqlite"))) == 1


def test_a_long_import_warns_first_that_windows_have_to_wait(tmp_path, monkeypatch):
    monkeypatch.setattr("benchapp.exchange.importing.LONG_IMPORT", 2)
    assert run("import", saved(tmp_path, WAX_TABLE + WAX_ROW)).stderr.startswith(
        "At the end of storing 2 tests"
    )
