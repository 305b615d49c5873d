"""The lab's day, across benches."""

from datetime import date
from decimal import Decimal

import pytest

from benchapp.errors import BenchError, Refused
from benchapp.methods import registry
from benchapp.methods.model import Input
from benchapp.records.equipment.model import Certificate
from benchapp.records.equipment.register import Register
from benchapp.records.log import Draft
from benchapp.records.model import Status
from benchapp.records.people import Login
from benchapp.records.sync import exchange
from benchapp.records.sync.run import last_success, sync
from tests.records.lab import (
    BEGUN,
    DRYING,
    MOLD,
    OPERATOR,
    REVIEWER,
    WAX,
    bench,
    sign,
    store,
    tamper,
    typed,
    weighed,
)
from tests.records.sync.checks import assert_same, dry_densities

DRY = weighed("tins.1.dry", "121.02")


def test_waxed_at_one_bench_dried_at_another_and_signed_at_a_desk(lab, records, other, desk):
    test = store(records, DRYING)
    lab.sync(records, other)
    assert [found.id for found in other.holding("T-7")] == [test]
    other.record(test, [DRY], "Operator 2")
    lab.sync(other, desk)
    sign(desk, test)
    lab.sync(desk, records, other)

    assert_same(lab, records, other, desk)
    assert records.test(test) == desk.test(test)
    assert records.test(test).readings[-1].observation == DRY
    assert records.people.authenticate(REVIEWER) == "Reviewer 1"
    assert lab.rows(
        "SELECT test, status, reviewer, project, sample, value, number, unit FROM benchapp.results "
        "WHERE name = 'dry_density'",
        "lims",
    ) == [(test, "signed", "Reviewer 1", "24-117", "007", "1.592", Decimal("1.592"), "Mg/m3")]


def test_a_repeat_exchanges_nothing(lab, records, other):
    store(records, WAX)
    assert last_success(records) is None
    entries = records.log.position
    first = lab.sync(records)
    assert (first.sent, first.received, last_success(records)) == (entries, 0, first.time)
    assert lab.sync(other).received == entries
    for again in (lab.sync(records), lab.sync(other), lab.sync(other, full=True)):
        assert (again.sent, again.received, again.notes) == (0, 0, ())
    assert lab.rows("SELECT count(*) FROM benchapp.deliveries") == [(1,)]


def test_what_crosses_the_network_does_not_grow_with_the_server(lab, proxy, records, other):
    def traffic():
        store(records, WAX)
        sizes = []
        for each in (records, other):
            sync(each, proxy.url)
            sizes.append(proxy.bytes)
        return sizes

    early = traffic()
    for _ in range(60):
        store(records, WAX)
    lab.sync(records, other)
    assert traffic() == pytest.approx(early, rel=0.1)


def test_equipment_and_calibrations_travel(lab, records, other):
    day = date(2026, 3, 2)
    change = Register(records).change
    change.add("mold", "M-1", {"nominal_volume": Input("2830", "cm3")}, OPERATOR)
    change.certify("mold", "M-1", Certificate(day, "Cert 114", {"volume": Input("2826", "cm3")}), OPERATOR)
    lab.sync(records, other)
    mold = Register(other).item("mold", "M-1", day)
    assert (mold.values["volume"].value, mold.calibrated) == ("2826", day)


def test_the_same_step_at_two_benches_waits_for_a_person(lab, records, other, desk):
    test = store(records, DRYING)
    lab.sync(records, other)
    records.record(test, [DRY], OPERATOR)
    other.record(test, [weighed("tins.1.dry", "119.00")], "Operator 2")
    outcome = lab.sync(records, other, desk)

    assert f"choose a reading: {test}" in outcome.notes[0]
    assert lab.rows("SELECT status, results FROM benchapp.tests") == [("conflict", {})]
    earlier, later = desk.test(test).conflicts["tins.1.dry"]
    assert [r.observation.input.value for r in (earlier, later)] == ["121.02", "119.00"]
    desk.choose(test, earlier.id, OPERATOR)
    assert lab.sync(desk, records, other).notes == ()
    assert_same(lab, records, other, desk)
    assert dry_densities(lab) == ["1.592"]


def test_a_reading_that_arrives_after_signing_reopens_the_review(lab, records, desk):
    test = store(records, WAX)
    lab.sync(records, desk)
    sign(desk, test)
    records.amend(test, [typed("tins.1.dry", "122.85")], OPERATOR, "Misread")
    outcome = lab.sync(desk, records, desk)

    assert outcome.notes == (f"Changed after signing, and to be reviewed again: {test}.",)
    assert lab.rows("SELECT status, revision, reviewer FROM benchapp.tests") == [("finished", 2, None)]
    # Moist density 1.9410, and 20.00 g of water to 101.48 g of soil.
    assert dry_densities(lab) == ["1.621"]
    assert_same(lab, records, desk)


def test_a_void_test_has_no_results_on_the_server(lab, records):
    test = store(records, WAX)
    lab.sync(records)
    records.void(test, OPERATOR, "Wrong specimen")
    lab.sync(records)
    assert lab.rows("SELECT status FROM benchapp.tests") == [("void",)]
    assert lab.rows("SELECT * FROM benchapp.results") == []


def test_one_file_imported_at_two_benches_is_one_test(lab, records, other):
    store(records, WAX, key="row 1")
    store(other, WAX, key="row 1")
    lab.sync(records, other, records)
    assert_same(lab, records, other)
    assert dry_densities(lab) == ["1.592"]


def test_text_stays_text(lab, records, other):
    project = "O'Brien\"; DROP TABLE x; -- %s {0} \\u0000 Müller 土 \U0001f9ea"
    test = store(records, WAX)
    records.record(test, [typed("project", project, None), typed("remarks", "a\0b", None)], OPERATOR, "Named")
    records.log.bench = "Bench '1' %s \\"
    lab.sync(records, other)
    assert other.test(test).identity["remarks"] == "a\0b"
    assert lab.rows("SELECT project, identity ->> 'remarks' FROM benchapp.tests") == [(project, "a\ufffdb")]
    assert_same(lab, records, other)


def test_a_bench_never_holds_half_of_a_test(lab, records, other, monkeypatch):
    monkeypatch.setattr(exchange, "PAGE", 4)
    tests = [store(records, MOLD) for _ in range(3)]
    lab.sync(records)

    def stop(sent, received):
        raise BenchError("Stopped")

    with pytest.raises(BenchError, match="Stopped"):
        lab.sync(other, progress=stop)
    assert [other.test(found.id) for found in other.tests()] == [records.test(tests[0])]


def test_a_release_that_does_not_know_a_method_passes_it_on_and_gives_no_figure(
    lab, records, other, monkeypatch
):
    test = store(records, WAX)
    lab.sync(records)
    with monkeypatch.context() as older:
        older.setattr(registry, "evaluate", lambda *_, **__: registry.get("unknown"))
        lab.sync(other)
        other.record(test, [typed("remarks", "Fissured", None)], OPERATOR)
        lab.sync(other)
    assert lab.rows("SELECT status FROM benchapp.tests") == [("updating",)]
    lab.sync(records)
    assert dry_densities(lab) == ["1.592"]


def test_an_entry_of_a_later_release_travels_and_gives_no_figure(lab, records, other):
    test = store(records, WAX)
    lab.sync(records)
    (novel,) = records.log.append([Draft(test, "photograph", {}, OPERATOR)])
    lab.sync(records, other)
    assert other.log.has(novel.id)
    assert dry_densities(lab) == []


def test_a_full_sync_by_another_release_renews_the_figures(lab, records, monkeypatch):
    store(records, WAX)
    with monkeypatch.context() as older:
        right = exchange.summarise
        wrong = {"release": "0.0.0", "results": {"dry_density": {"value": "9.999"}}}
        older.setattr(exchange, "summarise", lambda entries: right(entries) | wrong)
        lab.sync(records)
    assert dry_densities(lab) == ["9.999"]
    lab.sync(records, full=True)
    assert dry_densities(lab) == ["1.592"]


@pytest.mark.parametrize("second", ["Reviewer 2", "Reviewer 1"])
def test_a_second_first_reviewer_is_named_until_confirmed(lab, records, other, second):
    records.people.add_reviewer(*REVIEWER)
    assert lab.sync(records).notes == ()
    other.people.add_reviewer(second, "sand in the keyboard")
    test = store(other, WAX)
    other.sign(test, Login(second, "sand in the keyboard"))
    (note,) = lab.sync(other, records).notes

    assert note.startswith(f"{second} became a reviewer at Bench 2")
    assert records.test(test).status is Status.SIGNED
    records.people.add_reviewer(second, "a new passphrase", by=REVIEWER)
    assert lab.sync(records, other).notes == ()
    assert_same(lab, records, other)


def test_a_simulated_bench_never_syncs_however_it_is_opened(lab, tmp_path):
    with bench(tmp_path / "demo", simulated=True) as demo:
        store(demo, WAX)
    with bench(tmp_path / "demo") as demo, pytest.raises(Refused, match="never sync"):
        lab.sync(demo)
    assert lab.ids() == set()


def test_a_simulated_test_in_a_real_file_stays_there(lab, records, home):
    with bench(home, simulated=True) as pretending:
        store(pretending, WAX)
    real = store(records, BEGUN)
    lab.sync(records)
    assert lab.rows("SELECT DISTINCT subject FROM benchapp.entries") == [(real,)]


def test_an_entry_altered_on_a_bench_does_not_spread(lab, records):
    store(records, WAX)
    sound = store(records, MOLD)
    tamper(records.db.file, "UPDATE entries SET data = replace(data, '412.6', '421.6')")
    for _ in range(2):
        (problem,) = lab.sync(records).problems
        assert "altered on this bench" in problem
    assert len(lab.ids()) == records.log.position - 1
    assert lab.rows("SELECT test FROM benchapp.tests") == [(sound,)]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ("UPDATE benchapp.entries SET data = replace(data, '412.6', '421.6')", "altered on the server"),
        ("DELETE FROM benchapp.entries WHERE data LIKE '%412.6%'", "removed from the server"),
    ],
)
def test_damage_on_the_server_is_told_until_it_is_mended(lab, records, other, change, words):
    test = store(records, WAX)
    lab.sync(records)
    lab.rows(f"ALTER TABLE benchapp.entries DISABLE TRIGGER append_only; {change}")
    for _ in range(2):
        (problem,) = lab.sync(other).problems
        assert words in problem
    assert "moist_mass" not in other.test(test).inputs

    lab.make()
    assert lab.sync(other, records, other).problems == ()
    assert_same(lab, records, other)
    assert dry_densities(lab) == ["1.592"]
