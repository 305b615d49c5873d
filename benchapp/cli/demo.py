"""`benchapp demo`: the window on a simulated bench."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import emit, json_option, say
from benchapp.cli.window import has_display, need_qt_libraries
from benchapp.errors import BenchError, Refused

if TYPE_CHECKING:
    from benchapp.records.model import Observation
    from benchapp.ui.window import MainWindow

_FIRST_METHOD = "d7263-a"


@click.command("demo")
@click.option("--autoplay", metavar="METHOD", help="A scripted operator works through one test, then quits.")
@click.option(
    "--screenshots",
    type=click.Path(file_okay=False, path_type=Path),
    metavar="DIR",
    help="With --autoplay, save a picture of each page here.",
)
@json_option
@click.pass_obj
def command(folder: BenchFolder, autoplay: str | None, screenshots: Path | None, as_json: bool) -> None:
    """Open the window on a simulated bench.

    Its records are kept apart, in the folder `demo` inside the bench folder.
    """
    from benchapp.methods import registry

    method = registry.get(autoplay).id if autoplay else None
    if not has_display():
        method = method or _FIRST_METHOD
        say(f"There is no display, so a scripted operator runs {method} offscreen.")
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
    need_qt_libraries()
    if screenshots:
        _make(screenshots, method)
    if method:
        _autoplay(folder.demo, method, screenshots, as_json)
    else:
        _by_hand(folder.demo, as_json)


def _make(screenshots: Path, method: str | None) -> None:
    if not method:
        raise Refused("--screenshots goes with --autoplay METHOD.")
    try:
        screenshots.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise Refused(f"The folder {screenshots} cannot be made: {error.strerror}.") from None


def _report(window: "MainWindow", as_json: bool) -> None:
    from benchapp.records import wording

    def captured(test_id: str, observation: "Observation") -> None:
        given = observation.input
        assert given
        if as_json:
            line = {"test": test_id, "field": observation.path, "value": given.value, "unit": given.unit}
            emit({"event": "captured", **line})
        else:
            method = window.app.bench.records.test(test_id).method
            say(f"Captured: {wording.label(method, observation.path)}, {wording.shown(given)}")

    window.app.captured.connect(captured)
    if as_json:
        window.painted.connect(lambda: emit({"event": "ready"}))


def _by_hand(folder: BenchFolder, as_json: bool) -> None:
    from benchapp.demo.panel import Panel
    from benchapp.demo.rig import Rig, stock
    from benchapp.ui.launch import run

    rig = Rig()

    def prepare(window: "MainWindow") -> None:
        stock(window.app.bench)
        window.body.addWidget(Panel(window, rig))
        _report(window, as_json)

    run(folder, prepare, rig.wired(folder))


def _autoplay(folder: BenchFolder, method: str, screenshots: Path | None, as_json: bool) -> None:
    from benchapp.demo.rig import Rig, stock
    from benchapp.methods import registry
    from benchapp.ui.launch import run

    rig = Rig()
    played = []

    def prepare(window: "MainWindow") -> None:
        def begin() -> None:
            from benchapp.demo.operator import Operator

            stock(window.app.bench)
            operator = Operator(window, rig, registry.get(method), screenshots)
            operator.ended.connect(window.quit)
            played.append(operator)
            operator.start()

        _report(window, as_json)
        window.painted.connect(begin)

    run(folder, prepare, rig.wired(folder))
    if not played or not played[0].test_id:
        raise (played and played[0].error) or BenchError(
            "The window was closed before the test was finished."
        )
    _conclude(folder, played[0].test_id, as_json)


def _conclude(folder: BenchFolder, test_id: str, as_json: bool) -> None:
    from benchapp.records import wording

    with folder.open_records() as records:
        test = records.test(test_id)
    if not test.evaluation.finished:
        raise BenchError(" ".join(check.message for check in test.evaluation.checks if check.blocks))
    if as_json:
        emit({"event": "finished", "test": test.id})
        return
    click.echo(f"{wording.method_title(test.method)}, simulated test {test.id}")
    for result in test.evaluation.results.values():
        click.echo(f"  {result.label}: {wording.quantity(result.value, result.unit)}")
    say(f'To see all of it: benchapp --home "{folder.path}" show {test.id}')
