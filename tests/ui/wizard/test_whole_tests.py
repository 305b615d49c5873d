"""Whole tests through the real window, from bytes on pseudo-terminals to the file."""

from decimal import Decimal

import pytest
from iapws import IAPWS95
from PySide6.QtCore import QEvent, QObject

from benchapp.demo import props
from benchapp.demo.operator import Operator
from benchapp.methods import registry
from benchapp.methods.quantity import written
from tests.ui.helpers import find, press, texts


class Touches(QObject):
    """Notes the step at which each key or click reaches any widget."""

    def __init__(self, wizard):
        super().__init__()
        self.wizard, self.at = wizard, []

    def eventFilter(self, watched, event):
        if watched.isWidgetType() and event.type() in (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress):
            self.at.append(self.wizard.key)
        return False


@pytest.fixture
def count_touches(qapp):
    counters = []

    def count(wizard):
        counters.append(Touches(wizard))
        qapp.installEventFilter(counters[-1])
        return counters[-1].at

    yield count
    for counter in counters:
        qapp.removeEventFilter(counter)


def results(test):
    return {name: result.value for name, result in test.evaluation.results.items()}


def test_a_wax_test_needs_one_touch_and_equals_an_independent_calculation(wired, rig, count_touches):
    balance = rig.instruments["Balance 1"]
    rig.instruments["Thermometer"].set_temperature(21.4)
    wired.start_wax(project="24-117", sample="007")
    touches = count_touches(wired.wizard)

    wired.weigh(balance, "412.60")
    wired.weigh(balance, "431.90")
    wired.see("Take the last load off")
    balance.hang_basket(52.7)
    balance.take_off()
    wired.see("Tare the basket")
    wired.pedal()
    wired.weigh(balance, "198.40", in_water=True)
    wired.until(lambda: wired.wizard.key == "tins.1.tare")
    wired.weigh(balance, "21.37")
    wired.weigh(balance, "142.85")
    wired.see("In the oven")
    assert touches == ["submerged_mass"]

    press(wired.window, "It is dry: weigh it")
    wired.weigh(balance, "121.02")
    test = wired.test
    m = {path: float(test.inputs[path].value) for path in test.inputs if "mass" in path or "tins" in path}
    assert m == pytest.approx(
        {"moist_mass": 412.6, "coated_mass": 431.9, "submerged_mass": 198.4}
        | {"tins.1.tare": 21.37, "tins.1.wet": 142.85, "tins.1.dry": 121.02},
        abs=0.0101,
    )
    water = IAPWS95(T=273.15 + 21.4, P=0.101325).rho / 1000
    volume = (m["coated_mass"] - m["submerged_mass"]) / water - (m["coated_mass"] - m["moist_mass"]) / 0.9012
    w = (m["tins.1.wet"] - m["tins.1.dry"]) / (m["tins.1.dry"] - m["tins.1.tare"])
    assert test.status == "finished"
    assert results(test)["volume"] == f"{volume:.1f}"
    assert results(test)["water_content"] == f"{w * 100:.2f}"
    assert results(test)["dry_density"] == f"{m['moist_mass'] / volume / (1 + w):.3f}"
    for reading in (r for r in test.readings if r.observation.path in m):
        given, evidence = reading.observation.input, reading.observation.evidence
        assert given.value.encode() in evidence.raw
        assert evidence.trace[-1] == (0, given.value, True) and len(evidence.trace) > 3
        assert (given.equipment.name, given.equipment.readability) == ("Balance 1", "0.01 g")


def test_mold_trials_need_no_touch_and_repeat_until_two_agree(wired, rig, count_touches):
    wired.start("Minimum density by funnel or scoop", mold_volume="2826")
    touches = count_touches(wired.wizard)
    for grams in ("3612", "8051", "8139"):
        wired.weigh(rig.instruments["Balance 2"], grams)
    wired.see("Do another trial")
    wired.weigh(rig.instruments["Balance 2"], "8063")

    test = wired.test
    m = [float(test.inputs[path].value) for path in ("mold_mass", "trials.1", "trials.3")]
    assert touches == []
    assert m == pytest.approx([3612, 8051, 8063], abs=1)
    assert results(test)["min_density"] == f"{((m[1] + m[2]) / 2 - m[0]) / 2826:.3f}"
    assert [trial.counts for trial in test.evaluation.trials.trials] == [True, False, True]
    assert "Finished" in texts(wired.window)
    # Plots have been blank in some Qt releases while all else worked, so look at the pixels.
    picture = find(wired.window, "Trials, in Mg/m³").grab().toImage()
    drawn = {picture.pixelColor(x, y).name() for x in range(picture.width()) for y in range(picture.height())}
    assert {"#14703b", "#855400", "#e0f3e7"} <= drawn


@pytest.mark.parametrize("method", sorted(set(registry.METHODS) - {"d7263-a", "d4254-a"}))
def test_the_scripted_operator_stores_every_other_methods_sample_sheet(wired, rig, qtbot, method):
    operator = Operator(wired.window, rig, registry.get(method))
    with qtbot.waitSignal(operator.ended, timeout=300_000):
        operator.start()

    assert operator.error is None
    test = wired.test
    assert test.status == "finished"
    for path, given in props.sample(method).items():
        stored = test.inputs[path]
        if stored.equipment and stored.equipment.readability:
            step = Decimal(stored.equipment.readability.split()[0])
            assert abs(Decimal(stored.value) - Decimal(given.value)) <= max(
                step, Decimal("0.05") * (stored.unit == "C")
            ), path
        else:
            assert written(stored) == written(given)
