import random
import shutil
import time

import pytest

from benchapp.errors import Refused
from benchapp.records.log import Draft
from benchapp.records.model import Status
from benchapp.records.verify import verify
from tests.records.lab import DRYING, MOLD, OPERATOR, WAX, bench, exchange, sign, store, typed, weighed


@pytest.fixture
def disputed(records, other):
    test_id = store(records, DRYING)
    exchange(records, other)
    records.record(test_id, [weighed("tins.1.dry", "121.02")], OPERATOR)
    other.record(test_id, [weighed("tins.1.dry", "121.50")], "Operator 2")
    exchange(records, other)
    return records.test(test_id)


def test_two_values_for_one_step_wait_for_a_person(records, other, disputed):
    assert disputed.status is Status.CONFLICT
    assert "dry_density" not in disputed.evaluation.results
    first, _ = disputed.conflicts["tins.1.dry"]
    other.choose(disputed.id, first.id, "Operator 3", "the other tin was warm")
    exchange(records, other)
    test = records.test(disputed.id)
    assert (test.status, test.evaluation.results["dry_density"].value) == (Status.FINISHED, "1.592")
    assert [r for r in test.readings if r.current and r.observation.path == "tins.1.dry"] == [first]
    assert (test.events[-1].kind, test.events[-1].operator) == ("choice", "Operator 3")
    assert records.amend(test.id, [typed("tins.1.dry", "121.03")], OPERATOR, "misread").conflicts == {}


@pytest.mark.parametrize(("theirs", "status"), [(0, Status.FINISHED), (1, Status.CONFLICT)])
def test_two_benches_may_both_choose(records, other, disputed, theirs, status):
    rivals = disputed.conflicts["tins.1.dry"]
    records.choose(disputed.id, rivals[0].id, OPERATOR)
    other.choose(disputed.id, rivals[theirs].id, "Operator 2")
    exchange(records, other)
    assert records.test(disputed.id).status is status


def test_a_value_that_the_operator_never_saw_is_not_overwritten(records, other):
    seen = records.test(store(records, DRYING))
    exchange(records, other)
    other.record(seen.id, [weighed("tins.1.dry", "121.50")], "Operator 2")
    exchange(records, other)
    assert (
        records.record(seen.id, [weighed("tins.1.dry", "121.02")], OPERATOR, seen=seen).status
        is Status.CONFLICT
    )


def test_a_reading_that_arrives_after_signing_reopens_the_review(records, other):
    test_id = store(records, MOLD)
    exchange(records, other)
    sign(records, test_id)
    other.record(test_id, [weighed("trials.4", "8057")], "Operator 2")
    exchange(records, other)
    for each in (records, other):
        assert (each.test(test_id).status, each.summary(test_id).revision) == (Status.FINISHED, 2)
        assert verify(each).problems == []


def test_the_same_import_on_two_benches_is_one_test(records, other):
    signed, amended = (store(other, WAX, key) for key in "ab")
    assert [store(records, WAX, key) for key in "ab"] == [signed, amended]
    sign(records, signed)
    records.amend(amended, [typed("moist_mass", "412.7")], OPERATOR, "misread")
    exchange(records, other)
    assert {test.id: test.status for test in other.tests()} == {
        signed: Status.SIGNED,
        amended: Status.FINISHED,
    }
    assert other.test(amended).inputs["moist_mass"].value == "412.7"
    assert list(other.tests()) == list(records.tests())
    assert verify(records).problems == verify(other).problems == []


@pytest.mark.parametrize("seed", range(3))
def test_entries_may_arrive_in_any_order_and_twice(records, disputed, tmp_path, seed):
    test_id = store(records, MOLD)
    sign(records, test_id)
    records.amend(test_id, [typed("mold_mass", "3621")], OPERATOR, "digits swapped")
    sign(records, test_id)
    entries = list(records.log) * 2
    random.Random(seed).shuffle(entries)
    with bench(tmp_path / "third") as third:
        for start in range(0, len(entries), 7):
            third.merge(entries[start : start + 7])
            assert verify(third).problems == []
        assert verify(third).notes == []
        assert list(third.tests()) == list(records.tests())
        assert [third.test(each) for each in (test_id, disputed.id)] == [records.test(test_id), disputed]


def test_a_copied_folder_branches_without_harm_even_at_the_same_tick(home, tmp_path, monkeypatch):
    monkeypatch.setattr(time, "time_ns", lambda: 1_800_000_000 * 10**9)
    with bench(home) as original:
        store(original, MOLD)
    shutil.copytree(home, tmp_path / "copy")
    with bench(home) as original, bench(tmp_path / "copy") as copy:
        store(original, WAX)
        store(copy, WAX)
        exchange(original, copy)
        assert set(original.log) == set(copy.log)
        assert len(list(original.tests("d7263"))) == len(list(copy.tests("d7263"))) == 2
        assert verify(original).problems == verify(copy).problems == []


def test_an_altered_entry_is_not_taken_in(records, other):
    store(records, MOLD)
    with pytest.raises(Refused, match="altered"):
        other.merge(entry._replace(data=entry.data.replace("8051", "8151")) for entry in records.log)
    assert other.log.position == 0


def test_what_a_later_release_writes_is_kept(records, other):
    other.log.append(
        [
            Draft("AAAA-AAAA-AAAA", "start", {"method": "d9999", "limits": {"new": "1"}}, OPERATOR),
            Draft("AAAA-AAAA-AAAA", "photograph", {}, OPERATOR),
        ]
    )
    assert len(records.merge(other.log)) == 2
    assert "cannot calculate" in records.test("AAAA").evaluation.problems[0].message
    assert verify(records).problems == []
