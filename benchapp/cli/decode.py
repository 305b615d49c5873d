"""`benchapp decode`: the readings in a saved byte log."""

import codecs
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, BinaryIO, TypeVar

import click

from benchapp.cli.output import emit, json_option, say
from benchapp.errors import BenchError, Refused
from drivers.connection import BadConnection, protocol_from, unit_from
from drivers.decoder import Decoder, is_garbled
from drivers.protocol import Protocol
from drivers.reading import Fault, Reading
from drivers.registry import PROTOCOLS
from drivers.units import UNITS, doubt

Command = TypeVar("Command", bound=Callable[..., None])

_CHUNK = 65536


def protocol_options(command: Command) -> Command:
    """The options that say how frames are read. Each is named as its key in `bench.toml`."""
    for option in (
        click.option("--error-pattern", metavar="REGEX", help="Custom: lines that report an error."),
        click.option("--ignore-pattern", metavar="REGEX", help="Custom: lines to pass over."),
        click.option("--pattern", metavar="REGEX", help="Custom: a whole line that is a reading."),
        click.option("--kind", type=click.Choice(tuple(UNITS)), help="Custom: what the instrument is."),
        click.option("--channel", type=int, metavar="N", help="Keep to one channel of several."),
        click.option("--unit", metavar="UNIT", help="The unit on the display, for frames that have none."),
        click.option("--protocol", required=True, metavar="NAME", help=f"{', '.join(PROTOCOLS)} or custom."),
    ):
        command = option(command)
    return command


def table_of(options: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in options.items() if value is not None}


def print_message(message: Reading | Fault, as_json: bool) -> None:
    if isinstance(message, Fault):
        if as_json:
            emit({"fault": message.name})
        else:
            click.echo(f"{message.name}: {message.message}")
    elif as_json:
        emit({"value": message.digits, "unit": message.unit, "stable": message.stable})
    else:
        mark = {True: "stable", False: "moving", None: ""}[message.stable]
        click.echo(f"{message.digits:>10} {message.unit or '':<2}  {mark}".rstrip())


@click.command("decode")
@click.argument("file", type=click.File("rb"))
@protocol_options
@json_option
def command(file: BinaryIO, as_json: bool, **options: Any) -> None:
    """Print the readings and faults in a saved byte log that starts at a frame.

    FILE holds the bytes as they were received; - is standard input.
    """
    table = table_of(options)
    try:
        protocol = protocol_from(table)
        unit = unit_from(table, protocol)
    except BadConnection as error:
        raise Refused(str(error)) from None
    garbled: Fault | None = None
    understood = doubted = False
    for message in _messages(file, protocol, table.get("channel")):
        if isinstance(message, Fault) and is_garbled(message):
            garbled = garbled or message
        else:
            understood = True
        if isinstance(message, Reading) and message.unit is None:
            message = replace(message, unit=unit)
            if unit and not doubted and (question := doubt(message)):
                doubted = True
                say(question)
        print_message(message, as_json)
    if not understood:
        say(f"Nothing in the log is a {protocol.name} reading. {garbled.message if garbled else ''}".strip())


def _messages(file: BinaryIO, protocol: Protocol, channel: int | None) -> Iterator[Reading | Fault]:
    decoder = Decoder(protocol, channel)
    for chunk in _chunks(file):
        yield from (each for each in decoder.feed(chunk) if isinstance(each, Reading | Fault))
    yield from decoder.finish()


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    """The log's bytes, undoing the encoding that an editor or PowerShell marks at its start."""
    try:
        start = file.read(3)
        wide = start[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
        text = codecs.getincrementaldecoder("utf-16")("replace")
        chunk = start.removeprefix(codecs.BOM_UTF8) + file.read(_CHUNK)
        while chunk:
            yield text.decode(chunk).encode("latin-1", "replace") if wide else chunk
            chunk = file.read(_CHUNK)
    except OSError as error:
        raise BenchError(f"The log could not be read: {error.strerror}.") from None
