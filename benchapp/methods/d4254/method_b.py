"""ASTM D4254 method B: minimum index density, with the mold filled by lifting a tube of soil."""

from decimal import Decimal

from benchapp.methods.d4254 import molds, shared
from benchapp.methods.d4254.gradation import Gradation
from benchapp.methods.method import SETUP, Method
from benchapp.methods.model import Field, Kind
from benchapp.methods.worksheet import Worksheet

FIELDS = (
    *molds.FIELDS,
    Field(
        "tube_volume",
        "Tube volume",
        Kind.VOLUME,
        "cm3",
        group=SETUP,
        inherited=True,
        hint="1.25 to 1.30 molds",
    ),
)


def procedure(t: Worksheet) -> None:
    volume = molds.set_up(t)
    ratio = t.number("tube_volume") / volume
    if ratio.known:
        least, most = Decimal("1.25"), Decimal("1.30")
        fits, times = ratio >= least and ratio <= most, ratio.beside(least if ratio < least else most, 3)
        finding = f"The tube holds {times} times the mold's volume; it must be {least} to {most}."
        t.require("tube_volume", "D4254 6.3.5", fits, finding, "Use the tube that belongs to this mold.")
    instruction = (
        "Mix the dry soil, stand the tube in the mold and fill it to 3 to 6 mm below its top. "
        "Lift it out quickly, trim the mold level and weigh it."
    )
    molds.fill(t, Gradation(t, "19", "D4254 1.5.2"), volume, instruction, "mold-tube", "D4254 9.3")


METHOD = Method(
    "d4254-b",
    "Minimum density by lifted tube",
    f"{shared.STANDARD}, method B",
    procedure,
    FIELDS,
    shared.HEADLINE,
)
