"""`benchapp read`: an instrument's readings as they come."""

import queue
import re
import time
from collections.abc import Generator
from contextlib import ExitStack, closing, suppress
from decimal import Decimal
from math import inf, isnan
from pathlib import Path
from typing import Any

import click

from benchapp.capture.model import Sample, State
from benchapp.capture.placings import Placings
from benchapp.capture.readiness import LEAST_LOAD
from benchapp.capture.steps import StepTracker
from benchapp.cli.decode import print_message, protocol_options, table_of
from benchapp.cli.output import json_option, say
from benchapp.errors import BenchError, Refused
from benchapp.methods.model import Measure
from benchapp.methods.quantity import amount, convert, size_of
from drivers.bytelog import ByteLog
from drivers.connection import BadConnection, Connection
from drivers.events import Event, Status
from drivers.line import HANDSHAKES
from drivers.link import Link
from drivers.reading import Fault, Reading
from drivers.units import UNITS

#: With no --timeout, how long an instrument that is asked may take over its first answer.
_FIRST_ANSWER = 10.0
_BACKLOG = 10_000


class _Steady:
    """Lets through only what the wizard would capture.

    The wizard asks about a load that it did not see arrive. For one that is there from the first frame,
    running the command is the answer: no earlier step can have left it.
    """

    def __init__(self, kind: str, base: str, readability: Decimal | None, in_water: bool) -> None:
        self._base = base
        self._readability = readability or Decimal(0)
        self._steps = StepTracker()
        self._placings = Placings(Measure(kind, in_water=in_water), readability or Decimal(1))
        self._as_found = True
        self.message = ""

    def take(self, event: Event) -> Reading | None:
        what = event.what
        if isinstance(what, Reading):
            unit = what.unit or self._base
            step = max(self._steps.feed(what.value, size_of(unit)), self._readability)
            self._placings.set_step(step)
            value = convert(what.value, unit, self._base)
            status = self._placings.feed(Sample(event.time, value, what.stable, event.pressed, what))
            if self._placings.moved:
                say(self._placings.moved)
            self._as_found &= abs(value) >= LEAST_LOAD * step
            if self._as_found and status.state is State.QUESTION:
                status = self._placings.confirm(event.time)
                say("The first value was there from the start, so the instrument's zero has not been seen.")
            self.message = status.message
            if status.capture and isinstance(status.capture.sample.payload, Reading):
                self._as_found = False
                return status.capture.sample.payload
        elif isinstance(what, Fault) or (isinstance(what, Status) and what.state != "live"):
            self._placings.fault(what.message)
        return None


class _Listener:
    """Prints a link's events, and knows why none has come."""

    def __init__(self, steady: _Steady | None, as_json: bool) -> None:
        self.events: queue.Queue[Event] = queue.Queue(_BACKLOG)
        self.disconnected = self.answered = False
        self._steady = steady
        self._as_json = as_json
        self._doubted = False
        self._trouble = self._said = ""

    def post(self, event: Event) -> None:
        # Full only while whatever reads our output has stopped reading.
        with suppress(queue.Full):
            self.events.put_nowait(event)

    def why(self) -> str:
        """The cause of the wait, unless it was the last thing said."""
        cause = self._trouble or (self._steady.message if self._steady else "")
        return "" if cause == self._said else cause

    def hear(self, event: Event) -> bool:
        """Print what the event brings, and say whether that was a reading."""
        what = event.what
        if isinstance(what, Status):
            self._hear_status(what)
        elif isinstance(what, Fault):
            if self._as_json or what.message != self._trouble:
                print_message(what, self._as_json)
            self._trouble = what.message
        elif isinstance(what, Reading):
            self._trouble = ""
        reading = self._steady.take(event) if self._steady else what
        if not isinstance(reading, Reading):
            return False
        if event.doubt and not self._doubted:
            self._doubted = True
            say(event.doubt)
        print_message(reading, self._as_json)
        return True

    def _hear_status(self, status: Status) -> None:
        self.disconnected = status.state == "disconnected"
        self.answered |= status.state == "live"
        self._trouble = "" if status.state == "live" else status.message
        if status.warning:
            say(status.warning)
        if status.state in ("silent", "disconnected"):
            self._said = status.message
            say(status.message)


def _events(link: Link, listener: _Listener) -> Generator[Event | None, None, None]:
    """Each event, and None at short intervals: an endless wait would not notice Ctrl+C on Windows."""
    with link:
        while True:
            try:
                yield listener.events.get(timeout=0.05)
            except queue.Empty:
                yield None


def _readability(text: str | None, base: str) -> Decimal | None:
    if text is None:
        return None
    size = amount(text if re.search(r"[A-Za-z] *$", text) else f"{text} {base}", base)
    if size <= 0:
        raise Refused("--readability must be above zero, as 0.01.")
    return size


@click.command("read")
@click.argument("port")
@protocol_options
@click.option("--listen", is_flag=True, help="Send nothing: wait for a stream or the print key.")
@click.option("--stream", is_flag=True, help="Ask for a stream, and stop it at the end.")
@click.option("--stable", is_flag=True, help="Print only what the wizard would capture.")
@click.option("--readability", metavar="G", help="With --stable: the display step. Default: as seen.")
@click.option("--in-water", is_flag=True, help="With --stable: use the longer test for a swinging load.")
@click.option("--count", type=click.IntRange(1), metavar="N", help="Stop after so many readings.")
@click.option(
    "--timeout",
    type=click.FloatRange(0, min_open=True),
    metavar="S",
    help="Wait so long for each reading, reconnecting meanwhile.",
)
@click.option("--baud", type=int, metavar="N", help="The speed. All line settings default to the protocol's.")
@click.option("--framing", metavar="8N1", help="Data bits, parity and stop bits.")
@click.option("--handshake", type=click.Choice(HANDSHAKES), help="Flow control.")
@click.option("--dtr/--no-dtr", default=None, help="The level of DTR.")
@click.option("--rts/--no-rts", default=None, help="The level of RTS.")
@click.option("--dtr-pulse", is_flag=True, help="Ask by dropping DTR, for a simplex Opto-RS cable.")
@click.option("--request", metavar="TEXT", help=r"What to send for a reading; \r, \n and \x1b may be used.")
@click.option("--poll-seconds", type=float, metavar="S", help="The time between requests.")
@click.option("--save", type=click.Path(dir_okay=False, path_type=Path), help="Log the bytes, for decode.")
@json_option
def command(
    listen: bool,
    stream: bool,
    stable: bool,
    readability: str | None,
    in_water: bool,
    count: int | None,
    timeout: float | None,
    save: Path | None,
    as_json: bool,
    **options: Any,
) -> None:
    """Print an instrument's readings until --count, --timeout or Ctrl+C.

    PORT is a name such as COM3 or /dev/ttyUSB0, or socket://host:port or rfc2217://host:port.
    """
    if listen and stream:
        raise Refused("--listen sends nothing, and --stream sends a request. Give one of the two.")
    if timeout is not None and isnan(timeout):
        raise Refused("--timeout must be a number of seconds.")
    mode = "listen" if listen else "stream" if stream else None
    try:
        connection = Connection.from_table(table_of(options | {"mode": mode}), need_unit=False)
    except BadConnection as error:
        raise Refused(str(error)) from None
    if connection.keyboard:
        raise Refused("A keyboard cable has no port to read. It types its value wherever the cursor is.")
    base = UNITS[connection.kind][0]
    step = _readability(readability, base)
    listener = _Listener(_Steady(connection.kind, base, step, in_water) if stable else None, as_json)
    link = Link(connection, listener.post, as_sent=not stable)
    with suppress(KeyboardInterrupt), ExitStack() as files:
        if save:
            try:
                link.tap = ByteLog(files.enter_context(save.open("wb", buffering=0)).write).tap
            except OSError as error:
                raise Refused(f"{save} cannot be written: {error.strerror}.") from None
        _run(link, listener, count or inf, timeout)


def _run(link: Link, listener: _Listener, count: float, timeout: float | None) -> None:
    since = time.monotonic()
    with closing(_events(link, listener)) as events:
        for event in events:
            if event and listener.hear(event):
                since, count = time.monotonic(), count - 1
                if not count:
                    return
            if listener.disconnected and not listener.answered and not timeout:
                raise click.exceptions.Exit(1)  # The cause has just been printed.
            patient = listener.answered or link.connection.mode == "listen"
            limit = timeout or (inf if patient else _FIRST_ANSWER)
            if time.monotonic() - since > limit:
                raise BenchError(f"No reading within {limit:g} s. {listener.why()}".strip())
