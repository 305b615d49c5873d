"""The `benchapp` command: finds the bench folder, loads one command, and turns mistakes into sentences."""

import importlib
import io
import sys
from pathlib import Path
from typing import Any

import click

from benchapp import __version__
from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import say
from benchapp.errors import BenchError, Refused

#: Each command is `command` in the module of its name, imported only when it is asked for.
COMMANDS = {
    "demo": "demo",
    "read": "read",
    "decode": "decode",
    "replay": "replay",
    "calc": "calc",
    "import": "import_",
    "list": "list_",
    "show": "show",
    "report": "report",
    "export": "export",
    "verify": "verify",
    "backup": "backup",
    "restore": "restore",
    "sync": "sync",
    "shortcut": "shortcut",
}


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = importlib.import_module(f"benchapp.cli.{COMMANDS[cmd_name]}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BenchError as error:
            say(str(error))
            ctx.exit(2 if isinstance(error, Refused) else 1)
        except BrokenPipeError:
            raise  # The reader has had enough, and click ends quietly.
        except OSError as error:
            say(f"{error.filename or 'Reading or writing failed'}: {error.strerror or error}.")
            ctx.exit(1)


@click.group("benchapp", cls=_Commands, invoke_without_command=True)
@click.option(
    "--home",
    envvar="BENCHAPP_HOME",
    type=click.Path(file_okay=False, path_type=Path),
    help="The bench folder. Default: BENCHAPP_HOME, else the platform's data folder.",
)
@click.version_option(__version__, prog_name="benchapp", message="%(prog)s %(version)s")
@click.pass_context
def cli(ctx: click.Context, home: Path | None) -> None:
    """Guided soil density tests. With no command, the window opens."""
    ctx.obj = BenchFolder.at(home)
    if ctx.invoked_subcommand is None:
        from benchapp.cli.window import open_window

        open_window(ctx.obj)


def main() -> None:
    # A console with a narrow code page must not turn a sample's name into a crash.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    cli(prog_name="benchapp")
