"""Which of the bench's instruments may serve a step, the best first, and why the others may not."""

from collections.abc import Iterable, Mapping
from decimal import Decimal

from benchapp.bench.instrument import Instrument
from benchapp.capture.balances import choose, unfitness
from benchapp.methods.model import Measure
from benchapp.records.log import name_key


class Lineup:
    def __init__(
        self, instruments: Iterable[Instrument], measure: Measure, failed: Mapping[str, str], last_used: str
    ) -> None:
        """`failed` says, by `name_key`, why a balance is out of use. `last_used` is this test's."""
        self._need = measure.balance
        self._last_used = last_used
        only = name_key(measure.only)
        of_kind = [each for each in instruments if each.kind == measure.instrument]
        # A balance that failed its check must still be able to take the next one.
        self.barred = [] if only else [failed[n] for each in of_kind if (n := name_key(each.name)) in failed]
        #: Those that the operator may choose from, fit or not.
        self.offered = [
            each
            for each in of_kind
            if (name_key(each.name) == only if only else name_key(each.name) not in failed)
        ]

    def fit(self, load: Decimal | None = None) -> list[Instrument]:
        fit = self.offered
        if self._need:
            by_name = {each.name: each for each in self.offered}
            fit = [by_name[b.name] for b in choose(map(Instrument.as_balance, fit), self._need, load).fit]
        # Masses that are subtracted from each other are best taken on one balance.
        return sorted(fit, key=lambda each: (each.is_out, each.name != self._last_used))

    def objection(self, instrument: Instrument, load: Decimal | None = None) -> str:
        return unfitness(instrument.as_balance(), self._need, load) if self._need else ""

    def proviso(self, instrument: Instrument) -> str:
        """What to say before weighing a load of unknown size on a balance that suits only a heavy one."""
        need = self._need
        if not need or not need.light or need.specimen is not None or need.load is not None:
            return ""
        objection = self.objection(instrument, need.light[0])
        return f"For a load of {need.light[0]:f} g or less: {objection}" if objection else ""
