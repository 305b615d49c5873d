"""`benchapp list`"""

from datetime import datetime
from typing import Any

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import emit, json_option, say
from benchapp.methods import registry
from benchapp.records.log import tidy
from benchapp.records.model import Status, StoredTest, Summary
from benchapp.records.wording import local, utc

_DAY = click.DateTime(["%Y-%m-%d"])
_ROW = "{:<14}  {:<16}  {:<19}  {:<10}  {:<10}  {:<8}  {:<8}  {}"


def heading(test: Summary | StoredTest) -> dict[str, object]:
    """The keys that `list` and `show` share."""
    return {
        "id": test.id,
        "method": test.method,
        "status": test.status.value,
        **test.identity,
        "started": utc(test.started),
        "revision": test.revision,
        "simulated": test.simulated,
    }


@click.command("list")
@click.option(
    "--search", default="", metavar="TEXT", help="Only tests whose id, method or identity has every word."
)
@click.option("--limit", type=click.IntRange(0), metavar="N", help="Only the newest N.")
@click.option("--project", help="Only this project.")
@click.option("--boring", help="Only this boring.")
@click.option("--sample", help="Only this sample.")
@click.option("--method", help="Only this method, as d7263-a.")
@click.option(
    "--status",
    "statuses",
    multiple=True,
    type=click.Choice([status.value for status in Status], case_sensitive=False),
    help="Only this status. May be repeated.",
)
@click.option("--since", type=_DAY, metavar="YYYY-MM-DD", help="Only tests of this day or later.")
@click.option("--until", type=_DAY, metavar="YYYY-MM-DD", help="Only tests of this day or earlier.")
@json_option
@click.pass_obj
def command(
    folder: BenchFolder,
    /,
    method: str | None,
    statuses: tuple[str, ...],
    since: datetime | None,
    until: datetime | None,
    as_json: bool,
    **filters: Any,
) -> None:
    """List tests, newest first."""
    with folder.open_records() as records:
        found = records.tests(
            method=registry.get(method).id if method else None,
            statuses=map(Status, statuses),
            since=since.date() if since else None,
            until=until.date() if until else None,
            **filters,
        )
        count = 0
        for count, test in enumerate(found, 1):
            if as_json:
                emit(heading(test))
                continue
            if count == 1:
                click.echo(
                    _ROW.format(
                        "Id", "Started", "Method", "Status", "Project", "Boring", "Sample", ""
                    ).rstrip()
                )
            click.echo(_row(test))
        if not count and not as_json:
            say("No test matches." if any(records.counts().values()) else "There are no tests yet.")


def _row(test: Summary) -> str:
    names = (tidy(test.identity.get(key, "")) for key in ("project", "boring", "sample"))
    mark = "simulated" if test.simulated else ""
    return _ROW.format(test.id, local(test.started), test.method, test.status, *names, mark).rstrip()
