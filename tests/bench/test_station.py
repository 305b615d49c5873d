"""The choice of balance and the station's own doubts, with events handed in and no clock."""

from decimal import Decimal

import pytest

from benchapp.bench.instrument import Instrument
from benchapp.bench.lineup import Lineup
from benchapp.bench.settings import InstrumentSettings
from benchapp.bench.station import Station
from benchapp.methods.model import BalanceNeed, Measure
from drivers.events import Event, Status
from drivers.reading import Reading, fault

D7263 = Measure("balance", balance=BalanceNeed("GP2", "D7263 5.1.1", light=(Decimal(200), "GP1")))


class Scene:
    def __init__(self, last_used="", failed=None, measure=D7263, **sizes):
        self.now = 0.0
        self.balances = {}
        for name, (readability, capacity) in sizes.items():
            table = {"name": name, "protocol": "mt-sics", "port": "never-opened"}
            settings = InstrumentSettings.from_table(
                table | {"readability": readability, "capacity": capacity}
            )
            self.balances[name] = Instrument(settings, post=None)
            self.balances[name].hear(Event(0, Status("live", "")))
        self.station = Station(
            measure, Lineup(self.balances.values(), measure, failed or {}, last_used), "normal"
        )

    def tell(self, name, what, **more):
        self.now += 0.1
        event = Event(self.now, what, **more)
        self.balances[name].hear(event)
        self.station.hear(self.balances[name], event)
        self.station.tick(self.now)

    def show(self, name, *values, unit="g", **more):
        for value in values:
            for _ in range(40):
                self.tell(name, Reading(Decimal(value), unit, True), **more)

    @property
    def taken(self):
        taken = self.station.taken
        return taken and (taken.instrument.name, taken.capture.sample.value)


FINE, COARSE = ("0.01 g", "400 g"), ("0.1 g", "6 kg")


def test_an_overload_moves_the_step_to_a_larger_balance():
    scene = Scene(fine=FINE, coarse=COARSE)
    scene.tell("fine", fault("overload"))
    assert scene.station.notes[0] == "That is too heavy for fine. Weigh it on coarse."
    scene.show("coarse", "0.0", "812.4")
    assert scene.taken == ("coarse", Decimal("812.4"))


def test_a_specimen_too_light_for_its_balance_is_sent_to_the_finer_one():
    scene = Scene("coarse", fine=FINE, coarse=COARSE)
    scene.show("coarse", "0.0", "150.2")
    assert scene.taken is None and "class GP1" in scene.station.notes[0]
    scene.show("fine", "0.00", "150.23")
    assert scene.taken == ("fine", Decimal("150.23"))


def test_a_load_on_another_balance_is_not_taken():
    scene = Scene(fine=FINE, coarse=COARSE)
    scene.show("coarse", "0.0", "312.4")
    assert scene.taken is None


def test_a_balance_that_failed_its_check_serves_only_the_next_check():
    failed = {"fine": "fine failed its check."}
    barred = Scene(failed=failed, fine=FINE).station
    assert (barred.instrument, barred.lineup.offered, barred.notes) == (None, [], ["fine failed its check."])
    checking = Scene(failed=failed, measure=Measure("balance", only="Fine"), fine=FINE).station
    assert checking.instrument.name == "fine"


def test_a_balance_switched_to_kilograms_is_judged_by_the_step_it_sends():
    scene = Scene(fine=FINE)
    scene.show("fine", "0.000", "0.312", unit="kg")
    assert scene.taken is None and "sending steps of 1 g" in scene.station.notes[0]


def test_a_balance_that_is_not_there_is_passed_over_but_one_that_drops_out_is_waited_for():
    absent = Scene(fine=FINE, coarse=COARSE)
    absent.tell("fine", Status("disconnected", "Gone."))
    dropped = Scene(fine=FINE, coarse=COARSE)
    dropped.show("fine", "0.00")
    dropped.tell("fine", Status("disconnected", "Gone."))
    assert (absent.station.instrument.name, dropped.station.instrument.name) == ("coarse", "fine")


@pytest.mark.parametrize("doubt", ["serial", "size", "no unit"])
def test_a_doubt_from_the_line_holds_the_value_until_it_is_confirmed(doubt):
    scene = Scene(fine=FINE)
    if doubt == "serial":
        scene.tell("fine", Status("live", "", warning="Another serial number answers."))
    more = {"size": {"doubt": "Is it in grams?"}, "no unit": {"unit": None}}.get(doubt, {})
    scene.show("fine", "0.00", "312.40", **more)
    assert scene.taken is None and scene.station.prompt.action == "confirm"
    scene.station.act(scene.now)
    assert scene.taken == ("fine", Decimal("312.40")) and scene.station.taken.confirmed


@pytest.mark.parametrize("then", ["lifted", "unplugged"])
def test_a_questioned_value_cannot_be_confirmed_once_it_is_no_longer_shown(then):
    scene = Scene(fine=FINE)
    scene.show("fine", "0.00", "312.40", doubt="Is it in grams?")
    if then == "lifted":
        scene.show("fine", "0.00")
    else:
        scene.tell("fine", Status("disconnected", "Gone."))
    scene.station.act(scene.now)
    assert scene.taken is None
