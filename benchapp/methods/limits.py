"""The limits that a lab may set. Each test keeps a copy, so that a later change cannot alter its checks."""

# ruff: noqa: RUF009 (`_limit` gives a dataclass field, which the rule cannot see)

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from decimal import Decimal
from typing import Any, Self

from benchapp.errors import Refused
from benchapp.methods.model import BALANCE_CLASSES


@dataclass(frozen=True)
class Setting:
    """One key of bench.toml's [limits], for a settings screen. Its value is a bare number in `unit`."""

    key: str
    label: str
    help: str
    unit: str
    group: str
    default: Decimal
    low: Decimal
    high: Decimal

    def read(self, given: object) -> Decimal:
        value = _number(given, f"limits.{self.key}", self.low, self.high)
        if not self.unit and value != int(value):
            raise Refused(f"limits.{self.key} must be a whole number, not {given}.")
        return value


@dataclass(frozen=True)
class Tolerance:
    """A balance of this class may be out by `grams` or by `percent` of the load, whichever is more."""

    grade: str
    grams: Decimal
    percent: Decimal


def _number(given: object, name: str, low: Decimal, high: Decimal) -> Decimal:
    try:
        value = Decimal(str(given))
        if low <= value <= high:
            return value
    except ArithmeticError:
        pass
    raise Refused(f'{name} must be a number from {low} to {high}, without a unit, not "{given}".')


def _limit(group: str, label: str, default: str, unit: str, span: tuple[str, str], explained: str) -> Decimal:
    about = (label, explained, unit, group, Decimal(default), *map(Decimal, span))
    return field(default=Decimal(default), metadata={"about": about})


def _tin_mass(size: str, to: str, grams: str) -> Decimal:
    return _limit(
        f"Least moist soil for a water content to {to} %", f"Particles up to {size} mm", grams, "g",
        ("0", "100000"), "Less soil than this in a tin gives a warning.",
    )  # fmt: skip


@dataclass(frozen=True)
class Limits:
    # fmt: off
    min_trials: Decimal = _limit(
        "Minimum index density", "Trials that must agree, methods A and B", "2", "", ("2", "10"),
        "D4254 needs two. A lab may ask for more.")
    min_trials_cylinder: Decimal = _limit(
        "Minimum index density", "Trials that must agree, method C", "3", "", ("3", "10"),
        "D4254 needs three. A lab may ask for more.")
    oversize_4_75mm_percent: Decimal = _limit(
        "Oversize", "Most oversize on the 4.75 mm sieve", "40", "%", ("1", "40"),
        "D4718 allows 40 %. A lab may lower it.")
    oversize_19mm_percent: Decimal = _limit(
        "Oversize", "Most oversize on the 19 mm sieve", "30", "%", ("1", "30"),
        "D4718 allows 30 %. A lab may lower it.")
    oversize_negligible_percent: Decimal = _limit(
        "Oversize", "Correction not needed below", "5", "%", ("0", "40"),
        "D4718 takes 5 % unless the lab or its client says otherwise.")
    stray_percent: Decimal = _limit(
        "Specimens", "A dimension strays beyond", "2", "%", ("0.01", "20"),
        "A measurement this far from the middle one of its fellows gives a warning.")
    water_uptake_percent: Decimal = _limit(
        "Specimens", "Water taken up through the wax", "0.1", "%", ("0", "5"),
        "A larger change after blotting, as a share of the specimen's mass, gives a warning.")
    constant_mass_percent: Decimal = _limit(
        "Water content", "Constant mass", "0.1", "%", ("0", "5"),
        "The most that further drying may change the dry soil's mass.")
    tin_spread_percent: Decimal = _limit(
        "Water content", "Tins differ by more than", "2", "%", ("0.1", "100"),
        "Water contents further apart than this many percentage points give a warning.")
    heaviest_tin_g: Decimal = _limit(
        "Water content", "Heaviest usual empty tin", "60", "g", ("1", "10000"),
        "A heavier load is taken as an empty tin only when the operator confirms it.")
    caliper_tolerance_mm: Decimal = _limit(
        "Uncertainty", "Caliper or tape tolerance", "0.03", "mm", ("0", "5"),
        "The most that a length reading may be out.")
    thermometer_tolerance_c: Decimal = _limit(
        "Uncertainty", "Thermometer tolerance", "0.5", "C", ("0", "5"),
        "The most that a temperature reading may be out.")
    # fmt: on
    soil_2mm_g: Decimal = _tin_mass("2.00", "0.1", "20")
    soil_4_75mm_g: Decimal = _tin_mass("4.75", "0.1", "100")
    soil_9_5mm_g: Decimal = _tin_mass("9.5", "0.1", "500")
    soil_19mm_g: Decimal = _tin_mass("19", "0.1", "2500")
    soil_37_5mm_g: Decimal = _tin_mass("37.5", "0.1", "10000")
    soil_75mm_g: Decimal = _tin_mass("75", "0.1", "50000")
    field_soil_4_75mm_g: Decimal = _tin_mass("4.75", "1", "20")
    field_soil_9_5mm_g: Decimal = _tin_mass("9.5", "1", "50")
    field_soil_19mm_g: Decimal = _tin_mass("19", "1", "250")
    field_soil_37_5mm_g: Decimal = _tin_mass("37.5", "1", "1000")
    field_soil_75mm_g: Decimal = _tin_mass("75", "1", "5000")
    balance_classes: tuple[Tolerance, ...] = tuple(
        Tolerance(grade, Decimal(grams), Decimal("0.1"))
        for grade, grams in (("GP1", "0.02"), ("GP2", "0.2"), ("GP5", "2"), ("GP10", "5"))
    )

    @classmethod
    def from_mapping(
        cls,
        table: Mapping[str, Any],
        balance_classes: Mapping[str, Any] | None = None,
        *,
        strict: bool = True,
    ) -> Self:
        """Limits from [limits] and balance-classes.toml, or from `to_mapping`. An absent key has its default.

        Without `strict` unknown keys are ignored, as those of a later version must be in a stored copy.
        """
        if strict:
            _known(table, [*(setting.key for setting in SETTINGS), "balance_classes"], "limits")
        values = {
            setting.key: setting.read(table[setting.key]) for setting in SETTINGS if setting.key in table
        }
        tolerances = cls.balance_classes
        for classes in (balance_classes or {}, table.get("balance_classes", {})):
            _known(classes, list(BALANCE_CLASSES), "balance classes", strict=strict)
            tolerances = tuple(_tolerance(old, classes.get(old.grade, {}), strict) for old in tolerances)
        return cls(**values, balance_classes=tolerances)

    def to_mapping(self) -> dict[str, Any]:
        classes = {
            each.grade: {"tolerance_g": f"{each.grams:f}", "tolerance_percent": f"{each.percent:f}"}
            for each in self.balance_classes
        }
        return {s.key: f"{getattr(self, s.key):f}" for s in SETTINGS} | {"balance_classes": classes}

    def tolerance(self, grade: str, load: Decimal) -> Decimal:
        """How far out, in g, a balance of a class may be at a load in g."""
        allowed = next(each for each in self.balance_classes if each.grade == grade)
        return max(allowed.grams, abs(load) * allowed.percent / 100)


SETTINGS = tuple(Setting(each.name, *each.metadata["about"]) for each in fields(Limits) if each.metadata)
TOLERANCE_RANGES = {
    "tolerance_g": (Decimal("0.0001"), Decimal(100)),
    "tolerance_percent": (Decimal(0), Decimal(5)),
}


def _known(table: object, keys: list[str], name: str, *, strict: bool = True) -> None:
    if not isinstance(table, Mapping):
        raise Refused(f"{name} must be a table with keys from: {', '.join(keys)}.")
    if strict and (unknown := [str(key) for key in table if key not in keys]):
        raise Refused(f"{', '.join(unknown)} is not known in {name}. The keys are: {', '.join(keys)}.")


def _tolerance(old: Tolerance, table: Mapping[str, Any], strict: bool) -> Tolerance:
    _known(table, list(TOLERANCE_RANGES), f"balance class {old.grade}", strict=strict)
    grams, percent = (
        _number(table.get(key, before), f"{old.grade}.{key}", *TOLERANCE_RANGES[key])
        for key, before in (("tolerance_g", old.grams), ("tolerance_percent", old.percent))
    )
    return Tolerance(old.grade, grams, percent)
