from PySide6.QtCore import Qt

from benchapp.demo.panel import Panel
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
