"""ASTM D4718: the correction between a whole soil and its finer fraction, wherever it is applied."""

from dataclasses import dataclass
from decimal import Decimal

from benchapp.methods import phases
from benchapp.methods.instruments import LAB
from benchapp.methods.model import BalanceNeed, Field, Kind, Measure, Span
from benchapp.methods.quantity import DENSEST, size_of
from benchapp.methods.tins import WaterContent
from benchapp.methods.value import Value, between, of
from benchapp.methods.worksheet import Worksheet

GROUP = "Oversize"
WATER = WaterContent("oversize_", "some of the oversize", rough=True, group=GROUP)
FIELDS = (
    Field(
        "sieve",
        "Sieve",
        Kind.LENGTH,
        "mm",
        group=GROUP,
        inherited=True,
        sieve=True,
        hint="As 4.75 or 19",
    ),
    phases.gravity_field("oversize_gravity", "Oversize specific gravity", GROUP, "Oven-dry, by C127"),
    Field(
        "oversize_gravity_source",
        "Oversize gravity source",
        Kind.CHOICE,
        None,
        ("measured", "assumed"),
        default="assumed",
        group=GROUP,
        inherited=True,
    ),
    Field(
        "oversize_by",
        "Oversize share is",
        Kind.CHOICE,
        None,
        ("known", "weighed"),
        group=GROUP,
        inherited=True,
        hint="Known as a percentage, or found here by sieving and weighing",
    ),
    Field(
        "oversize_percent",
        "Oversize",
        Kind.PERCENT,
        "%",
        group=GROUP,
        hint="By dry mass",
        within=between(0, Decimal("99.9"), "It must be from 0 to 99.9 %."),
    ),
    Field("oversize_moist_mass", "Moist oversize", Kind.MASS, "g"),
    *WATER.fields,
)


def unit_weight(t: Worksheet) -> tuple[str, Decimal]:
    """The unit of the test's system, and the standard's water in it. The two waters differ a little."""
    return ("lbf/ft3", Decimal("62.42")) if t.text("units") == "us" else ("kN/m3", Decimal("9.802"))


def is_weighed(t: Worksheet, *masses: str) -> bool:
    """Puts the oversize on the set-up form, and tells whether its share is found by weighing."""
    t.number("sieve")
    t.number("oversize_gravity", required=True)
    t.text("oversize_gravity_source")
    if not t.has("oversize_by"):
        t.either("oversize_percent", *masses)
    return (
        t.text(
            "oversize_by", inferred="weighed" if t.has(*masses) and not t.has("oversize_percent") else "known"
        )
        == "weighed"
    )


def weigh(t: Worksheet, path: str, instruction: str, possible: Span | None = None) -> Value:
    # A pan looks like a fraction to the balance, so the operator says when.
    how = Measure("balance", possible, confirm=True, balance=BalanceNeed("GP10", LAB))
    return t.measure(path, instruction, how, "sieve-fractions", "D4718 5.1.1")


def dry_mass(moist: Value, water_content: Value) -> Value:
    return moist / (1 + water_content / 100)


@dataclass(frozen=True)
class Oversize:
    percent: Value  # of the whole, by dry mass
    density: Value  # of its particles, in Mg/m³
    water_content: Value

    def total_density(self, finer: Value) -> Value:
        return 100 * finer * self.density / (finer * self.percent + self.density * (100 - self.percent))

    def total_water(self, finer: Value) -> Value:
        return (finer * (100 - self.percent) + self.water_content * self.percent) / 100

    def finer_density(self, t: Worksheet, total: Value, blame: str) -> Value:
        """Eq 7. If the figures cannot all be true, the field `blame` is refused."""
        room = 100 * self.density - total * self.percent
        finer = total * self.density * (100 - self.percent) / room
        if room <= 0 or finer > DENSEST:
            return t.refuse(blame, "With this much oversize of this gravity, the finer soil has no room.")
        return finer

    def finer_water(self, t: Worksheet, total: Value) -> Value:
        finer = (100 * total - self.water_content * self.percent) / (100 - self.percent)
        if finer < 0:
            path = WATER.path if t.has(WATER.path) else f"{WATER.tins}.1.dry"
            return t.refuse(path, "The oversize would hold more water than the whole soil does.")
        return finer


def assess(t: Worksheet, percent: Value, water_content: Value) -> Oversize:
    """Reports the oversize share and checks it against the practice's limits."""
    if percent >= 100:
        percent = t.refuse("oversize_moist_mass", "Dry, it would weigh as much as all the soil.")
    t.result("oversize_percent", "Oversize", percent, "%", places=1)
    t.result("finer_percent", "Finer fraction", 100 - percent, "%", places=1)
    if t.has(WATER.tins):
        t.result(WATER.path, "Oversize water content", water_content, "%", places=1)
    if percent.known:
        _check(t, percent)
    unit, water = unit_weight(t)
    return Oversize(percent, t.value("oversize_gravity") * water * size_of(unit), water_content)


def _check(t: Worksheet, percent: Value) -> None:
    lab, sieve = t.limits, t.value("sieve")
    fine, coarse = (abs(sieve - size) <= of(size) / 100 for size in (Decimal("4.75"), Decimal(19)))
    most = lab.oversize_19mm_percent if coarse else lab.oversize_4_75mm_percent
    on = f" on the {sieve} mm sieve" if sieve.known else ""
    finding = f"The oversize is {percent.beside(most, 1)} %{on}; the correction holds up to {most} %"
    finding += "." if fine or coarse else " at best."
    t.require(
        "oversize_limit", "D4718 1.3, 1.4", percent <= most, finding, "Test the whole soil by another method."
    )
    if not (fine or coarse):
        finding = f"No limit is set for a {sieve} mm sieve," if sieve.known else "The sieve is not given,"
        t.advise("sieve", "D4718 1.3", False, finding, "and the limit may be lower.")
    if percent < lab.oversize_negligible_percent:
        finding = f"The oversize is under {lab.oversize_negligible_percent} %,"
        t.advise("oversize_negligible", "D4718 1.5", False, finding, "so the correction need not be applied.")
    if (gravity := t.value("oversize_gravity")) < 2 or gravity > Decimal("3.2"):
        finding = f"A specific gravity of {gravity} is unusual for rock."
        t.advise("unusual_oversize_gravity", LAB, False, finding, "Check the oversize's figure.")
    finding = f"The oversize's specific gravity is {t.text('oversize_gravity_source')}."
    if not t.has("oversize_gravity_source"):
        finding = "The oversize's specific gravity counts as assumed, as it is not said to be measured."
    t.advise("oversize_gravity_source", "D4718 6.3.2", True, finding)
