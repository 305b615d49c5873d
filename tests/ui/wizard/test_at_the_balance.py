"""What the wizard must never take, and how it carries on when an instrument misbehaves."""

import os
import sqlite3
from contextlib import closing
from decimal import Decimal

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from drivers.simulated.balance import SimulatedBalance
from tests.ui.bench_rig import Hands, settings_for
from tests.ui.helpers import find, press, texts


@pytest.fixture
def one_balance(qtbot, open_window):
    balances = []

    def connect(readability="0.01", capacity="4200", protocol="mt-sics", **table):
        balance = SimulatedBalance(
            protocol, readability=readability, capacity=capacity, noise=0, pty=os.name == "posix"
        )
        balances.append(balance.start())
        table = (
            {"name": "Only", "readability": f"{readability} g", "capacity": f"{capacity} g"}
            | balance.table()
            | table
        )
        return Hands(qtbot, open_window(settings_for([table]))), balance

    yield connect
    for balance in balances:
        balance.stop()


def about(hands, path):
    return pytest.approx(float(hands.test.inputs[path].value), abs=0.0101)


def test_the_last_load_is_not_taken_again_lying_there_or_put_back(wired, rig):
    balance = rig.instruments["Balance 1"]
    wired.start_wax()
    wired.weigh(balance, "412.60")
    wired.qtbot.wait(3000)
    assert "Empty the pan" in texts(wired.window)
    wired.lay_on(balance, "412.62")
    wired.see("Is this the coated specimen?")
    wired.lay_on(balance, "300")
    wired.see("must be heavier than the bare one")
    wired.pedal()
    assert "coated_mass" not in wired.test.inputs
    wired.weigh(balance, "431.90")
    assert about(wired, "coated_mass") == 431.9


def test_a_leaking_coat_is_never_captured_but_can_be_taken_by_hand(wired, rig):
    wired.start_wax()
    wired.type_all("412.6", "431.9")
    wired.see("Tare the basket")
    wired.pedal()
    wired.lay_on(rig.instruments["Balance 1"], "198.40", in_water=True, leak=0.02)
    wired.see("Drifting")
    assert "submerged_mass" not in wired.test.inputs
    wired.until(lambda: wired.key(Qt.Key.Key_F6) or "submerged_mass" in wired.wizard.work.test.inputs)
    taken = next(r for r in wired.test.readings if r.observation.path == "submerged_mass")
    assert taken.observation.evidence.by_hand


def test_a_load_whose_mass_was_typed_does_not_serve_the_next_step(wired, rig):
    balance = rig.instruments["Balance 1"]
    wired.start("Water content")
    wired.see("Waiting for load")
    balance.settle_seconds = 5
    balance.put(31.5)
    wired.see("Settling")
    wired.keys("21.4")
    wired.qtbot.wait(7000)
    assert "tins.1.wet" not in wired.test.inputs


def test_unplugging_garbage_and_overload_each_get_a_sentence_and_the_step_goes_on(one_balance):
    hands, balance = one_balance()
    hands.start_wax()
    hands.see("Waiting for load")
    balance.unplug()
    hands.see("Disconnected")
    balance.plug()
    hands.see("Waiting for load")
    balance.put(5000)
    hands.see("over its range")
    balance.send(b"S S   41\xff2.6!0 g\r\n")
    hands.weigh(balance, "412.60")
    assert about(hands, "moist_mass") == 412.6


def test_a_silent_balance_is_named_and_its_reading_can_be_typed(one_balance):
    hands, balance = one_balance()
    balance.mute = True
    hands.start_wax()
    hands.see("No signal")
    hands.keys("412,6")
    assert hands.test.inputs["moist_mass"].value == "412.6"


def test_a_balance_that_is_off_zero_is_zeroed_with_the_pedal_first(one_balance):
    hands, balance = one_balance()
    balance.hang_basket(0.07)
    hands.start_wax()
    hands.see("Not at zero")
    hands.pedal()
    hands.weigh(balance, "412.60")
    assert about(hands, "moist_mass") == 412.6


def test_an_unfit_balance_is_named_before_the_weighing_and_fails_its_check_if_used(one_balance):
    hands, balance = one_balance(readability="1", capacity="30000")
    hands.start_wax()
    hands.see("Only reads to 1 g; this weighing needs class GP2 (0.1 g or finer), D7263 5.1.1.")
    press(hands.window, "Use Only")
    hands.weigh(balance, "413")
    assert any(check.blocks and "5.1.1" in check.clause for check in hands.test.evaluation.checks)

    press(hands.window, "Pass over…")
    hands.keys("The fine balance is away for repair")
    assert [c.deviation for c in hands.test.evaluation.checks if c.outcome == "fail"] == [
        "The fine balance is away for repair"
    ]


def test_a_light_specimen_on_a_gp2_balance_is_warned_of_and_then_questioned(one_balance):
    hands, balance = one_balance(readability="0.1")
    hands.start_wax()
    hands.see("For a load of 200 g or less")
    hands.lay_on(balance, "150")
    hands.see("the check will fail")
    assert "moist_mass" not in hands.test.inputs


def test_a_balance_in_print_key_mode_gives_its_reading_on_the_key(one_balance):
    hands, balance = one_balance(mode="listen")
    hands.start_wax()
    balance.put(Decimal("412.60"))
    hands.qtbot.wait(2000)
    with hands.qtbot.waitSignal(hands.window.app.captured, timeout=30_000):
        balance.press()
    assert about(hands, "moist_mass") == 412.6


def test_a_caliper_that_types_is_recorded_as_an_instrument(qtbot, open_window, monkeypatch):
    monkeypatch.setattr("benchapp.ui.wizard.typing_box._CABLE_SECONDS", 60)
    hands = Hands(qtbot, open_window(settings_for([{"name": "Cable", "protocol": "keyboard", "unit": "mm"}])))
    hands.start("Density by direct measurement", shape="cylinder")
    hands.choose_step("moist_mass")
    hands.keys("76,21")
    assert "this step does not use" in texts(hands.window) and "moist_mass" not in hands.test.inputs
    hands.choose_step("heights.1")
    with qtbot.waitSignal(hands.window.app.captured, timeout=30_000):
        hands.keys("76,21")
    reading = next(r for r in hands.test.readings if r.observation.path == "heights.1")
    assert (reading.source, reading.observation.input.value) == ("instrument", "76.21")


def test_the_trace_and_its_band_are_really_drawn(wired, rig):
    wired.start_wax()
    wired.lay_on(rig.instruments["Balance 1"], "10")  # too light, so it stays on screen as a question
    wired.see("Question")
    wired.qtbot.wait(600)
    picture = find(wired.window, "Live trace, with its stability band").grab().toImage()
    drawn = {picture.pixelColor(x, y).name() for x in range(picture.width()) for y in range(picture.height())}
    assert {"#1a5bb8", "#e0f3e7"} <= drawn


@pytest.mark.parametrize("obstacle", ["full", "locked"])
def test_a_reading_that_cannot_be_saved_stays_on_screen_and_is_saved_later(wired, rig, home, obstacle):
    wired.start_wax()
    said = []
    wired.window.app.captured.connect(lambda *args: said.append(args))
    own = wired.window.app.bench.records.db.raw
    with closing(sqlite3.connect(home / "records.sqlite")) as other:
        if obstacle == "locked":
            other.execute("BEGIN IMMEDIATE")
        else:
            own.execute("CREATE TEMP TABLE room (filler)")
            own.execute(
                "CREATE TEMP TRIGGER fill AFTER INSERT ON entries "
                "BEGIN INSERT INTO room VALUES (zeroblob(99999)); END"
            )
            own.execute("PRAGMA temp.max_page_count = 3")
        wired.lay_on(rig.instruments["Balance 1"], "412.60")
        wired.see("Not saved")
        rig.instruments["Balance 1"].take_off()
        wired.key(Qt.Key.Key_Escape)
        assert wired.window.route == "wizard" and not wired.window.close()
        assert find(wired.window, "Live reading").text()[:4] == "412."
        assert said == []
        own.execute("DROP TRIGGER IF EXISTS fill")
    wired.until(lambda: said)
    assert about(wired, "moist_mass") == 412.6
    assert wired.wizard.key == "coated_mass"


def test_the_tare_under_water_is_asked_for_again_after_leaving_the_wizard(wired):
    wired.start_wax()
    wired.type_all("412.6", "431.9")
    wired.see("Tare the basket")
    wired.pedal()
    wired.see("Waiting for load")
    test_id = wired.test.id
    wired.key(Qt.Key.Key_Escape)
    wired.window.app.go("wizard", test_id=test_id)
    wired.see("Tare the basket")


def test_a_reading_for_a_test_voided_elsewhere_is_told_and_does_not_trap_the_operator(typing):
    typing.start_wax()
    box = find(typing.window, "Type the reading")
    box.setText("412.6")
    with typing.window.app.bench.folder.open_records() as records:
        records.void(typing.test.id, "Operator 2", "Wrong sample")
    QTest.keyClick(box, Qt.Key.Key_Return)
    assert "412.6 g was not recorded" in texts(typing.window)
    typing.key(Qt.Key.Key_Escape)
    assert typing.window.route == "home"
