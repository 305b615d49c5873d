"""ASTM D7263 method B: a specimen's volume from its dimensions, or from the ring or mold that it fills."""

from dataclasses import replace

from benchapp.methods import dimensions
from benchapp.methods.d7263 import shared
from benchapp.methods.method import SETUP, Method
from benchapp.methods.model import Field, Kind, Measure, Pick
from benchapp.methods.quantity import DENSEST, LEAST, MASS_OR_NONE
from benchapp.methods.tins import fine_balance
from benchapp.methods.value import UNKNOWN, Value, between, of
from benchapp.methods.worksheet import Worksheet

CLAUSE = "D7263 7.3.1.3"
_CONTAINERS = ("tube", "ring", "mold")
_LISTS = ("heights", "diameters", "circumferences", "lengths", "widths")
FIELDS = (
    Field(
        "shape",
        "Shape",
        Kind.CHOICE,
        None,
        ("cylinder", "prism", *_CONTAINERS),
        group=SETUP,
        inherited=True,
        hint="In a tube, ring or mold it is weighed with its container",
    ),
    Field("diameter_by", "Diameter by", Kind.CHOICE, None, ("caliper", "tape"), group=SETUP, inherited=True),
    Field(
        "mold",
        "Ring or mold",
        Kind.TEXT,
        group=SETUP,
        inherited=True,
        pick=Pick("mold", {"volume": "volume", "tare_mass": "mass"}),
    ),
    Field("volume", "Volume", Kind.VOLUME, "cm3", group=SETUP, inherited=True, hint="Of the ring or mold"),
    *shared.FIELDS,
    Field("tare_mass", "Empty container", Kind.MASS, "g", within=MASS_OR_NONE),
    *map(dimensions.field, _LISTS),
)

_HEIGHTS = (
    "Measure the height near the edge, without denting the soil.",
    "Turn it by a third, and measure the height again.",
    "Turn it by another third, and measure the height again.",
)
_QUARTERS = ("a quarter of the way down", "halfway down", "three quarters of the way down")
_BORES = (
    "Measure the inside diameter.",
    "Turn it by 60°, and measure the inside diameter again.",
    "Turn it by another 60°, and measure the inside diameter again.",
)


def _thrice(words: str, places: tuple[str, str, str]) -> tuple[str, str, str]:
    first, second, third = (f"{words} {place}." for place in places)
    return first, second, third


def _cylinder(t: Worksheet, *, inside: bool) -> tuple[Value, Value]:
    by = "tape" if t.has("circumferences") else "caliper"
    if not inside:
        by = t.text("diameter_by", inferred=by)
    height = dimensions.by_caliper(t, "heights", _HEIGHTS, "depth-{}" if inside else "height-{}", CLAUSE)
    if by == "tape":
        round_it = _thrice("Read the tape round the specimen", _QUARTERS)
        diameter = dimensions.by_tape(t, "circumferences", round_it, CLAUSE) / dimensions.PI
    elif inside:
        diameter = dimensions.by_caliper(t, "diameters", _BORES, "bore-{}", CLAUSE)
    else:
        across = _thrice("Measure the diameter", _QUARTERS)
        diameter = dimensions.by_caliper(t, "diameters", across, "diameter-{}", CLAUSE)
    t.result("height", "Mean height", height, "mm")
    t.result("diameter", "Mean diameter", diameter, "mm")
    return dimensions.circle(diameter) * height / 10, min(height, diameter)


def _prism(t: Worksheet) -> tuple[Value, Value]:
    sides = []
    for side in ("length", "width", "height"):
        where = _thrice(f"Measure the {side}", ("near one edge", "through the middle", "near the far edge"))
        sides.append(dimensions.by_caliper(t, f"{side}s", where, f"prism-{side}", CLAUSE))
        t.result(side, f"Mean {side}", sides[-1], "mm")
    # The 2009 text divides by 4000, a slip carried over from the cylinder's equation.
    return sides[0] * sides[1] * sides[2] / 1000, min(sides)


def _is_clear(t: Worksheet) -> bool:
    """Whether the sheet gives one volume only, or says which of two is meant."""
    first = {items: next((path for path in t.inputs if path.startswith(f"{items}.")), "") for items in _LISTS}
    round_, tape = first["diameters"] or first["circumferences"], first["circumferences"]
    return all((
        t.has("shape") or t.either("volume", *_LISTS),
        t.has("shape") or t.either(round_, "lengths", "widths"),
        t.has("diameter_by") or t.either(tape, "diameters"),
    ))  # fmt: skip


def procedure(t: Worksheet) -> None:
    implied = "ring" if t.has("volume") else "prism" if t.has("lengths", "widths") else "cylinder"
    shape = t.text("shape", inferred=implied)
    clear = _is_clear(t)
    if shape in ("ring", "mold") and (t.has("volume") or not t.has(*_LISTS)):
        if name := t.text("mold"):
            t.uses["mold", name] = int(t.has("moist_mass"))
        volume, least = t.number("volume", required=True), t.number("least_dimension")
    else:
        volume, least = _prism(t) if shape == "prism" else _cylinder(t, inside=shape in _CONTAINERS)
    if not (clear and volume.known):
        volume = least = UNKNOWN
    shared.set_up(t)

    contained = t.has("tare_mass") or (shape in _CONTAINERS and t.has("shape", "mold"))
    tare = of(0)
    if contained:
        soil = (t.value("moist_mass") - t.value("tare_mass")).otherwise(volume * 2)
        need = replace(fine_balance(shared.BALANCE, specimen=soil), load=None)
        likely = between(None, volume * shared.LOOSEST, "That could be a full container. Is it empty?")
        how = Measure("balance", likely=likely, balance=need)
        instruction = (
            "Weigh the container clean and empty. If the soil is already in it, type its known mass."
        )
        tare = t.measure("tare_mass", instruction, how, "container-empty", "D7263 7.3", warn=False)

    lightest = (tare + volume / 20).otherwise(tare.otherwise(0) + LEAST)
    how = Measure(
        "balance",
        between(
            lightest,
            tare + volume * DENSEST,
            "Less any container, it must be the mass of that volume of soil.",
        ),
        between(
            tare + volume * shared.LOOSEST,
            tare + volume * shared.DENSEST,
            "That gives an unusual density for soil.",
        ),
        balance=replace(fine_balance(shared.BALANCE, tare=tare), load=(tare + volume * 2).or_none),
    )
    instruction = (
        "Trim the ends flush, wipe the outside, and weigh container and soil together."
        if contained
        else "Weigh the specimen."
    )
    moist = t.measure(
        "moist_mass", instruction, how, "container-full" if contained else "weigh-specimen", CLAUSE
    )
    shared.conclude(t, moist - tare, volume, least, "the specimen, or a slice through it,")


METHOD = Method(
    "d7263-b",
    "Density by direct measurement",
    f"{shared.STANDARD}, method B",
    procedure,
    FIELDS,
    shared.HEADLINE,
)
