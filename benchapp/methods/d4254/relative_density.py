"""ASTM D4254 3.2.7 and 3.2.8: where a soil's density lies between its loosest and its densest."""

from decimal import Decimal

from benchapp.methods import phases
from benchapp.methods.d4254 import shared
from benchapp.methods.method import SETUP, Method
from benchapp.methods.model import Field, Kind, Pick
from benchapp.methods.quantity import LEAST
from benchapp.methods.value import UNKNOWN, Value, between
from benchapp.methods.worksheet import Worksheet

_GROUP = "Values"
_DENSITIES = {
    "dry_density": "Dry density",
    "min_density": "Minimum index density",
    "max_density": "Maximum index density",
}
_RATIOS = {
    "void_ratio": "Void ratio",
    "max_void_ratio": "Maximum void ratio",
    "min_void_ratio": "Minimum void ratio",
}
FIELDS = (
    Field(
        "given_as", "Given as", Kind.CHOICE, None, ("densities", "void ratios"), group=SETUP, inherited=True
    ),
    phases.GRAVITY,
    Field(
        "min_density_test",
        "Minimum from test",
        Kind.TEXT,
        group=_GROUP,
        inherited=True,
        pick=Pick("test", {"min_density": "min_density"}),
    ),
    *(
        Field(
            path,
            label,
            Kind.DENSITY,
            "Mg/m3",
            group=_GROUP,
            inherited=path != "dry_density",
            hint="Or a unit weight",
        )
        for path, label in _DENSITIES.items()
    ),
    *(
        Field(path, label, Kind.NUMBER, group=_GROUP, inherited=path != "void_ratio")
        for path, label in _RATIOS.items()
    ),
)


def _densities(t: Worksheet) -> tuple[Value, Value, Value]:
    dry = phases.dry_density(t, "dry_density")
    t.text("min_density_test")
    loosest = phases.dry_density(t, "min_density")
    why = "It must be more than the minimum index density (min_density)."
    densest = phases.dry_density(t, "max_density", between(loosest + LEAST, None, why))
    solids = (
        phases.solids(t, max(each.otherwise(0) for each in (dry, loosest, densest)) / shared.WATER)
        * shared.WATER
    )
    for (name, label), density in zip(_RATIOS.items(), (dry, loosest, densest), strict=True):
        t.result(name, label, solids / density - 1, None, places=3)
    return dry, loosest, densest


def _void_ratios(t: Worksheet) -> tuple[Value, Value, Value]:
    """Densities as shares of that of the solids, which cancels in both equations."""
    given = t.number("void_ratio", required=True)
    loosest = t.number("max_void_ratio", required=True)
    why = "It must be less than the maximum void ratio (max_void_ratio)."
    densest = t.number("min_void_ratio", required=True, possible=between(None, loosest - LEAST, why))
    shares = 1 / (1 + given), 1 / (1 + loosest), 1 / (1 + densest)
    solids = t.number("specific_gravity") * shared.WATER
    for (name, label), share in zip(_DENSITIES.items(), shares, strict=True):
        t.result(name, label, solids * share, "Mg/m3", uncertain=True)
    return shares


def _say_what_the_uncertainty_rests_on(t: Worksheet, step: Value) -> None:
    """A narrow ± from typed digits would mislead, as the result magnifies any error of the densities."""
    linked = t.has("min_density") and t.inputs["min_density"].equipment
    counted = "the minimum's own test and " if linked else "only "
    finding = (
        f"The ± counts {counted}the last digits of the typed values, not how well they were measured. "
        f"A dry density 1 % higher would add {step.places(1)} points of relative density."
    )
    t.advise("sensitivity", "D4254 3.2.7", True, finding)


def procedure(t: Worksheet) -> None:
    form = t.text(
        "given_as", inferred="void ratios" if t.has(*_RATIOS) and not t.has(*_DENSITIES) else "densities"
    )
    clear = t.has("given_as") or all(t.either(path, *_DENSITIES) for path in _RATIOS)
    dry, loosest, densest = _densities(t) if form == "densities" else _void_ratios(t)

    def relative_at(density: Value) -> Value:
        return (density - loosest) / (densest - loosest) * densest / density * 100 if clear else UNKNOWN

    relative = relative_at(dry)
    index = relative * dry / densest
    t.result("relative_density", "Relative density", relative, "%", places=1, uncertain=True)
    t.result("density_index", "Density index", index, "%", places=1, uncertain=True)
    if relative.known:
        finding = f"Relative density is {relative.places(1)} %."
        remedy = "That is outside 0 to 100 %, and is reported as it is. Are all three of one soil?"
        t.advise("range", "D4254 3.2.7, 5.3", 0 <= Decimal(relative.places(1)) <= 100, finding, remedy)
        _say_what_the_uncertainty_rests_on(t, relative_at(dry * Decimal("1.01")) - relative)


METHOD = Method(
    "relative-density",
    "Relative density",
    shared.STANDARD,
    procedure,
    FIELDS,
    ("relative_density", "density_index"),
)
