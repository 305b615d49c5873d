import json
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

from benchapp.cli.main import cli
from benchapp.methods.model import Equipment, Input
from benchapp.records.model import Observation
from tests.records.lab import BEGUN, MOLD, OPERATOR, WAX, bench, sign, store, tamper, typed, weighed


def run(*arguments):
    return CliRunner().invoke(cli, arguments, catch_exceptions=False)


def lines(*arguments):
    return [json.loads(line) for line in run(*arguments, "--json").stdout.splitlines()]


@pytest.fixture
def records(home):
    """Left open, as a window would have it."""
    with bench(home) as records:
        yield records


def test_a_new_bench_lists_nothing():
    result = run("list")
    assert (result.exit_code, result.stdout, result.stderr) == (0, "", "There are no tests yet.\n")


def test_list_is_newest_first_and_can_be_narrowed(records):
    wax, mold = store(records, WAX, date="2025-01-31"), store(records, MOLD, date="2025-02-01")
    newest, oldest = lines("list")
    expected = {"id": wax, "method": "d7263-a", "status": "finished", "sample": "007", "depth": "4.50 m"}
    assert (newest["id"], expected.items() <= oldest.items()) == (mold, True)
    for options, found in [
        (["--limit", "1"], [mold]),
        (["--search", "b-3"], [wax]),
        (["--project", "24-117", "--status", "Finished"], [wax]),
        (["--method", "D4254-A"], [mold]),
        (["--until", "2025-01-31"], [wax]),
        (["--status", "in oven"], []),
    ]:
        assert [line["id"] for line in lines("list", *options)] == found


@pytest.mark.parametrize(
    "arguments",
    [
        ["list", "--limit", "-1"],
        ["list", "--method", "d9999"],
        ["list", "--since", "soon"],
        ["list", "--search", "caf\udce9"],
        ["show", "nothing"],
    ],
)
def test_a_mistake_is_refused(arguments):
    result = run(*arguments)
    assert (result.exit_code, result.stdout) == (2, "")


def test_show_gives_the_sheet_and_every_reading(records):
    test_id = store(records, WAX)
    records.record(test_id, [weighed("moist_mass", "412.60")], "Operator 2", "weighed again")
    (test,) = lines("show", test_id[:4].lower())
    assert test["sheet"] == {**WAX, "moist_mass": "412.60 g"}
    assert test["results"]["dry_density"] == {"value": "1.592", "unit": "Mg/m3"}
    assert all(check.keys() >= {"name", "clause", "outcome", "message"} for check in test["checks"])
    keys = ("value", "unit", "source", "instrument", "operator", "raw", "current")
    assert [[r[key] for key in keys] for r in test["readings"] if r["field"] == "moist_mass"] == [
        ["412.6", "g", "typed", None, OPERATOR, None, False],
        ["412.60", "g", "instrument", "Balance 1", "Operator 2", "S S     412.60 g\r\n", True],
    ]


def test_show_tells_the_story_in_words(records):
    test_id = sign(records, store(records, MOLD)).id
    records.amend(test_id, [typed("mold_mass", "3621")], OPERATOR, "digits swapped")
    text = run("show", test_id).stdout
    for words in ("1.570 Mg/m³", "Signed revision 1", "was 3612 g; digits swapped", "needs signing again"):
        assert words in text


def test_simulated_tests_are_marked_and_text_cannot_drive_the_terminal(home):
    with bench(home, simulated=True) as records:
        test_id = store(records, BEGUN, project="two\nlines\x1b[2J")
    for arguments in (["list"], ["show", test_id]):
        assert "simulated" in run(*arguments).stdout.lower()
        assert "two lines [2J" in run(*arguments).stdout
        assert lines(*arguments)[0]["simulated"] is True


def test_show_warns_of_an_altered_test(records):
    test_id = store(records, MOLD)
    tamper(records.db.file, "UPDATE entries SET data = replace(data, '8051', '8052')")
    result = run("show", test_id)
    assert (result.exit_code, "altered" in result.stderr) == (1, True)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_that_cannot_be_written_is_a_sentence(home, records):
    command = [sys.executable, "-m", "benchapp", "--home", home, "list"]
    store(records, MOLD)
    with Path("/dev/full").open("w") as full:
        ended = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (ended.returncode, ended.stderr) == (1, "Reading or writing failed: No space left on device.\n")


def test_a_value_that_the_register_supplied_is_not_said_to_be_typed(records):
    test_id = store(records, BEGUN)
    lot = Input("0.8974", "g/cm3", Equipment("wax", "Lot 4"))
    records.record(test_id, [Observation("wax_density", lot)], OPERATOR)
    assert "from Lot 4" in run("show", test_id).stdout.splitlines()[-1]
