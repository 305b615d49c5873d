import pytest

from benchapp.errors import Refused
from benchapp.exchange import importing
from benchapp.exchange.model import Options
from benchapp.methods import registry
from benchapp.methods.limits import Limits
from tests.exchange.sheets import WAX_HEADER, WAX_ROW, WAX_TABLE, bring_in, saved, send_out
from tests.records.lab import WAX, bench, store


def test_a_table_is_stored_as_typed_readings_and_only_once(records, tmp_path):
    (added,), _ = bring_in(records, saved(tmp_path, WAX_TABLE))
    test = records.test(added)
    assert test.evaluation.results["dry_density"].value == "1.592"
    assert {reading.source for reading in test.readings} == {"typed"}
    for again in (WAX_TABLE, WAX_TABLE.replace(",", ";").replace(".", ",").encode("utf-16")):
        assert bring_in(records, saved(tmp_path, again, "again.csv"))[0] == []


def test_two_rows_alike_are_two_tests_and_the_user_is_told(records, tmp_path):
    path = saved(tmp_path, WAX_TABLE + WAX_ROW)
    added, notes = bring_in(records, path)
    assert len(added) == 2 and "row 3" in notes[0]
    assert bring_in(records, path)[0] == []


def test_one_bad_row_keeps_the_good_ones_out(records, tmp_path):
    with pytest.raises(Refused, match="row 3"):
        bring_in(records, saved(tmp_path, WAX_TABLE + WAX_ROW.replace("412.6", "-1")))
    assert not list(records.tests())


def test_stopping_half_way_stores_nothing(records, tmp_path):
    def stop(stage, done, total):
        if done:
            raise KeyboardInterrupt

    seen = importing.preview(records, saved(tmp_path, WAX_TABLE + f"{WAX_ROW}\n" * 60), Options(), Limits())
    with pytest.raises(KeyboardInterrupt):
        importing.store(records, seen, "Operator 1", stop)
    assert not list(records.tests())


def test_an_export_adds_nothing_to_its_own_bench_and_an_edited_one_changes_nothing(records, tmp_path):
    test_id, path = store(records, WAX), tmp_path / "out.csv"
    send_out(records, "csv", path)
    assert bring_in(records, path) == ([], [])
    path.write_bytes(path.read_bytes().replace(b"412.6", b"412.7"))
    added, notes = bring_in(records, path)
    assert added == [] and any(f"{test_id} is on record with other values" in note for note in notes)
    assert records.test(test_id).inputs["moist_mass"].value == "412.6"


def test_a_simulated_test_stays_simulated(records, tmp_path):
    with bench(tmp_path / "demo", simulated=True) as demo:
        store(demo, WAX)
        send_out(demo, "csv", tmp_path / "out.csv")
    (added,), _ = bring_in(records, tmp_path / "out.csv")
    assert records.test(added).simulated


def test_dropped_zeros_and_separate_accents_do_not_make_a_new_test(records, tmp_path):
    assert bring_in(records, saved(tmp_path, WAX_TABLE.replace("007", "\xe9 1").replace("412.6", "412.60")))[
        0
    ]
    assert not bring_in(records, saved(tmp_path, WAX_TABLE.replace("007", "e\u0301\xa01")))[0]


def test_an_id_of_the_users_own_is_not_dropped_in_silence(records, tmp_path):
    added, notes = bring_in(records, saved(tmp_path, f"ID,{WAX_HEADER}\n17,{WAX_ROW}"))
    assert len(added) == 1 and "under id" in notes[0]


def test_each_row_is_calculated_once_on_its_way_in_and_out_and_back(records, tmp_path, monkeypatch):
    calls, evaluate = [], registry.evaluate
    monkeypatch.setattr(registry, "evaluate", lambda *a, **k: (calls.append(k), evaluate(*a, **k))[1])
    bring_in(records, saved(tmp_path, WAX_TABLE))
    send_out(records, "csv", tmp_path / "out.csv")
    bring_in(records, tmp_path / "out.csv")
    assert calls == [{"uncertainty": False}] * 3


def test_two_imports_at_once_add_each_test_once(records, home, tmp_path):
    rows = [WAX_ROW.replace("007", str(n)) for n in range(60)]
    path = saved(tmp_path, "\n".join([WAX_HEADER, *rows]))

    def rival(stage, done, total):
        if (stage, done) == ("Preparing", 50):
            with bench(home, patience=0) as other:
                bring_in(other, saved(tmp_path, f"{WAX_HEADER}\n{rows[0]}", "rival.csv"))

    added = importing.store(records, importing.preview(records, path, Options(), Limits()), "Import", rival)
    assert (len(added), len(list(records.tests()))) == (59, 60)
