import json
import tomllib
from decimal import Decimal

import pytest

from benchapp.assets import CONFIG
from benchapp.errors import Refused
from benchapp.methods.limits import Limits


def test_the_shipped_tolerances_are_the_defaults():
    shipped = tomllib.loads((CONFIG / "balance-classes.toml").read_text(encoding="utf-8"))
    assert Limits.from_mapping({}, shipped) == Limits()


def test_a_snapshot_survives_json():
    limits = Limits.from_mapping({"min_trials": 3, "stray_percent": 0.5}, {"GP2": {"tolerance_g": 0.3}})
    assert Limits.from_mapping(json.loads(json.dumps(limits.to_mapping()))) == limits != Limits()
    assert limits.stray_percent == Decimal("0.5")


def test_a_tolerance_is_the_larger_of_a_mass_and_a_share():
    assert [Limits().tolerance("GP2", Decimal(load)) for load in (100, 1000)] == [Decimal("0.2"), 1]


@pytest.mark.parametrize(
    "table",
    [
        {"min_trials": 1},
        {"min_trials": 2.5},
        {"min_trials": True},
        {"min_trials_cylinder": 2},
        {"min_trails": 3},
        {"oversize_4_75mm_percent": 41},
        {"oversize_19mm_percent": 31},
        {"stray_percent": "2 %"},
        {"stray_percent": float("nan")},
        {"stray_percent": [2]},
    ],
)
def test_a_bad_or_laxer_limit_is_refused_by_name(table):
    with pytest.raises(Refused, match=next(iter(table))):
        Limits.from_mapping(table)


@pytest.mark.parametrize(
    "classes", [{"GP3": {}}, {"GP1": 2}, {"GP1": {"tolerance_g": 0}}, {"GP1": {"grams": 1}}]
)
def test_a_bad_balance_class_is_refused_by_name(classes):
    with pytest.raises(Refused, match=next(iter(classes))):
        Limits.from_mapping({}, classes)


def test_a_later_versions_snapshot_is_read():
    later = {"new": 1, "balance_classes": {"GP100": {}, "GP1": {"new": 1}}}
    assert Limits.from_mapping(later, strict=False) == Limits()
