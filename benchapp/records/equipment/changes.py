"""Every way to change the register. Each refuses what cannot be, and only ever appends."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import date

from benchapp.errors import Refused
from benchapp.methods.model import Field, Input, Kind, Span
from benchapp.methods.quantity import LEAST, number_of
from benchapp.records.codec import from_evidence
from benchapp.records.equipment.log import Typed, from_certificate, from_input, to_input
from benchapp.records.equipment.model import CHECK_DAYS, HELD, MONTHS, RETIRED, Certificate, Item, category
from benchapp.records.log import Entry, name_key, tidy
from benchapp.records.model import Evidence
from benchapp.records.store import Records

LONGEST_NAME = 60
_ANY_DOUBT = Span(LEAST, None, "It must be above zero.")
Values = Mapping[str, Input | None]


def subject_of(kind: str, name: str) -> str:
    return f"{kind}:{name_key(name)}"


def defaults_of(kind: str) -> str:
    return f"defaults:{kind}"


class Changes:
    """All but `add` also take an item that is so far known only from bench.toml or from a calibration."""

    def __init__(self, records: Records, find: Callable[[str, str], Item | None]) -> None:
        self._records = records
        self._find = find

    def add(self, kind: str, name: str, details: Values, operator: str, sent: Evidence | None = None) -> None:
        with self._records.atomic():
            if item := self._find(kind, name):
                retired = ", retired" if item.retired else ""
                raise Refused(f"{item.name} is in the register already{retired}. Give this one another name.")
            self._append(kind, name, "added", {}, operator)
            self.edit(kind, name, details, operator, sent)

    def edit(
        self, kind: str, name: str, details: Values, operator: str, sent: Evidence | None = None
    ) -> None:
        """Set the details that are named. None clears one, and a value that stands already is passed over.

        `sent` is the evidence for a detail that an instrument gave.
        """
        fields = _checked(category(kind).details, details)
        with self._records.atomic():
            item, typed = self._find(kind, name), self._typed(kind, name)
            for field in fields:
                disputed = typed.heads(field) and not typed.agreed(field)
                if disputed or details[field.path] != (item.values.get(field.path) if item else None):
                    self._set(kind, name, field, details[field.path], operator, sent=sent)

    def retire(self, kind: str, name: str, reason: str, operator: str) -> None:
        self._set(kind, name, RETIRED, Input(_reason(reason)), operator)

    def take_out_of_service(self, kind: str, name: str, reason: str, operator: str) -> None:
        """Until it passes a calibration, or a balance its check, that is begun after this."""
        self._set(kind, name, HELD, Input(_reason(reason)), operator)

    def return_to_service(self, kind: str, name: str, reason: str, operator: str) -> None:
        """Undo either of the two above."""
        reason = _reason(reason)
        with self._records.atomic():
            item = self._find(kind, name)
            if not item or not (item.retired or item.held):
                raise Refused(f"{tidy(name)} is in service.")
            self._set(kind, name, RETIRED if item.retired else HELD, None, operator, reason)

    def certify(self, kind: str, name: str, certificate: Certificate, operator: str) -> None:
        """An outside calibration. It replaces one of the same date, so that a slip can be corrected."""
        _check_certificate(category(kind).calibrated, certificate)
        with self._records.atomic():
            same_day = self._typed(kind, name).certificates_of(certificate.day.isoformat())
            self._append(kind, name, "certificate", from_certificate(certificate), operator, same_day)

    def withdraw(self, kind: str, name: str, certificate_id: str, reason: str, operator: str) -> None:
        with self._records.atomic():
            found = [entry for entry in self._typed(kind, name).certificates if entry.id == certificate_id]
            if not found:
                raise Refused("That certificate has been withdrawn or replaced already.")
            self._append(kind, name, "withdrawal", {"reason": _reason(reason)}, operator, found)

    def choose(self, kind: str, name: str, claim_id: str, operator: str) -> None:
        """Settle a dispute for one of its claims."""
        with self._records.atomic():
            typed = self._typed(kind, name)
            rivals = typed.rival_certificates()
            if claim_id in (entry.id for entry in rivals):
                # Restated, so that benches which choose differently are told again and do not lose both.
                chosen = next(entry.content for entry in rivals if entry.id == claim_id)
                self._append(kind, name, "certificate", chosen, operator, rivals)
                return
            for field in category(kind).details:
                for entry in () if typed.agreed(field) else typed.heads(field):
                    if entry.id == claim_id:
                        self._set(kind, name, field, to_input(entry.content), operator)
                        return
            raise Refused("That value is no longer in dispute.")

    def set_intervals(self, kind: str, intervals: Values, operator: str) -> None:
        """The lab's `months` between calibrations of a kind, and `check_days` between checks of a balance."""
        fields = _checked((MONTHS, CHECK_DAYS) if category(kind).checked else (MONTHS,), intervals)
        months, longest = intervals.get(MONTHS.path), category(kind).longest_months
        if months and longest and number_of(MONTHS, months) > longest:
            raise Refused(f"The standard allows at most {longest} months. A lab may only shorten that.")
        with self._records.atomic():
            typed = Typed(self._records.log.of(defaults_of(kind)))
            for field in fields:
                given = intervals[field.path]
                value = Input(str(int(number_of(field, given)))) if given else None
                data = {"field": field.path, **from_input(value), "day": date.today().isoformat()}
                replaced = [entry.id for entry in typed.heads(field)]
                if value != typed.value(field) or len(replaced) > 1:
                    self._records.append(defaults_of(kind), "detail", data, operator, replaced)

    def _typed(self, kind: str, name: str) -> Typed:
        return Typed(self._records.log.of(subject_of(kind, name)))

    def _set(
        self,
        kind: str,
        name: str,
        field: Field,
        given: Input | None,
        operator: str,
        reason: str = "",
        sent: Evidence | None = None,
    ) -> None:
        data = {"field": field.path, **from_input(given), "reason": reason}
        if sent and given and given.equipment:
            data["evidence"] = from_evidence(sent)
        with self._records.atomic():
            self._append(kind, name, "detail", data, operator, self._typed(kind, name).heads(field))

    def _append(
        self,
        kind: str,
        name: str,
        act: str,
        data: Mapping[str, object],
        operator: str,
        old: Iterable[Entry] = (),
    ) -> None:
        if not 0 < len(tidy(name)) <= LONGEST_NAME:
            raise Refused(
                f"Give the {category(kind).singular.lower()} a name, of up to {LONGEST_NAME} characters."
            )
        stamped = {**data, "name": tidy(name), "day": date.today().isoformat()}
        self._records.append(
            subject_of(category(kind).kind, name), act, stamped, operator, [e.id for e in old]
        )


def _reason(text: str) -> str:
    if not text.strip():
        raise Refused("Give the reason. It is kept in the item's history.")
    return text.strip()


def _checked(fields: Sequence[Field], values: Values) -> list[Field]:
    """The fields that are given, once each value is known to be possible."""
    if unknown := values.keys() - {field.path for field in fields}:
        known = ", ".join(field.path for field in fields) or "nothing"
        raise Refused(f"{', '.join(sorted(unknown))} cannot be set here, only {known}.")
    for field in fields:
        if (given := values.get(field.path)) and field.kind is not Kind.TEXT:
            number_of(field, given)
    return [field for field in fields if field.path in values]


def _check_certificate(fields: Sequence[Field], certificate: Certificate) -> None:
    _checked(fields, certificate.values)
    if certificate.day > date.today():
        raise Refused(f"The date of calibration, {certificate.day}, is still to come.")
    if certificate.due and certificate.due <= certificate.day:
        raise Refused(f"The due date, {certificate.due}, must be after the date of calibration.")
    for field in fields:
        if field.required and certificate.passed and field.path not in certificate.values:
            raise Refused(f"Give the {field.label.lower()} that the certificate states.")
    if certificate.expanded:
        if not fields:
            raise Refused("This kind of equipment has no calibrated value for an uncertainty to belong to.")
        number_of(uncertainty_field(fields[0]), certificate.expanded)


def uncertainty_field(of: Field) -> Field:
    return replace(of, path="expanded", label="Uncertainty at k = 2", required=False, within=_ANY_DOUBT)
