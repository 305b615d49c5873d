"""A test's results and checks as the command line prints them, stored or only calculated."""

from collections.abc import Iterator, Mapping, Sequence

from benchapp.methods.model import Evaluation
from benchapp.records import wording
from benchapp.records.log import tidy


def evaluation_keys(evaluation: Evaluation) -> dict[str, object]:
    return {
        "results": {name: {"value": r.value, "unit": r.unit} for name, r in evaluation.results.items()},
        "uncertainties": {
            name: {"expanded": u.expanded, "coverage": u.coverage, "largest": u.largest}
            for name, result in evaluation.results.items()
            if (u := result.uncertainty)
        },
        "checks": [
            {"name": c.name, "clause": c.clause, "outcome": c.outcome.value, "message": c.message}
            | ({"deviation": c.deviation} if c.deviation else {})
            for c in evaluation.checks
        ],
    }


def described(method: str, identity: Mapping[str, str], evaluation: Evaluation) -> Iterator[str]:
    results = [
        (result.label, wording.quantity(result.value, result.unit), wording.uncertainty(result))
        for result in evaluation.results.values()
    ]
    yield from section("Identity", [(wording.label(method, path), text) for path, text in identity.items()])
    yield from section("Results", results)
    yield from section("Problems", [(problem.message,) for problem in evaluation.problems])
    yield from section("Checks", [(c.outcome, c.clause, wording.check(c)) for c in evaluation.checks])


def section(title: str, rows: Sequence[Sequence[str]]) -> Iterator[str]:
    if rows:
        yield f"\n{title}"
    rows = [[tidy(cell) for cell in row] for row in rows]
    widths = [min(max(map(len, column)), 36) for column in zip(*rows, strict=True)]
    for row in rows:
        yield "  " + "  ".join(map(str.ljust, row, widths)).rstrip()
