import json

import pytest

from benchapp.assets import RESOURCES
from tests.cli.running import run

TRACES = RESOURCES / "traces"
HEADER = "seconds,grams,stable\n"


def trace(*levels, flag=""):
    """Each level for three seconds, at ten rows a second."""
    values = [level for level in levels for _ in range(30)]
    return HEADER + "".join(f"{count / 10},{value},{flag}\n" for count, value in enumerate(values))


@pytest.fixture
def replay(tmp_path):
    def replay(content, *options, readability="0.01", encoding="utf-8"):
        path = tmp_path / "trace.csv"
        path.write_bytes(content.encode(encoding))
        return run("replay", path, "--readability", readability, "--json", *options)

    return replay


def values(result):
    assert result.exit_code == 0, result.stderr
    return [json.loads(line)["value"] for line in result.stdout.splitlines()]


def test_each_placing_is_captured_once_even_of_the_same_load(replay):
    result = replay(trace("0.00", "10.00", "10.00", "0.00", "10.00", "25.00", "0.00"))
    assert values(result) == ["10.00", "10.00"]
    assert json.loads(result.stdout.splitlines()[0]) == {
        "seconds": pytest.approx(4.2, abs=0.2),
        "value": "10.00",
    }
    assert "25.00 g was not weighed from an empty pan" in result.stderr


def test_the_flag_and_the_strictness_are_heeded(replay):
    assert values(replay(trace("0", "10", flag="1"))) == ["10.00"]
    assert values(replay(trace("0", "10", flag="0"))) == []
    assert values(replay(trace("0", "10"), "--strictness", "strict")) == []


def test_the_sample_traces():
    loads = run("replay", TRACES / "two-loads.csv", "--readability", "0.01 g")
    assert [line.split()[2] for line in loads.stdout.splitlines()] == ["412.63", "431.92"]
    leak = run("replay", TRACES / "leaking-coat.csv", "--readability", "0.01", "--in-water")
    assert values(leak) == []
    assert "wax coat" in leak.stderr


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (lambda text: text.replace("\n", "\r\n"), "utf-8-sig"),
        (lambda text: text.replace(",", "\t"), "utf-16"),
        (lambda text: text.replace(",", ";").replace(".", ","), "cp1252"),
        (lambda text: "Balance 1\n\n" + text.upper().replace(",", " , ") + ",,\n", "utf-8"),
        (lambda text: text.replace(",stable", "").replace(",\n", "\n"), "utf-8"),
        (lambda text: "\n".join(",".join(line.split(",")[::-1]) for line in text.split()), "utf-8"),
    ],
)
def test_a_file_is_read_as_people_save_it(replay, change, encoding):
    result = replay(change(trace("0.000", "12.340")), readability="0.001", encoding=encoding)
    assert values(result) == ["12.340"]


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("9,heavy,", "not a number"),
        ("9,nan,", "not a number"),
        ("inf,1,", "not a number"),
        ("9,1e400,", "not a number"),
        ("9,1 kg,", "not a number of grams"),
        ("9,,1", "grams is empty"),
        ("9", "grams is empty"),
        ("9,1,S", "1, 0 or empty"),
        ("9,10,05,1", "more cells"),
        ('9,"1,234",', "could be"),
        ("5.8,10.00,", "time runs backwards"),
    ],
)
def test_a_bad_row_is_refused_by_number_before_anything_is_printed(replay, row, words):
    result = replay(trace("0.00", "10.00") + row)
    assert (result.exit_code, result.stdout) == (2, "")
    assert "row 62" in result.stderr
    assert words in result.stderr


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no header"),
        ("0,0,\n", "no header"),
        (HEADER, "no rows"),
        ("seconds,grams,grams\n0,0,0", "twice"),
    ],
)
def test_a_file_that_is_no_trace_is_refused(replay, content, words):
    result = replay(content)
    assert result.exit_code == 2
    assert words in result.stderr


@pytest.mark.parametrize("readability", ["0", "-1", "nan", "fine", "1 mm"])
def test_an_unusable_readability_is_refused(replay, readability):
    result = replay(trace("0"), readability=readability)
    assert result.exit_code == 2
    assert "--readability" in result.stderr


def test_a_load_that_moves_on_after_its_capture_is_pointed_out(replay):
    result = replay(trace("0.00", "10.00", "10.03", "0.00"))
    assert values(result) == ["10.00"]
    assert "10.00 g was taken, and the balance then moved on to 10.03 g" in result.stderr
