"""What methods A and B of ASTM D4254 share: choosing the mold, and weighing it trial by trial."""

from dataclasses import replace
from decimal import Decimal

from benchapp.methods.d4254 import shared
from benchapp.methods.d4254.gradation import LARGE, SMALL, SPECIAL, TABLE_1, Gradation, Mold
from benchapp.methods.method import SETUP
from benchapp.methods.model import BALANCE_CLASSES, Field, Kind, Measure, Pick
from benchapp.methods.quantity import DENSEST, size_of
from benchapp.methods.value import UNKNOWN, Value, between, mean, of
from benchapp.methods.worksheet import Worksheet

TOLERANCE = Decimal("1.5")  # per cent of the nominal volume
_SUPPLIES = {
    "mold_volume": "volume",
    "mold_mass": "mass",
    "nominal_volume": "nominal_volume",
    "mold_diameter": "diameter",
}
FIELDS = (
    Field("mold", "Mold", Kind.TEXT, group=SETUP, inherited=True, pick=Pick("mold", _SUPPLIES)),
    Field(
        "mold_volume", "Mold volume", Kind.VOLUME, "cm3", group=SETUP, inherited=True, hint="As calibrated"
    ),
    Field("nominal_volume", "Nominal volume", Kind.VOLUME, "cm3", group=SETUP, inherited=True),
    Field("mold_diameter", "Mold bore", Kind.LENGTH, "mm", group=SETUP, inherited=True),
    *shared.FIELDS,
    Field("mold_mass", "Empty mold", Kind.MASS, "g"),
    Field("trials.N", "Trial N", Kind.MASS, "g", hint="Mold and soil"),
)


def mold_of(volume: Value) -> Mold | None:
    """The kind of mold that has this volume, if the standard knows one."""
    for mold in (SMALL, LARGE):
        if mold.nominal and abs(volume / mold.nominal - 1) * 100 <= TOLERANCE:
            return mold
    return SPECIAL if volume < 2830 else None


def check_nominal(t: Worksheet, name: str, what: str, volume: Value, nominal: Value, remedy: str) -> None:
    off = (volume / nominal - 1) * 100
    if off.known:
        finding = (
            f"{what} is {off.beside(TOLERANCE)} % from the nominal {nominal} cm³; ±{TOLERANCE} % is allowed."
        )
        t.require(name, "D4254 6.3.1, 8.1", abs(off) <= TOLERANCE, finding, remedy)


def set_up(t: Worksheet) -> Value:
    t.text("mold")
    volume = t.number("mold_volume", required=True)
    t.number("nominal_volume")
    return volume


def _choose(t: Worksheet, soil: Gradation, volume: Value) -> Mold:
    """Checks the mold against the gradation, and gives the kind whose balance is needed."""
    nominal, row = t.value("nominal_volume"), soil.row
    mold = mold_of(nominal.otherwise(volume))
    check_nominal(
        t, "mold_volume", "The mold's volume", volume, nominal, "Calibrate it again, or replace it."
    )
    if t.has("mold_diameter"):
        t.number("mold_diameter")
    if mold is SPECIAL:
        _check_special(t, soil, volume)
        return mold
    if mold is None and volume.known:
        finding = (
            f"A mold of {nominal.otherwise(volume)} cm³ is not within {TOLERANCE} % of 2830 or 14 200 cm³."
        )
        t.require("mold_size", "D4254 6.3.1", False, finding, "Use a standard mold.")
    elif row:
        need = row.mold.balance
        finding = (
            f"This soil needs the {row.mold.name} mold, {row.specimen} kg of soil and a {need.grade} balance "
            f"({BALANCE_CLASSES[need.grade]} g) of at least {of(need.capacity or 0) / 1000} kg."
        )
        t.require("mold_size", "D4254 7.3.2, table 1", mold in (None, row.mold), finding, "Change the mold.")
    needs = row or next((each for each in TABLE_1 if each.mold is mold), None)
    soil.check_specimen("D4254 7.3.2, table 1", of(needs.specimen) if needs else UNKNOWN, sure=bool(row))
    return mold or (row.mold if row else LARGE if volume > 8000 else SMALL)


def _check_special(t: Worksheet, soil: Gradation, volume: Value) -> None:
    needed = volume.otherwise(t.value("nominal_volume")) * Decimal("0.0024")
    finding = (
        f"This is a special mold, for special studies with too little soil. It needs {needed.digits(3)} kg."
    )
    t.advise(
        "special_mold", "D4254 5.4, 6.3.2", False, finding, "Its results may differ from a standard mold's."
    )
    soil.all_passes("mold_size", "D4254 7.3.3", Decimal(19), "a special mold", "Use a standard mold.")
    soil.limit("retained_9_5mm", "D4254 7.3.3", 10, "Use a standard mold.", under=True)
    soil.check_specimen("D4254 7.3.3.1", needed)
    bore = t.number("mold_diameter")
    if bore.known:
        # The standard's two pairs of figures are not equal, and for apparatus its inches govern (1.2.1).
        inches = t.inputs["mold_diameter"].unit == "in"
        unit, least, most = ("in", Decimal("2.75"), 4) if inches else ("mm", Decimal(70), 100)
        bore /= size_of(unit)
        finding = (
            f"The mold's bore is {bore} {unit}; a special mold's is from {least} to under {most} {unit}."
        )
        t.require("mold_bore", "D4254 6.3.2", bore >= least and bore < most, finding, "Use another mold.")


def fill(t: Worksheet, soil: Gradation, volume: Value, instruction: str, drawing: str, clause: str) -> None:
    """The empty mold, the trials and the results."""
    mold = _choose(t, soil, volume)
    likely = between(*mold.empty, "That is unusual for an empty mold of this size. Is it empty?")
    how = Measure(
        "balance", likely=likely, balance=replace(mold.balance, load=(volume * Decimal("1.3")).or_none)
    )
    empty = t.measure(
        "mold_mass", "Brush the mold clean and weigh it empty.", how, "mold-empty", "D4254 8.2", warn=False
    )

    def mass_at(density: Value | Decimal) -> Value:
        return empty + volume * density

    lightest = mass_at(Decimal("0.05")).otherwise(empty)
    possible = between(
        lightest, mass_at(DENSEST), "It must be the mass of the mold and a moldful of soil together."
    )
    balance = replace(mold.balance, load=mass_at(Decimal("1.6")).or_none, net_of=empty.or_none)

    def ask(number: int, earlier: list[Value], optional: bool) -> Value:
        likely = between(
            mass_at(shared.LOOSEST), mass_at(shared.DENSEST), "That is an unusual density for loose soil."
        )
        if earlier:
            low, high = (mass_at(mean(earlier) * Decimal(share)) for share in ("0.96", "1.04"))
            likely = between(low, high, "That is far from the earlier trials. Is the mold full and trimmed?")
        mass = t.measure(
            f"trials.{number}",
            instruction,
            Measure("balance", possible, likely, balance=balance),
            drawing,
            clause,
            caution="Do not jar the mold before it is trimmed: the soil settles.",
            optional=optional,
            needed=number == 1 and not t.has("trials"),
            warn=not earlier,
        )
        return (mass - empty) / volume

    density = shared.run_trials(t, "trials", t.limits.min_trials, "D4254 9.2.5, 10.1.1", ask)
    shared.conclude(t, soil, density)
    if name := t.text("mold"):
        t.uses["mold", name] = sum(path.startswith("trials.") for path in t.inputs)
