import json

import pytest
from click.testing import CliRunner

from benchapp.cli.main import cli

LOG = b'I4 A "0123"\r\nS D      12.3 g\r\nS S     +012.30 g\r\nT S      12.30 g\r\nS +\r\nS S      4'
LINES = [
    {"value": "12.3", "unit": "g", "stable": False},
    {"value": "12.30", "unit": "g", "stable": True},
    {"fault": "overload"},
    {"fault": "incomplete"},
]


@pytest.fixture
def decode(tmp_path):
    def run(log, *options):
        (tmp_path / "log").write_bytes(log)
        return CliRunner().invoke(cli, ["decode", str(tmp_path / "log"), *options])

    return run


@pytest.mark.parametrize(
    "log",
    [LOG, LOG.replace(b"\r", b""), LOG.decode().encode("utf-8-sig"), LOG.decode().encode("utf-16")],
    ids=["as received", "unix line ends", "byte-order mark", "utf-16"],
)
def test_json_lines(decode, log):
    result = decode(log, "--protocol", "mt-sics", "--json")
    assert result.exit_code == 0
    assert [json.loads(line) for line in result.stdout.splitlines()] == LINES


def test_readable_text(decode):
    lines = decode(LOG, "--protocol", "mt-sics").stdout.splitlines()
    assert lines[1].split() == ["12.30", "g", "stable"]
    assert lines[2].startswith("overload: The instrument is over its range.")


def test_a_unit_and_a_channel_can_be_given_and_a_doubtful_unit_is_questioned(decode):
    result = decode(
        b"01A+00071.12\r02A+002.8005\r", "--protocol", "mitutoyo", "--unit", "mm", "--channel", "2"
    )
    assert result.stdout.split() == ["2.8005", "mm"]
    assert "inches" in result.stderr


def test_a_pattern_can_be_tried_on_a_log(decode):
    result = decode(b"W=-1.50\r", "--protocol", "custom", "--unit", "kg", "--pattern", "W=(?P<value>.+)")
    assert result.stdout.split() == ["-1.50", "kg"]


def test_a_log_with_the_wrong_parity_says_so(decode):
    result = decode(b"S\xd4\xac+00\xb1\xb23.\xb45\xa0\xa0\xe7\x8d\n", "--protocol", "a-and-d", "--json")
    assert json.loads(result.stdout) == {"fault": "malformed"}
    assert "7E1" in result.stderr


def test_an_unknown_protocol_and_a_missing_file_are_refused(decode, tmp_path):
    result = decode(LOG, "--protocol", "sartorius")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "Did you mean sartorius-sbi?" in result.stderr
    assert CliRunner().invoke(cli, ["decode", str(tmp_path / "none"), "--protocol", "kern"]).exit_code == 2
