"""A load that creeps on after its capture."""

from decimal import Decimal

from benchapp.methods.model import Outcome
from benchapp.records import wording
from tests.ui.helpers import texts


def warnings(test):
    return {check.name: check.outcome for check in test.evaluation.checks if check.name.startswith("steady")}


def test_it_is_shown_and_recorded_and_a_redo_clears_it(wired, rig):
    balance = rig.instruments["Balance 1"]
    wired.start_wax()
    wired.weigh(balance, "412.60")
    balance.put(Decimal("412.64"))
    wired.see("was taken, and the balance then moved on to 412.6")
    test = wired.test
    assert abs(Decimal(test.inputs["moist_mass"].value) - Decimal("412.60")) <= Decimal("0.01")
    assert (
        Decimal("412.62") <= Decimal(test.inputs["moist_mass"].later.removesuffix(" g")) <= Decimal("412.64")
    )
    assert warnings(test) == {"steady_moist_mass": Outcome.WARN}
    assert test.readings[-1].observation.evidence.raw
    assert wording.line(test, test.events[-1]).note.startswith("The balance then moved on to 412.6")
    assert wired.wizard.key == "coated_mass"

    wired.weigh(balance, "431.90")
    wired.choose_step("moist_mass")
    wired.pedal()
    wired.weigh(balance, "412.64")
    assert warnings(wired.test) == {}
    assert not wired.test.conflicts
    assert "moved on" not in texts(wired.window)


def test_it_names_the_specimen_once_the_wizard_is_left(wired, rig):
    balance = rig.instruments["Balance 1"]
    wired.start_wax(sample="S-17")
    wired.weigh(balance, "412.60")
    test_id = wired.test.id
    balance.put(Decimal("412.56"))
    wired.window.app.go("home")
    wired.see("S-17. Moist mass: 412.")
    assert warnings(wired.window.app.bench.records.test(test_id)) == {"steady_moist_mass": Outcome.WARN}
