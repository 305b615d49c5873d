"""Auto-capture against three simple rules, on modelled placings and on recorded ones.

python -m tests.benchmarks.capture [--placings N] [--first-seed N] [--beyond N] [--recorded FOLDER]
"""

import argparse
import csv
import statistics
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from functools import cache, partial
from multiprocessing import Pool
from pathlib import Path
from typing import NamedTuple

from benchapp.capture.model import Sample
from benchapp.capture.placings import Placings
from benchapp.capture.readiness import LEAST_LOAD
from benchapp.methods.model import Measure
from tests.benchmarks import capture_afterwards
from tests.benchmarks.capture_model import BEYOND, MODEL, Frame, Placing

UNTUNED_SEEDS = 10_000_000  # the rule was tuned on seeds below this
STEP = Decimal("0.01")
#: The recordings by name, with their nominal loads in steps.
RECORDINGS = {"10g_10l": 1000, "5g_10ad": 500, "2g_10d": 200}

Takes = Callable[[float, int, bool | None], bool]


@cache
def _grams(steps: int) -> Decimal:
    return steps * STEP


def gate(strictness: str, in_water: bool) -> Takes:
    placings = Placings(Measure("balance", in_water=in_water), STEP, strictness)
    return lambda t, shown, flag: placings.feed(Sample(t, _grams(shown), flag)).capture is not None


def flag_alone(_: bool) -> Takes:
    return lambda t, shown, flag: bool(flag) and shown >= LEAST_LOAD


def three_equal(_: bool) -> Takes:
    last: deque[int] = deque(maxlen=3)

    def takes(t: float, shown: int, flag: bool | None) -> bool:
        last.append(shown)
        return last.count(shown) == 3 and shown >= LEAST_LOAD

    return takes


def fixed_window(_: bool) -> Takes:
    window: deque[tuple[float, int]] = deque()

    def takes(t: float, shown: int, flag: bool | None) -> bool:
        window.append((t, shown))
        while len(window) > 1 and t - window[1][0] >= 1 - 1e-9:
            window.popleft()
        if shown < LEAST_LOAD or t - window[0][0] < 1 - 1e-9 or abs(window[0][1] - shown) > 1:
            return False
        return max(x for _, x in window) - min(x for _, x in window) <= 1

    return takes


RULES: dict[str, Callable[[bool], Takes]] = {
    "benchapp": partial(gate, "normal"),
    "benchapp, strict": partial(gate, "strict"),
    "Flag alone": flag_alone,
    "Three equal samples": three_equal,
    "1 s within 1 d": fixed_window,
}


class Outcome(NamedTuple):
    wrong: bool = False
    missed: bool = False
    wait: float | None = None  # of a right capture, past the physical limit


def outcomes(placing: Placing, rules: Iterable[str] = RULES) -> dict[str, Outcome]:
    """Feed the same frames to each rule until it captures. Without a flag, the flag's rule is not tried."""
    case = placing.case
    waiting = {name: RULES[name](case.in_water) for name in rules if placing.flagged or name != "Flag alone"}
    found = dict.fromkeys(waiting, Outcome(missed=case.settles))
    limit = placing.limit() if case.settles else 0.0
    for t, shown, flag in placing.frames():
        for name in [name for name, takes in waiting.items() if takes(t, shown, flag)]:
            right = case.settles and abs(shown - placing.load) <= 1
            found[name] = Outcome(wait=t - limit) if right else Outcome(wrong=True)
            del waiting[name]
        if not waiting:
            break
    return found


def _job(rules: list[str], job: tuple[int, int]) -> dict[str, Outcome]:
    return outcomes(Placing((MODEL + BEYOND)[job[0]], job[1]), rules)


def _recording(path: Path) -> Iterator[Frame]:
    with path.open(newline="") as file:
        for row in csv.reader(file):
            if row and row[0] == "D":
                yield int(row[1]) / 1000, round(Decimal(row[2]) / STEP), None


def recorded(folder: Path, rule: str) -> str:
    """A placing starts when the reading passes a quarter of the nominal load; its first capture counts."""
    errors: list[int | None] = []
    for name, nominal in RECORDINGS.items():
        takes, before = RULES[rule](False), 0
        for t, shown, flag in _recording(folder / f"balance_capture_{name}.csv"):
            if before < nominal / 4 <= shown:
                errors.append(None)
            if takes(t, shown, flag) and errors and errors[-1] is None:
                errors[-1] = abs(shown - nominal)
            before = shown
    right = sum(error is not None and error <= 2 for error in errors)
    return f"{right} of {len(errors)}, {len(errors) - errors.count(None) - right} wrong"


def _faults(results: list[Outcome]) -> str:
    return f"{sum(r.wrong for r in results)} / {sum(r.missed for r in results)}"


def _wait(results: list[Outcome], percentile: int = 50) -> str:
    waits = [r.wait for r in results if r.wait is not None]
    return f"{statistics.quantiles(waits, n=100)[percentile - 1]:z.2f} s" if len(waits) > 1 else "–"


def _summary(results: list[Outcome]) -> str:
    return f"{_faults(results)}, {_wait(results)}".removesuffix(", –")


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--placings", type=int, default=6000, help="in the model, shared among its cases")
    parser.add_argument("--beyond", type=int, default=120, help="for each case beyond the model")
    parser.add_argument("--first-seed", type=int, default=UNTUNED_SEEDS)
    parser.add_argument("--recorded", type=Path, help="the folder with the balance_capture_*.csv files")
    parser.add_argument("--rule", action="append", choices=RULES, help="only this rule")
    parser.add_argument("--processes", type=int)
    return parser.parse_args()


def main() -> None:
    given = _arguments()
    rules = given.rule or list(RULES)
    cases = MODEL + BEYOND
    counts = [given.placings // len(MODEL)] * len(MODEL) + [given.beyond] * len(BEYOND)
    jobs = {
        case: [(index, given.first_seed + n) for n in range(count)]
        for index, (case, count) in enumerate(zip(cases, counts, strict=True))
    }
    with Pool(given.processes) as pool:
        runs = {case: pool.map(partial(_job, rules), jobs[case], 50) for case in cases}
        looks = {case: pool.map(capture_afterwards.look, jobs[case], 50) for case in cases}

    def row(title: str, cell: Callable[[list[Outcome]], str], among: Iterable) -> None:
        chosen = [run for case in among for run in runs[case]]
        cells = (cell([run[rule] for run in chosen if rule in run]) for rule in rules)
        print(f"| {title} | {' | '.join(cells)} |")

    def head(title: str) -> None:
        print(f"| {title} | {' | '.join(rules)} |\n{'|---' * (len(rules) + 1)}|")

    air, water = ([case for case in MODEL if case.in_water is wet] for wet in (False, True))
    head("Measure")
    row(f"Modelled: wrong / missed of {sum(counts[: len(MODEL)])}", _faults, MODEL)
    row("Modelled: median wait in air", _wait, air)
    row("Modelled: median wait in water", _wait, water)
    row("Modelled: 95th percentile in air", partial(_wait, percentile=95), air)
    row("Modelled: 95th percentile in water", partial(_wait, percentile=95), water)
    if given.recorded:
        cells = ("no flag" if rule == "Flag alone" else recorded(given.recorded, rule) for rule in rules)
        print(f"| Recorded: within 0.02 g | {' | '.join(cells)} |")
    for title, group, count in (("In the model", MODEL, counts[0]), ("Beyond it", BEYOND, given.beyond)):
        if count:
            print()
            head(f"{title}: wrong / missed of {count}, median wait")
            for case in group:
                row(case.name, _summary, [case])
    print()
    capture_afterwards.print_table(looks)


if __name__ == "__main__":
    main()
