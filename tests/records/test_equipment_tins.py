import pytest

from benchapp.errors import Refused
from benchapp.methods.quantity import written
from benchapp.records.equipment.register import Register
from benchapp.records.equipment.tins import add, following, read_list
from tests.records.equipment_lab import TODAY, grams
from tests.records.lab import OPERATOR


@pytest.mark.parametrize(
    ("text", "tins"),
    [
        ("T-1\t21.30\r\n\r\nT-2\t\r\n", {"T-1": "21.30 g", "T-2": None}),
        ("T-1 21.37\nTin 12\n007, 20.10 g", {"T-1": "21.37 g", "Tin 12": None, "007": "20.10 g"}),
        ("T1 21,37\nT2;21,4\nT3,21.5", {"T1": "21.37 g", "T2": "21.4 g", "T3": "21.5 g"}),
        ("Tin 12,21.37\nPan 1;1.25 kg", {"Tin 12": "21.37 g", "Pan 1": "1.25 kg"}),
        ("Pan 2 412 g", {"Pan 2": "412 g"}),
        ("T-08 to T-10\nA1 to 2", dict.fromkeys(["T-08", "T-09", "T-10", "A1", "A2"])),
    ],
)
def test_lists_as_people_type_and_paste_them(text, tins):
    assert {name: tare and written(tare) for name, tare in read_list(text).items()} == tins


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("T-1\nt-1", "Line 2: t-1 is in the list twice"),
        ("T-1\t-21.3", "Line 1: .*above zero"),
        ("T-1\t1,234", "Line 1"),
        ("Name\tTare", "Line 1"),
        ("T-1\t21.3\t22.4", "nothing more"),
        ("T-1 21.3 22.4", "nothing more"),
        ("T-1, T-2", "nothing more"),
        ("\t21.3", "Give a name"),
        ("T9 to T1", "backwards"),
        ("T1 to T999999999", "at most 1000"),
    ],
)
def test_a_bad_line_is_named(text, words):
    with pytest.raises(Refused, match=words):
        read_list(text)


def test_the_next_name_keeps_its_zeros():
    assert [following(name) for name in ("T-09", "007", "24-A9b", "99", "Lid")] == [
        "T-10",
        "008",
        "24-A10b",
        "100",
        "",
    ]


def test_a_known_tin_stops_the_whole_list_unless_tares_are_being_renewed(records):
    def tares():
        return {item.name: item.values.get("tare") for item in Register(records).items("tin", TODAY)}

    add(records, read_list("T-2 20.00\nT-3 22.00"), OPERATOR)
    again = read_list("T-1 21.00\nT-2 20.05\nT-3")
    with pytest.raises(Refused, match="T-2 is in the register already"):
        add(records, again, OPERATOR)
    assert tares() == {"T-2": grams("20.00"), "T-3": grams("22.00")}
    add(records, again, OPERATOR, replace=True)
    assert tares() == {"T-1": grams("21.00"), "T-2": grams("20.05"), "T-3": grams("22.00")}
