import os
from datetime import UTC, datetime, timedelta
from pathlib import Path, PurePosixPath

import pytest

from benchapp.errors import BenchError, Refused
from benchapp.records import backups, network, schema
from benchapp.records.faults import DamagedFile
from benchapp.records.library import Migrations
from benchapp.records.restore import Restoration, restore
from benchapp.records.store import Records
from benchapp.records.verify import verify
from tests.records.lab import MOLD, WAX, bench, spoil, store, tamper


def methods_in(file):
    with Records.open(file, bench="Bench 1") as records:
        return [test.method for test in records.tests()]


@pytest.fixture
def live(home):
    return home / "records.sqlite"


@pytest.fixture
def copy(home):
    """A backup with one test, of a closed bench that has two."""
    with bench(home) as records:
        store(records, MOLD)
        made = records.back_up()
        store(records, WAX)
    return made


def test_a_backup_is_one_whole_file_and_replaces_nothing(records, tmp_path):
    store(records, MOLD)
    made = [records.back_up() for _ in range(3)]
    assert sorted(made[0].parent.iterdir()) == sorted(set(made))
    assert [backup.file for backup in records.db.backups.all()] == made[::-1]
    assert methods_in(made[0]) == ["d4254-a"]
    assert records.back_up(tmp_path).parent == tmp_path
    with pytest.raises(Refused, match="exists already"):
        records.back_up(records.db.file)


def test_daily_backups_rotate_and_leave_other_files_alone(home, tmp_path, monkeypatch):
    share, day = home / ".." / "share", [datetime(2025, 1, 28, 12, tzinfo=UTC)]
    monkeypatch.setattr(backups, "now", lambda: day[0])
    with bench(home, backups=share) as records, bench(tmp_path / "b", "Bench 2", backups=share) as other:
        assert records.back_up_daily() is None
        store(records, MOLD)
        store(other, MOLD)
        spared = [other.back_up_daily(), records.back_up()]
        for _ in range(10):
            assert records.back_up_daily(keep=3).parent == share
            assert records.back_up_daily(keep=3) is None
            day[0] += timedelta(days=1)
        days = [f"{backup.time:%m-%d}" for backup in records.db.backups.all() if backup.occasion == "daily"]
        assert days == ["02-06", "02-05", "02-04", "02-01", "01-28"]
        day[0] = datetime(2025, 2, 2, 12, tzinfo=UTC)
        assert all(file.exists() for file in [*spared, records.back_up_daily(keep=3)])


def test_a_renamed_bench_whose_file_is_gone_is_told_of_its_backup(home, live, copy):
    live.unlink()
    with pytest.raises(DamagedFile, match="is missing") as raised:
        bench(home, "By the oven")
    assert (raised.value.backup, live.exists()) == (copy, False)


def test_a_backup_whose_list_of_tests_is_stale_is_restored_and_mended(home, live, copy):
    tamper(copy, "UPDATE tests SET status = 'planned'")
    restore(live, copy)
    with bench(home) as records:
        assert (verify(records).problems, {test.status for test in records.tests()}) == ([], {"finished"})


def test_a_folder_that_can_have_no_such_name_is_a_plain_error(home):
    with bench(home, backups=home / "a\0") as records, pytest.raises(BenchError, match="No backup could"):
        records.back_up()


def test_a_bench_starts_afresh_once_its_backups_are_moved_away(home, live, copy):
    live.unlink()
    away = copy.rename(home / copy.name)
    bench(home).close()
    away.rename(copy)
    with bench(home) as records:
        assert str(copy) in verify(records).notes[0]


def test_a_copy_that_a_crash_left_half_made_is_cleared_away(records):
    store(records, MOLD)
    abandoned = records.back_up().with_name(".benchapp-00ff.partial")
    abandoned.touch()
    os.utime(abandoned, (0, 0))
    records.back_up_daily()
    assert not abandoned.exists()


def test_a_backup_folder_that_is_away_is_named_and_work_goes_on(home, tmp_path):
    (tmp_path / "share").write_text("not a folder")
    with bench(home, backups=tmp_path / "share") as records:
        store(records, MOLD)
        with pytest.raises(BenchError, match=r"No backup could be written to .*share"):
            records.back_up_daily()
        store(records, MOLD)


@pytest.mark.parametrize("fails", [False, True])
def test_a_migration_is_whole_and_comes_after_a_backup(home, live, copy, monkeypatch, fails):
    later = Migrations("benchapp")
    later()(schema.first_tables)

    @later()
    def add_photographs(db):
        db["photographs"].create({"test": str})
        if fails:
            raise ZeroDivisionError

    with monkeypatch.context() as release:
        release.setattr(schema, "migrations", later)
        release.setattr(schema, "VERSION", schema.VERSION + 1)
        if fails:
            with pytest.raises(ZeroDivisionError):
                bench(home)
        else:
            with bench(home) as records:
                assert records.db.rows("SELECT * FROM photographs") == []
    (before,) = home.glob("backups/*-upgrade.sqlite")
    assert methods_in(live if fails else before) == ["d7263-a", "d4254-a"]


def test_a_restore_keeps_the_file_that_it_replaces(home, live, copy):
    untouched = copy.read_bytes()
    kept = restore(live, copy)
    assert (methods_in(live), methods_in(kept)) == (["d4254-a"], ["d7263-a", "d4254-a"])
    assert copy.read_bytes() == untouched
    assert restore(live, kept) != kept
    assert len(methods_in(live)) == 2
    assert not list(home.glob("restoring-*"))


def test_a_backup_can_start_a_new_computer(copy, tmp_path):
    assert restore(tmp_path / "new" / "records.sqlite", copy) is None
    with bench(tmp_path / "new") as records:
        store(records, WAX)
        assert (verify(records).problems, len(list(records.tests()))) == ([], 2)


@pytest.mark.parametrize(
    "harm",
    [
        spoil,
        Path.unlink,
        lambda file: file.write_bytes(b""),
        lambda file: file.write_text("a letter " * 200),
        lambda file: file.write_bytes(file.read_bytes()[:20_000]),
        lambda file: tamper(file, "UPDATE entries SET data = replace(data, '8051', '8052')"),
        lambda file: tamper(file, "PRAGMA user_version = 99"),
        lambda file: tamper(file, "UPDATE state SET value = '1' WHERE key = 'simulated'"),
    ],
)
def test_a_bad_copy_is_not_restored(home, live, copy, harm):
    harm(copy)
    before = live.read_bytes(), sorted(home.iterdir())
    with pytest.raises(Refused, match=copy.name):
        restore(live, copy)
    assert (live.read_bytes(), sorted(home.iterdir())) == before


def test_a_copy_that_does_not_verify_can_be_insisted_on(live, copy):
    tamper(copy, "UPDATE entries SET data = replace(data, '8051', '8052')")
    restore(live, copy, anyway=True)
    assert methods_in(live) == ["d4254-a"]


def test_a_restore_waits_for_others_but_not_for_its_own_window(home, live, copy):
    with bench(home) as window:
        with bench(home), pytest.raises(BenchError, match="in use"):
            Restoration(live, copy).finish(window)
        assert len(list(window.tests())) == 2
        Restoration(live, copy).finish(window)
        store(window, MOLD)
        assert [test.method for test in window.tests()] == ["d4254-a", "d4254-a"]


LINUX = r"""/dev/a / ext4 rw 0 0
//nas/lab /mnt/lab\040files cifs rw 0 0
/dev/b /mnt/lab\040files/disk xfs rw 0 0
"""
MACOS = "/dev/disk3 on / (apfs, local)\n//lab@nas/lab on /mnt/lab files (smbfs, nodev)\n"


@pytest.mark.parametrize(
    ("mounts", "file", "remote"),
    [
        (LINUX, "/mnt/lab files/bench/records.sqlite", True),
        (LINUX, "/mnt/lab files/disk/records.sqlite", False),
        (LINUX, "/mnt/lab files 2/records.sqlite", False),
        (MACOS, "/mnt/lab files/records.sqlite", True),
        (MACOS, "/Users/lab/records.sqlite", False),
    ],
)
def test_a_network_drive_is_told_by_its_file_system(mounts, file, remote):
    assert network.on_remote_mount(PurePosixPath(file), mounts) is remote


def test_a_synced_folder_is_warned_of(tmp_path):
    assert "OneDrive - Lab" in network.warning(tmp_path / "OneDrive - Lab" / "records.sqlite")


def test_a_copy_that_comes_out_damaged_does_not_condemn_the_records(records, monkeypatch):
    def failing_drive(source, target):
        raise DamagedFile(target, "page 3 is garbled")

    store(records, MOLD)
    monkeypatch.setattr(backups.files, "write_copy", failing_drive)
    with pytest.raises(BenchError, match=r"No backup could be written .* came out damaged"):
        records.back_up()
    assert records.db.damage is None
