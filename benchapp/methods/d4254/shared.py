"""What the three methods of ASTM D4254 share: trials until they agree, and the results."""

from collections.abc import Callable
from decimal import Decimal

from benchapp.methods import agreement, phases
from benchapp.methods.d4254 import gradation
from benchapp.methods.method import LONGEST_LIST
from benchapp.methods.value import UNKNOWN, Value, between, of
from benchapp.methods.worksheet import Worksheet

STANDARD = "ASTM D4254-00"
HEADLINE = ("min_density", "min_unit_weight")
WATER = Decimal("0.99821")  # Mg/m³ at 20 °C
#: Densities of loose soil in Mg/m³ between which a trial needs no confirming.
LOOSEST, DENSEST = Decimal("0.9"), Decimal("2.3")
_GROUP = "Specific gravity"
FIELDS = (
    *gradation.FIELDS,
    phases.gravity_field("specific_gravity", "Specific gravity", _GROUP, "For the void ratio"),
    phases.gravity_field("coarse_gravity", "Gravity above 4.75 mm", _GROUP, "Apparent, by C127"),
    phases.gravity_field("fine_gravity", "Gravity below 4.75 mm", _GROUP, "By D854"),
)

#: Asks for one trial, given its number, the densities so far and whether it is optional. Gives its density.
Ask = Callable[[int, list[Value], bool], Value]


def run_trials(t: Worksheet, items: str, least: Decimal, clause: str, ask: Ask) -> Value:
    """Asks for trials until `least` of them agree, then offers one more. Gives the mean of that set."""
    densities: dict[int, Value] = {}
    taken = t.count(items)

    def closest() -> list[int]:
        return agreement.agreeing({number: density.exact for number, density in densities.items()})

    for number in range(1, taken + 1):
        # A trial that was cleared leaves a gap, which is not waited for: the next trial takes its place.
        density = ask(number, list(densities.values()), not t.has(f"{items}.{number}"))
        if density.known:
            densities[number] = density
    agreed = closest()
    short = max(int(least) - len(agreed), 0)
    for number in range(taken + 1, min(taken + max(short, 1), LONGEST_LIST) + 1):
        ask(number, list(densities.values()), not short or (bool(densities) and t.excused("trials_agree")))
    if not densities:
        return UNKNOWN

    exact = {number: density.exact for number, density in densities.items()}
    t.trials = agreement.plot(exact, agreed, enough=not short)
    apart = of(agreement.spread(exact.values() if short else [exact[n] for n in agreed])).beside(1)
    if not short:
        finding = f"Trials {agreement.listed(agreed)} agree within {apart} %; 1 % is allowed."
        if others := [number for number in exact if number not in agreed]:
            finding += f" Not averaged: trial{'s' * (len(others) > 1)} {agreement.listed(others)}."
    else:
        found = f"the {len(exact)} so far span {apart} %" if len(exact) > 1 else "there is only one so far"
        finding = f"{least} trials must agree within 1 %, and {found}."
    t.require(
        "trials_agree", clause, not short, finding, "Do another trial.", pending=len(agreed) == len(exact)
    )
    return UNKNOWN if short else t.average([densities[number] for number in agreed], "trials")


def conclude(t: Worksheet, soil: gradation.Gradation, density: Value) -> None:
    unit, weight = ("lbf/ft3", Decimal("62.428")) if t.text("units") == "us" else ("kN/m3", Decimal("9.807"))
    t.result("min_density", "Minimum index density", density, "Mg/m3", uncertain=True)
    t.result("min_unit_weight", "Minimum index unit weight", density * weight, unit, uncertain=True)

    t.either("specific_gravity", "coarse_gravity", "fine_gravity")
    gravity = phases.solids(t, density / WATER)
    if t.has("coarse_gravity", "fine_gravity") and not t.has("specific_gravity"):
        denser = between(density / WATER + Decimal("0.001"), None, "Solids must be denser than the dry soil.")
        coarse, fine = (
            t.number(path, required=True, possible=denser) for path in ("coarse_gravity", "fine_gravity")
        )
        retained = soil.retained("retained_4_75mm")
        if not retained.known:
            t.number("retained_4_75mm", required=True)
        gravity = 100 / (retained / coarse + (100 - retained) / fine)
        t.result("specific_gravity", "Weighted specific gravity", gravity, None, places=3)
    elif not soil.size <= Decimal("4.75") or t.has("coarse_gravity", "fine_gravity"):
        t.number("coarse_gravity")
        t.number("fine_gravity")
    t.result("max_void_ratio", "Maximum void ratio", WATER * gravity / density - 1, None, places=3)
