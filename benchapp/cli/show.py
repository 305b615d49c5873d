"""`benchapp show`"""

from collections.abc import Iterator
from dataclasses import asdict

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.evaluation import described, evaluation_keys, section
from benchapp.cli.list_ import heading
from benchapp.cli.output import emit, json_option, say
from benchapp.methods.sheet import write_sheet
from benchapp.records import wording
from benchapp.records.log import tidy
from benchapp.records.model import StoredReading, StoredTest


@click.command("show")
@click.argument("test_id", metavar="ID")
@json_option
@click.pass_obj
def command(folder: BenchFolder, test_id: str, as_json: bool) -> None:
    """Show one test: its results, checks and whole history.

    The first four characters of ID will do, if no other test starts with them.
    """
    with folder.open_records() as records:
        test = records.test(test_id)
    if as_json:
        emit(_whole(test))
    else:
        click.echo("\n".join(_text(test)))
    if test.altered:
        say(wording.ALTERED)
        raise click.exceptions.Exit(1)


def _whole(test: StoredTest) -> dict[str, object]:
    evaluation = test.evaluation
    return {
        **heading(test),
        "sheet": write_sheet(test.method, test.inputs),
        "readings": [_reading(reading) for reading in test.readings],
        **evaluation_keys(evaluation),
        "problems": [{"field": problem.path, "message": problem.message} for problem in evaluation.problems],
        "next_step": evaluation.next_step.key if evaluation.next_step else None,
        "conflicts": sorted(test.conflicts),
        "signatures": [
            {"reviewer": s.reviewer, "time": wording.utc(s.time), "revision": s.revision}
            for s in test.signatures
        ],
        "void_reason": test.void_reason or None,
    }


def _reading(reading: StoredReading) -> dict[str, object]:
    given, evidence = reading.observation.input, reading.observation.evidence
    equipment = given.equipment if given else None
    return {
        "field": reading.observation.path,
        "value": given.value if given else None,
        "unit": given.unit if given else None,
        "source": reading.source,
        "instrument": equipment.name if equipment and evidence else None,
        "operator": reading.operator,
        "time": wording.utc(reading.time),
        "raw": evidence.raw.decode("latin-1") if evidence else None,
        "id": reading.id,
        "bench": reading.bench,
        "current": reading.current,
        "supersedes": reading.supersedes,
        "reason": reading.reason or None,
        "equipment": asdict(equipment) if equipment else None,
        "by_hand": bool(evidence and evidence.by_hand),
        "rule": evidence.rule if evidence else None,
        "trace": evidence.trace if evidence else None,
    }


def _text(test: StoredTest) -> Iterator[str]:
    title = f"{test.id}  {wording.method_title(test.method)} ({test.method})  {test.status}"
    yield title + ("  SIMULATED" if test.simulated else "")
    if standing := wording.standing(test):
        yield tidy(standing)
    if step := wording.next_step(test):
        yield f"Next step: {step}"
    yield from described(test.method, test.identity, test.evaluation)
    lines = [(wording.local(event.time), event.operator, *wording.line(test, event)) for event in test.events]
    yield from section("History", lines)
