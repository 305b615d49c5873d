"""Setting up, rights, and servers that will not do."""

import psycopg
import pytest

from benchapp.errors import BenchError
from benchapp.records.sync import connection, schema
from benchapp.records.sync.run import last_success, sync
from tests.records.lab import WAX, store
from tests.records.sync.checks import assert_same
from tests.records.sync.postgres import GRANT_RIGHTS


def test_only_the_owner_sets_up_and_a_bench_is_told_each_missing_step(lab, records):
    store(records, WAX)
    lab.make_empty()
    with pytest.raises(BenchError, match="once as the database's owner"):
        lab.sync(records)
    assert "has been set up" in sync(records, lab.url("lab_owner")).notes[0]
    with pytest.raises(BenchError, match="lacks a right"):
        lab.sync(records)
    lab.rows(GRANT_RIGHTS)
    assert lab.sync(records).notes == ()
    assert_same(lab, records)


def test_nobody_can_change_what_is_stored(lab, records):
    store(records, WAX)
    lab.sync(records)
    for table, column in (("entries", "line"), ("deliveries", "entries"), ("summaries", "revision")):
        for change in ("UPDATE {} SET " + f"{column} = 0", "DELETE FROM {}", "TRUNCATE {} CASCADE"):
            with pytest.raises(psycopg.errors.InsufficientPrivilege):
                lab.rows(change.format(f"benchapp.{table}"), "bench")
            with pytest.raises(psycopg.errors.RaiseException, match="append-only"):
                lab.rows(change.format(f"benchapp.{table}"), "lab_owner")
    assert_same(lab, records)


def test_the_lims_cannot_read_the_hashes_of_passphrases(lab):
    with pytest.raises(psycopg.errors.InsufficientPrivilege):
        lab.rows("SELECT * FROM benchapp.entries", "lims")


def test_a_newer_schema_is_left_alone(lab, records, other):
    store(records, WAX)
    store(other, WAX)
    lab.sync(other)
    before = lab.ids(), records.log.position
    lab.rows(f"INSERT INTO benchapp.version VALUES ({schema.VERSION + 1})")
    with pytest.raises(BenchError, match="newer release"):
        lab.sync(records)
    assert (lab.ids(), records.log.position) == before
    assert last_success(records) is None


def test_a_database_that_cannot_hold_every_name_is_not_set_up(lab, records):
    lab.psql(
        "DROP DATABASE lab WITH (FORCE); CREATE DATABASE lab ENCODING 'LATIN1' TEMPLATE template0", "postgres"
    )
    with pytest.raises(BenchError, match="encoding is LATIN1"):
        sync(records, lab.url("admin"))


def test_a_read_only_server_is_named_as_such(lab, records):
    store(records, WAX)
    lab.rows("ALTER DATABASE lab SET default_transaction_read_only = on")
    with pytest.raises(BenchError, match="read-only"):
        lab.sync(records)


def test_a_server_that_falls_silent_is_given_up(lab, proxy, records, monkeypatch):
    store(records, WAX)
    proxy.hold_at = b"SET idle"
    with monkeypatch.context() as hurry, pytest.raises(BenchError, match="connection to the server was lost"):
        hurry.setattr(connection, "ANSWER_SECONDS", 0.2)
        sync(records, proxy.url)
    lab.sync(records)
    assert_same(lab, records)
