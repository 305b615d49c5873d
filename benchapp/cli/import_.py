"""`benchapp import`"""

from pathlib import Path

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import emit, json_option, say
from benchapp.cli.transfer import options_from, reading_options, working
from benchapp.errors import BenchError
from benchapp.exchange import importing
from benchapp.exchange.model import count_of
from benchapp.records.faults import DamagedFile


@click.command("import")
@click.argument("file", type=click.Path(path_type=Path))
@reading_options
@click.option(
    "--operator", default="Import", show_default=True, help="Who is recorded as entering the values."
)
@click.option("--dry-run", is_flag=True, help="Check the file and say what it would add, but store nothing.")
@json_option
@click.pass_obj
def command(
    folder: BenchFolder, /, file: Path, operator: str, dry_run: bool, as_json: bool, **answers: str | None
) -> None:
    """Bring in typed tests from TOML, CSV, TSV or XLSX, or plan tests from an AGS4 schedule.

    A file with errors stores nothing, and a test that is on record already is not added again.
    Exit status 1 means that everything was stored, and that a new test fails a check.
    """
    settings = folder.settings()
    with folder.open_records(settings) as records, working() as progress:
        seen = importing.preview(records, file, options_from(**answers), settings.limits, progress)
        if seen.new and not dry_run:
            if seen.caution:
                say(seen.caution)
            try:
                # The window makes the daily copy, and a scripted bench may never open it.
                records.back_up_daily(settings.backup.keep)
            except DamagedFile:
                raise
            except BenchError as error:
                seen.notes.append(str(error))
        added = set() if dry_run else set(importing.store(records, seen, operator, progress))
    if as_json:
        for candidate in seen.candidates:
            sheet = candidate.sheet
            state = {"new": not candidate.known, "stored": candidate.id in added}
            emit({"id": candidate.id, "method": sheet.method.id, **sheet.identity, **state})
    failures = [failure for candidate in seen.new for failure in candidate.failures]
    for message in seen.notes + failures:
        say(message)
    if dry_run:
        say(f"Would add {count_of(len(seen.new), 'test')} of {len(seen.candidates)}. Nothing was stored.")
    else:
        say(importing.outcome(seen, len(added)))
    if failures:
        raise click.exceptions.Exit(1)
