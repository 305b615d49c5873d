"""A test's inputs as a method reads them: as numbers and words, less the values that cannot be."""

from dataclasses import replace
from itertools import accumulate

from benchapp.errors import Refused
from benchapp.methods import instruments
from benchapp.methods.limits import Limits
from benchapp.methods.method import Method
from benchapp.methods.model import Field, Inputs, Problem, Span
from benchapp.methods.quantity import MASS_OR_NONE, cannot_be, named, number_of, parse, settled
from benchapp.methods.value import UNKNOWN, Value


class Given:
    """Numbers come as `Value`s in g, mm, cm³, °C, Mg/m³, % and kPa. One that is refused reads as unknown."""

    def __init__(self, method: Method, inputs: Inputs, limits: Limits, *, uncertainty: bool) -> None:
        self.method, self.limits = method, limits
        self.inputs = {path: given for path, given in inputs.items() if given.value.strip()}
        self._held = {start for path in self.inputs for start in accumulate(path.split("."), "{}.{}".format)}
        self._uncertainty = uncertainty
        self._values: dict[str, Value] = {}
        self._problems: dict[str, Problem] = {}
        self._missing: list[Field] = []

    def field(self, path: str) -> Field:
        field = self.method.field(path)
        if field is None:
            raise LookupError(f"{self.method.id} does not declare the field {path}")
        return field

    def has(self, *paths: str) -> bool:
        """Whether any of these fields, or any item of these lists, has an input."""
        return not self._held.isdisjoint(paths)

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
        uncertain = self._uncertainty and not self.is_nothing(path)
        return Value(exact, instruments.sources(field, given, exact, self.limits) if uncertain else None)

    def is_nothing(self, path: str) -> bool:
        """Whether a mass that may be nil is typed so. No balance weighed it, and it has no error."""
        given = self.inputs.get(path)
        typed_zero = given is not None and not (given.equipment or given.value.strip("+-0."))
        return typed_zero and self.field(path).within is MASS_OR_NONE

    def _words(self, field: Field) -> str:
        try:
            if field.path in self.inputs:
                return parse(field, self.inputs[field.path].value).value
        except Refused as error:
            self._problems[field.path] = Problem(field.path, str(error))
        return field.default

    def need(self, path: str, label: str = "") -> None:
        """Notes that a sheet without this field cannot be calculated."""
        if path not in self.inputs:
            self._missing.append(replace(self.field(path), label=label) if label else self.field(path))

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
