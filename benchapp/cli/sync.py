"""`benchapp sync`"""

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import emit, json_option, say
from benchapp.errors import Refused
from benchapp.records.sync.address import EXAMPLE
from benchapp.records.sync.run import sync


@click.command("sync")
# Any number of words, because click would quote a surplus one, and it may be a password.
@click.argument("words", metavar="[URL]", nargs=-1)
@click.option("--full", is_flag=True, help="Compare every entry with the server, not only the new ones.")
@json_option
@click.pass_obj
def command(folder: BenchFolder, words: tuple[str, ...], full: bool, as_json: bool) -> None:
    """Exchange records with the lab's PostgreSQL database.

    Without a URL, the one in bench.toml is used. It is safe to repeat, and to stop at any moment.
    """
    settings = folder.settings()
    url = " ".join(words) or settings.sync.url
    if not url.strip():
        raise Refused(
            f"Give the database's address, as in `benchapp sync {EXAMPLE}`, "
            f"or set `url` under [sync] in {folder.settings_file}."
        )
    with folder.open_records(settings) as records:
        outcome = sync(records, url, full=full)
    if as_json:
        emit(
            {
                "sent": outcome.sent,
                "received": outcome.received,
                "notes": outcome.notes,
                "problems": outcome.problems,
            }
        )
    else:
        click.echo(outcome.summary)
    for message in (*outcome.notes, *outcome.problems):
        say(message)
    if outcome.problems:
        raise click.exceptions.Exit(1)
