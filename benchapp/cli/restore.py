"""`benchapp restore`"""

from pathlib import Path

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import say
from benchapp.records.restore import restore


@click.command("restore")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--anyway", is_flag=True, help="Take a readable backup even if it does not verify.")
@click.pass_obj
def command(folder: BenchFolder, file: Path, anyway: bool) -> None:
    """Put the backup FILE in place of the records.

    FILE is verified first, and the file that it replaces is kept beside it. Close the window first.
    """
    kept = restore(folder.records_file, file, simulated=folder.simulated, anyway=anyway)
    say(f"Restored {file}." + (f" The file that it replaced is kept as {kept}." if kept else ""))
