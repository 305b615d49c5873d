import pytest
from PySide6.QtCore import Qt

from benchapp.methods.model import Input
from benchapp.records.model import Observation
from tests.ui.helpers import find, press, texts, visible

FUNNEL = "Minimum density by funnel or scoop"
MOLD = {"mold_volume": "2826"}


def make_batch(hands, samples):
    hands.window.app.go("batches")
    press(hands.window, "New batch")
    for sample in samples:
        hands.fill(project="24-117", sample=sample, wax_density="0.9012")
        press(hands.window, "Add to the batch")
    press(hands.window, "Begin the batch")


def batch_of(hands, title, *set_ups):
    hands.window.app.go("batches")
    find(hands.window, "Method").setCurrentText(title)
    press(hands.window, "New batch")
    for sample, set_up in zip("AB", set_ups, strict=True):
        hands.fill(sample=sample, **set_up)
        press(hands.window, "Add to the batch")
    press(hands.window, "Begin the batch")


def place(hands):
    return hands.wizard.work.test.identity["sample"], hands.wizard.key


def test_one_step_runs_across_the_specimens_before_the_next(typing):
    make_batch(typing, "AB")
    order = []
    for value in (
        "300.0",
        "400.0",
        "315.0",
        "420.0",
        "140.0",
        "21.4",
        "187.0",
        "21.4",
        "21.00",
        "22.00",
        "141.00",
        "152.00",
    ):
        order.append(place(typing))
        assert order[-1][0] in find(typing.window, "Specimen").text()
        typing.keys(value)
    assert order == [
        ("A", "moist_mass"), ("B", "moist_mass"), ("A", "coated_mass"), ("B", "coated_mass"),
        ("A", "submerged_mass"), ("A", "water_temperature"),
        ("B", "submerged_mass"), ("B", "water_temperature"),
        ("A", "tins.1.tare"), ("B", "tins.1.tare"), ("A", "tins.1.wet"), ("B", "tins.1.wet"),
    ]  # fmt: skip
    grid = find(typing.window, "Specimens of the batch")
    assert typing.window.route == "batches"
    assert [grid.item(1, column).text() for column in (1, 2)] == ["✓ 400.0 g", "✓ 420.0 g"]

    press(typing.window, "They are dry: weigh them")
    typing.type_all("121.00", "130.00")
    assert typing.window.app.bench.records.counts()["finished"] == 2


def test_a_mass_that_fits_another_specimen_is_questioned_and_one_tare_serves_all(wired, rig):
    balance = rig.instruments["Balance 1"]
    make_batch(wired, "AB")
    wired.type_all("360.0", "400.0")
    # Alone, 420 g would pass as A with a thick coat.
    wired.lay_on(balance, "420.0")
    wired.see("That mass fits No. 2  B better. Confirm only if this is No. 1  A.")
    assert "coated_mass" not in wired.test.inputs
    wired.weigh(balance, "378.0")
    wired.weigh(balance, "420.0")

    balance.take_off()
    wired.see("Tare the basket")
    wired.pedal()
    wired.weigh(balance, "168.0", in_water=True)
    wired.until(lambda: place(wired) == ("B", "submerged_mass"))
    wired.weigh(balance, "187.0", in_water=True)
    assert list(balance.changes).count("tare") == 1


def test_planned_tests_join_a_batch_and_are_set_up_in_turn(typing):
    records = typing.window.app.bench.records
    for sample in "AB":
        records.start("d7263-a", "Operator 1", None, [Observation("sample", Input(sample))], planned=True)
    typing.window.app.go("batches")
    press(typing.window, "New batch")
    waiting = find(typing.window, "Waiting tests")
    names = [waiting.item(row).text() for row in range(2)]
    for row in range(2):
        waiting.item(row).setCheckState(Qt.CheckState.Checked)
    press(typing.window, "Add the ticked ones")
    press(typing.window, "Carry on")
    first, second = names
    typing.fill(wax_density="0.9012")
    press(typing.window, "Start")
    assert place(typing) == (second, "setup")
    press(typing.window, "Start")
    assert place(typing) == (first, "moist_mass")


def test_putting_a_batch_away_keeps_its_tests(typing):
    make_batch(typing, "AB")
    typing.window.app.go("batches")
    press(typing.window, "Put the batch away")
    assert "Its tests are untouched" in texts(typing.window)
    assert not [each for each in visible(typing.window) if each.accessibleName() == "Specimens of the batch"]
    assert typing.window.app.bench.records.counts()["unfinished"] == 2


@pytest.mark.parametrize(
    ("title", "first", "second", "grams", "questioned"),
    [
        (FUNNEL, MOLD, MOLD, "3612", False),
        (FUNNEL, {"mold": "M-1", **MOLD}, {"mold": "m-1"}, "3612", False),
        (FUNNEL, {"mold": "M-1", **MOLD}, {"mold": "M-2"}, "3612", True),
        (FUNNEL, MOLD, {"mold_volume": "2834"}, "3612", True),
        ("Minimum density by inverted 2000 mL cylinder", {}, {}, "1000.0", False),
        ("Water content", {}, {}, "21.37", True),
        ("Water content", {"tins__1__name": "T1"}, {"tins__1__name": "T2"}, "21.37", True),
    ],
)
def test_equal_masses_are_questioned_unless_they_should_be_equal(
    typing, title, first, second, grams, questioned
):
    batch_of(typing, title, first, second)
    key = typing.wizard.key
    typing.keys(grams)
    while place(typing)[0] == "A":  # the cylinder's volumes are read while the sand is in hand
        typing.keys("680")
    assert place(typing) == ("B", key)
    typing.keys(grams)
    assert ("That is what No. 1  A weighed" in texts(typing.window)) is questioned
    assert (place(typing) == ("B", key)) is questioned


def test_a_shared_mold_goes_straight_back_on_but_a_filling_does_not(wired, rig):
    balance = rig.instruments["Balance 2"]
    batch_of(wired, FUNNEL, MOLD, MOLD)
    wired.weigh(balance, "3612")
    wired.see("Empty the pan")
    assert place(wired) == ("B", "mold_mass")
    wired.weigh(balance, "3612")
    wired.weigh(balance, "8051")
    wired.lay_on(balance, "8051")
    wired.see("Question")
    assert "trials.1" not in wired.test.inputs
