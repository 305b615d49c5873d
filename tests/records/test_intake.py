"""An import, and what other programs may do while it is under way."""

import time

import pytest

from benchapp.assets import RESOURCES
from benchapp.methods.registry import METHODS
from benchapp.records import intake
from benchapp.records.faults import Cancelled, Overtaken
from benchapp.records.model import Status
from benchapp.records.verify import verify
from benchapp.text import parse_toml, read_text
from tests.records.lab import BEGUN, DRYING, MOLD, OPERATOR, WAX, bench, new_test, store, tamper, weighed


@pytest.fixture(autouse=True)
def small_slices(monkeypatch):
    monkeypatch.setattr(intake, "_SLICE", 5)


def around(act, keys="abcd"):
    """Tests to import, with `act` done after the first two."""
    for number, key in enumerate(keys):
        if number == 2:
            act()
        yield new_test(DRYING, key, sample=f"sample-{key}")


def test_each_key_is_added_once(records):
    batch = [new_test(MOLD, key) for key in ("a", "b", "a")]
    first = records.import_tests(batch, OPERATOR)
    assert (len(first.added), first.known) == (2, first.added[:1])
    position = records.log.position
    assert records.import_tests(batch, OPERATOR).added == []
    assert records.log.position == position


def test_tests_of_every_method_and_status_are_listed_as_their_entries_have_them(records):
    samples = [parse_toml(read_text(RESOURCES / "samples" / f"{method}.toml")) for method in METHODS]
    tests = [new_test(sheet) for sheet in (*samples, DRYING, BEGUN, {**WAX, "date": "2020-02-29"})]
    records.import_tests([*tests, new_test(BEGUN, planned=True)], OPERATOR)
    counts = records.counts()
    assert [counts[status] for status in (Status.IN_OVEN, Status.UNFINISHED, Status.PLANNED)] == [1, 1, 1]
    assert verify(records).problems == []


def test_cancelling_at_the_last_moment_stores_nothing(records):
    def cancel(done, total):
        if done == total - 1:
            raise Cancelled("Cancelled.")

    with pytest.raises(Cancelled):
        records.import_tests([new_test(MOLD)] * 5, OPERATOR, progress=cancel)
    assert (list(records.tests()), records.log.position) == ([], 0)
    assert len(records.import_tests([new_test(MOLD)], OPERATOR).added) == 1
    assert verify(records).problems == []


def test_a_window_saves_meanwhile_and_the_seal_vouches_for_both(records, home):
    test_id = store(records, BEGUN)
    with bench(home, patience=0) as window:
        capture = around(lambda: window.record(test_id, [weighed("moist_mass", "412.60")], OPERATOR))
        added = records.import_tests(capture, OPERATOR).added
    assert records.test(test_id).inputs["moist_mass"].value == "412.60"
    assert [test.id for test in records.tests("sample-c")] == [added[2]]
    assert verify(records).problems == []
    tamper(records.db.file, f"DELETE FROM entries WHERE subject = '{added[-1]}'")
    assert any("before the import of" in problem for problem in verify(records).problems)


def test_a_test_started_at_the_same_tick_keeps_its_place(records, home, monkeypatch):
    store(records, BEGUN)
    monkeypatch.setattr(time, "time_ns", lambda: 10**18)  # set back, so both count on from the same clock
    with bench(home, patience=0) as window:
        records.import_tests(around(lambda: store(window, MOLD)), OPERATOR)
    assert (len(list(records.tests())), len(records.holding("T-7"))) == (6, 4)
    assert verify(records).problems == []


def test_a_reading_that_was_synced_before_its_test_counts(records, tmp_path):
    with bench(tmp_path / "other", "Bench 2") as other:
        test_id = store(other, BEGUN, "a")
        other.record(test_id, [weighed("moist_mass", "412.60")], OPERATOR)
        records.merge(other.log.of(test_id)[-1:])
    records.import_tests([new_test(BEGUN, "a")], OPERATOR)
    assert records.db.rows("SELECT value FROM readings WHERE field = 'moist_mass' AND current") == [
        ("412.60",)
    ]
    assert verify(records).problems == []


def test_an_import_that_is_overtaken_stores_nothing(records, home):
    with bench(home, patience=0) as other, pytest.raises(Overtaken):
        records.import_tests(around(lambda: store(other, DRYING, "a")), OPERATOR)
    assert len(list(records.tests())) == 1
