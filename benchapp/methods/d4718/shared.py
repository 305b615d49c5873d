"""What the two directions of ASTM D4718 share as tests of their own: their fields, weighings and results."""

from benchapp.methods import phases
from benchapp.methods.d4718 import oversize
from benchapp.methods.method import MORE
from benchapp.methods.model import Field, Kind
from benchapp.methods.quantity import size_of
from benchapp.methods.tins import WaterContent
from benchapp.methods.value import Value
from benchapp.methods.worksheet import Worksheet

STANDARD = "ASTM D4718-15"
MASSES = ("finer_moist_mass", "oversize_moist_mass")
_SYSTEMS = {"lbf/ft3": "us", "kN/m3": "si", "Mg/m3": "si", "g/cm3": "si", "kg/m3": "si"}


def fields(side: str, water: WaterContent) -> tuple[Field, ...]:
    return (
        Field("compaction_method", "Compaction method", Kind.TEXT, group=MORE, inherited=True),
        Field("sampling_method", "Field sampling method", Kind.TEXT, group=MORE, inherited=True),
        Field(
            f"{side}_dry_density",
            f"{side.capitalize()} dry density",
            Kind.DENSITY,
            "Mg/m3",
            group=water.group,
            hint="Or a unit weight",
        ),
        *water.fields,
        *oversize.FIELDS,
        Field("finer_moist_mass", "Moist finer fraction", Kind.MASS, "g"),
    )


def given_density(t: Worksheet, side: str) -> Value:
    path, units = f"{side}_dry_density", t.text("units")
    t.text("compaction_method")
    t.text("sampling_method")
    density = phases.dry_density(t, path)
    if density.known and (system := _SYSTEMS.get(t.inputs[path].unit or "", units)) != units:
        finding = (
            f"The density is in {system} units and the test in {units}, so it was converted exactly first."
        )
        t.advise("units", "D4718 1.7", False, finding, f"Set units to {system} to keep to one system.")
    return density


def weigh_fractions(t: Worksheet) -> tuple[Value, Value]:
    finer = oversize.weigh(
        t, "finer_moist_mass", "Sieve the moist sample. Tare an empty pan, and weigh all that passed."
    )
    return finer, oversize.weigh(
        t, "oversize_moist_mass", "Tare an empty pan, and weigh all that stayed on the sieve."
    )


def conclude(t: Worksheet, side: str, density: Value, water_content: Value) -> None:
    unit, name = oversize.unit_weight(t)[0], side.capitalize()
    t.result(f"{side}_dry_density", f"{name} dry density", density, "Mg/m3", uncertain=True)
    t.result(
        f"{side}_dry_unit_weight", f"{name} dry unit weight", density / size_of(unit), unit, uncertain=True
    )
    t.result(f"{side}_water_content", f"{name} water content", water_content, "%", places=1)
    phases.question(t, f"{side}_dry_density", f"{name} dry density", density)


def restate(t: Worksheet, side: str, density: Value, water: WaterContent, water_content: Value) -> None:
    """The side that was given, as 6.3.3 and 6.3.4 want it on the sheet."""
    unit, name = oversize.unit_weight(t)[0], side.capitalize()
    t.result(
        f"{side}_dry_unit_weight", f"{name} dry unit weight", density / size_of(unit), unit, uncertain=True
    )
    if t.has(water.tins):
        t.result(water.path, f"{name} water content", water_content, "%", places=1)
