import json

import pytest

from tests.cli.running import run
from tests.records.lab import MOLD, WAX, bench, store


@pytest.fixture
def keyless(home):
    with bench(home) as records:
        store(records, WAX, date="2026-04-02")
        return store(records, MOLD, date="2026-04-03")


@pytest.mark.parametrize("form", ["csv", "xlsx"])
def test_an_exported_table_calculates_to_the_same_results(keyless, tmp_path, form):
    assert run("export", "--format", form, "--output", tmp_path / "out").exit_code == 0
    wax, mold = map(json.loads, run("calc", tmp_path / "out", "--json").stdout.splitlines())
    assert (wax["results"]["dry_density"]["value"], mold["results"]["min_density"]["value"]) == (
        "1.592",
        "1.573",
    )


@pytest.mark.parametrize(("name", "start"), [("out.ags", b'"GROUP"'), ("OUT.XML", b"<?xml")])
def test_the_format_follows_the_name_and_a_test_without_keys_is_named(keyless, tmp_path, name, start):
    result = run("export", "--output", tmp_path / name, "--json")
    line = json.loads(result.stdout)
    assert (result.exit_code, line["tests"], line["left_out"][0]["id"]) == (0, 1, keyless)
    assert keyless in result.stderr and (tmp_path / name).read_bytes().startswith(start)


@pytest.mark.parametrize(
    "options",
    [["--project", "24-117"], ["--since", "2026-04-03"], ["--until", "2026-04-02"], ["--method", "D4254-A"]],
)
def test_filters(keyless, tmp_path, options):
    assert "Exported 1 test " in run("export", "--output", tmp_path / "out.csv", *options).stderr


def test_a_blank_table(tmp_path):
    assert run("export", "--template", "d4254-a", "--output", tmp_path / "blank.csv").exit_code == 0
    assert '"trials 3 (g)"' in (tmp_path / "blank.csv").read_text("utf-8")
    assert run("export", "--template", "d4254-a", "--output", tmp_path / "blank.ags").exit_code == 2


def test_a_name_that_gives_no_format_is_refused(tmp_path):
    result = run("export", "--output", tmp_path / "out.dat")
    assert result.exit_code == 2 and "--format" in result.stderr
