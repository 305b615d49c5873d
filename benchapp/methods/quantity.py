"""Units, rounding, and the way from what was typed to an `Input` and on to a number."""

import re
import unicodedata
from dataclasses import replace
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from benchapp.errors import Refused
from benchapp.methods.model import Field, Input, Kind, Span
from benchapp.methods.spelling import Ambiguous, read_date, read_number

_POUND, _INCH, _GRAVITY = Decimal("453.59237"), Decimal("2.54"), Decimal("9.80665")
_CUBIC_FOOT = (12 * _INCH) ** 3

#: The size of each unit in its kind's base unit, which comes first. A unit weight stands for its density.
_SIZES: dict[Kind, dict[str, Decimal | int | str]] = {
    Kind.MASS: {"g": 1, "kg": 1000, "lb": _POUND, "oz": _POUND / 16, "gn": _POUND / 7000},
    Kind.LENGTH: {"mm": 1, "cm": 10, "m": 1000, "in": 10 * _INCH, "ft": 120 * _INCH, "um": "0.001"},
    Kind.AREA: {"cm2": 1, "mm2": "0.01", "m2": 10**4, "in2": _INCH**2, "ft2": (12 * _INCH) ** 2},
    Kind.VOLUME: {
        "cm3": 1, "mL": 1, "L": 1000, "m3": 10**6, "mm3": "0.001", "ft3": _CUBIC_FOOT, "in3": _INCH**3,
    },
    Kind.TEMPERATURE: {"C": 1, "F": Decimal(5) / 9, "K": 1},
    Kind.DENSITY: {
        "Mg/m3": 1, "g/cm3": 1, "kg/m3": "0.001", "kN/m3": 1 / _GRAVITY, "lbf/ft3": _POUND / _CUBIC_FOOT,
    },
    Kind.PERCENT: {"%": 1},
    Kind.PRESSURE: {"kPa": 1, "psi": _POUND * _GRAVITY / _INCH**2 / 100, "bar": 100},
}  # fmt: skip
_FREEZING = {"F": Decimal(32), "K": Decimal("273.15")}
_UNIT = {unit: (kind, Decimal(size)) for kind, sizes in _SIZES.items() for unit, size in sizes.items()}
UNITS = {kind: tuple(sizes) for kind, sizes in _SIZES.items()}

_OTHER_SPELLINGS = {
    "g": "gram grams", "kg": "kgs", "lb": "lbs lbm", "in": "inch inches", "ft": "foot feet", "um": "μm",
    "cm3": "cc", "ft3": "cuft", "C": "degc celsius", "F": "degf fahrenheit", "%": "percent pct",
    "Mg/m3": "t/m3", "g/cm3": "g/cc g/ml", "lbf/ft3": "pcf lb/ft3 lbs/ft3 lbm/ft3",
}  # fmt: skip
_SPELLINGS = {
    name: unit for unit in _UNIT for name in (unit.lower(), *_OTHER_SPELLINGS.get(unit, "").split())
}

#: Openings in mm (ASTM E11). A sieve's inch size is its name and not a length: 3/4 in is 19.0 mm.
_SIEVES = {
    "no4": "4.75", "no10": "2.00", "no20": "0.850", "no40": "0.425", "no200": "0.075",
    "3/8in": "9.5", "1/2in": "12.5", "3/4in": "19.0", "1-1/2in": "37.5", "11/2in": "37.5",
    "0.375in": "9.5", "0.5in": "12.5", "0.75in": "19.0", "1in": "25.0", "1.5in": "37.5",
    "2in": "50", "3in": "75",
}  # fmt: skip

#: Nothing in a soil lab is read more finely, so this turns "more than" into a bound that is included.
LEAST = Decimal("1e-7")
#: No substance is denser, in Mg/m³, so readings that give more cannot all be true.
DENSEST = Decimal(23)


def _span(low: Decimal | int, high: Decimal | int, words: str) -> Span:
    return Span(Decimal(low), Decimal(high), f"It must be {words}.")


#: For a container or a load that a test may do without.
MASS_OR_NONE = _span(0, 10**7, "from 0 to 10 000 kg")
_WITHIN = {
    Kind.MASS: _span(LEAST, 10**7, "above zero and at most 10 000 kg"),
    Kind.LENGTH: _span(LEAST, 10**4, "above zero and at most 10 m"),
    Kind.AREA: _span(LEAST, 10**6, "above zero and at most 100 m²"),
    Kind.VOLUME: _span(LEAST, 10**7, "above zero and at most 10 m³"),
    Kind.TEMPERATURE: _span(-50, 300, "from −50 to 300 °C"),
    Kind.DENSITY: _span(Decimal("0.01"), 8, "from 0.01 to 8 Mg/m³; check the unit"),
    Kind.PERCENT: _span(0, 100, "from 0 to 100 %"),
    Kind.PRESSURE: _span(0, 1000, "from 0 to 1000 kPa"),
    Kind.NUMBER: _span(LEAST, 100, "above zero and at most 100"),
    Kind.COUNT: _span(1, 20, "a whole number from 1 to 20"),
}
_PLAIN = re.compile(r"[-+]?(?:[0-9]{1,20}\.?[0-9]{0,30}|\.[0-9]{1,30})")

# Arithmetic carries 28 digits. Dropping the last eight makes a third times three equal one again, so that an
# exact 5 rounds as one and a value exactly at a limit is within it.
settled = Context(prec=20).plus
_ROUNDING = Context(prec=200, rounding=ROUND_HALF_UP)


def decimals(value: Decimal, places: int) -> str:
    """Rounded to a number of decimal places; an exact 5 goes away from zero."""
    rounded = _ROUNDING.quantize(settled(value), Decimal(1).scaleb(-places))
    return f"{rounded or abs(rounded):f}"


def significant(value: Decimal, digits: int) -> str:
    """Rounded to significant digits, with the trailing zeros that count."""
    rounded = Context(prec=digits, rounding=ROUND_HALF_UP).plus(settled(value))
    return decimals(rounded, digits - 1 - (rounded.adjusted() if rounded else 0))


@lru_cache(maxsize=512)
def canonical_unit(text: str) -> str | None:
    """The program's one spelling of a unit, or None if it knows no such unit."""
    plain = re.sub(r"[\s°^.]", "", unicodedata.normalize("NFKC", text.replace("º", "")))
    # Case matters only here: a small m makes milligrams, a thousand million times less.
    return None if plain.startswith("mg") else _SPELLINGS.get(plain.lower())


def pretty_unit(unit: str | None) -> str:
    if unit in ("C", "F"):
        return f"°{unit}"
    return (unit or "").replace("3", "³").replace("2", "²").replace("um", "µm")


def kind_of(unit: str) -> Kind | None:
    return _UNIT[name][0] if (name := canonical_unit(unit)) else None


def size_of(unit: str | None) -> Decimal:
    """A difference of one `unit`, in its kind's base unit."""
    return _UNIT[canonical_unit(unit) or unit][1] if unit else Decimal(1)


def convert(value: Decimal, unit: str, to: str) -> Decimal:
    source, target = canonical_unit(unit), canonical_unit(to)
    if source is None or target is None or _UNIT[source][0] is not _UNIT[target][0]:
        raise Refused(f'"{unit}" cannot be converted to {to}.')
    if source == target:
        return value
    base = (value - _FREEZING.get(source, 0)) * _UNIT[source][1]
    return settled(base / _UNIT[target][1] + _FREEZING.get(target, 0))


def in_unit(given: Input, unit: str) -> Decimal:
    """An input's number in `unit`, which is also what one without a unit is taken to be in."""
    return convert(Decimal(given.value), given.unit or unit, unit)


@lru_cache(maxsize=512)
def amount(text: str, unit: str) -> Decimal:
    """A quantity such as "0.01 g", in `unit`."""
    digits, given = read_number(text)
    if not given:
        raise Refused(f'"{text}" has no unit. Write it as "{digits} {unit}".')
    return convert(Decimal(digits), given, unit)


def written(given: Input) -> str:
    """The input as it stands on a sheet."""
    return f"{given.value} {given.unit}" if given.unit else given.value


def named(field: Field) -> str:
    """A field's name for both the operator, who knows its label, and a sheet's author, who knows its path."""
    return f"{field.label} ({field.path})"


def cannot_be(field: Field, given: Input, why: str) -> str:
    shown = replace(given, unit=pretty_unit(given.unit)) if given.unit in _UNIT else given
    return f"{named(field)} cannot be {written(shown)[:40]}. {why}"


def number_of(field: Field, given: Input) -> Decimal:
    """A numeric input in its kind's base unit, refused if the field can never have that value."""
    if not _PLAIN.fullmatch(given.value):
        raise Refused(cannot_be(field, given, "That is not a number of a usable size."))
    value, units = Decimal(given.value), UNITS.get(field.kind)
    if units and not given.unit:
        raise Refused(f'{named(field)} has no unit. Write it as "{given.value} {field.unit or units[0]}".')
    if given.unit:
        if not units:
            raise Refused(cannot_be(field, given, "It is a plain number, without a unit."))
        if kind_of(given.unit) is not field.kind:
            raise Refused(cannot_be(field, given, f"Its unit must be one of {', '.join(units)}."))
        value = convert(value, given.unit, units[0])
    within = field.within or _WITHIN[field.kind]
    if value not in within or (field.kind is Kind.COUNT and value != int(value)):
        raise Refused(cannot_be(field, given, within.otherwise))
    return value


def parse(
    field: Field,
    text: str,
    *,
    assume_unit: bool = False,
    decimal_mark: str | None = None,
    date_order: str | None = None,
) -> Input:
    """What was typed for a field, as its input. With `assume_unit` a bare number is in the field's unit."""
    if field.kind is Kind.TEXT:
        return Input(text)
    if field.kind is Kind.CHOICE:
        return Input(_choice(field, text))
    if field.sieve and (opening := _SIEVES.get(_sieve_name(text))):
        return Input(opening, "mm")
    try:
        if field.kind is Kind.DATE:
            return Input(read_date(text, date_order).isoformat())
        digits, unit = read_number(text, decimal_mark)
    except Ambiguous as error:
        raise Ambiguous(f"{named(field)}: {error}", error.setting) from None
    except Refused as error:
        raise Refused(f"{named(field)}: {error}") from None
    given = Input(digits, canonical_unit(unit) or unit or None)
    if assume_unit and not unit:
        given = replace(given, unit=field.unit)
    number_of(field, given)
    if field.sieve and (opening := _SIEVES.get(f"{Decimal(digits).normalize():f}{given.unit}")):
        return Input(opening, "mm")
    return given


def _choice(field: Field, text: str) -> str:
    for choice in field.choices:
        if choice.casefold() == " ".join(text.split()).casefold():
            return choice
    raise Refused(cannot_be(field, Input(f'"{text}"'), f"Choose from: {', '.join(field.choices)}."))


def _sieve_name(text: str) -> str:
    name = re.sub(r"\s|(?<=[a-z])\.", "", text.lower().replace("#", "no"))
    return re.sub(r'(inch(es)?|")$', "in", name)
