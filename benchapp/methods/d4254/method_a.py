"""ASTM D4254 method A: minimum index density, with the soil poured or scooped into a mold."""

from benchapp.methods.d4254 import molds, shared
from benchapp.methods.d4254.gradation import GROUP, LARGE, Gradation
from benchapp.methods.method import Method
from benchapp.methods.model import Field, Kind
from benchapp.methods.worksheet import Worksheet

_DEVICES = ("13 mm spout", "25 mm spout", "scoop", "shovel")
FIELDS = (
    *molds.FIELDS,
    Field("pouring_device", "Placed with", Kind.CHOICE, None, _DEVICES, group=GROUP),
)


def procedure(t: Worksheet) -> None:
    volume = molds.set_up(t)
    soil = Gradation(t, "75", "D4254 1.5.1")
    soil.limit("retained_37_5mm", "D4254 1.5.1", 30, "D4254 does not cover this soil.")
    device = t.text("pouring_device", inferred=soil.row.device if soil.row else "")
    fit = dict.fromkeys(row.device for row in soil.rows)
    if soil.row or (fit and device and device not in fit):
        finding = f"This soil is placed with the {' or the '.join(fit)}."
        t.require(
            "pouring_device", "D4254 7.3.2, table 1", device in fit, finding, f"Do not use the {device}."
        )

    large = molds.mold_of(volume) is LARGE
    by_spout = "spout" in device if device else not large and any("spout" in each for each in fit)
    if not by_spout:
        level = "Level it by hand, so that bumps balance hollows," if large else "Trim it level"
        tool = device or "scoop"
        instruction = f"Mix the dry soil and slide it off the {tool} to overflowing. {level} and weigh it."
        molds.fill(t, soil, volume, instruction, "mold-scoop", "D4254 9.2.3, 9.2.4")
    else:
        instruction = (
            f"Mix the dry soil and pour it from the {device or 'spout'}, spiralling inwards "
            "with a 13 mm fall, to above the rim. Trim it in one pass and weigh it."
        )
        molds.fill(t, soil, volume, instruction, "mold-funnel", "D4254 9.2.2, 9.2.4")


METHOD = Method(
    "d4254-a",
    "Minimum density by funnel or scoop",
    f"{shared.STANDARD}, method A",
    procedure,
    FIELDS,
    shared.HEADLINE,
)
