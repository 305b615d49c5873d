"""`benchapp show`"""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

import click

from benchapp.bench.folder import BenchFolder
from benchapp.cli.list_ import heading
from benchapp.cli.output import emit, json_option, say
from benchapp.methods.model import Result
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
        "results": {name: {"value": r.value, "unit": r.unit} for name, r in evaluation.results.items()},
        "uncertainties": {
            name: {"expanded": u.expanded, "coverage": u.coverage, "largest": u.largest}
            for name, result in evaluation.results.items()
            if (u := result.uncertainty)
        },
        "checks": [
            {"name": c.name, "clause": c.clause, "outcome": c.outcome.value, "message": c.message}
            for c in evaluation.checks
        ],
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
    evaluation = test.evaluation
    title = f"{test.id}  {wording.method_title(test.method)} ({test.method})  {test.status}"
    yield title + ("  SIMULATED" if test.simulated else "")
    if standing := wording.standing(test):
        yield tidy(standing)
    if step := wording.next_step(test):
        yield f"Next step: {step}"
    yield from _table("Identity", [(wording.label(test.method, k), v) for k, v in test.identity.items()])
    yield from _table("Results", [_result(result) for result in evaluation.results.values()])
    yield from _table("Problems", [(problem.message,) for problem in evaluation.problems])
    yield from _table("Checks", [(c.outcome, c.clause, wording.check(c)) for c in evaluation.checks])
    lines = [(wording.local(event.time), event.operator, *wording.line(test, event)) for event in test.events]
    yield from _table("History", lines)


def _result(result: Result) -> tuple[str, str, str]:
    return result.label, wording.quantity(result.value, result.unit), wording.uncertainty(result)


def _table(title: str, rows: Sequence[Sequence[str]]) -> Iterator[str]:
    if rows:
        yield f"\n{title}"
    rows = [[tidy(cell) for cell in row] for row in rows]
    widths = [min(max(map(len, column)), 36) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()
