import json
import queue
import signal
import subprocess
import sys
from decimal import Decimal

import pytest
from click.testing import CliRunner

from benchapp.cli.main import cli
from drivers.simulated.balance import SimulatedBalance
from tests.drivers.rig import PATIENCE, needs_pty, simulated

pytestmark = needs_pty


def read(port, protocol, *options):
    return CliRunner().invoke(cli, ["read", port, "--protocol", protocol, "--json", *options])


def lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_it_prints_so_many_readings_and_logs_their_bytes(tmp_path):
    with simulated("a-and-d", pty=True) as balance:
        result = read(balance.port, "a-and-d", "--count", "2", "--save", str(tmp_path / "log"))
    assert result.exit_code == 0
    assert lines(result) == [{"value": "412.63", "unit": "g", "stable": True}] * 2
    assert (tmp_path / "log").read_bytes().startswith(b"ST,+00412.63  g\r\n" * 2)


@pytest.mark.parametrize(("options", "unit"), [((), None), (("--unit", "mm"), "mm")])
def test_the_unit_is_as_sent_unless_one_is_given(options, unit):
    with simulated("mitutoyo", pty=True) as caliper:
        result = read(caliper.port, "mitutoyo", "--count", "1", *options)
    assert lines(result) == [{"value": "71.12", "unit": unit, "stable": None}]


def test_listening_sends_nothing_and_a_time_out_says_why():
    with simulated("mt-sics", pty=True) as balance:
        result = read(balance.port, "mt-sics", "--listen", "--timeout", "0.8")
    assert (result.exit_code, result.stdout) == (1, "")
    assert "No reading within 0.8 s" in result.stderr


def test_a_stream_can_be_asked_for():
    with simulated("radwag", pty=True) as balance:
        assert len(lines(read(balance.port, "radwag", "--stream", "--count", "3"))) == 3
        assert balance.changes[0] == "stream"


def test_an_overload_is_a_fault_and_no_reading():
    with simulated("mt-sics", 5000, pty=True) as balance:
        result = read(balance.port, "mt-sics", "--count", "1", "--timeout", "2")
    assert result.exit_code == 1
    assert {line.get("fault") for line in lines(result)} == {"overload"}


def test_a_missing_port_fails_at_once(tmp_path):
    result = read(str(tmp_path / "tty"), "kern")
    assert result.exit_code == 1
    assert "is not there" in result.stderr


@pytest.mark.parametrize(
    "options",
    [
        ("--listen", "--stream"),
        ("--readability", "0"),
        ("--readability", "fine"),
        ("--framing", "9N1"),
        ("--count", "0"),
    ],
)
def test_bad_options_are_refused(tmp_path, options):
    assert read(str(tmp_path / "tty"), "kern", *options).exit_code == 2


@pytest.mark.parametrize(("protocol", "value"), [("mt-sics", "412.63"), ("mitutoyo", "71.12")])
def test_stable_prints_what_is_there_from_the_start_and_says_that_no_zero_was_seen(protocol, value):
    with simulated(protocol, pty=True) as instrument:
        result = read(instrument.port, protocol, "--stable", "--count", "1", "--timeout", str(PATIENCE))
    assert (result.exit_code, [line["value"] for line in lines(result)]) == (0, [value])
    assert "zero has not been seen" in result.stderr


def test_stable_prints_each_placing_once_through_an_unplugging_and_ends_on_ctrl_c():
    with SimulatedBalance("sartorius-sbi", pty=True, noise=0) as balance:
        options = ["--protocol", "sartorius-sbi", "--stable", "--readability", "0.01", "--json"]
        command = [
            sys.executable,
            "-m",
            "benchapp",
            "read",
            balance.port,
            *options,
            "--timeout",
            str(PATIENCE),
        ]
        polls = queue.SimpleQueue()
        respond = balance.respond
        balance.respond = lambda data: polls.put(balance.display().value) or respond(data)

        def show_empty_pan():
            balance.take_off()
            zeros = 0
            while zeros < 8:
                zeros = zeros + 1 if polls.get(timeout=PATIENCE) == 0 and balance.display().value == 0 else 0

        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
            for grams in ("412.60", "21.37"):
                show_empty_pan()
                balance.put(Decimal(grams))
                assert json.loads(process.stdout.readline()) == {"value": grams, "unit": "g", "stable": True}
                balance.unplug()
                assert balance.port in process.stderr.readline()
                balance.plug()
            process.send_signal(signal.SIGINT)
            assert (process.wait(PATIENCE), process.stdout.read()) == (0, "")
