"""What both methods of ASTM D7263 share: the specimen's size, its densities and their digits."""

from decimal import Decimal
from math import cbrt, pi

from benchapp.methods import phases
from benchapp.methods.method import ELEVATION, SETUP
from benchapp.methods.model import Field, Kind
from benchapp.methods.quantity import written
from benchapp.methods.tins import GROUP, WaterContent
from benchapp.methods.value import Value, of
from benchapp.methods.worksheet import Worksheet

STANDARD = "ASTM D7263-09"
BALANCE = "D7263 5.1.1"
HEADLINE = ("dry_density", "moist_density", "water_content")
SIZE = "Specimen size"
#: Moist densities in Mg/m³ between which a reading needs no confirming.
LOOSEST, DENSEST = Decimal("1.05"), Decimal("2.8")

FIELDS = (
    ELEVATION,
    Field(
        "condition",
        "Condition",
        Kind.CHOICE,
        None,
        ("intact", "disturbed", "remolded", "reconstituted"),
        group=SETUP,
        inherited=True,
    ),
    phases.GRAVITY,
    Field("least_dimension", "Least dimension", Kind.LENGTH, "mm", group=SIZE),
    Field("max_particle_size", "Largest particle", Kind.LENGTH, "mm", group=SIZE, sieve=True),
    Field(
        "water_content_source",
        "Water content from",
        Kind.CHOICE,
        None,
        ("specimen", "trimmings", "adjacent soil"),
        default="specimen",
        group=GROUP,
        inherited=True,
    ),
    Field("moist_mass", "Moist mass", Kind.MASS, "g"),
    *WaterContent().fields,
)


def set_up(t: Worksheet) -> None:
    t.text("condition")
    t.text("units")
    t.number("elevation")


def conclude(t: Worksheet, mass: Value, volume: Value, least: Value, specimen: str) -> None:
    """From the specimen's mass and volume to the end. `specimen` is how it is put in a tin."""
    particle = t.number("max_particle_size")
    source = t.text("water_content_source")
    soil = {"specimen": specimen, "trimmings": "the trimmings"}.get(source, "a piece of the adjacent soil")
    water = WaterContent(soil=soil, balance_clause=BALANCE, whole=source == "specimen").find(
        t, particle=particle, specimen=mass
    )

    moist = mass / volume
    dry = moist / (1 + water / 100)
    unit, weight = (
        ("lbf/ft3", Decimal("62.428")) if t.text("units") == "us" else ("kN/m3", Decimal("9.80665"))
    )
    t.result("volume", "Volume", volume, "cm3", uncertain=True)
    t.result("moist_density", "Moist density", moist, "Mg/m3", uncertain=True)
    t.result("water_content", "Water content", water, "%", uncertain=True)
    t.result("dry_density", "Dry density", dry, "Mg/m3", uncertain=True)
    t.result("moist_unit_weight", "Moist unit weight", moist * weight, unit, uncertain=True)
    t.result("dry_unit_weight", "Dry unit weight", dry * weight, unit, uncertain=True)
    phases.relations(t, dry, water)

    _check_size(t, volume, least, particle)
    _check_digits(t)
    if water.known:
        finding = f"The water content is that of the {source}."
        if not t.has("water_content_source"):
            finding = "The water content counts as the specimen's own, as no other source is given."
        t.advise("water_content_source", "D7263 note 6", True, finding)


def _check_size(t: Worksheet, volume: Value, least: Value, particle: Value) -> None:
    measured, check, verb = least.known, t.require, "is"
    if not measured and volume.known:
        # A lump is seldom thicker all round than a ball of its volume. That proves nothing, so it only warns.
        least = of(Decimal(cbrt(float(volume.exact) * 6000 / pi)))
        check, verb = t.advise, "was not measured, and by the volume is at most about"
    size = f"The least dimension {verb} {least.beside(30 if least < 50 else 72, 1)} mm"
    remedy = "Use a larger specimen."
    if measured or least < 30:
        check("least_dimension", "D7263 6.2", least >= 30, f"{size}; 30 mm is needed.", remedy)
    limit = least / (6 if least >= 72 else 10)
    if (measured and particle.known) or particle >= limit:
        finding = f"{size}, so particles must be under {limit.digits(3)} mm; the largest is {particle} mm."
        check("particle_size", "D7263 6.2", particle < limit, finding, remedy)


def _check_digits(t: Worksheet) -> None:
    readings = ("moist_mass", "coated_mass", "submerged_mass", "wax_density")
    lists = ("heights.", "diameters.", "circumferences.", "lengths.", "widths.")
    paths = [
        path for path in t.inputs if (path in readings or path.startswith(lists)) and t.method.field(path)
    ]
    short = [path for path in paths if len(t.inputs[path].value.replace(".", "").lstrip("+-0")) < 4]
    if short:
        which = ", ".join(f"{t.field(path).label.lower()} ({written(t.inputs[path])})" for path in short)
        finding = f"Fewer than four significant digits: {which}."
        t.advise(
            "digits", "D7263 7.2, 7.3.1.3", False, finding, "Record every digit, or use a finer instrument."
        )
    elif t.has("moist_mass"):
        t.advise("digits", "D7263 7.2, 7.3.1.3", True, "The readings have four significant digits.")
