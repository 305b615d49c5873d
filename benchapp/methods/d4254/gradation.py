"""What a soil's gradation allows under D4254: method, mold, pouring device, specimen mass and balance."""

from dataclasses import dataclass
from decimal import Decimal

from benchapp.methods.model import BalanceNeed, Field, Kind
from benchapp.methods.value import Value, between, of
from benchapp.methods.worksheet import Worksheet

GROUP = "Gradation"
_SIEVES = {
    "retained_37_5mm": "37.5",
    "retained_9_5mm": "9.5",
    "retained_4_75mm": "4.75",
    "retained_2mm": "2.00",
}
FIELDS = (
    Field(
        "max_particle_size",
        "Sieve that all passes",
        Kind.LENGTH,
        "mm",
        group=GROUP,
        sieve=True,
        hint="The finest one",
    ),
    Field("fines_percent", "Passing 75 µm", Kind.PERCENT, "%", group=GROUP),
    *(
        Field(path, f"Retained on {size} mm", Kind.PERCENT, "%", group=GROUP, hint="Cumulative")
        for path, size in _SIEVES.items()
    ),
    Field(
        "specimen_mass",
        "Specimen mass",
        Kind.MASS,
        "kg",
        group=GROUP,
        hint="All that is set aside",
    ),
)


@dataclass(frozen=True)
class Mold:
    name: str
    nominal: Decimal | None  # cm³; a special mold has none
    balance: BalanceNeed
    empty: tuple[int | None, int | None]  # its likely mass in g, from aluminium to steel


SMALL = Mold("2830 cm³", Decimal(2830), BalanceNeed("GP5", "D4254 6.3.3.2", Decimal(15000)), (1000, 6500))
LARGE = Mold(
    "14 200 cm³", Decimal(14200), BalanceNeed("GP10", "D4254 6.3.3.1", Decimal(40000)), (4000, 22000)
)
SPECIAL = Mold("special", None, BalanceNeed("GP2", "D4254 6.3.3.3", Decimal(2000)), (None, None))


@dataclass(frozen=True)
class Row:
    """One row of table 1."""

    passes: Decimal  # mm
    specimen: int  # kg
    device: str
    mold: Mold


TABLE_1 = (
    Row(Decimal("4.75"), 11, "13 mm spout", SMALL),
    Row(Decimal("9.5"), 11, "25 mm spout", SMALL),
    Row(Decimal(19), 11, "scoop", SMALL),
    Row(Decimal("38.1"), 34, "scoop", LARGE),  # the table's figure for the 37.5 mm sieve
    Row(Decimal(75), 34, "shovel", LARGE),
)


class Gradation:
    """The sieve figures on the set-up form. A limit is checked as far as the figures that are given tell."""

    def __init__(self, t: Worksheet, coarsest: str, clause: str) -> None:
        self.t = t
        self.size = t.number("max_particle_size")
        self.fines = t.number("fines_percent")
        #: The rows of table 1 that the soil may belong to.
        self.rows = [row for row in TABLE_1 if self.size <= row.passes][:1]
        if self.fines.known:
            finding = f"{self.fines} % passes 75 µm; at most 15 % may."
            t.require("fines", "D4254 1.5", self.fines <= 15, finding, "D4254 does not cover this soil.")
        self._retained: dict[str, Value] = {}
        self._coarser: dict[str, Value] = {}  # the least that the coarser sieves show each one to retain
        coarser = of(0)
        for path, sieve in _SIEVES.items():
            most = of(0) if self.size <= Decimal(sieve) else 100 - self.fines
            why = "It does not fit the other sieve figures. Count all that is coarser as retained."
            self._retained[path] = (
                t.number(path, possible=between(coarser, most, why)) if t.has(path) else t.value(path)
            )
            self._coarser[path], coarser = coarser, self._retained[path].otherwise(coarser)
        self._held = next((Decimal(mm) for path, mm in _SIEVES.items() if self._retained[path] > 0), 0)
        if not self.size.known:
            # By more than 1 mm, since the table calls the 37.5 mm sieve 38.1 mm.
            self.rows = [row for row in TABLE_1 if row.passes > self._held + 1]
        remedy = "Use method A." if self.rows else "D4254 does not cover this soil."
        self.all_passes("particle_size", clause, Decimal(coarsest), "this method", remedy)

    @property
    def row(self) -> Row | None:
        """The soil's row of table 1, if the figures leave only one."""
        return self.rows[0] if len(self.rows) == 1 else None

    def all_passes(self, name: str, clause: str, sieve: Decimal, what: str, remedy: str) -> None:
        if self.size.known or self._held >= sieve:
            soil = f"All passes {self.size}" if self.size.known else f"Some is retained on {self._held}"
            finding = f"{soil} mm; {what} takes soil up to {sieve} mm."
            self.t.require(name, clause, self.size <= sieve, finding, remedy)

    def retained(self, path: str) -> Value:
        """The percentage on a sieve, which is asked for unless all the soil is known to pass it."""
        if self.size <= Decimal(_SIEVES[path]):
            return of(0)
        self.t.number(path)
        return self._retained[path]

    def limit(self, path: str, clause: str, most: int, remedy: str, *, under: bool = False) -> None:
        retained, sieve = self.retained(path), _SIEVES[path]
        allowed = f"{'under' if under else 'at most'} {most} % may be"
        least = retained.otherwise(self._coarser[path])
        met = least < most if under else least <= most
        if not met or (retained.known and self.t.has(path)):
            share = f"{least}" if retained.known else f"At least {least}"
            self.t.require(path, clause, met, f"{share} % is retained on {sieve} mm; {allowed}.", remedy)
        elif self.size.known and not retained.known:
            finding = f"The share retained on {sieve} mm is not given; {allowed}."
            self.t.advise(path, clause, False, finding, "Enter it under Gradation.")

    def check_specimen(self, clause: str, kilograms: Value, *, sure: bool = True) -> None:
        """Unless `sure`, the mass that is needed is a guess for want of a gradation, and it only warns."""
        mass = self.t.number("specimen_mass") / 1000
        if mass.known and kilograms.known:
            finding = f"The specimen is {mass} kg; {kilograms} kg is needed."
            check = self.t.require if sure else self.t.advise
            check("specimen_mass", clause, mass >= kilograms, finding, "Split out more soil.")
