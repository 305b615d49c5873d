from PySide6.QtCore import Qt

from benchapp.demo.panel import Panel
from benchapp.demo.props import true_value
from benchapp.demo.rig import stock
from tests.ui.helpers import find, press


def test_a_person_weighs_with_the_side_panel_and_the_demos_own_mold(wired, rig):
    stock(wired.window.app.bench)
    wired.window.body.addWidget(Panel(wired.window, rig))
    wired.start("Minimum density by funnel or scoop", mold="Demo mold")
    wired.see("Empty mold\non Balance 2")
    wired.see("Waiting for load")
    find(wired.window, "Simulated value").setText("3700")
    press(wired.window, "Put it on (F7)")
    wired.see("Empty the pan")
    wired.key(Qt.Key.Key_F8)
    wired.see("Waiting for load")
    wired.key(Qt.Key.Key_F7)
    wired.until(lambda: wired.wizard.key == "trials.2")
    inputs = wired.test.inputs
    assert abs(int(inputs["mold_mass"].value) - 3700) <= 1
    assert inputs["mold_volume"].equipment.name == "Demo mold"
    assert inputs["mold_mass"].equipment.serial == "SIM-B2"


def test_the_demos_specimens_share_a_mold_but_not_a_filling(typing):
    molds, fillings = set(), set()
    for _ in range(2):
        typing.start("Minimum density by funnel or scoop", mold_volume="2834")
        typing.keys("3725")
        test = typing.test
        molds.add(true_value(test, test.evaluation.step("mold_mass"), varied=True))
        fillings.add(true_value(test, test.evaluation.step("trials.1"), varied=True))
    assert (len(molds), len(fillings)) == (1, 2)
