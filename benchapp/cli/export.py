"""`benchapp export`"""

from datetime import datetime
from pathlib import Path

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import emit, json_option, say
from benchapp.cli.transfer import working
from benchapp.errors import Refused
from benchapp.exchange import exporting
from benchapp.exchange.model import Delivery
from benchapp.exchange.output import replacing
from benchapp.exchange.table_out import write_blank
from benchapp.methods import registry

_DAY = click.DateTime(["%Y-%m-%d"])


@click.command("export")
@click.option(
    "--format",
    "form",
    type=click.Choice(list(exporting.FORMATS), case_sensitive=False),
    help="Default: by the ending of the file's name (.xlsx, .csv, .ags, .xml).",
)
@click.option(
    "--output", required=True, metavar="FILE", type=click.Path(path_type=Path), help="The file to write."
)
@click.option("--project", help="Only this project.")
@click.option("--method", help="Only this method, as d7263-a.")
@click.option("--since", type=_DAY, metavar="YYYY-MM-DD", help="Only tests of this day or later.")
@click.option("--until", type=_DAY, metavar="YYYY-MM-DD", help="Only tests of this day or earlier.")
@click.option("--recipient", default="", help="Who an AGS4 or DIGGS file is for.")
@click.option("--template", metavar="METHOD", help="Write a blank table for this method, and no tests.")
@json_option
@click.pass_obj
def command(
    folder: BenchFolder,
    form: str | None,
    output: Path,
    project: str | None,
    method: str | None,
    since: datetime | None,
    until: datetime | None,
    recipient: str,
    template: str | None,
    as_json: bool,
) -> None:
    """Write the finished tests, signed or not, with their status.

    A test that AGS4 or DIGGS cannot carry is named on standard error.
    """
    form = form or _format_of(output)
    if template is not None:
        if form not in exporting.TABLES:
            raise Refused("A blank table is written as csv or xlsx.")
        with replacing(output) as file:
            write_blank(file, registry.get(template), xlsx=form == "xlsx")
        say(f"Wrote a blank table to {output}.")
        return
    settings = folder.settings()
    selection = exporting.Selection(
        project,
        since.date() if since else None,
        until.date() if until else None,
        registry.get(method).id if method else None,
    )
    delivery = Delivery(settings.lab.name, recipient)
    with folder.open_records(settings) as records, working() as progress:
        exporting.export(records, form, output, selection, delivery, progress)
    for message in (*delivery.messages, exporting.outcome(delivery, output)):
        say(message)
    if as_json:
        left_out = [{"id": test_id, "message": message} for test_id, message in delivery.left_out]
        emit({"file": str(output), "tests": delivery.written, "left_out": left_out, "notes": delivery.notes})


def _format_of(output: Path) -> str:
    for name, form in exporting.FORMATS.items():
        if form.suffix == output.suffix.lower():
            return name
    raise Refused(f"Give the format: --format {'|'.join(exporting.FORMATS)}.")
