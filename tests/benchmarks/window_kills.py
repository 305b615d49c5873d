"""Kill the real window at random moments of a scripted test, and look for what it said it had captured.

python -m tests.benchmarks.window_kills [KILLS]
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchapp.bench.folder import BenchFolder
from benchapp.records.verify import verify

BENCHES = 4
METHODS = ("d7263-a", "d4254-a")


def kill_one(home, method, delay):
    command = [sys.executable, "-m", "benchapp", "--home", home, "demo", "--autoplay", method, "--json"]
    offscreen = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=offscreen) as window:
        time.sleep(delay)
        assert window.poll() in (None, 0), window.stderr.read()
        window.kill()
        lines = window.stdout.read().split(b"\n")[:-1]
    return [event for event in map(json.loads, lines) if event["event"] == "captured"]


def one_bench(seed, kills):
    chance, method, shown = random.Random(seed), METHODS[seed % len(METHODS)], []
    with tempfile.TemporaryDirectory() as home:
        for _ in range(kills):
            shown += kill_one(home, method, chance.uniform(0.2, 12))
        with BenchFolder(Path(home)).demo.open_records() as records:
            tests = [records.test(summary.id) for summary in records.tests()]
            problems = len(verify(records).problems)
    stored = [(t.id, r.observation.path, r.observation.input.value) for t in tests for r in t.readings]
    return Counter(
        {
            "Kills": kills,
            "Readings shown as captured": len(shown),
            "Of those, lost": sum((e["test"], e["field"], e["value"]) not in stored for e in shown),
            "Steps taken twice": len(stored) - len({entry[:2] for entry in stored}),
            "Tests finished": sum(test.evaluation.finished for test in tests),
            "Tests abandoned for a newer one": sum(not test.evaluation.finished for test in tests[1:]),
            "Faults found by verify": problems,
        }
    )


if __name__ == "__main__":
    each = int(sys.argv[1] if sys.argv[1:] else 200) // BENCHES
    total = Counter()
    with ThreadPoolExecutor(BENCHES) as pool:
        for counts in pool.map(one_bench, range(BENCHES), [each] * BENCHES):
            total.update(counts)
    print("| Measure | Count |\n|---|---|")
    for measure, count in total.items():
        print(f"| {measure} | {count} |")
