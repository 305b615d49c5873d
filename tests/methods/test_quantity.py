from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchapp.errors import Refused
from benchapp.methods.model import Field, Input, Kind
from benchapp.methods.quantity import (
    UNITS,
    amount,
    canonical_unit,
    convert,
    decimals,
    parse,
    pretty_unit,
    significant,
)
from benchapp.methods.spelling import Ambiguous

MASS = Field("moist_mass", "Moist mass", Kind.MASS, "g")
DATE = Field("date", "Date", Kind.DATE)
SIEVE = Field("sieve", "Sieve", Kind.LENGTH, "mm", sieve=True)


@pytest.mark.parametrize(
    ("value", "unit", "to", "expected"),
    [
        ("1", "lb", "g", "453.59237"),
        ("16", "oz", "lb", "1"),
        ("1", "gn", "g", "0.06479891"),
        ("6", "in", "mm", "152.4"),
        ("10", "ft", "m", "3.048"),
        ("0.1", "ft3", "cm3", "2831.6846592"),
        ("2", "L", "m3", "0.002"),
        ("68", "F", "C", "20"),
        ("293.15", "K", "F", "68"),
        ("1800", "kg/m3", "g/cm3", "1.8"),
        ("2", "Mg/m3", "kN/m3", "19.6133"),
    ],
)
def test_conversions_are_exact(value, unit, to, expected):
    assert convert(Decimal(value), unit, to) == Decimal(expected)


def test_conversions_agree_with_nist_factors():
    assert float(amount("1 pcf", "kg/m3")) == pytest.approx(16.01846, abs=1e-5)
    assert float(amount("1 psi", "kPa")) == pytest.approx(6.894757, abs=1e-6)


@pytest.mark.parametrize("text", ["5 mm", "5", "5 stone", "g"])
def test_an_amount_needs_a_unit_of_its_kind(text):
    with pytest.raises(Refused):
        amount(text, "g")


@pytest.mark.parametrize(
    ("text", "unit"),
    [("°C", "C"), ("º C", "C"), ("℃", "C"), ("deg F", "F"), ("cm³", "cm3"), ("CM^3", "cm3"), ("cc", "cm3"),
     ("ML", "mL"), ("KG", "kg"), ("Mg/m³", "Mg/m3"), ("MG/M3", "Mg/m3"), ("PCF", "lbf/ft3"), ("µm", "um"),
     ("mg/m3", None), ("mg", None), ("Mg", None), ("gr", None), ("", None)],
)  # fmt: skip
def test_spellings_of_units(text, unit):
    assert canonical_unit(text) == unit


def test_a_unit_as_it_is_shown_reads_back():
    for unit in (unit for units in UNITS.values() for unit in units):
        assert canonical_unit(pretty_unit(unit)) == unit


@pytest.mark.parametrize(
    ("value", "digits", "text"),
    [("2", 4, "2.000"), ("1.7105", 4, "1.711"), ("-1.7105", 4, "-1.711"), ("1.71049999", 4, "1.710"),
     ("9.9996", 4, "10.00"), ("14158.4", 4, "14160"), ("0.0022849", 3, "0.00228"), ("0", 4, "0.000")],
)  # fmt: skip
def test_significant_digits(value, digits, text):
    assert significant(Decimal(value), digits) == text


def test_decimal_places():
    assert [decimals(Decimal(v), 1) for v in ("56.25", "-56.25", "-0.04", "7")] == [
        "56.3",
        "-56.3",
        "0.0",
        "7.0",
    ]


def test_an_exact_five_reached_through_thirds_rounds_up():
    assert significant(Decimal(1) / 3 * 3 * Decimal("1.2345"), 4) == "1.235"


@pytest.mark.parametrize(
    ("text", "mark", "digits"),
    [
        ("12.30 g", None, "12.30"),
        ("12,30g", None, "12.30"),
        ("+012.30 G", None, "12.30"),
        (".5 g", None, "0.5"),
        ("0,123 g", None, "0.123"),
        ("1234,567 g", None, "1234.567"),
        ("1.234 g", None, "1.234"),
        ("1,234.5 g", None, "1234.5"),
        ("1.234,5 g", None, "1234.5"),
        ("14 200 g", None, "14200"),
        ("1\u202f234,5 g", None, "1234.5"),
        ("1'234.5 g", None, "1234.5"),
        ("1,234,567 g", None, "1234567"),
        ("1,234 g", ".", "1234"),
        ("1,234 g", ",", "1.234"),
        ("1.234 g", ",", "1234"),
        ("2.83e3 g", None, "2830"),
    ],
)
def test_numbers_keep_their_digits(text, mark, digits):
    assert parse(MASS, text, decimal_mark=mark) == Input(digits, "g")


@pytest.mark.parametrize(
    "text",
    [
        "",
        "NaN g",
        "inf g",
        "1e999 g",
        "1e-30 g",
        "9" * 5000 + " g",
        "-5 g",
        "0 g",
        "5",
        "5 mm",
        "5 mg",
        "1.2.3 g",
        "12 5 g",
        "1,23,4 g",
        "1_000 g",
        "٣ g",
        "5 g 3",
        "5-6 g",
        ". g",
    ],
)
def test_what_is_no_mass_is_refused_by_name(text):
    with pytest.raises(Refused, match="moist_mass"):
        parse(MASS, text)


def test_a_number_that_contradicts_the_decimal_mark_is_refused():
    with pytest.raises(Refused, match="decimal mark"):
        parse(MASS, "12.5 g", decimal_mark=",")


@pytest.mark.parametrize(
    ("field", "text", "setting", "readings"),
    [
        (MASS, "1,234 g", "decimal_mark", "1234 or 1.234"),
        (DATE, "03/04/2026", "date_order", "2026-03-04 or 2026-04-03"),
    ],
)
def test_an_ambiguous_value_says_how_to_settle_it(field, text, setting, readings):
    with pytest.raises(Ambiguous, match=readings) as raised:
        parse(field, text)
    assert raised.value.setting == setting


def test_a_bare_number_takes_the_fields_unit_only_when_asked():
    assert parse(MASS, "412.6", assume_unit=True) == Input("412.6", "g")
    assert parse(MASS, "1.5 kg", assume_unit=True) == Input("1.5", "kg")


@pytest.mark.parametrize(
    ("text", "order"),
    [
        ("2026-04-13", None),
        ("2026/4/13", "mdy"),
        ("13/04/2026", None),
        ("4/13/2026", None),
        ("13.04.2026", "dmy"),
        ("13 Apr 2026", None),
        ("April 13th, 2026", None),
        ("13-APR-2026", None),
        ("2026-04-13 00:00:00", None),
    ],
)
def test_spellings_of_a_date(text, order):
    assert parse(DATE, text, date_order=order) == Input("2026-04-13")


def test_the_date_order_settles_a_date():
    assert [parse(DATE, "03/04/2026", date_order=o).value for o in ("dmy", "mdy")] == [
        "2026-04-03",
        "2026-03-04",
    ]
    assert parse(DATE, "04/04/2026").value == "2026-04-04"


@pytest.mark.parametrize(
    ("text", "order"),
    [("2026-02-30", None), ("13/04/26", None), ("13/04/2026", "mdy"), ("46125", None), ("0026-04-13", None)],
)
def test_what_is_no_date_is_refused(text, order):
    with pytest.raises(Refused, match=r"\(date\).*not a date"):
        parse(DATE, text, date_order=order)


@pytest.mark.parametrize(
    ("text", "millimetres"),
    [
        ("No. 4", "4.75"),
        ("#4", "4.75"),
        ("3/4 in.", "19.0"),
        ("0.75 in", "19.0"),
        ("1 1/2 in", "37.5"),
        ("3.0 in", "75"),
        ("6.3 mm", "6.3"),
    ],
)
def test_a_sieves_name_stands_for_its_opening(text, millimetres):
    assert parse(SIEVE, text) == Input(millimetres, "mm")


def test_text_is_kept_exactly_and_a_choice_takes_its_own_spelling():
    assert parse(Field("sample", "Sample", Kind.TEXT), " 007 ") == Input(" 007 ")
    units = Field("units", "Units", Kind.CHOICE, choices=("si", "us"))
    assert parse(units, " US") == Input("us")
    with pytest.raises(Refused, match="si, us"):
        parse(units, "metric")


@pytest.mark.parametrize("text", ["0", "1.5", "21", "2 g"])
def test_a_count_is_a_small_whole_number(text):
    with pytest.raises(Refused, match="tin_count"):
        parse(Field("tin_count", "Tins", Kind.COUNT), text)


@given(st.sampled_from(Kind), st.text("0123456789.,-+eE gkm%/'", max_size=12) | st.text(max_size=12))
def test_any_text_is_refused_or_reads_back_the_same(kind, text):
    field = Field("x", "X", kind, next(iter(UNITS.get(kind, ())), None))
    try:
        first = parse(field, text, assume_unit=True)
    except Refused as error:
        assert "(x)" in str(error)
    else:
        assert parse(field, first.value + (first.unit or "")) == first
