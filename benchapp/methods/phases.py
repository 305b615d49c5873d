"""How solids, water and air share a soil's volume (D7263 appendix X1, with water at 1 Mg/m³)."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from benchapp.methods.instruments import LAB
from benchapp.methods.method import SETUP
from benchapp.methods.model import Field, Kind, Result, Span
from benchapp.methods.quantity import LEAST
from benchapp.methods.value import Value, between
from benchapp.methods.worksheet import Worksheet

#: Dry densities in Mg/m³ between which a figure raises no question.
_LOOSEST, _DENSEST = Decimal("0.8"), Decimal("2.6")


def gravity_field(path: str, label: str, group: str, hint: str = "") -> Field:
    return Field(
        path, label, Kind.NUMBER, group=group, hint=hint, within=between(1, 8, "It must be from 1 to 8.")
    )


GRAVITY = gravity_field("specific_gravity", "Specific gravity", SETUP, "For the void ratio")


def dry_density(t: Worksheet, path: str, possible: Span | None = None) -> Value:
    """A dry density that is typed, where a slip of the unit would otherwise pass unseen."""
    density = t.number(path, required=True, possible=possible)
    question(t, path, t.field(path).label, density)
    return density


def question(t: Worksheet, name: str, label: str, density: Value) -> None:
    if density < _LOOSEST or density > _DENSEST:
        finding = f"{label} comes to {density.digits(4)} Mg/m³, which is unusual for dry soil."
        t.advise(f"unusual_{name}", LAB, False, finding, "Check the figures and their units.")


def solids(t: Worksheet, dry_density: Value, path: str = "specific_gravity") -> Value:
    """The specific gravity, refused if it leaves the soil no voids."""
    why = f"Solids must be denser than the dry soil, which is {dry_density.digits(4)} Mg/m³."
    return t.number(path, possible=between(dry_density + LEAST, None, why))


def relations(t: Worksheet, dry_density: Value, water_content: Value) -> None:
    gravity = solids(t, dry_density)
    void_ratio = gravity / dry_density - 1
    saturation = gravity * water_content / void_ratio
    t.result("void_ratio", "Void ratio", void_ratio, None, places=3)
    t.result("porosity", "Porosity", void_ratio / (1 + void_ratio) * 100, "%", places=1)
    t.result("saturation", "Saturation", saturation, "%", places=1)
    if saturation.known:
        remedy = (
            "No soil holds more than 100 %. Check the specific gravity, the volume and the water content."
        )
        finding = f"Saturation is {saturation.places(1)} %."
        t.advise("saturation", "D7263 X1.2", Decimal(saturation.places(1)) <= 100, finding, remedy)
    elif (filled := dry_density * water_content) >= 100:
        finding = f"The water alone would fill {filled.places(0)} % of the soil's volume."
        t.advise("saturation", "D7263 X1.2", False, finding, "Check the water content and the volume.")


@dataclass(frozen=True)
class Phases:
    """Shares of the whole volume, which add up to 1."""

    solids: Decimal
    water: Decimal
    air: Decimal


def phase_volumes(results: Mapping[str, Result]) -> Phases | None:
    """What a phase diagram shows, if the results have it. Water beyond saturation is not drawn."""
    porosity, saturation = (results[n].exact if n in results else None for n in ("porosity", "saturation"))
    if porosity is None or saturation is None:
        return None
    voids = porosity / 100
    water = voids * min(saturation / 100, Decimal(1))
    return Phases(1 - voids, water, voids - water)
