import os
import shutil
import sqlite3
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from benchapp.records import database
from benchapp.records.faults import CannotSave, DamagedFile, NewerRelease
from benchapp.records.restore import restore
from benchapp.records.verify import verify
from tests.benchmarks import kills
from tests.records.lab import BEGUN, MOLD, OPERATOR, bench, spoil, store, tamper, typed, weighed

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX limits and permissions")
READING = weighed("moist_mass", "412.60")


def assert_saved_once(records, test_id):
    for _ in range(2):
        test = records.record(test_id, [READING], OPERATOR)
    assert [r.observation for r in test.readings if r.observation.path == "moist_mass"] == [READING]
    assert verify(records).problems == []


def test_no_reading_that_was_shown_is_lost_to_a_kill(home):
    outcome = kills.run(home, kills=4, seed=1)
    assert outcome.shown > 0
    assert (outcome.lost, outcome.not_resumed, outcome.problems) == (0, 0, 0)


def test_a_full_disk_is_named_and_the_reading_is_saved_later(records):
    test_id = store(records, BEGUN)
    records.db.rows("PRAGMA max_page_count = 1")
    with pytest.raises(CannotSave, match="disk is full"):
        records.record(test_id, [READING, typed("remarks", "x" * 9000, None)], OPERATOR)
    assert "moist_mass" not in records.test(test_id).inputs
    records.db.rows("PRAGMA max_page_count = 100000")
    assert_saved_once(records, test_id)


@posix
def test_a_write_that_the_system_refuses_is_saved_later(records):
    import resource

    test_id = store(records, BEGUN)
    limit = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.raises(CannotSave, match="disk is full"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (1, limit[1]))
        try:
            records.record(test_id, [READING], OPERATOR)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limit)
    assert_saved_once(records, test_id)


@contextmanager
def read_only(folder):
    """Permissions do not bind the superuser, who therefore acts as nobody meanwhile."""
    paths, user = [folder, *folder.iterdir()], os.geteuid()
    for path in paths:
        path.chmod(0o555)
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)
        for path in paths:
            path.chmod(0o755)


@posix
def test_a_read_only_folder_can_be_read_and_is_written_once_it_may_be():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with bench(folder) as records:
            test_id = store(records, BEGUN)
            records.record(test_id, [typed("sample", "007", None)], OPERATOR)
        with read_only(folder):
            records = bench(folder)
            assert [test.id for test in records.tests()] == [test_id]
            for _ in range(2):
                with pytest.raises(CannotSave, match="read-only"):
                    records.record(test_id, [READING], OPERATOR)
            with pytest.raises(CannotSave, match="Cannot make the folder"):
                bench(folder / "new")
        with records:
            assert_saved_once(records, test_id)


def test_a_long_write_elsewhere_delays_saving_but_not_reading(records, home):
    test_id = store(records, BEGUN)
    with bench(home, patience=0.01) as window:
        with records.atomic():
            store(records, MOLD)
            with bench(home, patience=0.01) as command:
                assert [test.id for test in command.tests()] == [test_id]
            with pytest.raises(CannotSave, match="another program"):
                window.record(test_id, [READING], OPERATOR)
        assert_saved_once(window, test_id)


def test_several_writers_may_start_together_on_a_new_folder(home):
    def work(_):
        with bench(home, patience=60) as records:
            return [store(records, MOLD) for _ in range(5)]

    with ThreadPoolExecutor(4) as pool:
        stored = {test_id for each in pool.map(work, range(4)) for test_id in each}
    with bench(home) as records:
        assert {test.id for test in records.tests()} == stored
        assert len({entry.previous for entry in records.log}) == records.log.position
        assert verify(records).problems == []


def another_programs_file(file):
    file.unlink()
    with closing(sqlite3.connect(file)) as connection:
        connection.execute("CREATE TABLE recipes (name)")


@pytest.mark.parametrize(
    "harm",
    [
        spoil,
        lambda file: spoil(file, page=0),
        lambda file: file.write_bytes(b""),
        lambda file: file.write_bytes(file.read_bytes()[:20_000]),
        another_programs_file,
    ],
)
def test_a_damaged_file_is_left_alone_and_the_newest_good_backup_is_offered(home, harm):
    with bench(home) as records:
        test_id = store(records, MOLD)
        _, good, bad = (records.back_up() for _ in range(3))
    spoil(bad)
    harm(live := home / "records.sqlite")
    damaged = live.read_bytes()
    with pytest.raises(DamagedFile, match=r"benchapp --home .* restore") as raised:
        bench(home)
    assert (raised.value.backup, live.read_bytes()) == (good, damaged)
    assert restore(live, good).read_bytes() == damaged
    with bench(home) as records:
        assert records.test(test_id).id == test_id


def test_damage_that_the_daily_backup_finds_in_a_large_file_stops_every_writer(home, monkeypatch):
    monkeypatch.setattr(database, "_CHECK_UP_TO", 0)
    with bench(home) as records:
        store(records, MOLD)
        ((page,),) = records.db.rows("SELECT rootpage FROM sqlite_master WHERE name = 'uses_by_equipment'")
    spoil(home / "records.sqlite", page - 1)
    with bench(home) as window, bench(home) as worker:
        with pytest.raises(DamagedFile):
            worker.back_up_daily()
        with pytest.raises(DamagedFile):
            window.people.add_operator(OPERATOR)
    with pytest.raises(DamagedFile):
        bench(home)
    assert list((home / "backups").iterdir()) == []


def test_a_file_from_a_newer_release_is_refused_untouched(home, tmp_path):
    with bench(home) as records:
        tamper(records.db.file, "PRAGMA user_version = 99")
        with pytest.raises(NewerRelease):
            store(records, MOLD)
        killed = shutil.copytree(home, tmp_path / "killed", ignore=shutil.ignore_patterns("*-shm"))
    for folder in (home, killed):
        before = {file: file.read_bytes() for file in folder.iterdir()}
        with pytest.raises(NewerRelease, match="Update benchapp"):
            bench(folder)
        assert {file: file.read_bytes() for file in folder.iterdir() if "-shm" not in file.name} == before
