"""`benchapp verify`"""

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import say
from benchapp.records import network
from benchapp.records.log import tidy
from benchapp.records.verify import verify


@click.command("verify")
@click.option(
    "--seal", default="", help="A seal that an earlier run printed. Its history must still be here."
)
@click.option("--rebuild", is_flag=True, help="First work out the list of tests from the log again.")
@click.pass_obj
def command(folder: BenchFolder, seal: str, rebuild: bool) -> None:
    """Check the file, the chain of entries and every signed result.

    Names what was altered, and then exits 1.
    """
    if warning := network.warning(folder.records_file):
        say(warning)
    with folder.open_records() as records:
        if rebuild:
            records.rebuild_index()
        verdict = verify(records, seal)
    for finding in (*verdict.problems, *(f"Note: {note}" for note in verdict.notes)):
        click.echo(tidy(finding))
    click.echo(verdict.summary)
    if verdict.problems:
        raise click.exceptions.Exit(1)
    if verdict.seal:
        click.echo(f"Seal: {verdict.seal}")
