"""From a scanned label, a typed id or a tin's name to the test and step that it means."""

from typing import NamedTuple

from benchapp.bench.codes import PREFIX, Code
from benchapp.errors import Refused
from benchapp.records.log import name_key
from benchapp.records.model import StoredTest
from benchapp.records.store import Records


class Found(NamedTuple):
    test: StoredTest
    step: str | None = None  # None for the test's next step


def find(records: Records, text: str) -> Found:
    code = Code.read(text)
    if code is None and text.upper().startswith(PREFIX):
        raise Refused("That label was not read whole. Scan it again.")
    name = code.name if code else text.strip()
    if code is None or code.kind == "tin":
        holders = records.holding(name)
        if len(holders) > 1:
            raise Refused(f"Tin {name} is in several tests: {', '.join(t.id for t in holders)}. Open one.")
        if holders:
            return _at_tin(records.test(holders[0].id), name)
        if code:
            raise Refused(f"Tin {name} is not in use in any test.")
    return Found(records.test(name))


def _at_tin(test: StoredTest, name: str) -> Found:
    """Tins come out of the oven in any order. Before the oven, the steps keep theirs."""
    for step in test.evaluation.steps if test.evaluation.in_oven else ():
        if (
            step.measure
            and name_key(step.measure.container) == name_key(name)
            and not (step.done or step.optional)
        ):
            return Found(test, step.key)
    return Found(test)
