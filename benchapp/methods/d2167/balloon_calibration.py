"""ASTM D2167 annex A1: the balloon apparatus against containers whose volumes are found with water."""

from decimal import Decimal

from benchapp.methods import water
from benchapp.methods.d2167 import in_place
from benchapp.methods.method import LONGEST_LIST, SETUP, Feed, Method
from benchapp.methods.model import BalanceNeed, Field, Kind, Measure
from benchapp.methods.value import UNKNOWN, Value, mean
from benchapp.methods.worksheet import Worksheet

_GROUP = "Containers"
_PRESSURE = Decimal("34.5")  # kPa
_BALANCE = BalanceNeed("GP5", "D2167 A1.3.2")
_RUN, _WITHIN = 3, Decimal("2.8")  # so many fillings in a row, within so many cm³
FIELDS = (
    *in_place.APPARATUS,
    Field(
        "container_count",
        "Containers",
        Kind.COUNT,
        group=SETUP,
        inherited=True,
        hint="Of different sizes",
    ),
    Field(
        "containers.N.volume",
        "Container N, volume",
        Kind.VOLUME,
        "cm3",
        group=_GROUP,
        hint="Only if known",
    ),
    Field("containers.N.empty_mass", "Container N, empty", Kind.MASS, "g"),
    water.temperature_field("containers.N.water_temperature", "Container N, water temperature"),
    Field("containers.N.filled_masses.N", "Container N, filling N", Kind.MASS, "g"),
    Field(
        "containers.N.initial_volume",
        "Container N, initial reading",
        Kind.VOLUME,
        "cm3",
        within=in_place.INDICATOR,
    ),
    Field(
        "containers.N.final_volume",
        "Container N, final reading",
        Kind.VOLUME,
        "cm3",
        within=in_place.INDICATOR,
    ),
)


def _agree(volumes: list[Value]) -> bool:
    return all(volume.known for volume in volumes) and max(volumes) - min(volumes) <= _WITHIN


def _volume(t: Worksheet, number: int) -> Value:
    at, check = f"containers.{number}", f"fillings_{number}"
    items = f"{at}.filled_masses"
    t.either(f"{at}.volume", items)
    known = t.number(f"{at}.volume")
    if t.has(f"{at}.volume") and not t.has(items):
        return known

    # The last container, full or empty, could pass for this one, so the operator says when.
    how = Measure("balance", confirm=True, balance=_BALANCE)
    instruction = f"Grease the rim of container {number} thinly, and weigh it dry with the glass plate."
    empty = t.measure(f"{at}.empty_mass", instruction, how, "plate-empty", "D2167 A1.3.2")
    density = water.measure_density(t, "D2167 A1.3.2", f"{at}.water_temperature")
    volumes: list[Value] = []

    def fill(filling: int, *, optional: bool) -> Value:
        about, needed = volumes[-1] if volumes else UNKNOWN, filling == 1
        mass = water.fill(
            t, f"{items}.{filling}", empty, about, _BALANCE, "D2167 A1.3.2", optional=optional, needed=needed
        )
        return mass / density

    taken = t.count(items)
    for filling in range(1, taken + 1):
        volumes.append(fill(filling, optional=False))
    runs = [run for end in range(_RUN, taken + 1) if _agree(run := volumes[end - _RUN : end])]
    if not runs:
        for filling in range(taken + 1, min(max(taken + 1, _RUN), LONGEST_LIST) + 1):
            fill(filling, optional=bool(taken) and t.excused(check))
    last = runs[-1] if runs else volumes[-_RUN:]
    if last and mean(last).known:
        span = (max(last) - min(last)).beside(_WITHIN, 1)
        finding = f"Container {number}'s fillings span {span} cm³; {_RUN} in a row must lie within {_WITHIN}."
        t.require(check, "D2167 A1.3.2", bool(runs), finding, "Fill it again.", pending=_agree(last))
    return t.average(last, "fillings") if runs and not t.has(f"{at}.volume") else UNKNOWN


def procedure(t: Worksheet) -> None:
    t.item("containers")
    pressure = t.number("pressure")
    t.number("surcharge")
    numbers = t.how_many("container_count", "containers", required=not t.has("containers"))
    errors = []
    for number in numbers:
        at, name = f"containers.{number}", f"Container {number}"
        volume = _volume(t, number)
        indicated = in_place.read_indicator(
            t,
            f"{at}.",
            "Stand the apparatus and its plate on a level surface. Apply the pressure and read it.",
            f"Move it onto container {number}, emptied. Apply the same pressure, and read it when it stops.",
            "balloon-container",
            "D2167 A1.3.3",
        )
        error = (indicated / volume - 1) * 100
        errors.append(error)
        t.result(f"{at}.volume", f"{name}, volume", volume, "cm3", uncertain=True)
        t.result(f"{at}.indicated", f"{name}, indicated", indicated, "cm3")
        t.result(f"{at}.error", f"{name}, error", error, "%", places=2)
        if error.known:
            finding = f"The apparatus is out by {error.beside(1)} % on container {number}; ±1 % is allowed."
            remedy = (
                "Knead the air out of the membrane or change the pressure, and read every container again."
            )
            t.require(f"container_{number}", "D2167 A1.3.3", abs(error) <= 1, finding, remedy)

    if mean(errors).known:
        t.result("largest_error", "Largest error", max(errors, key=abs), "%", places=2)
        if len(errors) == 1:
            remedy = "Use several sizes, to cover the holes that will be dug."
            t.advise("containers", "D2167 A1.3.1", False, "Only one container was used.", remedy)
        finding = (
            f"The pressure is {pressure.beside(_PRESSURE, 1)} kPa; up to about {_PRESSURE} kPa is usual."
            if pressure.known
            else "The pressure is not recorded."
        )
        remedy = "Record the lowest pressure that reads within 1 %."
        t.advise("pressure", "D2167 A1.3.3", pressure <= _PRESSURE, finding, remedy)


METHOD = Method(
    "balloon-calibration",
    "Balloon apparatus calibration",
    f"{in_place.STANDARD}, annex A1",
    procedure,
    FIELDS,
    ("largest_error",),
    Feed("balloon", "balloon", {"pressure": "pressure", "surcharge": "surcharge"}, months=12),
)
