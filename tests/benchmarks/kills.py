"""Kill a process that captures readings, at random moments, and look for what it said it had captured.

python -m tests.benchmarks.kills [KILLS]
"""

import random
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from benchapp.records.model import Status
from benchapp.records.verify import verify
from tests.records.lab import BEGUN, OPERATOR, bench, store, typed, weighed

READINGS = {
    "moist_mass": weighed("moist_mass", "412.60"),
    "coated_mass": weighed("coated_mass", "431.90"),
    "submerged_mass": weighed("submerged_mass", "198.40"),
    "water_temperature": typed("water_temperature", "21.4", "C"),
    "tins.1.tare": weighed("tins.1.tare", "21.37"),
    "tins.1.wet": weighed("tins.1.wet", "142.85"),
    "tins.1.dry": weighed("tins.1.dry", "121.02"),
}
OPEN = (Status.UNFINISHED, Status.IN_OVEN)


@dataclass
class Outcome:
    shown: int = 0
    lost: int = 0
    mid_test: int = 0
    not_resumed: int = 0
    problems: int = 0


def operate(folder):
    """Work through tests without a pause, as the wizard does: commit, and only then say so."""
    print("opening", flush=True)
    while True:
        # Opening, closing and backing up are moments to be killed at too.
        with bench(folder) as records:
            records.back_up_daily()
            for _ in range(3):
                waiting = next(records.tests(statuses=OPEN), None)
                test = records.test(waiting.id if waiting else store(records, BEGUN))
                while step := test.evaluation.next_step:
                    test = records.record(test.id, [READINGS[step.key]], OPERATOR)
                    print(test.id, step.key, flush=True)


def kill_one(folder, delay, wait_for_capture):
    code = "import sys, pathlib, tests.benchmarks.kills as k; k.operate(pathlib.Path(sys.argv[1]))"
    command = [sys.executable, "-c", code, str(folder)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=Path(__file__).parents[2]) as child:
        child.stdout.readline()
        said = child.stdout.readline() if wait_for_capture else ""
        time.sleep(delay)
        assert child.poll() is None, "the process ended by itself"
        child.kill()
        return [line.split() for line in (said + child.stdout.read()).split("\n")[:-1]]


def run(folder, kills, seed):
    chance, outcome, shown = random.Random(seed), Outcome(), []
    for n in range(kills):
        early = n % 4 == 0
        shown += (news := kill_one(folder, chance.uniform(0, 0.02 if early else 0.2), not early))
        with bench(folder) as records:
            for test_id, path in shown if n == kills - 1 else news:
                outcome.lost += READINGS[path] not in [r.observation for r in records.test(test_id).readings]
            for summary in records.tests(statuses=OPEN):
                test = records.test(summary.id)
                outcome.mid_test += 1
                due = next(path for path in READINGS if path not in test.inputs)
                outcome.not_resumed += test.evaluation.next_step.key != due
    with bench(folder) as records:
        outcome.problems = len(verify(records).problems)
        finished = records.tests(statuses=[Status.FINISHED])
        outcome.problems += sum(test.results["dry_density"][0] != "1.592" for test in finished)
    # A step that was shown twice was taken twice: the test did not resume where it stood.
    outcome.not_resumed += len(shown) - len(set(map(tuple, shown)))
    outcome.shown = len(shown)
    return outcome


def main():
    kills = int(sys.argv[1]) if sys.argv[1:] else 200
    with tempfile.TemporaryDirectory() as folder:
        o = run(Path(folder), kills, seed=2026)
    print(
        "| Kills | In mid-test | Readings shown | Lost | Resumed at a wrong step | Problems found by verify |"
    )
    print("|---|---|---|---|---|---|")
    print(f"| {kills} | {o.mid_test} | {o.shown} | {o.lost} | {o.not_resumed} | {o.problems} |")
    return bool(o.lost or o.not_resumed or o.problems)


if __name__ == "__main__":
    sys.exit(main())
