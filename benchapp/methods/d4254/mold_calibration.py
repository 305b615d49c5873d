"""ASTM D4254 8.1: a mold's volume by calipers, by water, or by both."""

from dataclasses import replace
from decimal import Decimal

from benchapp.methods import dimensions, water
from benchapp.methods.d4254 import shared
from benchapp.methods.d4254.gradation import LARGE, SMALL
from benchapp.methods.d4254.molds import check_nominal, mold_of
from benchapp.methods.instruments import step_of
from benchapp.methods.method import SETUP, Feed, Method
from benchapp.methods.model import Field, Kind, Measure, Pick
from benchapp.methods.value import UNKNOWN, Value, between, of
from benchapp.methods.worksheet import Worksheet

FIELDS = (
    Field(
        "mold",
        "Mold or ring",
        Kind.TEXT,
        group=SETUP,
        pick=Pick("mold", {"nominal_volume": "nominal_volume"}),
    ),
    Field(
        "nominal_volume",
        "Nominal volume",
        Kind.VOLUME,
        "cm3",
        group=SETUP,
        hint="As 2830 or 14 200",
    ),
    Field(
        "calibrated_by",
        "Volume found by",
        Kind.CHOICE,
        None,
        ("both", "calipers", "water"),
        group=SETUP,
        inherited=True,
        hint="The standard recommends both",
    ),
    dimensions.field("diameters"),
    dimensions.field("heights"),
    Field("mold_mass", "Empty mold", Kind.MASS, "g"),
    Field("empty_mass", "Mold and plate", Kind.MASS, "g"),
    Field("filled_mass", "Mold, plate and water", Kind.MASS, "g"),
    water.temperature_field(),
)
_BORES = (
    "Measure the inside diameter near the top.",
    "Turn the mold by 60°, and measure the inside diameter deeper down.",
    "Turn it by another 60°, and measure the inside diameter as deep as the jaws go.",
)
_DEPTHS = (
    "Measure the inside height, from the rim to the floor.",
    "A third of the way round, measure the inside height again.",
    "Another third of the way round, measure the inside height again.",
)
_AGREE = Decimal("0.5")  # per cent of the nominal volume
_THOUSANDTH_INCH = Decimal("0.0254")


def _by_calipers(t: Worksheet) -> Value:
    diameter = dimensions.by_caliper(t, "diameters", _BORES, "bore-{}", "D4254 8.1.1")
    height = dimensions.by_caliper(t, "heights", _DEPTHS, "depth-{}", "D4254 8.1.1")
    read = [
        t.inputs[p]
        for p in t.inputs
        if p.startswith(("diameters.", "heights.")) and t.method.field(p) and t.value(p).known
    ]
    if read:
        coarsest = max(read, key=lambda given: step_of(given, Kind.LENGTH))
        step, check = step_of(coarsest, Kind.LENGTH), t.require if coarsest.equipment else t.advise
        finding = f"The dimensions are read to {of(step)} mm; 0.025 mm is needed."
        check("caliper", "D4254 8.1.1", step <= _THOUSANDTH_INCH, finding, "Measure them more finely.")
    area = dimensions.circle(diameter)
    t.result("diameter", "Mean diameter", diameter, "mm")
    t.result("height", "Mean height", height, "mm")
    t.result("cross_section", "Cross-section", area, "cm2")
    return area * height / 10


def procedure(t: Worksheet) -> None:
    t.item("diameters", "heights", "empty_mass", "filled_mass")
    measured, filled = t.has("diameters", "heights"), t.has("empty_mass", "filled_mass", "water_temperature")
    fresh = not (measured or filled)
    nominal = t.number("nominal_volume", required=fresh)
    if not (fresh or t.has("nominal_volume")):
        t.advise("nominal_volume", "D4254 8.1", False, "No nominal volume is given to judge the mold by.")
    implied = "both" if measured == filled else "calipers" if measured else "water"
    by = t.text("calibrated_by", inferred=implied, required=fresh)
    balance = (mold_of(nominal) or (LARGE if nominal > 8000 else SMALL)).balance

    by_calipers = _by_calipers(t) if by != "water" else UNKNOWN
    instruction = "To keep its mass in the register, weigh the mold clean, dry and without the plate."
    how = Measure("balance", confirm=True, balance=replace(balance, load=nominal.or_none))
    bare = t.measure("mold_mass", instruction, how, "mold-empty", "D4254 8.2", optional=True)
    by_water = UNKNOWN
    if by != "calipers":
        how = replace(
            how,
            confirm=not bare.known,
            likely=between(bare + 5, bare + nominal * Decimal("0.8"), "Is the plate on it, and is it empty?"),
        )
        instruction = "Grease the rim thinly, and weigh the dry mold with its glass plate."
        empty = t.measure("empty_mass", instruction, how, "plate-empty", "D4254 8.1.2", warn=False)
        mass = water.fill(
            t, "filled_mass", empty, nominal, replace(balance, net_of=empty.or_none), "D4254 8.1.2"
        )
        by_water = mass / water.measure_density(t, "D4254 8.1.2")

    t.result("measured_volume", "Volume by calipers", by_calipers, "cm3", uncertain=True)
    t.result("water_volume", "Volume by water", by_water, "cm3", uncertain=True)
    t.result("volume", "Volume", by_calipers if by == "calipers" else by_water, "cm3", uncertain=True)
    check_nominal(
        t,
        "measured_volume",
        "The volume by calipers",
        by_calipers,
        nominal,
        "Measure it again, or replace the mold.",
    )
    check_nominal(
        t, "water_volume", "The volume by water", by_water, nominal, "Fill it again, or replace the mold."
    )
    apart = abs(by_water - by_calipers) / nominal.otherwise(by_water) * 100
    if apart.known:
        finding = f"The two volumes differ by {apart.beside(_AGREE)} % of nominal; {_AGREE} % is allowed."
        remedy = "Repeat both. If they still differ, the mold is out of shape and must be replaced."
        t.require("volumes_agree", "D4254 8.1", apart <= _AGREE, finding, remedy)


_VALUES = {
    "volume": "volume",
    "mass": "mold_mass",
    "nominal_volume": "nominal_volume",
    "diameter": "diameter",
    "cross_section": "cross_section",
}
METHOD = Method(
    "mold-calibration",
    "Mold calibration",
    f"{shared.STANDARD}, 8.1",
    procedure,
    FIELDS,
    ("volume",),
    Feed("mold", "mold", _VALUES, months=12, uses=1000),
)
