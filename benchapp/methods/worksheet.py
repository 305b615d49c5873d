"""The builder that a method is written against: it asks for readings, and states checks and results."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from math import sqrt

from benchapp.methods import instruments
from benchapp.methods.given import Given
from benchapp.methods.limits import Limits
from benchapp.methods.method import IDENTITY, MORE, SAMPLE, SETUP, UNITS, Method
from benchapp.methods.model import (
    Check,
    Evaluation,
    Field,
    Inputs,
    Kind,
    Measure,
    Outcome,
    Result,
    Span,
    Step,
    Trials,
)
from benchapp.methods.quantity import LEAST, named, settled, written
from benchapp.methods.value import Source, Value, mean, uncertainty_of

_POSITIVE = Span(LEAST, None, "It must be above zero.")
_OF_A_CALIBRATION = ("operator", "date", "remarks")


class Worksheet(Given):
    """One evaluation of one test."""

    def __init__(self, method: Method, inputs: Inputs, limits: Limits, *, uncertainty: bool) -> None:
        super().__init__(method, inputs, limits, uncertainty=uncertainty)
        self.trials: Trials | None = None
        self.uses: dict[tuple[str, str], int] = {}
        self._setup: dict[str, Field] = {}
        self._steps: list[Step] = []
        self._results: dict[str, Result] = {}
        self._checks: list[Check] = []
        for field in IDENTITY:
            if not method.is_calibration or field.path in _OF_A_CALIBRATION:
                self._setup[field.path] = replace(field, group="Record") if method.is_calibration else field
            # No equation uses these, so they are read only to refuse what cannot be.
            if field.kind is Kind.DATE:
                self._words(field)
            elif field.kind is not Kind.TEXT:
                self.value(field.path)

    # The set-up form

    def number(self, path: str, *, required: bool = False, possible: Span | None = None) -> Value:
        """Puts a number on the set-up form. A sheet without a `required` one cannot be calculated."""
        field = self.field(path)
        if field.unit == "Mg/m3" and self._words(UNITS) == "us":
            field = replace(field, unit="lbf/ft3")
        self._setup[path] = replace(field, required=True) if required else field
        if required:
            self.need(path)
        return self.bounded(path, possible)

    def text(self, path: str, *, required: bool = False, inferred: str = "") -> str:
        """Puts a text or a choice on the set-up form. `inferred` is what the rest of a sheet implies."""
        field = self.field(path)
        if required or inferred:
            field = replace(field, required=required, default="" if required else inferred)
        self._setup[path] = field
        return self._words(field) or inferred

    def item(self, *readings: str) -> None:
        """Puts the name of what is calibrated on the set-up form. A sheet with `readings` may lack it."""
        assert self.method.feed, "only a calibration is of an item"
        path = self.method.feed.name_field
        if not self.text(path, required=not self.has(*readings)) and self.has(*readings):
            finding = f"{named(self.field(path))} is not given,"
            self.advise(
                "unnamed", instruments.LAB, False, finding, "so the equipment register takes nothing."
            )

    def how_many(self, path: str, items: str, *, required: bool = False) -> range:
        """Puts the length of a list on the set-up form, and gives its items' numbers."""
        found = max(self.count(items), 1)
        self._setup[path] = replace(
            self.field(path), required=required, default="" if required else str(found)
        )
        return range(1, int(self.value(path).otherwise(found).exact) + 1)

    # Steps

    def measure(
        self,
        path: str,
        instruction: str,
        how: Measure,
        drawing: str,
        clause: str,
        *,
        caution: str = "",
        optional: bool = False,
        needed: bool = True,
        warn: bool = True,
    ) -> Value:
        """A step for one instrument reading.

        A sheet without a `needed` reading cannot be calculated. With `warn`, an unlikely one gives a warning.
        """
        field = self.field(path)
        if how.possible is None:
            how = replace(how, possible=field.within or _POSITIVE)
        step = Step(
            path,
            field.label,
            instruction,
            (field,),
            path in self.inputs,
            how,
            drawing,
            clause,
            caution,
            optional,
        )
        self._steps.append(step)
        if needed and not optional:
            self.need(path)
        value = self.bounded(path, how.possible)
        if warn and how.likely and value.known and settled(value.exact) not in how.likely:
            finding = f"{field.label} is {written(self.inputs[path])}."
            self.advise(
                "unusual_" + path.replace(".", "_"), instruments.LAB, False, finding, how.likely.otherwise
            )
        return value

    def by_eye(
        self,
        path: str,
        instruction: str,
        drawing: str,
        clause: str,
        *,
        possible: Span | None = None,
        caution: str = "",
        optional: bool = False,
        needed: bool = True,
    ) -> Value:
        """A step for one number that is read by eye and typed."""
        field, done = replace(self.field(path), required=True), path in self.inputs
        self._steps.append(
            Step(path, field.label, instruction, (field,), done, None, drawing, clause, caution, optional)
        )
        if needed and not optional:
            self.need(path)
        return self.bounded(path, possible)

    # Uncertainty that no single input carries

    def average(self, values: Sequence[Value], label: str) -> Value:
        """The mean of repeats, with their scatter as a source of uncertainty."""
        middle, n = mean(values), len(values)
        if n < 2 or not (self._uncertainty and middle.known):
            return middle
        squares = sum(float(value.exact - middle.exact) ** 2 for value in values)
        scatter = Source(f"scatter of {label}", f"Scatter of {label}", n - 1)
        return middle + Value(Decimal(0), {scatter: sqrt(squares / (n - 1) / n)})

    def give_or_take(self, value: Value, most: Value, label: str) -> Value:
        """The value, with a further error of at most `most` either way."""
        if not (self._uncertainty and most.known):
            return value
        return value + Value(Decimal(0), {Source(label, label): float(most.exact) / sqrt(3)})

    # Checks and results

    def require(
        self, name: str, clause: str, met: bool, finding: str, remedy: str, *, pending: bool = False
    ) -> None:
        """A limit of the standard. The remedy follows the finding if the limit is not met."""
        self._check(name, clause, Outcome.PASS if met else Outcome.FAIL, finding, remedy, pending)

    def advise(
        self, name: str, clause: str, met: bool, finding: str, remedy: str = "", *, pending: bool = False
    ) -> None:
        """As `require`, for what only warns."""
        self._check(name, clause, Outcome.PASS if met else Outcome.WARN, finding, remedy, pending)

    def _check(self, name: str, clause: str, outcome: Outcome, finding: str, remedy: str, wait: bool) -> None:
        met = outcome is Outcome.PASS
        message = finding if met else f"{finding} {remedy}".strip()
        self._checks.append(Check(name, clause, outcome, message, pending=wait and not met))

    def excused(self, check: str) -> bool:
        return f"deviations.{check}" in self.inputs

    def result(
        self,
        name: str,
        label: str,
        value: Value,
        unit: str | None,
        *,
        digits: int = 4,
        places: int | None = None,
        uncertain: bool = False,
    ) -> None:
        """Reports a value in `unit`, once it is known, to significant `digits` or decimal `places`."""
        if value.known:
            text = value.digits(digits) if places is None else value.places(places)
            doubt = uncertainty_of(value) if uncertain else None
            self._results[name] = Result(label, text, unit, settled(value.exact), doubt)

    def verdict(self, name: str, label: str, words: str) -> None:
        self._results[name] = Result(label, words, None, None)

    # The end

    def evaluation(self) -> Evaluation:
        self._check_equipment()
        self._check_unused()
        steps = [
            replace(step, done=False) if any(f.path in self._problems for f in step.fields) else step
            for step in (self._setup_step(), *self._steps)
        ]
        steps.sort(key=lambda step: bool(step.measure and step.measure.after_oven))
        checks = tuple(
            replace(check, deviation=self.inputs[f"deviations.{check.name}"].value)
            if check.outcome is Outcome.FAIL and self.excused(check.name)
            else check
            for check in self._checks
        )
        problems, missing = tuple(self._problems.values()), tuple(self._missing)
        return Evaluation(tuple(steps), self._results, checks, problems, self.trials, self.uses, missing)

    def _setup_step(self) -> Step:
        groups = [field.group for field in self._setup.values()]
        place = {group: groups.index(group) for group in groups} | {SAMPLE: -1, MORE: 999, "Record": 999}
        fields = tuple(sorted(self._setup.values(), key=lambda field: place[field.group]))
        done = all(field.path in self.inputs for field in fields if field.required)
        subject = "what is being checked" if self.method.is_calibration else "the sample"
        return Step("setup", "Set-up", f"Name {subject}, and say how it will be done.", fields, done)

    def _check_equipment(self) -> None:
        self._checks += instruments.balance_checks(
            (step.fields[0], self.inputs[step.key], self._values[step.key].exact, step.measure.balance)
            for step in self._steps
            if step.measure and step.measure.balance and self._values[step.key].known
            if not self.is_nothing(step.key)
        )
        self._checks += instruments.steady_checks(
            (step.fields[0], self.inputs[step.key])
            for step in self._steps
            if step.measure and step.key in self.inputs
        )
        feed = self.method.feed
        # Being overdue is the very reason to calibrate an item.
        self._checks += instruments.due_checks(
            given.equipment
            for given in self.inputs.values()
            if given.equipment and not (feed and given.equipment.kind == feed.kind)
        )

    def _check_unused(self) -> None:
        """Warns of values that the set-up leaves out. What is in the way goes on its form, to be cleared."""
        asked = {field.path for step in self._steps for field in step.fields}.union(self._setup)
        unused = []
        for path in self.inputs:
            if path in asked or path.startswith("deviations."):
                continue
            field = self.method.field(path)
            if field and path in self._problems:
                self._setup[path] = replace(field, group=field.group or SETUP)
            elif not field or not (field in IDENTITY or field.kind in (Kind.CHOICE, Kind.COUNT)):
                unused.append(path)
                if field and field.group:
                    self._setup[path] = field
        if unused:
            finding = f"With this set-up these values play no part: {', '.join(unused)}."
            self.advise("unused", instruments.LAB, False, finding, "Check the set-up, or clear them.")
