"""`benchapp backup`"""

from pathlib import Path

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import say
from benchapp.records import network


@click.command("backup")
@click.option(
    "--output",
    type=click.Path(path_type=Path),
    help="A folder to put the copy in, or a new file. Default: the lab's backup folder.",
)
@click.pass_obj
def command(folder: BenchFolder, output: Path | None) -> None:
    """Copy the records, check the copy and print its name."""
    if warning := network.warning(folder.records_file):
        say(warning)
    with folder.open_records() as records:
        click.echo(records.back_up(output))
