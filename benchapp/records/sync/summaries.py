"""A test as the server's views show it. Only a bench can calculate, so benches send these up."""

from collections.abc import Sequence

from benchapp import __version__
from benchapp.methods.model import Outcome
from benchapp.records import history
from benchapp.records.log import Entry


def summarise(entries: Sequence[Entry]) -> dict[str, object] | None:
    """None unless this release understands every entry: no figure is better than a wrong one."""
    test = history.fold(entries, brief=True)
    if not test or not test.evaluation.steps or len(test.events) < len(entries):
        return None
    if not all(entry.intact for entry in entries):
        return None
    evaluation = test.evaluation
    return {
        "test": test.id,
        "entries": len(entries),
        "release": __version__,
        "method": test.method,
        "status": test.status.value,
        "started": test.started.isoformat(),
        "changed": test.events[-1].time.isoformat(),
        "revision": test.revision,
        "reviewer": test.signature.reviewer if test.signature else None,
        "identity": {name: _storable(text) for name, text in test.identity.items()},
        "results": {
            name: {"value": _storable(result.value), "unit": result.unit}
            for name, result in evaluation.results.items()
        },
        "checks": [
            {
                "name": check.name,
                "clause": check.clause,
                "outcome": check.outcome.value,
                "message": _storable(check.message),
                "deviation": _storable(check.deviation),
            }
            for check in evaluation.checks
            if check.outcome is not Outcome.PASS
        ],
    }


def _storable(text: str) -> str:
    """PostgreSQL's text cannot hold a zero."""
    return text.replace("\0", "\N{REPLACEMENT CHARACTER}")
