"""`benchapp report`"""

from dataclasses import replace
from pathlib import Path

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import say


@click.command("report")
@click.argument("test_id", metavar="ID")
@click.option(
    "--output", required=True, type=click.Path(path_type=Path), metavar="FILE", help="The PDF to write."
)
@click.option(
    "--paper", type=click.Choice(["A4", "Letter"], case_sensitive=False), help="Default: the lab's paper."
)
@click.pass_obj
def command(folder: BenchFolder, test_id: str, output: Path, paper: str | None) -> None:
    """Write the data sheet of a test or calibration as PDF. It needs no display."""
    from benchapp.report.document import start_without_window
    from benchapp.report.letterhead import Letterhead
    from benchapp.report.sheet import data_sheet

    settings = folder.settings()
    with folder.open_records(settings) as records:
        test = records.test(test_id)
    start_without_window()
    lab = replace(settings.lab, paper=paper or settings.lab.paper)
    sheet = data_sheet(test, Letterhead.of(lab, folder.path))
    sheet.save(output)
    for warning in sheet.warnings:
        say(warning)
    say(f"Wrote {output}: {sheet.pages} page{'s' * (sheet.pages > 1)}.")
