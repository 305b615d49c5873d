"""What opening, searching and capturing cost with 100 000 stored tests, against 1000.

python -m tests.benchmarks.records [LARGE [FOLDER]]

The two files take turns, so that a busy machine slows both alike. A FOLDER keeps them for the next run.
"""

import sys
import tempfile
import time
from dataclasses import replace
from datetime import date, timedelta
from pathlib import Path
from statistics import median

from benchapp.records import ids
from benchapp.records.model import Status
from tests.records.lab import BEGUN, DRYING, MOLD, OPERATOR, WAX, bench, new_test, store, typed, weighed

SMALL = 1000
PAGE = 100
SOILS = ("Grey silty clay", "Brown fine sand", "Stiff fissured clay", "Sandy gravel", "Organic silt")


def day(n):
    return date(2010, 1, 1) + timedelta(days=n // 25)


def tests(count):
    """A lab's years: 25 tests a day, 200 to a project, and a few still in the oven."""
    wax, mold, drying = new_test(WAX), new_test(MOLD), new_test(DRYING)
    for n in range(count):
        model = drying if n >= count - 10 else wax if n % 2 else mold
        names = {
            "project": f"P-{n // 200:04}",
            "boring": f"B-{n // 10 % 20}",
            "sample": f"S-{n:06}",
            "description": SOILS[n % 5],
            "date": day(n).isoformat(),
        }
        named = [typed(path, value, None) for path, value in names.items()]
        yield replace(model, observations=[*model.observations, *named], key=str(n))


def reopen(records):
    with bench(records.db.file.parent) as again:
        again.counts()
        list(again.tests(statuses=[Status.IN_OVEN, Status.UNFINISHED], limit=10))


def finding(*search, **filters):
    return lambda records: list(records.tests(*search, limit=PAGE, **filters))


def last_day(records):
    return date.fromisoformat(records.summary(records.holding("T-7")[-1].id).identity["date"])


def capturing():
    begun = {}

    def capture(records):
        if records not in begun:
            begun[records] = store(records, BEGUN)
        value = f"{400 + time.perf_counter() % 10:.2f}"
        records.record(begun[records], [weighed("moist_mass", value)], OPERATOR)

    return capture


TASKS = {
    "Open the file and read what is waiting": reopen,
    "Open one test": lambda records: records.test(ids.make("501")),
    f"List the newest {PAGE}": finding(),
    "Search for a common word": finding("clay"),
    "Search for one sample": finding("S-000501"),
    "Search for a project and a boring": finding("P-0002 B-17"),
    "Search for what is not there": finding("basalt"),
    "Search for two letters": finding("si"),
    "Search for two signs that no test has": finding("%%"),
    "Filter by project and status": finding(project="P-0002", statuses=[Status.FINISHED]),
    "Filter by sample and method": finding(sample="S-000501", method="d7263-a"),
    "Filter by status, with a common word": finding("clay", statuses=[Status.IN_OVEN]),
    "Filter by an early week": finding(since=day(200), until=day(375)),
    "Filter from an early day onward": finding(since=day(200)),
    "Filter from the last day onward": lambda records: finding(since=last_day(records))(records),
    "Find the test that holds a tin": lambda records: records.holding("T-7"),
    "Capture a reading, durably": capturing(),
}


def milliseconds(task, records):
    started = time.perf_counter()
    task(records)
    return (time.perf_counter() - started) * 1000


def main(large, folder):
    with bench(folder / str(SMALL)) as few, bench(folder / str(large)) as many:
        for records, count in ((few, SMALL), (many, large)):
            if not records.log.position:
                records.import_tests(tests(count), OPERATOR)
                records.db.rows("PRAGMA wal_checkpoint(TRUNCATE)")
        print(f"| Median of 41 | {SMALL} tests, ms | {large} tests, ms | Ratio |\n|---|---|---|---|")
        for name, task in TASKS.items():
            turns = [(milliseconds(task, few), milliseconds(task, many)) for _ in range(41)]
            small, big = map(median, zip(*turns, strict=True))
            print(f"| {name} | {small:.2f} | {big:.2f} | {big / small:.2f} |", flush=True)
        print(f"\nLarger file: {many.log.position} entries, {many.db.file.stat().st_size / 1e6:.0f} MB.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 100_000, Path(sys.argv[2] if sys.argv[2:] else scratch))
