"""How long a data sheet and a project's summary take to make as PDF."""

import tempfile
import time
from dataclasses import replace
from datetime import date
from pathlib import Path

from benchapp.bench.settings import Lab
from benchapp.records.model import NewTest, Observation
from benchapp.records.store import Records
from benchapp.report.document import start_without_window
from benchapp.report.letterhead import Letterhead
from benchapp.report.project import summarise
from benchapp.report.sheet import data_sheet
from benchapp.report.summary import project_summary
from tests.report.specimens import captured, sample


def measure(what, make, *arguments):
    start = time.process_time()
    document = make(*arguments)
    size = len(document.pdf())
    print(f"| {what} | {document.pages} | {size / 1000:.0f} | {time.process_time() - start:.2f} |")


def project(code, count):
    inputs = sample("d7263-a", project=code)
    for n in range(count):
        place = {"boring": f"B-{n // 25 + 1}", "depth": f"{n % 25 + 1}.00"}
        given = inputs | {path: replace(inputs[path], value=value) for path, value in place.items()}
        yield NewTest("d7263-a", [Observation(*each) for each in given.items()])


def main():
    start_without_window()
    print("| Document | Pages | kB | Processor seconds |\n|---|---|---|---|")
    with (
        tempfile.TemporaryDirectory() as folder,
        Records.open(Path(folder, "r.sqlite"), bench="1") as records,
    ):
        head = Letterhead.of(Lab(name="Example Laboratory"), Path(folder))
        measure("Data sheet, wax method", data_sheet, captured(records), head)
        for count in (100, 1000, 3000):
            records.import_tests(project(str(count), count), "Operator 1")
            measure(
                f"Summary of {count} tests",
                lambda code: project_summary(summarise(records, code), head, date.today()),
                str(count),
            )


if __name__ == "__main__":
    main()
