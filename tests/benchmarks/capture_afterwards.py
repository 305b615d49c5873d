"""What the second look makes of the normal rule's captures, if the load is left on. Part of `capture`."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from benchapp.capture.afterwards import Afterwards
from benchapp.capture.gate import Gate
from benchapp.capture.model import Sample
from benchapp.methods.model import Measure
from tests.benchmarks.capture_model import BEYOND, MODEL, Case, Placing


class Look(NamedTuple):
    wrong: bool
    error: float  # in steps, from the load as it was put on
    warned: float | None  # seconds after the capture


def look(job: tuple[int, int]) -> Look | None:
    placing = Placing((MODEL + BEYOND)[job[0]], job[1])
    measure, step = Measure("balance", in_water=placing.case.in_water), Decimal(1)
    samples = (Sample(t, Decimal(shown), flag) for t, shown, flag in placing.frames())
    capture = next(
        (status.capture for status in map(Gate(measure, step).feed, samples) if status.capture), None
    )
    if capture is None:
        return None
    afterwards, warned = Afterwards(capture, step, measure), None
    for sample in samples:
        if afterwards.feed(sample):
            warned = sample.seconds - capture.sample.seconds
        if afterwards.over:
            break
    error = abs(float(capture.sample.value) - placing.load)
    return Look(error > 1 or not placing.case.settles, error, warned)


def print_table(runs: Mapping[Case, Sequence[Look | None]]) -> None:
    print(
        "| Second look | Captures | Warned | Within 3 s | Largest error with no warning |\n"
        + "|---" * 5
        + "|"
    )
    looks = {case.name: [each for each in run if each] for case, run in runs.items()}
    rows = {f"Wrong: {name}": [each for each in run if each.wrong] for name, run in looks.items()}
    rows["Right, in all cases"] = [each for run in looks.values() for each in run if not each.wrong]
    for title, found in rows.items():
        if found:
            delays = [each.warned for each in found if each.warned is not None]
            unseen = [each.error for each in found if each.warned is None]
            worst = f"{max(unseen):.1f} d" if unseen else "–"
            print(f"| {title} | {len(found)} | {len(delays)} | {sum(s <= 3 for s in delays)} | {worst} |")
