"""A gate with a clock, fed as an instrument would feed it."""

from decimal import Decimal

from benchapp.capture.gate import Gate
from benchapp.capture.model import Sample
from benchapp.methods.model import Measure

AIR = Measure("balance")
WATER = Measure("balance", in_water=True)


class Feeder:
    def __init__(self, measure=AIR, step="0.01", rate=10, **options):
        self.step, self.rate, self.now = Decimal(step), rate, 0.0
        self.gate = Gate(measure, self.step, **options)
        self.statuses = []

    def samples(self, value, seconds, stable=None):
        """`value` is a number, or a function of the seconds since this stretch began."""
        for count in range(round(seconds * self.rate)):
            self.now += 1 / self.rate
            exact = value(count / self.rate) if callable(value) else value
            yield Sample(self.now, round(Decimal(str(exact)) / self.step) * self.step, stable)

    def show(self, value, seconds, stable=None):
        self.statuses += map(self.gate.feed, self.samples(value, seconds, stable))
        return self.gate.status

    def place(self, value, seconds=3, stable=None):
        self.show(0, 1)
        return self.show(value, seconds, stable)

    def key(self, value, stable=None):
        self.now += 1
        return self.gate.feed(Sample(self.now, Decimal(value), stable, keyed=True))


def taken(status):
    return status.capture and str(status.capture.sample.value)
