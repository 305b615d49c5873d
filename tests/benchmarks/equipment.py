"""What the register costs after years of daily balance checks and 100 000 tests, against a lab's first month.

python -m tests.benchmarks.equipment [LARGE [FOLDER]]

Each question is put to a new `Register`, which remembers nothing. A FOLDER keeps the files for the next run.
"""

import sys
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import median

from benchapp.methods import registry
from benchapp.records.equipment.register import Register
from benchapp.records.equipment.tins import add, read_list
from tests.benchmarks.records import SMALL, milliseconds
from tests.records.equipment_lab import MOLD_CALIBRATION, TODAY, ago, balance_check
from tests.records.lab import MOLD, OPERATOR, WAX, bench, new_test, typed

BALANCES, MOLDS, TINS, TESTS_A_DAY = 3, 6, 200, 40
PICK = registry.get("d4254-a").field("mold").pick
TASKS = {
    "Warnings for the home screen": lambda register: register.warnings(TODAY),
    "Failed balances, at each step": lambda register: register.failed_balances(),
    "A balance's dates, at each capture": lambda register: register.snapshot("balance", "Balance 1", TODAY),
    "A mold's volume and fillings": lambda register: register.supply(PICK, "M-1", TODAY),
    "The tins on offer": lambda register: register.offers("tin"),
    "The minimum densities on offer": lambda register: register.offers("test"),
    "A control chart of 20 checks": lambda register: register.control_chart("Balance 1", 20),
}


def tests(count):
    """Each day every balance is checked, and each year every mold is calibrated."""
    models = new_test(MOLD), new_test(WAX)
    days = count // TESTS_A_DAY
    for n in range(days):
        day = ago(days - n)
        for mold in range(MOLDS if n % 365 == 0 else 0):
            yield new_test(MOLD_CALIBRATION, mold=f"M-{mold}", date=day.isoformat())
        for balance in range(BALANCES):
            yield new_test(balance_check(day, "100.01", "1000.02", name=f"Balance {balance}"))
        for k in range(TESTS_A_DAY - BALANCES):
            model, dated = models[k % 2], [typed("date", day.isoformat(), None)]
            named = [] if k % 2 else [typed("mold", f"M-{k // 2 % MOLDS}", None)]
            yield replace(model, observations=[*model.observations, *dated, *named])


def main(large, folder):
    with bench(folder / str(SMALL)) as few, bench(folder / str(large)) as many:
        for records, count in ((few, SMALL), (many, large)):
            if not records.log.position:
                records.import_tests(tests(count), OPERATOR)
                tins = read_list("\n".join(f"T-{n} 21.37" for n in range(TINS)))
                add(records, tins, OPERATOR)
        print(f"| Median of 21 | {SMALL} tests, ms | {large} tests, ms | Ratio |\n|---|---|---|---|")
        for name, task in TASKS.items():
            turns = [[milliseconds(task, Register(records)) for records in (few, many)] for _ in range(21)]
            small, big = map(median, zip(*turns, strict=True))
            print(f"| {name} | {small:.2f} | {big:.2f} | {big / small:.2f} |", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 100_000, Path(sys.argv[2] if sys.argv[2:] else scratch))
