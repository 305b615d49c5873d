"""ASTM D4254 method C: minimum index density of a sand, from its volume in an inverted cylinder."""

from decimal import Decimal

from benchapp.methods.d4254 import shared
from benchapp.methods.d4254.gradation import Gradation
from benchapp.methods.instruments import LAB
from benchapp.methods.method import Method
from benchapp.methods.model import BalanceNeed, Field, Kind, Measure
from benchapp.methods.quantity import DENSEST
from benchapp.methods.value import Value, between, of
from benchapp.methods.worksheet import Worksheet

_GRADUATION = of(20)  # mL
_BALANCE = BalanceNeed("GP2", "D4254 6.4.2", Decimal(2000), load=Decimal(1000))
FIELDS = (
    *shared.FIELDS,
    Field("sand_mass", "Sand mass", Kind.MASS, "g"),
    Field("volumes.N", "Trial N", Kind.VOLUME, "mL", hint="The sand's level"),
)


def procedure(t: Worksheet) -> None:
    soil = Gradation(t, "9.5", "D4254 1.5.3")
    soil.limit("retained_2mm", "D4254 1.5.3", 10, "Use method A or B.")
    if (specimen := t.number("specimen_mass") / 1000).known:
        finding = f"The specimen is {specimen} kg; about 1.5 kg is asked for."
        t.advise("specimen_mass", "D4254 7.4", specimen >= Decimal("1.35"), finding, "Split out more sand.")

    how = Measure(
        "balance", likely=between(999, 1001, "Add or take off sand until it is 1000 ± 1 g."), balance=_BALANCE
    )
    instruction = "Tare an empty pan and weigh out 1000 g of dry sand. Pour it all into the 2000 mL cylinder."
    mass = t.measure("sand_mass", instruction, how, "weigh-sand", "D4254 9.4.1", warn=False)
    if mass.known:
        finding = f"The sand in the 2000 mL cylinder weighs {mass} g; it must be 1000 ± 1 g."
        t.require("sand_mass", "D4254 9.4.1", abs(mass - 1000) <= 1, finding, "Weigh it out again.")
    possible = between(mass / DENSEST, 2000, "The sand's level must be on the scale of the 2000 mL cylinder.")

    def ask(number: int, _earlier: list[Value], optional: bool) -> Value:
        volume = t.by_eye(
            f"volumes.{number}",
            "Stopper the cylinder, turn it over and quickly back. Read the sand's level at eye height.",
            "cylinder-invert",
            "D4254 9.4",
            possible=possible,
            caution="One 20 mL graduation is about 3 % of the volume, so read between the lines.",
            optional=optional,
            needed=number == 1 and not t.has("volumes"),
        )
        return mass / t.give_or_take(volume, _GRADUATION / 2, "Cylinder's graduation")

    density = shared.run_trials(t, "volumes", t.limits.min_trials_cylinder, "D4254 9.4.3, 10.1.1", ask)
    if density < shared.LOOSEST or density > shared.DENSEST:
        finding = f"{density.digits(4)} Mg/m³ is an unusual density for loose sand."
        t.advise("unusual_volumes", LAB, False, finding, "Check the volumes.")
    shared.conclude(t, soil, density)


METHOD = Method(
    "d4254-c",
    "Minimum density by inverted 2000 mL cylinder",
    f"{shared.STANDARD}, method C",
    procedure,
    FIELDS,
    shared.HEADLINE,
)
