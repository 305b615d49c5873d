"""ASTM D4718 5.1: from a laboratory result on the finer fraction to the whole soil."""

from benchapp.methods.d4718 import oversize, shared
from benchapp.methods.method import Method
from benchapp.methods.model import Field, Kind
from benchapp.methods.tins import ANY_WATER, WaterContent
from benchapp.methods.worksheet import Worksheet

_FINER = WaterContent("finer_", "some of the finer fraction", group="Finer fraction")
FIELDS = (
    *shared.fields("finer", _FINER),
    Field(
        "sieved_water_content",
        "Finer water as sieved",
        Kind.PERCENT,
        "%",
        group=_FINER.group,
        within=ANY_WATER,
        hint="Only if it differs",
    ),
)


def procedure(t: Worksheet) -> None:
    density = shared.given_density(t, "finer")
    if oversize.is_weighed(t, *shared.MASSES):
        finer, coarse = shared.weigh_fractions(t)
        water = _FINER.find(
            t, needed=not t.has("sieved_water_content"), weigh=not t.has("sieved_water_content")
        )
        coarse_water = oversize.WATER.find(t, needed=True)
        dry = oversize.dry_mass(coarse, coarse_water)
        sieved = t.number("sieved_water_content")
        percent = (
            100 * dry / (dry + oversize.dry_mass(finer, sieved if t.has("sieved_water_content") else water))
        )
    else:
        percent = t.number("oversize_percent", required=True)
        water = _FINER.find(t, weigh=False)
        coarse_water = oversize.WATER.find(t, needed=water.known, weigh=False)

    soil = oversize.assess(t, percent, coarse_water)
    shared.conclude(t, "total", soil.total_density(density), soil.total_water(water))
    shared.restate(t, "finer", density, _FINER, water)


METHOD = Method(
    "d4718-total",
    "Oversize correction to the whole soil",
    shared.STANDARD,
    procedure,
    FIELDS,
    ("total_dry_density", "total_dry_unit_weight", "total_water_content"),
)
