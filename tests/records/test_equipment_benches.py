"""Benches that change the register apart, and then meet."""

import random
from contextlib import suppress

import pytest

from benchapp.errors import Refused
from benchapp.methods.model import Input, Pick
from benchapp.records.equipment.model import CATEGORIES, State
from benchapp.records.equipment.register import Register
from benchapp.records.verify import verify
from tests.records.equipment_lab import TODAY, ago, calibrate_mold, certify_mold, fill_mold, grams
from tests.records.lab import OPERATOR, bench, exchange

TARE = Pick("tin", {"tare": "tare"})
VOLUME = Pick("mold", {"volume": "volume"})


@pytest.fixture
def both(records, other):
    return Register(records), Register(other)


def whole(register):
    return [
        (item, register.history(kind, item.name))
        for kind in CATEGORIES
        for item in register.items(kind, TODAY)
    ]


def choose(register, words):
    (item,) = register.warnings(TODAY)
    (claim,) = [claim for claim in item.disputes[0].claims if words in claim.text]
    register.change.choose(item.kind, item.name, claim.id, OPERATOR)


def test_different_tares_are_withheld_until_a_person_chooses(records, other, both):
    one, two = both
    one.change.add("tin", "T-1", {"tare": grams("21.37")}, OPERATOR)
    two.change.add("tin", "t-1", {"tare": grams("21.73")}, "Operator 2")
    exchange(records, other)
    assert whole(one) == whole(two)
    (item,) = one.warnings(TODAY)
    assert item.state is State.DISPUTED
    assert {(claim.text, claim.bench) for claim in item.disputes[0].claims} == {
        ("21.37 g", "Bench 1"),
        ("21.73 g", "Bench 2"),
    }
    assert one.supply(TARE, "T-1", TODAY) == {}
    choose(two, "21.37")
    exchange(records, other)
    assert one.supply(TARE, "T-1", TODAY)["tare"].value == "21.37"
    assert one.warnings(TODAY) == two.warnings(TODAY) == []


def test_equal_values_and_different_fields_are_no_dispute(records, other, both):
    one, two = both
    one.change.add("mold", "M-1", {"mass": grams("3612"), "serial": Input("A7")}, OPERATOR)
    two.change.add("mold", "M-1", {"mass": Input("3.612", "kg"), "notes": Input("Dented")}, OPERATOR)
    exchange(records, other)
    item = one.item("mold", "M-1", TODAY)
    assert not item.disputes and item.values.keys() == {"mass", "serial", "notes"}


def test_one_certificate_typed_two_ways_is_disputed_even_after_opposite_choices(records, other, both):
    one, two = both
    certify_mold(one, ago(3), "2826")
    certify_mold(two, ago(3), "2862")
    exchange(records, other)
    assert one.supply(VOLUME, "M-1", TODAY) == {}
    assert "differ" in one.snapshot("mold", "M-1", TODAY).overdue
    choose(one, "2826")
    choose(two, "2862")
    exchange(records, other)
    assert two.item("mold", "M-1", TODAY).state is State.DISPUTED
    choose(two, "2826")
    exchange(records, other)
    assert one.supply(VOLUME, "M-1", TODAY)["volume"].value == "2826"


def test_out_of_service_and_the_shorter_interval_prevail(records, other, both):
    one, two = both
    certify_mold(one, ago(3))
    one.change.take_out_of_service("mold", "M-1", "Dropped", OPERATOR)
    exchange(records, other)
    two.change.take_out_of_service("mold", "M-1", "Cracked", OPERATOR)
    one.change.return_to_service("mold", "M-1", "It looks sound", OPERATOR)
    two.change.set_intervals("caliper", {"months": Input("6")}, OPERATOR)
    one.change.set_intervals("caliper", {"months": Input("18")}, OPERATOR)
    exchange(records, other)
    assert "Cracked" in one.snapshot("mold", "M-1", TODAY).overdue
    assert one.intervals("caliper").months == two.intervals("caliper").months == 6


def test_calibrations_and_fillings_travel(records, other, both):
    calibrate_mold(records, ago(3))
    fill_mold(records, ago(1), 2)
    fill_mold(other, ago(1), 3)
    assert both[1].offers("mold") == []
    exchange(records, other)
    assert [register.item("mold", "M-1", TODAY).fillings for register in both] == [5, 5]


@pytest.mark.parametrize("seed", range(4))
def test_the_same_entries_give_the_same_register_in_any_order(records, other, both, tmp_path, seed):
    dice = random.Random(seed)
    acts = (
        lambda r: r.change.edit(
            "mold", dice.choice(["M-1", "m-1"]), {"mass": grams(dice.choice("789"))}, OPERATOR
        ),
        lambda r: certify_mold(r, ago(dice.randrange(2)), dice.choice(["2826", "2830"])),
        lambda r: r.change.retire("mold", "M-1", "Worn", OPERATOR),
        lambda r: r.change.return_to_service("mold", "M-1", "Mended", OPERATOR),
        lambda r: exchange(records, other),
    )
    for _ in range(30):
        with suppress(Refused):
            dice.choice(acts)(dice.choice(both))
    exchange(records, other)
    entries = list(records.log)
    dice.shuffle(entries)
    with bench(tmp_path / "third", "Bench 3") as third:
        for entry in entries:
            third.merge([entry])
            assert whole(Register(third))
        assert whole(Register(third)) == whole(both[0]) == whole(both[1])
        assert verify(third).problems == []
