"""A form of typed fields while it is filled in: what it holds, what is wrong with it, and saving it."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date

from benchapp.bench.bench import Bench
from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.methods.method import IDENTITY, Method
from benchapp.methods.model import Evaluation, Field, Input, Kind, Outcome, Step
from benchapp.methods.quantity import parse, written
from benchapp.records.log import name_key
from benchapp.records.model import Observation, Status, StoredTest

SETUP = "setup"
DEVIATION = "Deviation"
_COMMON = {field.path for field in IDENTITY}


def awaits_set_up(test: StoredTest | None) -> bool:
    """A planned test gets its operator's name when its set-up is saved."""
    return test is None or (test.status is Status.PLANNED and "operator" not in test.inputs)


@dataclass(frozen=True)
class Review:
    """What the form would come to if it were saved now."""

    step: Step  # its fields may depend on what has been typed
    evaluation: Evaluation
    inputs: Mapping[str, Input]
    supplied: Mapping[str, Input]  # the values that come from the register, and are not typed
    errors: Mapping[str, str]
    lacking: tuple[Field, ...]


class Form:
    def __init__(
        self, bench: Bench, method: Method, test: StoredTest | None = None, key: str = SETUP
    ) -> None:
        self.bench, self.method, self.test, self.key = bench, method, test, key
        self._stored = dict(test.inputs) if test else {}
        self._limits = test.limits if test else bench.settings.limits
        self.beginning = key == SETUP and awaits_set_up(test)
        self.texts: dict[str, str] = {}
        paths = [field.path for field in self._evaluate(self._stored)[1].fields]
        if self.beginning:
            self.texts = self._inherited()
        self.texts |= {path: written(self._stored[path]) for path in paths if path in self._stored}
        self._opened_with = dict(self.texts)

    def begin_with(self, given: Mapping[str, str]) -> None:
        """Take these texts in place of the last set-up, which was that of another item."""
        self.texts = {path: text for path, text in self.texts.items() if path in (*_COMMON, "units")} | dict(
            given
        )

    def offers(self, field: Field) -> list[str]:
        """The names that a field may pick from."""
        if field.pick is None:
            return []
        connected = [each.name for each in self.bench.instruments if each.kind == field.pick.kind]
        names = list(
            {name_key(n): n for n in (*connected, *self.bench.register.offers(field.pick.kind))}.values()
        )
        return [name for name in names if field.pick.kind != "tin" or not self.bench.records.holding(name)]

    def edits(self) -> dict[str, str]:
        return {path: text for path, text in self.texts.items() if text != self._opened_with.get(path, "")}

    def review(self) -> Review:
        """Text left in a field that has since gone from the form does not count."""
        shown = set(self.texts)
        for _ in range(5):
            inputs, supplied, errors = self._read(shown)
            evaluation, step = self._evaluate(inputs)
            if (fields := {field.path for field in step.fields} & set(self.texts)) == shown:
                break
            shown = fields
        errors = {p.path: p.message for p in evaluation.problems if p.path in shown | set(supplied)} | errors
        errors |= self._tins_in_use(step, inputs)
        lacking = tuple(
            f for f in step.fields if f.required and f.path not in inputs and f.path not in errors
        )
        return Review(step, evaluation, inputs, supplied, errors, lacking)

    def is_stranger(self, field: Field, review: Review) -> bool:
        """Whether it names an item that the register lacks, which would escape its due date if mistyped."""
        given = review.inputs.get(field.path)
        if given is None or field.pick is None or field.pick.kind == "test" or given.equipment:
            return False
        known = self.offers(field)
        return bool(known) and name_key(given.value) not in map(name_key, known)

    def needs_reason(self) -> bool:
        return bool(self.test and any(self.test.needs_reason(o.path) for o in self._changes(self.review())))

    def save(self, reason: str = "") -> str:
        """Start the test, or record what has changed. Gives the test's id."""
        review = self.review()
        if review.errors:
            raise Refused(next(iter(review.errors.values())))
        if review.lacking:
            raise Refused(f"Fill in: {', '.join(self._wanted(field, review) for field in review.lacking)}.")
        records, operator = self.bench.records, self.bench.operator
        with records.atomic():
            if self.test:
                test_id = records.record(
                    self.test.id, self._changes(review), operator, reason, seen=self.test
                ).id
            else:
                test_id = records.start(self.method.id, operator, self._limits, self._changes(review))
            if self.key == SETUP:
                self._bequeath(review)
        return test_id

    def _wanted(self, lacking: Field, review: Review) -> str:
        for field in review.step.fields:
            supplies = field.pick and lacking.path in field.pick.supplies and field.path not in review.inputs
            if supplies and self.offers(field):
                return f"{lacking.label} (or pick the {field.label.lower()})"
        return lacking.label

    def _changes(self, review: Review) -> list[Observation]:
        inputs = dict(review.inputs)
        if self.key == SETUP and not (self.test and self.test.needs_reason("operator")):
            inputs.setdefault("operator", Input(self.bench.operator))
        paths = dict.fromkeys([*self._stored, *inputs])
        return [Observation(p, inputs.get(p)) for p in paths if inputs.get(p) != self._stored.get(p)]

    def _evaluate(self, inputs: Mapping[str, Input]) -> tuple[Evaluation, Step]:
        evaluation = registry.evaluate(self.method.id, inputs, self._limits, uncertainty=False)
        step = evaluation.step(self.key) or evaluation.steps[0]
        fields = [field for field in step.fields if field.path != "operator"]
        # A set-up that the standard refuses is begun only with a reason, before a day is spent on it.
        for check in evaluation.checks if self.beginning else ():
            if check.outcome is Outcome.FAIL and not check.pending:
                why = f"Reason for going on despite {check.clause}"
                hint = "Or mend the set-up"
                fields.append(
                    Field(
                        f"deviations.{check.name}", why, Kind.TEXT, required=True, hint=hint, group=DEVIATION
                    )
                )
        return evaluation, replace(step, fields=tuple(fields))

    def _read(self, shown: set[str]) -> tuple[dict[str, Input], dict[str, Input], dict[str, str]]:
        inputs = {path: given for path, given in self._stored.items() if path not in self.texts}
        supplied: dict[str, Input] = {}
        errors: dict[str, str] = {}
        fields = [field for path in self.texts if (field := self.method.field(path))]
        for field in fields:
            text, stored = self.texts[field.path], self._stored.get(field.path)
            if field.path in shown and text.strip():
                try:
                    unchanged = stored and written(stored) == text
                    inputs[field.path] = (
                        stored if stored and unchanged else parse(field, text, assume_unit=True)
                    )
                except Refused as error:
                    errors[field.path] = str(error)
        for field in fields:
            supplied |= self._supply(field, inputs)
        return (
            inputs | supplied,
            supplied,
            {path: why for path, why in errors.items() if path not in supplied},
        )

    def _supply(self, field: Field, inputs: dict[str, Input]) -> dict[str, Input]:
        """What the item that a field names gives to others. A test keeps the values that it first got."""
        if field.pick is None:
            return {}
        name = inputs[field.path].value if field.path in inputs else ""
        had = {
            path: given
            for path in field.pick.supplies
            if (given := self._stored.get(path))
            and given.equipment
            and given.equipment.kind == field.pick.kind
        }
        named = self._stored.get(field.path)
        if named and named.value == name and (had or not self.beginning):
            return had
        for path, given in had.items():
            if inputs.get(path) == given:
                del inputs[path]
        if not name:
            return {}
        register, today = self.bench.register, date.today()
        if field.pick.kind != "test":
            # An item that is overdue fails its check even where its values are typed.
            inputs[field.path] = Input(name, None, register.snapshot(field.pick.kind, name, today))
        offered = register.supply(field.pick, name, today)
        # What was weighed or typed for this very test outranks the register.
        return {path: given for path, given in offered.items() if path in had or path not in self._stored}

    def _tins_in_use(self, step: Step, inputs: Mapping[str, Input]) -> dict[str, str]:
        errors, named = {}, set[str]()
        for field in step.fields:
            if field.pick and field.pick.kind == "tin" and field.path in inputs:
                name = inputs[field.path].value.strip()
                others = [
                    t for t in self.bench.records.holding(name) if not self.test or t.id != self.test.id
                ]
                if name_key(name) in named:
                    errors[field.path] = f"Tin {name} is named twice."
                elif others and inputs[field.path] != self._stored.get(field.path):
                    errors[field.path] = f"Tin {name} is still in use in test {others[0].id}. Take another."
                named.add(name_key(name))
        return errors

    def _inherited(self) -> dict[str, str]:
        """The last specimen's project and boring, and the last set-up of this method."""
        state = self.bench.records.db
        texts = {"units": self.bench.settings.lab.units, "date": date.today().isoformat()}
        texts |= json.loads(state.get(f"inherit:{self.method.id}") or "{}")
        if self.test is None:
            texts |= json.loads(state.get("inherit") or "{}")
        return {path: text for path, text in texts.items() if self.method.field(path)}

    def _bequeath(self, review: Review) -> None:
        kept = {
            field.path: self.texts[field.path]
            for field in review.step.fields
            if field.inherited and field.path in self.texts and field.path not in (*review.supplied, "units")
        }
        state = self.bench.records.db
        state.set(
            f"inherit:{self.method.id}", json.dumps({p: t for p, t in kept.items() if p not in _COMMON})
        )
        if not self.method.is_calibration:
            state.set("inherit", json.dumps({p: t for p, t in kept.items() if p in _COMMON}))
