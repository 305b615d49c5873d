"""What people have typed about an item: its entries in the log, and what stands of them.

A `detail` sets one field and supersedes the values that its bench had seen. Two that stand side by side and
differ were therefore written apart, and are a dispute. A `withdrawal` supersedes a `certificate`.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from decimal import Decimal
from typing import Any

from benchapp.methods.model import Field, Input, Kind
from benchapp.methods.quantity import number_of, significant
from benchapp.records.equipment.model import Calibration, Certificate, Claim, Dispute
from benchapp.records.log import Entry, standing
from benchapp.records.wording import quantity

Data = dict[str, Any]


def shown(given: Input | None) -> str:
    return quantity(given.value, given.unit) if given else ""


def from_input(given: Input | None) -> Data:
    if not given:
        return {"value": None}
    source = {"instrument": given.equipment.name} if given.equipment else {}
    return {"value": given.value, "unit": given.unit, **source}


def to_input(data: Mapping[str, Any] | None) -> Input | None:
    return Input(data["value"], data.get("unit")) if data and data["value"] is not None else None


def from_certificate(certificate: Certificate) -> Data:
    return {
        "calibrated": certificate.day.isoformat(),
        "due": certificate.due and certificate.due.isoformat(),
        "reference": certificate.reference,
        "values": {name: from_input(given) for name, given in certificate.values.items()},
        "expanded": from_input(certificate.expanded),
        "passed": certificate.passed,
    }


def to_calibration(entry: Entry) -> Calibration:
    data = entry.content
    values = {name: given for name, stored in data["values"].items() if (given := to_input(stored))}
    day, due = date.fromisoformat(data["calibrated"]), data["due"] and date.fromisoformat(data["due"])
    expanded = to_input(data["expanded"])
    standard = f"{significant(Decimal(expanded.value) / 2, 2)} {expanded.unit}" if expanded else ""
    certificate = Certificate(day, data["reference"], values, expanded, due, data["passed"])
    return Calibration(
        entry.id,
        data["name"],
        day,
        entry.clock,
        data["passed"],
        entry.operator,
        values,
        standard,
        certificate,
    )


def written_at(entry: Entry) -> tuple[date, int]:
    """Comparable with a calibration's day and rank."""
    return day_of(entry), entry.clock


def describe(certificate: Certificate) -> str:
    parts = [certificate.reference, *map(shown, certificate.values.values())]
    parts += [f"± {shown(certificate.expanded)}" if certificate.expanded else ""]
    parts += [f"due {certificate.due}" if certificate.due else "", "" if certificate.passed else "failed"]
    return ", ".join(filter(None, parts))


def day_of(entry: Entry) -> date:
    """The day at the bench that wrote it, which is the one that tests and certificates are dated by."""
    return date.fromisoformat(entry.content["day"])


class Typed:
    """One subject's entries. The same entries give the same answers, in whatever order they arrived."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.entries = [entry for entry in entries if entry.intact]
        self.altered = len(self.entries) < len(entries)
        self._heads: dict[str, list[Entry]] = defaultdict(list)
        self.certificates: list[Entry] = []
        for entry in standing(self.entries):
            if entry.kind == "detail":
                self._heads[entry.content["field"]].append(entry)
            elif entry.kind == "certificate":
                self.certificates.append(entry)

    @property
    def name(self) -> str:
        return str(self.entries[0].content["name"]) if self.entries else ""

    def heads(self, field: Field) -> list[Entry]:
        """The entries that a new value has to supersede."""
        return self._heads.get(field.path, [])

    def agreed(self, field: Field) -> Entry | None:
        """The entry that holds a field's value, unless it has none or is in dispute."""
        heads = self.heads(field)
        return heads[-1] if heads and not self._differ(field) else None

    def value(self, field: Field) -> Input | None:
        entry = self.agreed(field)
        return to_input(entry.content) if entry else None

    def raised(self, flag: Field) -> Entry | None:
        """Where one bench retired an item or took it out of service, that prevails."""
        return next((e for e in reversed(self.heads(flag)) if e.content["value"]), None)

    def disputes(self, fields: Sequence[Field]) -> list[Dispute]:
        found = [
            Dispute(f.label, tuple(_claim(e, shown(to_input(e.content)) or "blank") for e in self.heads(f)))
            for f in fields
            if self._differ(f)
        ]
        if rivals := self.rival_certificates():
            said = [(entry, to_calibration(entry).certificate) for entry in rivals]
            claims = tuple(_claim(entry, describe(each) or "no details") for entry, each in said if each)
            found.append(Dispute(f"Certificate of {rivals[0].content['calibrated']}", claims))
        return found

    def certificates_of(self, day: str) -> list[Entry]:
        return [entry for entry in self.certificates if entry.content["calibrated"] == day]

    def rival_certificates(self) -> list[Entry]:
        """The newest certificate, if benches have typed it differently."""
        newest = self.certificates_of(max((e.content["calibrated"] for e in self.certificates), default=""))
        said = [[entry.content[key] for key in ("values", "expanded", "due", "passed")] for entry in newest]
        return newest if any(one != said[0] for one in said) else []

    def _differ(self, field: Field) -> bool:
        heads = self.heads(field)
        return len(heads) > 1 and len({_meaning(field, to_input(entry.content)) for entry in heads}) > 1


def _meaning(field: Field, given: Input | None) -> object:
    return number_of(field, given) if given and field.kind is not Kind.TEXT else given


def _claim(entry: Entry, text: str) -> Claim:
    return Claim(entry.id, text, entry.operator, entry.bench, day_of(entry))
