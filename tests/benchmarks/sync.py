"""What syncing one new test costs with 100 000 tests on the server and on the benches, against 1000.

python -m tests.benchmarks.sync [LARGE]

Each lab has a server of its own on loopback, with fsync on. Its first 1000 tests go up by a real sync. To
spare a quarter of an hour, SQL then repeats their rows under new ids, on the server and in the benches' logs.
The two labs take turns, so that a busy machine slows both alike. Every time includes connecting.
"""

import os
import shutil
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from benchapp.records.sync.exchange import Marks
from tests.benchmarks.records import tests
from tests.records.lab import OPERATOR, WAX, bench, store
from tests.records.sync.postgres import Lab, client_environment, running_cluster

SMALL = 1000
TURNS = 21

REPEAT_ON_SERVER = """
SET session_replication_role = replica;
CREATE TEMPORARY TABLE copies AS SELECT generate_series(1, {copies}) AS n;
INSERT INTO benchapp.deliveries
    SELECT number + n * (SELECT max(number) FROM benchapp.deliveries),
        md5(id::text || n)::uuid, entries, bench
    FROM copies, benchapp.deliveries;
INSERT INTO benchapp.entries
    SELECT id || n, previous, clock, time, bench, operator, subject || n, kind, data, supersedes,
        md5(delivery::text || n)::uuid, line
    FROM copies, benchapp.entries;
INSERT INTO benchapp.summaries
    (test, entries, release, method, status, started, changed, revision, identity, results, checks)
    SELECT test || n, entries, release, method, status, started, changed, revision,
        identity || jsonb_build_object('project', identity ->> 'project' || '/' || n), results, checks
    FROM copies, benchapp.summaries;
VACUUM ANALYZE;
CHECKPOINT;
"""
REPEAT_ON_BENCH = """
INSERT INTO entries
    SELECT NULL, entries.id || value, previous, clock, time, bench, operator, subject || value, kind, data,
        supersedes, 1
    FROM entries, json_each(?)
"""


def timed(action):
    started = time.perf_counter()
    result = action()
    return time.perf_counter() - started, result


class Site:
    """A server and two benches that have all that it has."""

    def __init__(self, stack, folder, count):
        self.lab = Lab(stack.enter_context(running_cluster(durable=True)))
        self.lab.make()
        with bench(folder / "first") as records:
            records.import_tests(tests(SMALL), OPERATOR)
            self.filling, _ = timed(lambda: self.lab.sync(records))
            self._repeat(records, count // SMALL - 1)
        shutil.copytree(folder / "first", folder / "second")
        self.first = stack.enter_context(bench(folder / "first"))
        self.second = stack.enter_context(bench(folder / "second", "Bench 2"))

    def _repeat(self, records, copies):
        self.lab.psql(REPEAT_ON_SERVER.format(copies=copies))
        with records.atomic():
            records.db.rows(REPEAT_ON_BENCH, [str(list(range(1, copies + 1)))])
        ((number, witness),) = self.lab.rows(
            "SELECT number, id FROM benchapp.deliveries ORDER BY 1 DESC LIMIT 1"
        )
        Marks(number, records.log.position, str(witness)).save(records)

    def turn(self):
        test = store(self.first, WAX)
        one_test = f"SELECT * FROM benchapp.results WHERE test = '{test}'"
        send, sent = timed(lambda: self.lab.sync(self.first))
        receive, received = timed(lambda: self.lab.sync(self.second))
        query, results = timed(lambda: self.lab.rows(one_test, "lims"))
        assert results and sent.sent == received.received > 0
        return {
            "Send one new test": send,
            "Receive one new test": receive,
            "Sync with nothing new": timed(lambda: self.lab.sync(self.first))[0],
            "Read one test's results from the view": query,
        }


def main(large, folder):
    with ExitStack() as stack:
        few, many = Site(stack, folder / "few", SMALL), Site(stack, folder / "many", large)
        turns = [(few.turn(), many.turn()) for _ in range(TURNS)]
        print(f"| Median of {TURNS} | {SMALL} tests, ms | {large} tests, ms | Ratio |\n|---|---|---|---|")
        for name in turns[0][0]:
            small, big = (median(turn[name] for turn in site) * 1000 for site in zip(*turns, strict=True))
            print(f"| {name} | {small:.1f} | {big:.1f} | {big / small:.2f} |")
        project, _ = timed(lambda: many.lab.rows("SELECT * FROM benchapp.results WHERE project = 'P-0002'"))
        ((stored, entries),) = many.lab.rows("SELECT count(DISTINCT subject), count(*) FROM benchapp.entries")
        print(f"\nThe larger server ends with {stored} tests in {entries} entries.")
        print(f"Reading a project of 200 tests from its view took {project:.2f} s.")
        print(f"The first sync of {SMALL} tests took {few.filling:.1f} s.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for variable in [name for name in os.environ if name.startswith("PG")]:
            del os.environ[variable]
        os.environ.update(client_environment(Path(scratch)))
        main(int(sys.argv[1]) if sys.argv[1:] else 100_000, Path(scratch))
