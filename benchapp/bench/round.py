"""Working through a batch: whose turn it is, and whether a mass looks like another specimen's."""

from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from statistics import median

from benchapp.bench.batches import Batch
from benchapp.bench.forms import awaits_set_up
from benchapp.bench.instrument import Instrument
from benchapp.methods.model import Step
from benchapp.methods.quantity import in_unit
from benchapp.records.log import name_key
from benchapp.records.model import Status, StoredTest
from benchapp.records.store import Records

_WORKABLE = (Status.PLANNED, Status.UNFINISHED)
#: A mass this near to what is expected of the specimen in hand is never questioned, however like another's.
_NEAR_ENOUGH = Decimal("0.005")
#: The same specimen weighed a second time gives its first mass to within this.
_SAME = Decimal("0.0002")


class Round:
    def __init__(self, records: Records, batch: Batch, name_of: Callable[[Mapping[str, str]], str]) -> None:
        self.batch = batch
        self.tests = {test_id: records.test(test_id) for test_id in batch.tests}
        self._name_of = name_of

    def name(self, test: StoredTest) -> str:
        """Its place in the batch, and as much of its identity as sets it apart from the others."""
        others = [each.identity for each in self.tests.values()]
        own = {
            k: v
            for k, v in test.identity.items()
            if k in ("sample", "specimen") or any(o.get(k) != v for o in others)
        }
        return f"No. {list(self.tests).index(test.id) + 1}  {self._name_of(own)}".strip()

    @property
    def steps(self) -> list[Step]:
        """The steps of all its tests, each once, in their order."""
        merged: dict[str, Step] = {}
        for test in sorted(self.tests.values(), key=lambda each: -len(each.evaluation.steps)):
            for step in test.evaluation.steps:
                if step.done or not step.optional:
                    merged.setdefault(step.key, step)
        return sorted(merged.values(), key=lambda step: bool(step.measure and step.measure.after_oven))

    def turn(self, just_did: StoredTest | None = None, from_oven: bool = False) -> StoredTest | None:
        """The test that is furthest behind. What needs no balance is done while the specimen is in hand."""
        statuses = (*_WORKABLE, Status.IN_OVEN) if from_oven else _WORKABLE
        if just_did and just_did.status is Status.UNFINISHED and (step := just_did.evaluation.next_step):
            weighing = step.measure and step.measure.instrument == "balance"
            if not weighing and any(each.done for each in just_did.evaluation.steps[1:]):
                return just_did
        order = [step.key for step in self.steps]

        def progress(test: StoredTest) -> int:
            step = test.evaluation.next_step
            return order.index(step.key) if step and not awaits_set_up(test) else 0

        return min(
            (test for test in self.tests.values() if test.status in statuses), key=progress, default=None
        )

    def doubt(self, test: StoredTest, key: str, grams: Decimal) -> str:
        """A question, if this mass fits another specimen of the batch better than the one in hand."""
        weighed = self._weighed(test, key)
        for other, mass in weighed.items():
            if abs(grams - mass) <= abs(mass) * _SAME and not _alike(test, self.tests[other], key):
                return self._question(test, f"That is what {self.name(self.tests[other])} weighed.")
        guesses = {i: guess for i, each in self.tests.items() if (guess := _expected(each, key))}
        if test.id not in guesses:
            return ""
        # The method's guess is for soil in general. Those already weighed show how this soil differs from it.
        ratios = [mass / guesses[i] for i, mass in weighed.items() if i in guesses]
        ratio = median(ratios) if ratios else Decimal(1)
        misses = {i: abs(grams - guess * ratio) for i, guess in guesses.items() if i not in weighed}
        best = min(misses, key=misses.__getitem__)
        if misses[test.id] > max(2 * misses[best], abs(grams) * _NEAR_ENOUGH):
            return self._question(test, f"That mass fits {self.name(self.tests[best])} better.")
        return ""

    def allow_repeat(self, test: StoredTest, key: str, instruments: Iterable[Instrument]) -> None:
        """A load that should weigh what the last one did may go straight back on, once it was lifted."""
        due = [mass for i, mass in self._weighed(test, key).items() if _alike(test, self.tests[i], key)]
        for instrument in instruments:
            if instrument.kind == "balance" and instrument.previous and instrument.previous.value in due:
                instrument.expect_again()

    def _weighed(self, test: StoredTest, key: str) -> dict[str, Decimal]:
        """What the other specimens weighed at this step."""
        masses = {i: _mass(each, key) for i, each in self.tests.items() if i != test.id}
        return {i: mass for i, mass in masses.items() if mass is not None}

    def _question(self, test: StoredTest, finding: str) -> str:
        return f"{finding} Confirm only if this is {self.name(test)}."


def _alike(test: StoredTest, other: StoredTest, key: str) -> bool:
    """Whether both should weigh the same here: the method sets the mass, or it is that of a shared item."""
    step = test.evaluation.step(key)
    span = step.measure.likely if step and step.measure else None
    if span and span.low and span.high and not _expected(test, key) and _is_narrow(span.low, span.high):
        return True
    item = _item(test, key)
    return bool(item) and item == _item(other, key)


def _is_narrow(low: Decimal, high: Decimal) -> bool:
    return high - low <= high * _NEAR_ENOUGH


def _item(test: StoredTest, key: str) -> list[str]:
    """What tells the apparatus that this step weighs: its name, or else its other values, as its volume."""
    for step in test.evaluation.steps:
        for field in step.fields:
            if field.pick and key in field.pick.supplies:
                paths = [field.path] if field.path in test.inputs else field.pick.supplies
                return [name_key(test.inputs[p].value) for p in paths if p != key and p in test.inputs]
    return []


def _mass(test: StoredTest, key: str) -> Decimal | None:
    step, given = test.evaluation.step(key), test.inputs.get(key)
    weighing = step and step.measure and step.measure.instrument == "balance"
    return in_unit(given, "g") if given and weighing else None


def _expected(test: StoredTest, key: str) -> Decimal | None:
    step = test.evaluation.step(key)
    return step.measure.expected if step and step.measure else None
