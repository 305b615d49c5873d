"""The data sheet of one test or calibration. It knows no method by name."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from typing import NamedTuple

from benchapp.methods import registry
from benchapp.methods.method import Method
from benchapp.methods.model import Result
from benchapp.records import wording
from benchapp.records.model import Status, StoredTest
from benchapp.report import particulars
from benchapp.report.document import Document
from benchapp.report.figures import figure_of
from benchapp.report.flow import Content, Margins, flow
from benchapp.report.letterhead import Letterhead
from benchapp.report.particulars import Fact

SIMULATED = "These readings came from simulated instruments. No soil was tested."
_COLUMNS = 6
_CHARACTERS_IN_A_COLUMN = 17
_MOST_HEADLINES = 4


class Notice(NamedTuple):
    word: str
    text: str
    tone: str


def data_sheet(test: StoredTest, letterhead: Letterhead) -> Document:
    method, evaluation = registry.METHODS.get(test.method), test.evaluation
    title = wording.method_title(test.method)
    headline, further = _results(test, method)
    figure = figure_of(evaluation)
    marks = marks_of(test)
    readings = particulars.readings(test)
    values = {
        "letterhead": letterhead,
        "test": test,
        "kind": "Calibration record" if method and method.is_calibration else "Test data sheet",
        "title": title,
        "standard": method.standard if method else "",
        "marks": marks,
        "notices": list(_notices(test)),
        "facts": _rows(particulars.facts(test)),
        "headline": headline,
        "results": further + _trials(test),
        "uncertain": any(result.uncertainty for result in evaluation.results.values()),
        "figure": figure[0] if figure else "",
        "readings": readings,
        "equipment": particulars.equipment(test),
        "remarks": particulars.stated(test, "remarks"),
        "changes": particulars.changes(test),
        "testers": particulars.tested_by(test),
        "entered_by": test.events[0].operator if test.events else "",
        "days": _days([reading.time for reading in test.readings if not reading.reason] or [test.started]),
        "zone": " and ".join(dict.fromkeys(_zone(event.time) for event in test.events)),
    }
    names = [
        test.identity[key] for key in ("project", "boring", "sample", "specimen") if key in test.identity
    ]
    margins = Margins(
        head=" · ".join([title, *names]),
        foot=(test.id, f"Revision {test.revision}", letterhead.lab.name),
        marks=marks,
    )
    figures = letterhead.figures | ({"figure": figure[1]} if figure else {})
    warnings = letterhead.warnings + ((wording.ALTERED,) if test.altered else ())
    content = Content("sheet.html", values, figures, warnings)
    return flow(" · ".join([*names, title, test.id]), letterhead.lab.paper, content, margins)


def marks_of(test: StoredTest) -> tuple[str, ...]:
    marks = {
        "void": test.status is Status.VOID,
        "draft": test.status not in (Status.SIGNED, Status.VOID),
        "altered": bool(test.altered),
        "simulated": test.simulated,
    }
    return tuple(mark for mark, applies in marks.items() if applies)


def _notices(test: StoredTest) -> Iterator[Notice]:
    """All that a reader must know before trusting a number."""
    step = test.evaluation.next_step
    if test.status is Status.VOID:
        yield Notice("Void", f"Do not use these results. Reason: {test.void_reason}", "bad")
    if test.altered:
        yield Notice("Altered", wording.ALTERED, "bad")
    if test.simulated:
        yield Notice("Simulated", SIMULATED, "warn")
    if test.conflicts:
        names = ", ".join(wording.label(test.method, path) for path in test.conflicts)
        yield Notice("In conflict", f"Benches differ on: {names}. Nothing is calculated from these.", "bad")
    if not test.signature:
        yield from (Notice("Not calculated", problem.message, "bad") for problem in test.evaluation.problems)
    if test.status is Status.FAILED:
        yield Notice("Failed", "A check has failed, and no reason is on record for passing over it.", "bad")
    elif test.status is Status.IN_OVEN:
        yield Notice("In the oven", "The results that need the dry mass are still to come.", "warn")
    elif step and test.status in (Status.PLANNED, Status.UNFINISHED):
        yield Notice(test.status.capitalize(), f"Next step: {step.title}.", "warn")
    if deviations := sum(bool(check.deviation) for check in test.evaluation.checks):
        checks = "A failed check was" if deviations == 1 else f"{deviations} failed checks were"
        yield Notice("Deviation", f"{checks} passed over. See Deviations, below.", "warn")
    if test.revision > 1:
        yield Notice(
            "Amended", f"Revision {test.revision} replaces every earlier issue of this sheet.", "accent"
        )


def _results(test: StoredTest, method: Method | None) -> tuple[list[Result], list[Result]]:
    """Those that sum the test up, a verdict among them, and the rest."""
    results = test.evaluation.results
    verdicts = [name for name, result in results.items() if result.exact is None]
    named = dict.fromkeys((*(method.headline if method else ()), *verdicts))
    main = [name for name in named if name in results][:_MOST_HEADLINES]
    headline = [results[name] for name in main]
    entry = method and method.feed and method.feed.entry(test.inputs, test.evaluation)
    if entry and not verdicts and test.status in (Status.FAILED, Status.FINISHED, Status.SIGNED):
        headline.append(Result("Outcome", "passed" if entry.passed else "failed", None, None))
    return headline, [result for name, result in results.items() if name not in main]


def _trials(test: StoredTest) -> list[Result]:
    trials = test.evaluation.trials.trials if test.evaluation.trials else ()
    return [
        Result(f"Trial {t.number}{'' if t.counts else ', not averaged'}", t.reported, "Mg/m3", t.density)
        for t in trials
    ]


def _rows(facts: Sequence[Fact]) -> list[list[tuple[Fact, int]]]:
    """Facts in rows of a grid, each with the columns that it spans. A short one may fill an earlier gap."""
    rows: list[list[tuple[Fact, int]]] = []
    for fact in facts:
        length = max(len(fact.value), len(fact.label) * 4 // 5)
        span = min(-(-length // _CHARACTERS_IN_A_COLUMN) or 1, _COLUMNS)
        row = next((row for row in rows[-2:] if sum(taken for _, taken in row) + span <= _COLUMNS), None)
        if row is None:
            rows.append(row := [])
        row.append((fact, span))
    return rows


def _days(moments: Sequence[datetime]) -> str:
    return " to ".join(
        dict.fromkeys(f"{moment.astimezone():%Y-%m-%d}" for moment in (min(moments), max(moments)))
    )


def _zone(moment: datetime) -> str:
    offset = f"{moment.astimezone():%z}"
    return "UTC" if offset == "+0000" else f"UTC{offset[:3]}:{offset[3:5]}"
