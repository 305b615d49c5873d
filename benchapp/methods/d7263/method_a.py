"""ASTM D7263 method A: the volume of a waxed specimen from the water that it displaces."""

from decimal import Decimal

from benchapp.methods import water
from benchapp.methods.d7263 import shared
from benchapp.methods.instruments import LAB, step_of
from benchapp.methods.method import SETUP, Method
from benchapp.methods.model import Field, Kind, Measure, Pick
from benchapp.methods.quantity import DENSEST, LEAST
from benchapp.methods.tins import fine_balance
from benchapp.methods.value import Value, between, near
from benchapp.methods.worksheet import Worksheet

_ANY_WAX = between(Decimal("0.5"), Decimal("1.5"), "A wax is between 0.5 and 1.5 Mg/m³.")
FIELDS = (
    Field(
        "wax_lot",
        "Wax lot",
        Kind.TEXT,
        group=SETUP,
        inherited=True,
        pick=Pick("wax", {"wax_density": "density"}),
    ),
    Field("wax_density", "Wax density", Kind.DENSITY, "g/cm3", group=SETUP, inherited=True, within=_ANY_WAX),
    *shared.FIELDS,
    Field("coated_mass", "Coated mass", Kind.MASS, "g"),
    Field("submerged_mass", "Submerged mass", Kind.MASS, "g", within=water.SIGNED),
    water.temperature_field(),
    Field("blotted_mass", "Blotted mass", Kind.MASS, "g"),
)


def check_wax(t: Worksheet, density: Value) -> None:
    if density.known:
        usual = Decimal("0.87") <= Decimal(density.digits(4)) <= Decimal("0.91")
        finding = f"The wax's density is {density.digits(4)} Mg/m³; 0.87 to 0.91 is usual."
        t.advise("wax_density", "D7263 5.1.3", usual, finding, "Check the value, or measure this lot again.")


def procedure(t: Worksheet) -> None:
    t.text("wax_lot")
    wax_density = t.number("wax_density", required=True)
    check_wax(t, wax_density)
    shared.set_up(t)

    how = Measure(
        "balance",
        likely=between(15, None, "That is too light for a specimen 30 mm across."),
        balance=fine_balance(shared.BALANCE),
    )
    instruction = "Trim the specimen to a regular shape, patch any holes, and weigh it."
    moist = t.measure("moist_mass", instruction, how, "weigh-specimen", "D7263 7.2.4", warn=False)

    balance = fine_balance(shared.BALANCE, specimen=moist)
    coated = t.measure(
        "coated_mass",
        "Give the specimen two thin coats of wax, letting each harden, and weigh it.",
        Measure(
            "balance",
            between(
                moist.otherwise(0) + LEAST, None, "The coated specimen must be heavier than the bare one."
            ),
            between(
                moist * Decimal("1.005"),
                moist * Decimal("1.3"),
                "Wax usually adds 0.5 to 30 %. Is this the coated specimen?",
            ),
            balance=balance,
            expected=(moist * Decimal("1.05")).or_none,
        ),
        "weigh-coated",
        "D7263 7.2.5, 7.2.6",
        caution="Keep the wax barely melted and away from flame. Its vapour ignites above 205 °C.",
    )

    wax_volume = (coated - moist) / wax_density

    def reading_at(density: Decimal) -> Value:
        # The temperature is read afterwards, and water is never denser than 1.
        return coated - wax_volume - moist / density

    submerged = t.measure(
        "submerged_mass",
        "Tare with the empty basket under water. Then lay the specimen in it, hanging free.",
        Measure(
            "balance",
            between(
                reading_at(Decimal("0.05")),
                reading_at(DENSEST).otherwise(coated - LEAST),
                "That leaves the soil no sensible volume. Is it under water, and was the basket tared?",
            ),
            between(
                max(reading_at(shared.LOOSEST), moist / 100),
                reading_at(shared.DENSEST),
                "That gives an unusual density for soil. Is the specimen in the basket, hanging free?",
            ),
            balance=balance,
            in_water=True,
            expected=reading_at(Decimal("1.95")).or_none,
        ),
        "weigh-submerged",
        "D7263 7.2.7",
        caution="A reading that keeps rising means that the coat leaks. Start again with another specimen.",
    )
    water_density = water.measure_density(t, "D7263 7.2.8")
    if water_density.known:
        step = step_of(t.inputs["water_temperature"], Kind.TEMPERATURE)
        finding = f"The water's temperature was read to {Value(step).digits(1)} °C; 0.1 °C is asked for."
        t.advise("thermometer", "D7263 7.2.8", step <= Decimal("0.1"), finding, "Record the tenths.")

    how = Measure(
        "balance",
        likely=near(coated, coated / 20, "Is this the coated specimen?"),
        balance=balance,
        expected=coated.or_none,
    )
    instruction = "To see whether water got in, blot the coated specimen dry and weigh it again."
    blotted = t.measure("blotted_mass", instruction, how, "blot", LAB, optional=True)
    uptake, most = (blotted - coated) / moist * 100, t.limits.water_uptake_percent
    if uptake.known:
        change, remedy = "gained", "The coat leaked, so the density is too high. Test another specimen."
        if uptake < 0:
            change, remedy = "lost", "A piece came off, or one of the two weighings in air is wrong."
        finding = f"The specimen {change} {abs(uptake).beside(most)} % under water; the lab allows {most} %."
        t.advise("water_uptake", LAB, abs(uptake) <= most, finding, remedy)

    volume = (coated - submerged) / water_density - wax_volume
    shared.conclude(t, moist, volume, t.number("least_dimension"), "the peeled specimen, or a piece of it,")


METHOD = Method(
    "d7263-a",
    "Density by wax displacement",
    f"{shared.STANDARD}, method A",
    procedure,
    FIELDS,
    shared.HEADLINE,
)
