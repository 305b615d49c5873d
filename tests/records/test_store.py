import sqlite3
import subprocess
import sys
import time
from dataclasses import replace
from datetime import date, timedelta

import pytest

from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.records import ids
from benchapp.records.model import Evidence, Observation, Status
from benchapp.records.verify import verify
from tests.records.lab import BEGUN, DRYING, MOLD, OPERATOR, WAX, bench, new_test, store, typed, weighed


def test_a_reading_comes_back_with_its_digits_frame_and_trace(records, home):
    taken = weighed("moist_mass", "412.60")
    binary = Observation("coated_mass", taken.input, Evidence(bytes(range(256)), by_hand=True))
    test_id = store(records, BEGUN)
    records.record(test_id, [taken, binary], OPERATOR)
    with bench(home) as later:
        *_, first, second = later.test(test_id).readings
    assert (first.observation, second.observation) == (taken, binary)
    assert (first.operator, first.bench, first.source) == (OPERATOR, "Bench 1", "instrument")
    assert first.time.utcoffset() == timedelta(0)


def test_stored_results_equal_the_calculation_by_hand(records):
    wax, mold = store(records, WAX), store(records, MOLD)
    assert records.test(wax).evaluation.results["dry_density"].value == "1.592"
    assert records.summary(mold).results["min_density"] == ("1.573", "Mg/m3")


def test_a_redo_keeps_the_old_reading(records):
    test_id = store(records, BEGUN)
    records.record(test_id, [weighed("moist_mass", "412.60")], OPERATOR)
    test = records.record(test_id, [typed("moist_mass", "412.70")], "Operator 2")
    *_, old, new = test.readings
    assert (old.current, new.current, new.supersedes) == (False, True, (old.id,))
    assert test.inputs["moist_mass"].value == "412.70"
    assert "moist_mass" not in records.record(test_id, [Observation("moist_mass", None)], OPERATOR).inputs


def test_recording_again_adds_nothing_and_keeps_the_evidence(records):
    test_id, taken = store(records, BEGUN), weighed("moist_mass", "412.60")
    once = records.record(test_id, [taken], OPERATOR)
    assert records.record(test_id, [taken], OPERATOR) == once
    assert records.record(test_id, [Observation(taken.path, taken.input)], OPERATOR) == once


@pytest.mark.parametrize("sql", ["UPDATE entries SET data = '{}'", "DELETE FROM entries"])
def test_sql_cannot_change_the_log(records, sql):
    store(records, MOLD)
    with pytest.raises(sqlite3.IntegrityError, match="append-only"):
        records.db.raw.execute(sql)


def test_statuses_and_their_counts(records):
    expected = {
        store(records, BEGUN, planned=True): Status.PLANNED,
        store(records, BEGUN): Status.UNFINISHED,
        store(records, DRYING): Status.IN_OVEN,
        store(records, WAX, max_particle_size="75 mm", least_dimension="20 mm"): Status.FAILED,
        store(records, MOLD): Status.FINISHED,
    }
    assert {test.id: test.status for test in records.tests()} == expected
    assert {status for status, count in records.counts().items() if count == 1} == set(expected.values())


def test_a_planned_test_is_begun_by_its_first_measurement(records):
    test_id = store(records, BEGUN, planned=True)
    assert records.record(test_id, [typed("remarks", "soft", None)], OPERATOR).status is Status.PLANNED
    assert records.record(test_id, [typed("moist_mass", "412.6")], OPERATOR).status is Status.UNFINISHED


def test_a_tin_is_held_until_it_is_weighed_dry(records):
    test_id = store(records, DRYING)
    (held,) = records.holding(" t-7")
    assert held.id == test_id
    time.sleep(0.002)
    records.record(test_id, [typed("remarks", "later", None)], OPERATOR)
    assert records.summary(test_id).oven_since == held.oven_since == held.started
    records.record(test_id, [typed("tins.1.dry", "121.02")], OPERATOR)
    assert records.holding("T-7") == []
    assert records.summary(test_id).oven_since is None


def test_fillings_are_counted_by_the_day_of_the_test(records):
    store(records, MOLD, mold="M-1", date="2025-03-01")
    store(records, MOLD, mold="m-1", date="2025-06-01")
    store(records, MOLD, mold="M-2", date="2025-06-01")
    assert records.uses("mold", "M-1") == 6
    assert records.uses("mold", "M-1", date(2025, 6, 1)) == 3
    assert records.uses("mold", "M-3") == 0


def test_an_id_may_be_typed_loosely(records, monkeypatch):
    for made in ("10AB-CDEF-GHJK", "10AB-CDXX-XXXX"):
        monkeypatch.setattr(ids, "make", lambda key, made=made: made)
        store(records, MOLD)
    assert records.resolve(" loab cde ") == "10AB-CDEF-GHJK"
    with pytest.raises(Refused, match="Several tests"):
        records.test("10ab")
    for unknown in ("", "10A", "ZZZZ", "%", "10AB-CDEF-GHJK-0"):
        with pytest.raises(Refused, match="no test"):
            records.test(unknown)


def test_an_unknown_method_or_a_broken_character_is_refused(records):
    with pytest.raises(Refused, match="d9999"):
        records.start("d9999", OPERATOR)
    with pytest.raises(Refused, match="broken character"):
        records.start("d7263-a", OPERATOR, None, [typed("project", "\udce9", None)])
    assert records.log.position == 0


def test_a_fault_in_a_method_does_not_cost_the_reading(records, monkeypatch):
    test_id = store(records, BEGUN)
    with monkeypatch.context() as broken:
        broken.setattr(registry, "evaluate", lambda *args, **options: 1 / 0)
        test = records.record(test_id, [typed("moist_mass", "412.6")], OPERATOR)
    assert "cannot calculate" in test.evaluation.problems[0].message
    assert records.test(test_id).inputs["moist_mass"].value == "412.6"


def test_a_clock_set_back_does_not_reorder_history(records, monkeypatch):
    first = store(records, BEGUN)
    records.record(first, [typed("moist_mass", "400.0")], OPERATOR)
    last_year = time.time_ns() - 365 * 86_400 * 10**9
    monkeypatch.setattr(time, "time_ns", lambda: last_year)
    test = records.record(first, [typed("moist_mass", "412.6")], OPERATOR)
    second = store(records, BEGUN)
    *_, old, new = records.test(first).readings
    assert new.time < old.time
    assert (new.observation.input.value, test.inputs["moist_mass"].value) == ("412.6", "412.6")
    assert [test.id for test in records.tests()] == [second, first]
    assert verify(records).problems == []


def test_a_simulated_file_stays_simulated(home):
    with bench(home, simulated=True) as records:
        store(records, MOLD)
    with bench(home) as records:
        store(records, MOLD)
        assert [test.simulated for test in records.tests()] == [True, True]


def test_a_simulated_test_keeps_its_mark_on_a_real_bench(records):
    records.import_tests([replace(new_test(MOLD), simulated=True), new_test(MOLD)], OPERATOR)
    assert [test.simulated for test in records.tests()] == [False, True]


def test_other_subjects_are_logged_beside_tests(records):
    first = records.append("mold:m-1", "item", {"name": "M-1"}, OPERATOR)
    second = records.append("mold:m-1", "calibration", {"volume": "2826 cm3"}, OPERATOR)
    records.append("molds:x", "item", {}, OPERATOR)
    assert records.log.under("mold:") == [first, second]
    assert records.log.of("mold:m-1", "calibration")[0].content == {"volume": "2826 cm3"}
    assert list(records.tests()) == []


def test_the_records_load_neither_pandas_nor_numpy():
    code = (
        "import sys, benchapp.records.store; assert not {'numpy', 'pandas'} & set(sys.modules); import numpy"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
