"""ASTM D2167: density in place, from a hole's soil and its volume by a rubber balloon."""

from dataclasses import replace
from decimal import Decimal

from benchapp.methods import phases
from benchapp.methods.d2167 import compaction
from benchapp.methods.method import ELEVATION, SETUP, Method
from benchapp.methods.model import BalanceNeed, Field, Kind, Measure, Pick
from benchapp.methods.quantity import DENSEST, LEAST, MASS_OR_NONE, size_of
from benchapp.methods.tins import GROUP, OVEN, WaterContent
from benchapp.methods.value import Value, between, of
from benchapp.methods.worksheet import Worksheet

STANDARD = "ASTM D2167-08"
_TABLE_1 = ((Decimal("12.5"), 1420), (Decimal(25), 2120), (Decimal("37.5"), 2840))  # mm, cm³
_BALANCE = BalanceNeed("GP10", "D2167 6.3", Decimal(20000))
_DRYING = {"D2216": OVEN, "D4643": "in the microwave oven", "D4959": "over direct heat"}
INDICATOR = between(0, 10**6, "It must be from 0 to 1 m³.")
APPARATUS = (
    Field(
        "balloon",
        "Apparatus",
        Kind.TEXT,
        group=SETUP,
        inherited=True,
        pick=Pick("balloon", {"pressure": "pressure", "surcharge": "surcharge"}),
    ),
    Field("pressure", "Pressure", Kind.PRESSURE, "kPa", group=SETUP, inherited=True),
    Field("surcharge", "Surcharge", Kind.MASS, "kg", group=SETUP, inherited=True, within=MASS_OR_NONE),
)
FIELDS = (
    *APPARATUS,
    ELEVATION,
    Field(
        "max_particle_size", "Largest particle", Kind.LENGTH, "mm", group=SETUP, inherited=True, sieve=True
    ),
    Field(
        "weighed_in",
        "Soil weighed",
        Kind.CHOICE,
        None,
        ("with its container", "net"),
        group=SETUP,
        inherited=True,
    ),
    phases.GRAVITY,
    Field(
        "water_content_method",
        "Water content method",
        Kind.CHOICE,
        None,
        (*_DRYING, "D4944"),
        default="D2216",
        group=GROUP,
        inherited=True,
    ),
    Field("initial_volume", "Initial reading", Kind.VOLUME, "cm3", within=INDICATOR),
    Field("final_volume", "Final reading", Kind.VOLUME, "cm3", within=INDICATOR),
    Field("tare_mass", "Empty container", Kind.MASS, "g", within=MASS_OR_NONE),
    Field("moist_mass", "Moist mass", Kind.MASS, "g"),
    *WaterContent().fields,
    *compaction.FIELDS,
)


def read_indicator(t: Worksheet, at: str, first: str, second: str, drawing: str, clause: str) -> Value:
    """The two readings of the balloon's indicator, whose fields start with `at`. Gives their difference."""
    initial = t.by_eye(f"{at}initial_volume", first, "balloon-initial", clause)
    possible = between(initial + LEAST, None, "It must be more than the initial reading.")
    return t.by_eye(f"{at}final_volume", second, drawing, clause, possible=possible) - initial


def _apparatus(t: Worksheet) -> None:
    name = t.text("balloon")
    typed = [
        path for path in ("pressure", "surcharge") if t.number(path).known and not t.inputs[path].equipment
    ]
    if typed and name and t.inputs["balloon"].equipment:
        finding = f"The {' and '.join(typed)} did not come from the calibration of {name}."
        t.advise("pressure", "D2167 8.2, 8.4", False, finding, "A test must use the calibrated values.")


def _hole(t: Worksheet, particle: Value) -> Value:
    least = next((volume for size, volume in _TABLE_1 if not particle > size), None)
    if particle.known:
        finding = f"The largest particle is {particle} mm; this apparatus serves up to 37.5 mm."
        t.require(
            "particle_size", "D2167 1.4, 8.3", least is not None, finding, "Use a test pit (D4914 or D5030)."
        )
    volume = read_indicator(
        t,
        "",
        "Seat the base plate on level ground. Read the apparatus at its calibrated pressure and surcharge.",
        f"Without moving the plate, dig at least {least or 2840} cm³ and seal all the soil in a container. "
        "Put the apparatus back as it was, and read it at the same pressure and surcharge.",
        "balloon-final",
        "D2167 8.1 to 8.4",
    )
    # With no particle size the hole is held to the table's first row, under which no soil may go.
    if volume.known and least and (particle.known or volume < least):
        check = t.require if particle.known else t.advise
        soil = f"particles up to {particle} mm need" if particle.known else "even the finest soil needs"
        check(
            "hole_volume",
            "D2167 8.3, table 1",
            volume >= least,
            f"The hole is {volume} cm³; {soil} {least} cm³.",
            "Dig a larger hole.",
        )
    return t.give_or_take(volume, volume / 100, "Balloon apparatus")


def _soil(t: Worksheet, volume: Value) -> Value:
    # A new test must say, as its tare could otherwise be forgotten. A sheet with readings shows it.
    implied = "with its container" if t.has("tare_mass") else "net"
    unsaid = not t.has("initial_volume", "final_volume", "moist_mass")
    tare, instruction = (
        of(0),
        "Tare the balance with an empty pan, and weigh all the soil from the hole in it.",
    )
    if t.text("weighed_in", inferred=implied, required=unsaid) != "net":
        how = Measure(
            "balance", likely=between(1, volume, "That is heavy for an empty container."), balance=_BALANCE
        )
        empty = "Weigh the container empty, with its lid. If the soil is already in it, type its known mass."
        tare = t.measure("tare_mass", empty, how, "container-empty", "D2167 8.5", warn=False)
        instruction = "Weigh the closed container with all the soil from the hole."
    how = Measure(
        "balance",
        between(
            (tare + volume / 20).otherwise(tare.otherwise(0) + LEAST),
            tare + volume * DENSEST,
            "Less any container, it must be the mass of the soil that filled the hole.",
        ),
        between(
            tare + volume * Decimal("1.2"),
            tare + volume * Decimal("2.7"),
            "That gives an unusual density for soil in place.",
        ),
        balance=replace(_BALANCE, load=(tare + volume * 2).or_none),
    )
    return t.measure("moist_mass", instruction, how, "container-full", "D2167 8.5") - tare


def _water_content(t: Worksheet, particle: Value, mass: Value) -> Value:
    method = t.text("water_content_method")
    if t.has("water_content_method", "tins"):
        t.advise("water_content_method", "D2167 10.1.6", True, f"The water content is found by {method}.")
    if method in _DRYING:
        tins = WaterContent(soil="some of the well-mixed soil", rough=True, drying=_DRYING[method])
        return tins.find(t, particle=particle, specimen=mass)
    instruction = (
        "Mix the soil well, test some in the gas pressure tester, and enter its water content by dry mass."
    )
    return t.by_eye("water_content", instruction, "", "D2167 8.5")


def procedure(t: Worksheet) -> None:
    _apparatus(t)
    t.number("elevation")
    particle = t.number("max_particle_size")
    volume = _hole(t, particle)
    mass = _soil(t, volume)
    water = _water_content(t, particle, mass)

    moist = mass / volume
    dry = moist / (1 + water / 100)
    us = t.text("units") == "us"
    t.result("volume", "Hole volume", volume, "cm3", digits=3, uncertain=True)
    t.result("volume_m3", "Hole volume", volume / size_of("m3"), "m3", digits=3)
    if us:
        t.result("volume_ft3", "Hole volume", volume / size_of("ft3"), "ft3", digits=3)
    t.result("moist_density", "Moist density", moist, "Mg/m3", digits=3, uncertain=True)
    t.result("water_content", "Water content", water, "%", digits=2)
    t.result("dry_density", "Dry density", dry, "Mg/m3", digits=3, uncertain=True)
    unit, weight, places = ("lbf/ft3", Decimal("62.43"), 0) if us else ("kN/m3", Decimal("9.807"), 1)
    t.result("dry_unit_weight", "Dry unit weight", dry * weight, unit, places=places, uncertain=True)
    phases.relations(t, dry, water)
    compaction.compare(t, mass, dry, water, particle)


METHOD = Method(
    "d2167",
    "Density in place by rubber balloon",
    STANDARD,
    procedure,
    FIELDS,
    ("dry_density", "water_content", "compaction"),
)
