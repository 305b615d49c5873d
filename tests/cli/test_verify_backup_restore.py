from pathlib import Path

import pytest

from benchapp.records import network
from tests.cli.test_list_and_show import lines, run
from tests.records.lab import MOLD, bench, sign, spoil, store, tamper


@pytest.fixture
def signed(home):
    with bench(home) as records:
        return sign(records, store(records, MOLD)).id


def test_verify_passes_and_then_names_what_was_altered(home, signed):
    result = run("verify")
    assert (result.exit_code, "in order" in result.stdout) == (0, True)
    assert run("verify", "--seal", result.stdout.split()[-1]).exit_code == 0
    tamper(home / "records.sqlite", "UPDATE entries SET data = replace(data, '8051', '8052')")
    for options in ([], ["--rebuild"]):
        result = run("verify", *options)
        assert (result.exit_code, f"trials.1 of test {signed}" in result.stdout) == (1, True)


def test_rebuilding_mends_the_list(home, signed):
    tamper(home / "records.sqlite", "UPDATE tests SET results = '{'")
    assert "verify --rebuild" in run("list").stderr
    assert (run("verify").exit_code, run("verify", "--rebuild").exit_code) == (1, 0)
    assert lines("list")[0]["status"] == "signed"


def test_a_damaged_bench_is_brought_back_as_the_message_says(home, signed):
    copy = run("backup").stdout.strip()
    spoil(home / "records.sqlite")
    for command in ("list", "verify", "backup"):
        result = run(command)
        assert result.exit_code == 1
        assert f'benchapp --home "{home}" restore "{copy}"' in result.stderr
    assert "is kept as" in run("restore", copy).stderr
    assert (run("verify").exit_code, lines("list")[0]["id"]) == (0, signed)


def test_backups_go_where_the_lab_says(home, signed, tmp_path):
    (home / "bench.toml").write_text(f"[backup]\nfolder = '{tmp_path / 'share'}'\n")
    assert Path(run("backup").stdout.strip()).parent == tmp_path / "share"
    assert run("backup", "--output", str(tmp_path / "copy.sqlite")).exit_code == 0
    assert run("backup", "--output", str(tmp_path / "copy.sqlite")).exit_code == 2
    assert run("restore", str(home / "bench.toml")).exit_code == 2


def test_a_live_file_on_a_network_drive_is_warned_of(monkeypatch):
    monkeypatch.setattr(network, "_is_remote", lambda file: True)
    assert "network drive" in run("verify").stderr
