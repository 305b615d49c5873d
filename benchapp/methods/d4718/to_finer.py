"""ASTM D4718 5.2: from a field result on the whole soil to its finer fraction."""

from benchapp.methods.d4718 import oversize, shared
from benchapp.methods.method import Method
from benchapp.methods.tins import WaterContent
from benchapp.methods.worksheet import Worksheet

_TOTAL = WaterContent("total_", "some of the whole soil, oversize and all,", group="Whole soil")
FIELDS = shared.fields("total", _TOTAL)


def procedure(t: Worksheet) -> None:
    density = shared.given_density(t, "total")
    if oversize.is_weighed(t, *shared.MASSES):
        finer, coarse = shared.weigh_fractions(t)
        water = _TOTAL.find(t, needed=True)
        coarse_water = oversize.WATER.find(t, needed=True)
        # The finer fraction's water content is what is sought, so the dry total stands in for Eq 2.
        percent = 100 * oversize.dry_mass(coarse, coarse_water) / oversize.dry_mass(finer + coarse, water)
    else:
        percent = t.number("oversize_percent", required=True)
        water = _TOTAL.find(t, weigh=False)
        coarse_water = oversize.WATER.find(t, needed=water.known, weigh=False)

    soil = oversize.assess(t, percent, coarse_water)
    shared.conclude(
        t, "finer", soil.finer_density(t, density, "total_dry_density"), soil.finer_water(t, water)
    )
    shared.restate(t, "total", density, _TOTAL, water)


METHOD = Method(
    "d4718-finer",
    "Oversize correction to the finer fraction",
    shared.STANDARD,
    procedure,
    FIELDS,
    ("finer_dry_density", "finer_dry_unit_weight", "finer_water_content"),
)
