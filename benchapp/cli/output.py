"""How commands speak: results on standard output, messages on standard error."""

import json
from collections.abc import Mapping

import click

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object a line.")


def emit(line: Mapping[str, object]) -> None:
    """Print one `--json` line, flushed at once."""
    click.echo(json.dumps(line))


def say(message: str) -> None:
    click.echo(message, err=True)
