"""The density of a wax lot, by weighing a piece under water with a sinker. D7263 7.2.1 gives no procedure."""

from decimal import Decimal

from benchapp.methods import water
from benchapp.methods.d7263 import shared
from benchapp.methods.d7263.method_a import check_wax
from benchapp.methods.method import SETUP, Feed, Method
from benchapp.methods.model import Field, Kind, Measure, Pick
from benchapp.methods.tins import fine_balance
from benchapp.methods.value import Value, between
from benchapp.methods.worksheet import Worksheet

CLAUSE = "D7263 7.2.1"
FIELDS = (
    Field("wax_lot", "Wax lot", Kind.TEXT, group=SETUP, pick=Pick("wax")),
    Field("wax_mass", "Wax in air", Kind.MASS, "g"),
    Field("sinker_submerged_mass", "Sinker under water", Kind.MASS, "g"),
    Field("both_submerged_mass", "Sinker and wax under water", Kind.MASS, "g", within=water.SIGNED),
    water.temperature_field(),
)


def procedure(t: Worksheet) -> None:
    t.item("wax_mass")
    how = Measure(
        "balance",
        likely=between(10, None, "That is too little wax for four digits."),
        balance=fine_balance(shared.BALANCE),
    )
    wax = t.measure(
        "wax_mass", "Weigh a piece of about 100 g, cast without bubbles or cracks.", how, "wax-piece", CLAUSE
    )

    balance = fine_balance(shared.BALANCE, specimen=wax)
    likely = between(wax / 5, None, "That sinker may be too light to hold the wax down.")
    instruction = "Tare with the empty basket under water. Then lay the sinker in it."
    how = Measure("balance", likely=likely, balance=balance, in_water=True)
    sinker = t.measure("sinker_submerged_mass", instruction, how, "sinker", CLAUSE, warn=False)

    def reading_at(density: str) -> Value:
        return sinker + wax - wax / Decimal(density)

    how = Measure(
        "balance",
        between(reading_at("0.5"), reading_at("1.5"), "That is no wax's density. Are both under water?"),
        between(
            reading_at("0.8"),
            reading_at("0.97"),
            "That is unusual for wax. Is it tied to the sinker, and free of bubbles?",
        ),
        balance=balance,
        in_water=True,
    )
    instruction = (
        "Tare with the empty basket under water. Then lay the wax in it under the sinker, free of bubbles."
    )
    both = t.measure("both_submerged_mass", instruction, how, "sinker-wax", CLAUSE, warn=False)

    density = wax * water.measure_density(t, CLAUSE) / (wax + sinker - both)
    t.result("wax_density", "Wax density", density, "Mg/m3", uncertain=True)
    check_wax(t, density)


METHOD = Method(
    "wax-density",
    "Wax density",
    f"{shared.STANDARD}, 7.2.1",
    procedure,
    FIELDS,
    ("wax_density",),
    Feed("wax", "wax_lot", {"density": "wax_density"}),
)
