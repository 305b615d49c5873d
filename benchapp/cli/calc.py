"""`benchapp calc`"""

import json
from collections.abc import Iterator
from pathlib import Path

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.evaluation import described, evaluation_keys
from benchapp.cli.output import json_option, say
from benchapp.cli.transfer import options_from, reading_options, working
from benchapp.errors import Refused
from benchapp.exchange.model import Sheet
from benchapp.exchange.reading import Reader
from benchapp.methods.model import Evaluation


@click.command("calc")
@click.argument("file", type=click.Path(path_type=Path))
@reading_options
@json_option
@click.pass_obj
def command(folder: BenchFolder, /, file: Path, as_json: bool, **answers: str | None) -> None:
    """Calculate a TOML sheet, or a table (CSV, TSV, XLSX) with one sheet a row. Stores nothing.

    Exit status 1 means that a check failed. Status 2 means that a value is impossible, unknown or missing;
    then no result is printed.
    """
    printed, failures = [], []
    with working() as progress:
        reader = Reader(file, options_from(**answers), folder.settings().limits, progress, uncertainty=True)
        for sheet, evaluation in reader:
            if sheet.request:
                raise Refused(f"{file.name} is a schedule, with no readings to calculate. Import it.")
            printed.append(
                json.dumps(_line(sheet, evaluation)) if as_json else "\n".join(_text(sheet, evaluation))
            )
            failures += [sheet.failed(check) for check in evaluation.checks if check.blocks]
    for number, text in enumerate(printed):
        click.echo(text if as_json or not number else f"\n{text}")
    for message in reader.notes + failures:
        say(message)
    if failures:
        raise click.exceptions.Exit(1)


def _line(sheet: Sheet, evaluation: Evaluation) -> dict[str, object]:
    return {
        "method": sheet.method.id,
        **sheet.identity,
        **({"simulated": True} if sheet.simulated else {}),
        **evaluation_keys(evaluation),
    }


def _text(sheet: Sheet, evaluation: Evaluation) -> Iterator[str]:
    method = sheet.method
    title = f"{method.title} ({method.standard})" + ("  SIMULATED" if sheet.simulated else "")
    yield f"{sheet.place.capitalize()}: {title}" if sheet.place else title
    yield from described(method.id, sheet.identity, evaluation)
