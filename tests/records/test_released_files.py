"""A file that any release wrote opens whole in this one, and the manual's SQL works on it."""

import hashlib
import json
import re
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from benchapp import __version__
from benchapp.records.equipment.register import Register
from benchapp.records.model import Status
from benchapp.records.verify import verify
from tests.records.lab import OPERATOR, REVIEWER, bench, weighed
from tests.records.write_fixture import FIXTURES

MANUAL = (Path(__file__).parents[2] / "docs" / "records.md").read_text(encoding="utf-8")


@pytest.fixture(params=sorted(FIXTURES.glob("release-*.sqlite")), ids=lambda file: file.stem)
def records(request, tmp_path):
    shutil.copyfile(request.param, tmp_path / "records.sqlite")
    with bench(tmp_path) as records:
        yield records


@pytest.fixture
def stories(records):
    return {test.identity["sample"]: records.test(test.id) for test in records.tests(project="Stories")}


def test_this_release_has_left_its_file():
    assert (FIXTURES / f"release-{__version__}.sqlite").exists(), "Run python -m tests.records.write_fixture"


def test_it_verifies_and_every_test_opens(records):
    verdict = verify(records)
    assert (verdict.problems, verdict.notes) == ([], [])
    signed = [records.test(test.id) for test in records.tests(statuses=[Status.SIGNED])]
    assert len({test.method for test in signed if test.evaluation.results}) >= 14
    assert records.people.operators() == [OPERATOR, "Operator 2", REVIEWER.name]
    assert Register(records).offers("tin") == ["T-7"]
    assert records.uses("mold", "M-9") == 3


def test_each_story_reads_as_it_was_written(stories):
    assert {sample: test.status for sample, test in stories.items()} == {
        "redone": Status.SIGNED,
        "amended": Status.SIGNED,
        "void": Status.VOID,
        "planned": Status.PLANNED,
        "drying": Status.IN_OVEN,
        "disputed": Status.CONFLICT,
        "settled": Status.FINISHED,
    }
    redone, amended = stories["redone"], stories["amended"]
    assert [(r.observation, r.current) for r in redone.readings if r.observation.path == "moist_mass"] == [
        (weighed("moist_mass", "421.60"), False),
        (weighed("moist_mass", "412.60"), True),
    ]
    assert redone.identity["description"] == "Argile grise, très plastique"
    assert {stories[name].evaluation.results["dry_density"].value for name in ("redone", "settled")} == {
        "1.592"
    }
    assert (amended.revision, amended.evaluation.results["min_density"].value) == (2, "1.570")
    assert stories["void"].void_reason == "mold was jarred"


def test_work_goes_on_in_it(records, stories):
    test = records.record(stories["drying"].id, [weighed("tins.1.dry", "121.02")], OPERATOR)
    assert records.sign(test.id, REVIEWER).evaluation.results["dry_density"].value == "1.592"
    assert verify(records).problems == []


def test_the_manual_s_queries_and_its_recipe_for_an_id(records, stories):
    densities, on_balance, amendments = map(records.db.rows, re.findall(r"```sql\n(.*?)```", MANUAL, re.S))
    assert ("B-3", "007", "1.592", "Mg/m3") in densities
    assert {test_id for (test_id,) in on_balance} == {
        stories[name].id for name in ("redone", "disputed", "settled")
    }
    assert [row[:5] for row in amendments] == [
        (stories["amended"].id, "mold_mass", "3612", "3621", "Operator 2")
    ]
    for _, entry_id, *nine, _ in records.db.rows("SELECT * FROM entries"):
        text = json.dumps(nine, ensure_ascii=False, separators=(",", ":"))
        assert hashlib.sha256(text.encode()).hexdigest()[:32] == entry_id


def test_the_manual_names_every_table_and_the_columns_of_those_that_are_queried(records):
    names = [
        name for (name,) in records.db.rows("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')")
    ]
    for table in ("entries", "tests", "results", "readings", "signatures"):
        names += [name for (name,) in records.db.rows("SELECT name FROM pragma_table_info(?)", [table])]
    assert [
        name for name in names if f"`{name}`" not in MANUAL and not name.startswith(("sqlite_", "runs_"))
    ] == []


def test_an_sql_tool_can_read_every_table_and_view(records):
    with closing(sqlite3.connect(records.db.file)) as plain:
        names = plain.execute("SELECT name FROM sqlite_master WHERE type IN ('table', 'view')").fetchall()
        rows = {name: plain.execute(f'SELECT * FROM "{name}"').fetchall() for (name,) in names}
    assert len(rows["tests"]) == len(rows["runs"]) > 0
