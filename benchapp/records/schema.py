"""The tables. A released migration is never edited: a change is a new one, and raises `VERSION`."""

from benchapp.records.library import Database, Migrations

#: "Bnch", in the file's header.
APPLICATION_ID = 0x426E6368
#: Kept in the header too, so that it can be read before anything is written.
VERSION = 1

migrations = Migrations("benchapp")

#: Triggers, by name, that keep a slip in somebody's SQL from changing history.
GUARDS = {
    "entries_are_never_changed": "BEFORE UPDATE ON entries",
    "entries_are_never_deleted": "BEFORE DELETE ON entries",
}

_FIRST_TABLES = """
CREATE TABLE entries (
    position INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    previous TEXT NOT NULL,
    clock INTEGER NOT NULL,
    time TEXT NOT NULL,
    bench TEXT NOT NULL,
    operator TEXT NOT NULL,
    subject TEXT NOT NULL,
    kind TEXT NOT NULL,
    data TEXT NOT NULL,
    supersedes TEXT NOT NULL,
    received INTEGER NOT NULL
);
CREATE INDEX entries_by_subject ON entries (subject);
CREATE TABLE state (key TEXT PRIMARY KEY, value TEXT NOT NULL) WITHOUT ROWID;

CREATE TABLE tests (
    rank INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    method TEXT NOT NULL,
    status TEXT NOT NULL,
    project TEXT NOT NULL COLLATE NOCASE,
    boring TEXT NOT NULL COLLATE NOCASE,
    sample TEXT NOT NULL COLLATE NOCASE,
    day TEXT NOT NULL,
    started TEXT NOT NULL,
    changed TEXT NOT NULL,
    oven_since TEXT,
    simulated INTEGER NOT NULL,
    revision INTEGER NOT NULL,
    reviewer TEXT NOT NULL,
    next_step TEXT NOT NULL,
    identity TEXT NOT NULL,
    results TEXT NOT NULL,
    current TEXT NOT NULL,
    equipment TEXT NOT NULL
);
CREATE INDEX tests_by_status ON tests (status);
CREATE INDEX tests_by_method ON tests (method);
CREATE INDEX tests_by_project ON tests (project);
CREATE INDEX tests_by_boring ON tests (boring);
CREATE INDEX tests_by_sample ON tests (sample);
CREATE INDEX tests_by_day ON tests (day);
CREATE TABLE words (rank INTEGER PRIMARY KEY, text TEXT NOT NULL);
CREATE VIRTUAL TABLE runs USING fts5 (terms, content = '', tokenize = ascii, detail = none);
-- Small pages let a search skip through the long lists of common terms.
INSERT INTO runs (runs, rank) VALUES ('pgsz', 256);
CREATE TABLE counts (status TEXT PRIMARY KEY, tests INTEGER NOT NULL) WITHOUT ROWID;
CREATE TABLE containers (
    test TEXT NOT NULL, name TEXT NOT NULL, PRIMARY KEY (test, name)
) WITHOUT ROWID;
CREATE INDEX containers_by_name ON containers (name);
CREATE TABLE uses (
    test TEXT NOT NULL, kind TEXT NOT NULL, name TEXT NOT NULL, day TEXT NOT NULL, count INTEGER NOT NULL,
    PRIMARY KEY (test, kind, name)
) WITHOUT ROWID;
CREATE INDEX uses_by_equipment ON uses (kind, name, day, count);

CREATE VIEW results AS
SELECT tests.id AS test, method, status, project, boring, sample, day, simulated, result.key AS name,
    json_extract(result.value, '$[0]') AS value, json_extract(result.value, '$[1]') AS unit
FROM tests, json_each(tests.results) AS result;

CREATE VIEW readings AS
SELECT subject AS test, entries.id, json_extract(data, '$.field') AS field,
    json_extract(data, '$.value') AS value, json_extract(data, '$.unit') AS unit,
    CASE WHEN json_type(data, '$.evidence') IS NULL THEN 'typed' ELSE 'instrument' END AS source,
    json_extract(data, '$.equipment.name') AS instrument, json_extract(data, '$.evidence.raw') AS raw,
    operator, bench, time, clock, json_extract(data, '$.reason') AS reason,
    entries.id IN (SELECT value FROM json_each(tests.current)) AS current
FROM entries JOIN tests ON tests.id = subject WHERE kind = 'reading';

CREATE VIEW signatures AS
SELECT subject AS test, json_extract(data, '$.revision') AS revision, operator AS reviewer, bench, time,
    json_extract(data, '$.results') AS results
FROM entries WHERE kind = 'signature'
"""


@migrations()
def first_tables(db: Database) -> None:
    for statement in _FIRST_TABLES.split(";"):
        db.execute(statement)
    for name, event in GUARDS.items():
        db.execute(f"CREATE TRIGGER {name} {event} BEGIN SELECT RAISE(ABORT, 'entries are append-only'); END")


def migrate(db: Database) -> None:
    migrations.apply(db)
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {VERSION}")
