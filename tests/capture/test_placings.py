from decimal import Decimal

from benchapp.capture.model import State
from benchapp.capture.placings import Placings
from tests.capture.feeding import AIR, Feeder, taken


def test_a_confirmed_load_is_taken_once_and_the_next_placing_follows():
    bench = Feeder()
    placings = Placings(AIR, Decimal("0.01"))
    assert [*map(placings.feed, bench.samples(50, 3))][-1].state is State.QUESTION
    assert taken(placings.confirm(bench.now)) == "50.00"
    later = [*bench.samples(50, 5), *bench.samples(0, 1), *bench.samples(50, 5)]
    assert [taken(status) for status in map(placings.feed, later) if status.capture] == ["50.00"]
