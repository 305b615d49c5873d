"""Time and memory of calc, import and export, for 5000 rows and for 50 000.

python -m tests.benchmarks.tables [SMALL LARGE]

Each figure is one run of the real command in a process of its own. The time is the processor's, which a busy
machine disturbs least. The write lock is watched from outside, by the clock. Needs Linux or macOS.
"""

import os
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from tests.exchange.sheets import WAX_HEADER, WAX_ROW

STEPS = {
    "calc, CSV": "calc in.csv --json",
    "import, CSV": "import in.csv",
    "import, CSV again": "import in.csv",
    "export, CSV": "export --output out.csv",
    "export, XLSX": "export --output out.xlsx",
    "export, AGS4": "export --output out.ags",
    "export, DIGGS": "export --output out.xml",
    "calc, exported XLSX": "calc out.xlsx --json",
}


def table(rows):
    yield f"project,boring,depth (m),{WAX_HEADER}\n"
    for n in range(rows):
        row = WAX_ROW.replace("007", f"{n:06}").replace("412.6", f"{410 + n % 400 / 100:.2f}")
        yield f"24-117,B-{n // 40},{n % 40 / 2:.2f},{row}\n"


def is_locked(file):
    try:
        with closing(sqlite3.connect(f"{file.as_uri()}?mode=rw", uri=True, timeout=0)) as connection:
            connection.execute("BEGIN IMMEDIATE")
    except sqlite3.OperationalError as error:
        return error.sqlite_errorcode == sqlite3.SQLITE_BUSY
    return False


def cost(folder, arguments):
    """Seconds, peak MB, and the longest that another writer would have waited."""
    command = [sys.executable, "-m", "benchapp", "--home", "bench", *arguments.split()]
    free, wait = time.monotonic(), 0
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL) as process:
        while not (ended := os.wait4(process.pid, os.WNOHANG))[0]:
            time.sleep(0.1)
            if is_locked(Path(folder, "bench", "records.sqlite")):
                wait = max(wait, time.monotonic() - free)
            else:
                free = time.monotonic()
    _, status, usage = ended
    if status:
        raise SystemExit(f"benchapp {arguments} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3), wait


def costs(rows):
    with tempfile.TemporaryDirectory() as folder:
        with Path(folder, "in.csv").open("w") as file:
            file.writelines(table(rows))
        return [cost(folder, arguments) for arguments in STEPS.values()]


def main(small=5000, large=50_000):
    lines = list(zip(STEPS, costs(small), costs(large), strict=True))
    print(f"| Command | {small} rows | {large} rows | Time, ratio |\n|---|---|---|---|")
    for name, (few_s, few_mb, _), (many_s, many_mb, _) in lines:
        few, many = f"{few_s:.1f} s, {few_mb:.0f} MB", f"{many_s:.1f} s, {many_mb:.0f} MB"
        print(f"| {name} | {few} | {many} | {many_s / few_s:.1f} |")
    _, (*_, few), (*_, many) = lines[list(STEPS).index("import, CSV")]
    print(
        f"| The import's write lock, by the clock | {few:.1f} s | {many:.1f} s | {many / max(few, 0.1):.1f} |"
    )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
