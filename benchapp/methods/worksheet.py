"""The builder that a method is written against: it asks for readings, and states checks and results."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from math import sqrt

from benchapp.errors import Refused
from benchapp.methods import instruments
from benchapp.methods.limits import Limits
from benchapp.methods.method import IDENTITY, MORE, SAMPLE, Method
from benchapp.methods.model import (
    Check,
    Evaluation,
    Field,
    Inputs,
    Kind,
    Measure,
    Outcome,
    Problem,
    Result,
    Span,
    Step,
    Trials,
)
from benchapp.methods.quantity import LEAST, cannot_be, named, number_of, parse, settled, written
from benchapp.methods.value import UNKNOWN, Source, Value, mean, uncertainty_of

_POSITIVE = Span(LEAST, None, "It must be above zero.")
_WORDS = (Kind.TEXT, Kind.CHOICE, Kind.DATE)
_OF_A_CALIBRATION = ("operator", "date", "remarks")


class Worksheet:
    """One evaluation of one test. Numbers come and go as `Value`s in g, mm, cm³, °C, Mg/m³, % and kPa."""

    def __init__(self, method: Method, inputs: Inputs, limits: Limits, *, uncertainty: bool) -> None:
        self.method, self.limits = method, limits
        self.inputs = {path: given for path, given in inputs.items() if given.value.strip()}
        self.trials: Trials | None = None
        self.uses: dict[tuple[str, str], int] = {}
        self._uncertainty = uncertainty
        self._values: dict[str, Value] = {}
        self._setup: dict[str, Field] = {}
        self._steps: list[Step] = []
        self._results: dict[str, Result] = {}
        self._checks: list[Check] = []
        self._problems: dict[str, Problem] = {}
        self._missing: list[Field] = []
        for field in IDENTITY:
            if not method.is_calibration or field.path in _OF_A_CALIBRATION:
                self._setup[field.path] = replace(field, group="Record") if method.is_calibration else field
            if field.path in self.inputs:
                _ = self._words(field) if field.kind in _WORDS else self.value(field.path)

    # What is there

    def field(self, path: str) -> Field:
        field = self.method.field(path)
        if field is None:
            raise LookupError(f"{self.method.id} does not declare the field {path}")
        return field

    def has(self, *paths: str) -> bool:
        """Whether any of these fields, or any item of these lists, has an input."""
        lists = tuple(f"{path}." for path in paths)
        return any(path in paths or path.startswith(lists) for path in self.inputs)

    def count(self, items: str) -> int:
        """The highest number in a list that has an input."""
        start = f"{items}."
        found = (path for path in self.inputs if path.startswith(start) and self.method.field(path))
        return max((int(path.removeprefix(start).partition(".")[0]) for path in found), default=0)

    def value(self, path: str) -> Value:
        """A numeric input, without asking for it anywhere."""
        if path not in self._values:
            self._values[path] = self._read(path) if path in self.inputs else UNKNOWN
        return self._values[path]

    def _read(self, path: str) -> Value:
        field, given = self.field(path), self.inputs[path]
        try:
            exact = number_of(field, given)
        except Refused as error:
            self._problems[path] = Problem(path, str(error))
            return UNKNOWN
        return Value(
            exact, instruments.sources(field, given, exact, self.limits) if self._uncertainty else None
        )

    def _words(self, field: Field) -> str:
        try:
            if field.path in self.inputs:
                return parse(field, self.inputs[field.path].value).value
        except Refused as error:
            self._problems[field.path] = Problem(field.path, str(error))
        return field.default

    # The set-up form

    def number(self, path: str, *, required: bool = False, possible: Span | None = None) -> Value:
        """Puts a number on the set-up form. A sheet without a `required` one cannot be calculated."""
        self._setup[path] = replace(self.field(path), required=True) if required else self.field(path)
        if required:
            self._need(path)
        return self.bounded(path, possible)

    def text(self, path: str, *, required: bool = False, inferred: str = "") -> str:
        """Puts a text or a choice on the set-up form. `inferred` is what the rest of a sheet implies."""
        field = self.field(path)
        if required or inferred:
            field = replace(field, required=required, default="" if required else inferred)
        self._setup[path] = field
        return self._words(field) or inferred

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
        step = Step(path, field.label, instruction, (field,), path in self.inputs, how, drawing, clause)
        self._steps.append(replace(step, caution=caution, optional=optional) if caution or optional else step)
        if needed and not optional:
            self._need(path)
        value = self.bounded(path, how.possible)
        if warn and how.likely and value.known and settled(value.exact) not in how.likely:
            finding = f"{field.label} is {written(self.inputs[path])}."
            self.advise(
                "unusual_" + path.replace(".", "_"), instruments.LAB, False, finding, how.likely.otherwise
            )
        return value

    def by_eye(
        self,
        key: str,
        title: str,
        instruction: str,
        paths: Sequence[str],
        drawing: str,
        clause: str,
        *,
        possible: Span | None = None,
        caution: str = "",
        optional: bool = False,
        needed: bool = True,
    ) -> list[Value]:
        """A step whose numbers are read by eye and typed."""
        fields = tuple(replace(self.field(path), required=True) for path in paths)
        done = all(path in self.inputs for path in paths)
        self._steps.append(
            Step(key, title, instruction, fields, done, None, drawing, clause, caution, optional)
        )
        if needed and not optional:
            for path in paths:
                self._need(path)
        return [self.bounded(path, possible) for path in paths]

    def _need(self, path: str) -> None:
        if path not in self.inputs:
            self._missing.append(self.field(path))

    # Values that cannot be

    def bounded(self, path: str, possible: Span | None) -> Value:
        value = self.value(path)
        if possible and value.known and settled(value.exact) not in possible:
            return self.refuse(path, possible.otherwise)
        return value

    def refuse(self, path: str, why: str) -> Value:
        self._problems.setdefault(path, Problem(path, cannot_be(self.field(path), self.inputs[path], why)))
        self._values[path] = UNKNOWN
        return UNKNOWN

    def either(self, path: str, *others: str) -> bool:
        """Refuses a field that is given beside the readings that it stands in for. True if all is well."""
        clash = [other for other in others if self.has(other)] if path in self.inputs else []
        if clash:
            message = f"{named(self.field(path))} is given as well as {clash[0]}. Keep one of the two."
            self._problems[path] = Problem(path, message)
            self._values[path] = UNKNOWN
        return not clash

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
        """Reports a value that is in `unit`, once it is known, to significant `digits` or decimal `places`."""
        if value.known:
            text = value.digits(digits) if places is None else value.places(places)
            doubt = uncertainty_of(value) if uncertain else None
            self._results[name] = Result(label, text, unit, settled(value.exact), doubt)

    def verdict(self, name: str, label: str, words: str) -> None:
        self._results[name] = Result(label, words, None, None)

    # The end

    def evaluation(self) -> Evaluation:
        steps = [
            replace(step, done=False) if any(f.path in self._problems for f in step.fields) else step
            for step in (self._setup_step(), *self._steps)
        ]
        steps.sort(key=lambda step: bool(step.measure and step.measure.after_oven))
        self._check_equipment()
        self._check_unused({field.path for step in steps for field in step.fields})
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
        )
        feed = self.method.feed
        # Being overdue is the very reason to calibrate an item.
        self._checks += instruments.due_checks(
            given.equipment
            for given in self.inputs.values()
            if given.equipment and not (feed and given.equipment.kind == feed.kind)
        )

    def _check_unused(self, asked: set[str]) -> None:
        asked |= {"units", *(field.path for field in IDENTITY), *self._problems}
        if unused := [
            path for path in self.inputs if path not in asked and not path.startswith("deviations.")
        ]:
            finding = f"With this set-up these values play no part: {', '.join(unused)}."
            self.advise("unused", instruments.LAB, False, finding, "Check the set-up, or clear them.")
