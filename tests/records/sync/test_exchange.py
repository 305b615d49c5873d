"""Cuts, races, copies and restores."""

import random
import shutil
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import pytest

from benchapp.errors import BenchError
from benchapp.records.model import Status
from benchapp.records.restore import restore
from benchapp.records.sync import exchange
from benchapp.records.sync.run import sync
from tests.records.lab import DRYING, MOLD, OPERATOR, WAX, bench, sign, store, typed, weighed
from tests.records.sync.checks import assert_same, dry_densities
from tests.records.sync.postgres import GRANT_RIGHTS, wait_until


def sync_apart(records, url):
    with bench(records.db.file.parent, records.log.bench) as own:
        return sync(own, url)


@contextmanager
def held_open(lab, proxy, records):
    """A sync that has written its entries on the server, and commits only when the block ends."""
    proxy.hold_at = b"COMMIT"
    with ThreadPoolExecutor() as pool:
        running = pool.submit(sync_apart, records, proxy.url)
        try:
            assert proxy.holding.wait(120)
            writing = (
                "SELECT count(*) FROM pg_stat_activity WHERE usename = 'bench' AND backend_xid IS NOT NULL"
            )
            assert lab.rows(writing) == [(1,)]
            yield running
        finally:
            proxy.release.set()


def test_a_transaction_that_began_first_and_commits_last_is_not_skipped(lab, proxy, records, other, desk):
    slow, quick = store(records, WAX), store(other, MOLD)
    with held_open(lab, proxy, records):
        lab.sync(other, desk)
        assert [test.id for test in desk.tests()] == [quick]
    lab.sync(desk, other)
    assert desk.test(slow).status is Status.FINISHED
    assert_same(lab, records, other, desk)


@pytest.mark.parametrize("cut", [False, True])
def test_the_view_is_right_when_two_benches_add_to_a_test_at_once(lab, proxy, records, other, desk, cut):
    """Alone, the second tin would leave the test in the oven and the first would finish it at 1.592."""
    test = store(records, DRYING)
    lab.sync(records, other)
    records.record(test, [weighed("tins.1.dry", "121.02")], OPERATOR)
    second = {"tare": "20.00", "wet": "150.00", "dry": "120.00"}
    other.record(test, [typed(f"tins.2.{name}", value) for name, value in second.items()], OPERATOR)
    with held_open(lab, proxy, records) as running:
        lab.sync(other)
        if cut:
            proxy.cut_at = proxy.pieces + 1  # the answer to the commit
    if cut:
        assert "connection to the server was lost" in str(running.exception())
        wait_until(lambda: lab.rows("SELECT status FROM benchapp.tests") == [("updating",)])
        assert dry_densities(lab) == []
        lab.sync(desk)
    # Moist density 1.9410, and the mean of 21.91 % and 30.00 % water.
    assert dry_densities(lab) == ["1.541"]


def test_a_cut_at_every_moment_loses_nothing(lab, proxy, records, other):
    moment, finished = 0, False
    while not finished:
        moment += 1
        store(records, MOLD)
        store(other, MOLD)
        lab.sync(other)
        proxy.cut_at = moment
        try:
            sync(records, proxy.url)
            finished = True
        except BenchError as error:
            assert "Nothing is lost" in str(error)
        lab.sync(records)
        assert {entry.id for entry in records.log} == lab.ids()
    assert moment > 20
    lab.sync(other)
    assert_same(lab, records, other)
    assert records.counts()[Status.FINISHED] == 2 * moment


def work(records, dice):
    tests = [test for test in records.tests() if test.status is not Status.VOID]
    test = dice.choice(tests) if tests else None
    if not test or dice.random() < 0.25:
        store(records, DRYING)
    elif test.status is Status.FINISHED:
        sign(records, test.id)
    elif test.status is Status.CONFLICT:
        records.choose(test.id, dice.choice(records.test(test.id).conflicts["tins.1.dry"]).id, OPERATOR)
    else:
        records.record(test.id, [weighed("tins.1.dry", f"{dice.uniform(119, 123):.2f}")], OPERATOR, "Again")


@pytest.mark.parametrize("seed", range(2))
def test_three_benches_that_work_apart_and_are_cut_off_end_the_same(
    lab, proxy, records, other, desk, monkeypatch, seed
):
    monkeypatch.setattr(exchange, "PAGE", 5)
    dice, benches, made, cuts = random.Random(seed), [records, other, desk], set(), 0
    for _ in range(30):
        for each in benches:
            work(each, dice)
            made |= {entry.id for entry in each.log}
        proxy.cut_at = dice.randrange(1, 120)
        try:
            sync(dice.choice(benches), proxy.url)
        except BenchError:
            cuts += 1
    dice.shuffle(benches)
    lab.sync(*benches, *benches)

    assert cuts > 3
    assert lab.ids() == made
    assert_same(lab, *benches)
    for test in records.tests():
        assert records.test(test.id) == other.test(test.id) == desk.test(test.id)


def test_benches_that_fill_a_new_server_at_the_same_time(lab, records, other, desk, monkeypatch):
    monkeypatch.setattr(exchange, "PAGE", 5)
    benches = [records, other, desk]
    for each in benches * 4:
        store(each, WAX)
    lab.sync(*benches, *benches)
    lab.make_empty()
    with ThreadPoolExecutor() as pool:
        outcomes = list(pool.map(sync_apart, benches * 2, [lab.url("lab_owner")] * 6))
    assert sum("set up" in note for outcome in outcomes for note in outcome.notes) == 1
    lab.rows(GRANT_RIGHTS)
    assert_same(lab, *benches)


def test_a_copied_folder_is_one_more_bench(lab, home, tmp_path):
    with bench(home) as original:
        store(original, WAX)
        lab.sync(original)
        store(original, MOLD)  # not yet sent when the copy is made
    shutil.copytree(home, tmp_path / "copy")
    with bench(home) as original, bench(tmp_path / "copy") as copy:
        store(original, DRYING)
        store(copy, DRYING)
        lab.sync(original, copy, original)
        assert len(list(copy.tests())) == 4
        assert_same(lab, original, copy)


def test_a_restored_bench_gets_back_what_it_had_sent(lab, records, other):
    store(records, WAX)
    lab.sync(records)
    backup = records.back_up()
    store(records, MOLD)
    store(other, MOLD)
    lab.sync(other, records)
    records.close()
    restore(records.db.file, backup)
    records.db.open()
    store(records, DRYING)  # at the positions that the lost entries had
    lab.sync(records, other)
    assert len(list(records.tests())) == 4
    assert_same(lab, records, other)


def dump(lab):
    saved = lab.cluster.run("pg_dump", lab.url("admin"))

    def put_back():
        lab.make_empty()
        lab.psql(saved)

    return put_back


def disk_image(lab):
    """The same cluster, timeline and tables: nothing but its contents tells that it went back."""
    cluster, image = lab.cluster, lab.cluster.data.with_name("image")

    def copy(source, target):
        cluster.stop()
        cluster.copy_files(source, target)
        cluster.start()

    copy(cluster.data, image)
    return lambda: copy(image, cluster.data)


def new_database(lab):
    return lab.make


@pytest.mark.parametrize("save", [dump, disk_image, new_database])
def test_a_server_that_went_back_is_filled_again_and_nothing_is_skipped(lab, records, other, desk, save):
    store(records, WAX)
    lab.sync(records)
    put_back = save(lab)
    store(other, MOLD)
    lab.sync(other, records)  # the other bench never comes back
    put_back()
    for _ in range(3):  # the numbers that the first bench has seen are given out again
        store(desk, DRYING)
        lab.sync(desk)

    assert "restored or replaced" in lab.sync(records).notes[0]
    assert lab.sync(desk, records).notes == ()
    assert len(list(desk.tests())) == 5
    assert_same(lab, records, desk)


def test_a_server_that_lost_only_what_a_cut_sync_sent(lab, records):
    store(records, WAX)
    lab.sync(records)
    put_back = dump(lab)
    store(records, MOLD)

    def stop(sent, received):
        raise BenchError("Stopped")

    with suppress(BenchError):
        lab.sync(records, progress=stop)
    put_back()
    assert lab.sync(records).sent > 0
    assert_same(lab, records)
