"""What `calc`, `import` and `export` share: the options that settle a file's doubts, and progress."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import click

from benchapp.errors import Refused
from benchapp.exchange.model import FileRefused, Options
from benchapp.exchange.progress import Progress, unwatched

_MARKS = {"point": ".", "comma": ","}
_SETTLED_BY = {
    "decimal_mark": "To settle every ambiguous number in the file, give --decimal comma or --decimal point.",
    "date_order": "To settle every ambiguous date in the file, give --dates dmy or --dates mdy.",
    "method": "To name the method of every row, give --method.",
}


def reading_options(command: Callable[..., Any]) -> Callable[..., Any]:
    for option in (
        click.option(
            "--encoding", metavar="NAME", help="The file's encoding if it is not Unicode, as cp1251."
        ),
        click.option(
            "--dates", type=click.Choice(["dmy", "mdy"]), help="Whether the day or the month is first."
        ),
        click.option("--decimal", type=click.Choice(list(_MARKS)), help="The file's decimal mark."),
        click.option("--method", help="The method of rows that name none, as d7263-a."),
    ):
        command = option(command)
    return command


def options_from(encoding: str | None, dates: str | None, decimal: str | None, method: str | None) -> Options:
    return Options(encoding, _MARKS.get(decimal or ""), dates, method)


@contextmanager
def working() -> Iterator[Progress]:
    """Shows progress on a terminal, and ends a refusal with the options that would settle it."""
    line = _ProgressLine()
    try:
        yield line.show if sys.stderr.isatty() else unwatched
    except FileRefused as refusal:
        settings = dict.fromkeys(fault.setting for fault in refusal.faults if fault.setting)
        raise Refused("\n".join([str(refusal), *(_SETTLED_BY[setting] for setting in settings)])) from None
    finally:
        line.erase()


class _ProgressLine:
    def __init__(self) -> None:
        self._due = time.monotonic() + 0.5  # short work shows nothing
        self._width = 0

    def show(self, stage: str, done: int, total: int) -> None:
        if time.monotonic() >= self._due:
            self._due = time.monotonic() + 0.2
            line = f"{stage} {done}{f' of {total}' if total else ''} (Ctrl-C cancels)".ljust(self._width)
            self._width = len(line)
            click.echo(f"\r{line}", nl=False, err=True)

    def erase(self) -> None:
        if self._width:
            click.echo(f"\r{' ' * self._width}\r", nl=False, err=True)
