"""What syncing one new test costs with 100 000 tests on the server and on the benches, against 1000.

python -m tests.benchmarks.sync [LARGE]

Each lab has a server of its own on loopback, with fsync on, and is filled by a real sync. The two take turns,
so that a busy machine slows both alike. Every time includes connecting.
"""

import os
import shutil
import sys
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

from tests.benchmarks.records import tests
from tests.records.lab import OPERATOR, WAX, bench, store
from tests.records.sync.postgres import Lab, client_environment, running_cluster

SMALL = 1000
TURNS = 21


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
            records.import_tests(tests(count), OPERATOR)
            self.filling, outcome = timed(lambda: self.lab.sync(records))
        self.entries = outcome.sent
        self.lab.rows("CHECKPOINT")
        shutil.copytree(folder / "first", folder / "second")
        self.first = stack.enter_context(bench(folder / "first"))
        self.second = stack.enter_context(bench(folder / "second", "Bench 2"))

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
        project = "SELECT * FROM benchapp.results WHERE project = 'P-0002'"
        print(
            f"\nThe first sync of {large} tests ({many.entries} entries) took {many.filling:.0f} s. Reading one "
            f"project's 200 tests from that view took {timed(lambda: many.lab.rows(project, 'lims'))[0]:.2f} s."
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for variable in [name for name in os.environ if name.startswith("PG")]:
            del os.environ[variable]
        os.environ.update(client_environment(Path(scratch)))
        main(int(sys.argv[1]) if sys.argv[1:] else 100_000, Path(scratch))
