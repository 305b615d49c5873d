import json
import logging
import socket
import subprocess
import sys

import pytest
from click.testing import CliRunner

from benchapp.cli.main import cli
from tests.records.lab import WAX, bench, store, tamper
from tests.records.sync import fixtures
from tests.records.sync.checks import assert_same
from tests.records.sync.postgres import PASSWORD

cluster, lab, proxy = fixtures.cluster, fixtures.lab, fixtures.proxy


def run(*arguments):
    return CliRunner().invoke(cli, arguments, catch_exceptions=False)


@pytest.fixture
def records(home):
    with bench(home) as records:
        store(records, WAX)
        yield records


@pytest.fixture
def closed_port():
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        yield reserved.getsockname()[1]


def test_two_benches_by_argument_and_by_settings(lab, records, tmp_path):
    entries = records.log.position
    assert run("sync", lab.url()).output == f"Entries sent: {entries}, received: 0.\n"
    desk = tmp_path / "desk"
    desk.mkdir()
    (desk / "bench.toml").write_text(f'[sync]\nurl = "{lab.url()}"\n')
    line = json.loads(run("--home", desk, "sync", "--json").stdout)
    assert line == {"sent": 0, "received": entries, "notes": [], "problems": []}
    assert run("--home", desk, "sync", "--full").output == "Nothing new to send or receive.\n"
    assert run("--home", desk, "verify").exit_code == 0


def test_without_an_address():
    result = run("sync")
    assert (result.exit_code, "under [sync]" in result.stderr) == (2, True)


def test_without_psycopg(lab, monkeypatch):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    monkeypatch.delitem(sys.modules, "benchapp.records.sync.connection")
    result = run("sync", lab.url())
    assert (result.exit_code, "[postgres]" in result.stderr) == (1, True)


def test_each_failure_has_its_sentence_and_loses_nothing(lab, records, closed_port, monkeypatch, tmp_path):
    def failure(url, **environment):
        with monkeypatch.context() as patch:
            for name, value in environment.items():
                patch.setenv(name, value)
            result = run("sync", url)
        assert (result.exit_code, result.stdout) == (1, "")
        assert "s3cret" not in result.stderr
        return result.stderr

    assert "cannot be reached" in failure(lab.url(port=closed_port))
    assert "did not accept the role's name or password" in failure(lab.url(), PGPASSWORD="s3cret")
    assert "wants a password" in failure(lab.url(), PGPASSFILE=str(tmp_path / "none"))
    assert "no such database" in failure(lab.url(database="soil"))
    assert "option" in failure(lab.url() + "?sslmode=sure")
    assert run("sync", lab.url()).exit_code == 0
    assert_same(lab, records)


def test_a_password_on_the_command_line_works(lab, records, monkeypatch, tmp_path):
    monkeypatch.setenv("PGPASSFILE", str(tmp_path / "none"))
    assert run("sync", lab.url(f"bench:{PASSWORD}")).exit_code == 0
    assert_same(lab, records)


@pytest.mark.parametrize(
    "form",
    [
        "postgresql://bench:s3cret@127.0.0.1:{}/lab",
        "postgresql://bench:s3cret%zz@127.0.0.1:{}/lab",
        "postgresql://bench:s3cret%ff@127.0.0.1:{}/lab",
        "postgresql://bench:s3cret%00@127.0.0.1:{}/lab",
        "postgresql://bench:a@s3cret@127.0.0.1:{}/lab",
        "postgresql://bench:a/s3cret@127.0.0.1:{}/lab",
        "postgresql://bench:a s3cret@127.0.0.1:{}/lab",
        "postgresql://bench@127.0.0.1:{}/lab?password=a&s3cret",
        "postgresql://bench@127.0.0.1:{}/lab&password=s3cret",
        "postgresql://127.0.0.1:{}/bench:s3cret@lab",
        "postgresql:/bench:s3cret@127.0.0.1:{}/lab",
        "host=127.0.0.1 port={} user=bench password=s3cret",
        "host=127.0.0.1 port={} user=bench password=a s3cret",
        "host=127.0.0.1 port={} user=bench password='s3cret",
        "host=127.0.0.1 port={} user=bench passwrod=s3cret",
    ],
)
def test_a_password_is_never_repeated(lab, form, caplog, capfd):
    caplog.set_level(logging.DEBUG)
    result = run("sync", *form.format(lab.cluster.port).split())
    assert result.exit_code in (1, 2)
    assert result.stderr
    assert "s3cret" not in result.output + caplog.text + "".join(capfd.readouterr())


@pytest.mark.parametrize("line", ['url = "{}"', "url = {}", 'url = "{}', 'password = "s3cret"'])
def test_a_password_in_the_settings_is_refused_and_not_repeated(lab, home, line):
    home.mkdir()
    (home / "bench.toml").write_text("[sync]\n" + line.format(lab.url("bench:s3cret")))
    result = run("sync")
    assert result.exit_code == 2
    assert "s3cret" not in result.output


def test_an_entry_that_was_left_out_fails_the_command(lab, records):
    tamper(records.db.file, "UPDATE entries SET data = replace(data, '412.6', '421.6')")
    result = run("sync", lab.url())
    assert (result.exit_code, "was not sent" in result.stderr) == (1, True)


@pytest.mark.parametrize("moment", [b"COMMIT", b"ON CONFLICT"])
def test_killed_in_mid_sync(lab, proxy, records, moment):
    proxy.hold_at = moment
    with subprocess.Popen([sys.executable, "-m", "benchapp", "sync", proxy.url]) as command:
        try:
            assert proxy.holding.wait(120)
        finally:
            command.kill()
    proxy.release.set()
    assert run("sync", lab.url()).exit_code == 0
    assert_same(lab, records)
