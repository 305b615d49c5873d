"""Calibrations to store, with what they must give worked out beside them."""

from datetime import date, timedelta

from benchapp.methods.model import Input
from benchapp.records.equipment.model import Certificate
from tests.records.lab import MOLD, OPERATOR, store

TODAY = date.today()

#: 2828 g of water at 20.0 C (0.998207 g/cm3) is 2833.08 cm3, which is 0.11 % over nominal.
MOLD_CALIBRATION = {
    "method": "mold-calibration",
    "mold": "M-1",
    "nominal_volume": "2830 cm3",
    "empty_mass": "4212 g",
    "filled_mass": "7040 g",
    "water_temperature": "20.0 C",
}
#: 2900 g is 2905 cm3: 2.7 % over, where 1.5 % is allowed.
TOO_LARGE = "7112 g"
#: 90.00 x 0.998207 / (90.00 + 130.00 - 120.00) = 0.8984 g/cm3.
WAX_DENSITY = {
    "method": "wax-density",
    "wax_lot": "Lot 7",
    "wax_mass": "90.00 g",
    "sinker_submerged_mass": "130.00 g",
    "both_submerged_mass": "120.00 g",
    "water_temperature": "20.0 C",
}


def ago(days):
    return TODAY - timedelta(days=days)


def grams(value):
    return Input(value, "g")


def calibrate_mold(records, day=TODAY, **more):
    return store(records, MOLD_CALIBRATION, date=day.isoformat(), **more)


def fill_mold(records, day=TODAY, trials=3, name="M-1"):
    return store(records, MOLD, mold=name, date=day.isoformat(), trials=["8051 g"] * trials)


def balance_check(day, *readings, name="Balance 1"):
    """Against 100 g and 1000 g, where class GP1 allows 0.1 g and 1 g."""
    masses = [{"reference": "100.00 g"}, {"reference": "1000.00 g"}]
    for mass, reading in zip(masses, readings, strict=False):
        mass["reading"] = f"{reading} g"
    return {"method": "balance-check", "balance": name, "date": day.isoformat(), "masses": masses}


def check_balance(records, day, *readings, name="Balance 1", **more):
    return store(records, balance_check(day, *readings, name=name), **more)


def certify_mold(register, day=TODAY, volume="2826", **more):
    certificate = Certificate(day, "Cert 114", {"volume": Input(volume, "cm3")}, **more)
    register.change.certify("mold", "M-1", certificate, OPERATOR)
