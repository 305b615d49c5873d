"""Water content alone, by drying in an oven."""

from benchapp.methods.method import Method
from benchapp.methods.model import Field, Kind
from benchapp.methods.tins import GROUP, WaterContent
from benchapp.methods.worksheet import Worksheet

_WATER = WaterContent()
FIELDS = (
    *_WATER.fields,
    Field("max_particle_size", "Largest particle", Kind.LENGTH, "mm", group=GROUP, sieve=True),
)


def procedure(t: Worksheet) -> None:
    water = _WATER.find(t, particle=t.number("max_particle_size"), needed=True)
    t.result("water_content", "Water content", water, "%", places=1, uncertain=True)


METHOD = Method(
    "d2216", "Water content", "ASTM D2216, as D7263-09 cites it", procedure, FIELDS, ("water_content",)
)
