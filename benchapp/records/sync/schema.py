"""The server's tables and views. Once released they are never edited: a change is a new `VERSION`."""

VERSION = 1

#: Entries are text, exactly as they were hashed. Nothing is ever updated, so a bench needs no such right.
TABLES = f"""
CREATE TABLE benchapp.version (version integer PRIMARY KEY);
INSERT INTO benchapp.version VALUES ({VERSION});

CREATE TABLE benchapp.deliveries (
    number bigint PRIMARY KEY,
    id uuid NOT NULL UNIQUE,
    entries integer NOT NULL,
    bench text NOT NULL,
    role text NOT NULL DEFAULT session_user,
    time timestamptz NOT NULL DEFAULT now()
);

CREATE TABLE benchapp.entries (
    id text COLLATE "C" PRIMARY KEY,
    previous text NOT NULL,
    clock bigint NOT NULL,
    time text NOT NULL,
    bench text NOT NULL,
    operator text NOT NULL,
    subject text COLLATE "C" NOT NULL,
    kind text NOT NULL,
    data text NOT NULL,
    supersedes text NOT NULL,
    delivery uuid NOT NULL REFERENCES benchapp.deliveries (id) DEFERRABLE INITIALLY DEFERRED,
    line integer NOT NULL
);
CREATE INDEX ON benchapp.entries (delivery);
CREATE INDEX ON benchapp.entries (subject);

CREATE TABLE benchapp.summaries (
    position bigint GENERATED ALWAYS AS IDENTITY,
    test text COLLATE "C" NOT NULL,
    entries integer NOT NULL,
    release text NOT NULL,
    method text NOT NULL,
    status text NOT NULL,
    started timestamptz NOT NULL,
    changed timestamptz NOT NULL,
    revision integer NOT NULL,
    reviewer text,
    identity jsonb NOT NULL,
    results jsonb NOT NULL,
    checks jsonb NOT NULL,
    PRIMARY KEY (test, entries, position)
);

CREATE FUNCTION benchapp.refuse() RETURNS trigger LANGUAGE plpgsql
AS $$ BEGIN RAISE EXCEPTION 'benchapp.% is append-only', TG_TABLE_NAME; END $$;
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON benchapp.deliveries
    EXECUTE FUNCTION benchapp.refuse();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON benchapp.entries
    EXECUTE FUNCTION benchapp.refuse();
CREATE TRIGGER append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON benchapp.summaries
    EXECUTE FUNCTION benchapp.refuse();

-- A bench summarises only entries that the server has, so equal counts mean that it knew them all.
CREATE VIEW benchapp.tests AS
SELECT test, method,
    CASE WHEN whole THEN status ELSE 'updating' END AS status,
    identity ->> 'project' AS project,
    identity ->> 'boring' AS boring,
    identity ->> 'depth' AS depth,
    identity ->> 'sample' AS sample,
    identity ->> 'specimen' AS specimen,
    identity ->> 'date' AS date,
    started, changed, revision,
    CASE WHEN whole THEN reviewer END AS reviewer,
    identity,
    CASE WHEN whole AND status NOT IN ('conflict', 'void') THEN results ELSE '{{}}' END AS results,
    CASE WHEN whole THEN checks ELSE '[]' END AS checks
FROM benchapp.summaries AS summary,
    LATERAL (SELECT count(*) = summary.entries AS whole FROM benchapp.entries WHERE subject = test) AS known
WHERE NOT EXISTS (
    SELECT FROM benchapp.summaries AS later
    WHERE later.test = summary.test AND (later.entries, later.position) > (summary.entries, summary.position)
);

CREATE VIEW benchapp.results AS
SELECT test, method, status, project, boring, depth, sample, specimen, date, revision, reviewer,
    name,
    result ->> 'value' AS value,
    substring(result ->> 'value' FROM '^[-+]?[0-9]+(?:[.][0-9]+)?$')::numeric AS number,
    result ->> 'unit' AS unit
FROM benchapp.tests, jsonb_each(results) AS item (name, result);
"""
