"""A field density against its laboratory reference: oversize, percent compaction and acceptance."""

from decimal import Decimal

from benchapp.methods.d4718 import oversize
from benchapp.methods.model import Field, Kind
from benchapp.methods.quantity import LEAST
from benchapp.methods.tins import ANY_WATER
from benchapp.methods.value import UNKNOWN, Value, between, of
from benchapp.methods.worksheet import Worksheet

_GROUP, _CLAUSE = "Compaction", "D2167 10.1.11"
_SHARE = between(1, 150, "It must be from 1 to 150 % of the reference density.")
_POINTS = between(0, 50, "Give it as a distance from optimum, from 0 to 50 points.")
FIELDS = (
    Field(
        "reference_density",
        "Reference density",
        Kind.DENSITY,
        "Mg/m3",
        group=_GROUP,
        inherited=True,
        hint="Maximum, dry",
    ),
    Field(
        "reference_method",
        "Reference method",
        Kind.TEXT,
        group=_GROUP,
        inherited=True,
        hint="As D698 or D1557",
    ),
    Field(
        "optimum_water_content",
        "Optimum water content",
        Kind.PERCENT,
        "%",
        group=_GROUP,
        inherited=True,
        within=ANY_WATER,
    ),
    Field(
        "min_compaction", "Least compaction", Kind.PERCENT, "%", group=_GROUP, inherited=True, within=_SHARE
    ),
    Field(
        "max_compaction", "Most compaction", Kind.PERCENT, "%", group=_GROUP, inherited=True, within=_SHARE
    ),
    Field(
        "dry_of_optimum",
        "Most dry of optimum",
        Kind.PERCENT,
        "%",
        group=_GROUP,
        inherited=True,
        within=_POINTS,
    ),
    Field(
        "wet_of_optimum",
        "Most wet of optimum",
        Kind.PERCENT,
        "%",
        group=_GROUP,
        inherited=True,
        within=_POINTS,
    ),
    Field(
        "oversize_correction",
        "Side corrected for oversize",
        Kind.CHOICE,
        None,
        ("none", "field", "reference"),
        group=oversize.GROUP,
        inherited=True,
        hint="The field result to its finer fraction, or the reference to the whole soil",
    ),
    *oversize.FIELDS,
)
_OVERSIZE = (
    "oversize_percent",
    "oversize_moist_mass",
    "oversize_gravity",
    "oversize_water_content",
    "oversize_tins",
)


def compare(t: Worksheet, moist_mass: Value, density: Value, water: Value, particle: Value) -> None:
    """The mass, dry density and water content are those of all the soil that was dug out."""
    by_water = t.has("dry_of_optimum", "wet_of_optimum")
    judged = by_water or t.has("min_compaction", "max_compaction")
    reference = t.number("reference_density", required=t.has("min_compaction", "max_compaction"))
    optimum = UNKNOWN
    if judged or t.has("reference_density", "reference_method", "optimum_water_content"):
        t.text("reference_method")
        optimum = t.number("optimum_water_content", required=by_water)
        least = t.number("min_compaction")
        t.number(
            "max_compaction", possible=between(least, None, "It must not be under the least compaction.")
        )
        t.number("dry_of_optimum")
        t.number("wet_of_optimum")

    side = t.text("oversize_correction", inferred="field" if t.has(*_OVERSIZE) else "none")
    if side != "none":
        soil = _oversize(t, moist_mass, water)
        if soil.percent > 0 and particle <= (sieve := t.value("sieve")):
            finding = (
                f"The largest particle is given as {particle} mm, yet some stayed on the {sieve} mm sieve."
            )
            remedy = "Count the oversize too, as the largest particle sets the least hole."
            t.advise("unusual_max_particle_size", "D2167 8.3, table 1", False, finding, remedy)
        if side == "field":
            density, water = soil.finer_density(t, density, "oversize_gravity"), soil.finer_water(t, water)
            t.result("finer_dry_density", "Finer dry density", density, "Mg/m3", digits=3, uncertain=True)
            t.result("finer_water_content", "Finer water content", water, "%", digits=2)
            finding = "The field result is corrected to its finer fraction; the reference is as tested."
        else:
            reference, optimum = (
                soil.total_density(t.number("reference_density", required=True)),
                soil.total_water(optimum),
            )
            label = "Reference density of the whole soil"
            t.result("corrected_reference_density", label, reference, "Mg/m3", uncertain=True)
            t.result("corrected_optimum_water_content", "Optimum of the whole soil", optimum, "%", places=1)
            finding = "The reference is corrected to the whole soil; the field result is as measured."
        t.advise("corrected_side", "D4718 note 3", True, finding)

    compaction, offset = density / reference * 100, water - optimum
    t.result("compaction", "Compaction", compaction, "%", places=1, uncertain=True)
    t.result("water_offset", "Water content less optimum", offset, "%", places=1)
    if compaction < 70 or compaction > 110:
        finding = f"A compaction of {compaction.places(1)} % is unusual."
        t.advise("unusual_compaction", _CLAUSE, False, finding, "Check that the reference is of this soil.")
    _judge(t, compaction, offset)


def _oversize(t: Worksheet, moist_mass: Value, water: Value) -> oversize.Oversize:
    if not oversize.is_weighed(t, "oversize_moist_mass"):
        percent = t.number("oversize_percent", required=True)
        return oversize.assess(t, percent, oversize.WATER.find(t, needed=True, weigh=False))
    instruction = "Sieve all the soil from the hole. Tare an empty pan, and weigh what stayed on the sieve."
    possible = between(
        LEAST, moist_mass - LEAST, "It must be above zero, and less than all the soil from the hole."
    )
    coarse = oversize.weigh(t, "oversize_moist_mass", instruction, possible)
    coarse_water = oversize.WATER.find(t, needed=True)
    percent = 100 * oversize.dry_mass(coarse, coarse_water) / oversize.dry_mass(moist_mass, water)
    return oversize.assess(t, percent, coarse_water)


def _judge(t: Worksheet, compaction: Value, offset: Value) -> None:
    """The verdict goes by the figures as reported, so that a reader of the sheet comes to the same one."""
    criteria = (
        ("min_compaction", compaction, -1, 1, "compaction at least {} %"),
        ("max_compaction", compaction, 1, 1, "compaction at most {} %"),
        ("dry_of_optimum", offset, -1, -1, "at most {} points dry of optimum"),
        ("wet_of_optimum", offset, 1, 1, "at most {} points wet of optimum"),
    )
    met: dict[str, bool] = {}
    for path, value, beyond, sign, words in criteria:
        if t.has(path):
            limit = t.value(path)
            if not (value.known and limit.known):
                return
            met[words.format(limit)] = (of(Decimal(value.places(1))) - limit * sign) * beyond <= 0
    if met:
        accepted = all(met.values())
        t.verdict("verdict", "Verdict", "accepted" if accepted else "not accepted")
        finding = "; ".join(f"{words}: {'met' if ok else 'not met'}" for words, ok in met.items())
        # The test is sound even where the fill is not, so this never needs a deviation.
        t.advise("acceptance", _CLAUSE, accepted, f"{finding.capitalize()}.", "The fill is not accepted.")
