"""One spelling for each unit, and a doubt where a frame without a unit does not look like the one set."""

from drivers.reading import Kind, Reading

UNITS: dict[Kind, tuple[str, ...]] = {
    "balance": ("g", "kg", "lb", "oz", "gn"),
    "caliper": ("mm", "in"),
    "thermometer": ("C", "F", "K"),
}

_SPELLINGS = {unit.lower(): unit for units in UNITS.values() for unit in units} | {
    "gr": "gn",
    "lbs": "lb",
    "inch": "in",
    "°c": "C",
    "°f": "F",
}

#: Water from freezing to boiling, with a margin.
_BENCH_TEMPERATURES = {"C": (-5, 105), "F": (23, 221), "K": (268, 378)}
_LONGEST_INCHES = 24


def spell(unit: str) -> str | None:
    """Our spelling of a unit, or None for one that is no mass, length or temperature that we convert."""
    return _SPELLINGS.get(unit.strip().lower())


def doubt(reading: Reading) -> str | None:
    """A question for the operator about a reading whose unit came from the settings."""
    if reading.unit is None and reading.stable is not False:
        return f"{reading.digits} came with no unit. Set the unit that the instrument's display shows."
    places = len(reading.digits.partition(".")[2])
    if reading.unit == "mm" and places >= 4:
        why = "has the decimals of inches"
    elif reading.unit == "in" and (places <= 2 or abs(reading.value) > _LONGEST_INCHES):
        why = "looks like millimetres"
    elif (limits := _BENCH_TEMPERATURES.get(reading.unit or "")) and not (
        limits[0] <= reading.value <= limits[1]
    ):
        why = "is no temperature of water"
    else:
        return None
    return (
        f"{reading.digits} {reading.unit} {why}. The instrument sends no unit: "
        f"check that its display shows {reading.unit}."
    )
