"""The simulated instruments, wired into the demo's `bench.toml` like any others."""

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from datetime import date
from typing import Any

from benchapp.bench.bench import Bench
from benchapp.bench.folder import BenchFolder
from benchapp.errors import BenchError
from benchapp.methods.model import Input
from benchapp.records.equipment.model import Certificate
from drivers.simulated.balance import SimulatedBalance
from drivers.simulated.gauges import SimulatedCaliper, SimulatedThermometer
from drivers.simulated.instrument import SimulatedInstrument

BASKET_GRAMS = 48.3
_SERIALS = {"Balance 1": "SIM-B1", "Balance 2": "SIM-B2", "Caliper": "SIM-C1", "Thermometer": "SIM-T1"}


class Rig:
    def __init__(self, *, pty: bool = False, **options: Any) -> None:
        """They are on loopback sockets, which Windows has too, or with `pty` on pseudo-terminals."""
        self.instruments: dict[str, SimulatedInstrument] = {
            "Balance 1": SimulatedBalance("mt-sics", readability="0.01", capacity="4200", pty=pty, **options),
            "Balance 2": SimulatedBalance(
                "a-and-d", readability="1", capacity="60000", seed=2, pty=pty, **options
            ),
            "Caliper": SimulatedCaliper("mitutoyo", pty=pty, **options),
            "Thermometer": SimulatedThermometer("fluke-1502", celsius=20.8, pty=pty, **options),
        }
        for name, instrument in self.instruments.items():
            instrument.serial_number = _SERIALS[name]

    def tables(self) -> list[dict[str, object]]:
        tables = []
        for name, instrument in self.instruments.items():
            table = {"name": name, **instrument.table()}
            if isinstance(instrument, SimulatedBalance):
                table |= {
                    "readability": f"{instrument.readability} g",
                    "capacity": f"{instrument.capacity} g",
                }
            tables.append(table)
        return tables

    @contextmanager
    def running(self) -> Iterator[None]:
        with ExitStack() as stack:
            for instrument in self.instruments.values():
                stack.enter_context(instrument)
            yield

    @contextmanager
    def wired(self, folder: BenchFolder) -> Iterator[None]:
        with self.running():
            folder.change_settings(lambda document: document.update(instrument=self.tables()))
            try:
                yield
            finally:
                # The ports end with this program, and another could come to own their numbers.
                with suppress(BenchError):
                    folder.change_settings(lambda document: document.pop("instrument", None))


def stock(bench: Bench) -> None:
    """Give a new demo bench its instruments' serial numbers, a mold, a wax lot and some tins."""
    if bench.register.offers("tin"):
        return
    change, by, today = bench.register.change, "Demo", date.today()
    with bench.records.atomic():
        for instrument in bench.instruments:
            change.edit(instrument.kind, instrument.name, {"serial": Input(_SERIALS[instrument.name])}, by)
        change.edit("mold", "Demo mold", {"nominal_volume": Input("2830", "cm3")}, by)
        change.certify(
            "mold", "Demo mold", Certificate(today, "Simulated", {"volume": Input("2834", "cm3")}), by
        )
        change.certify(
            "wax", "Demo wax", Certificate(today, "Simulated", {"density": Input("0.8974", "g/cm3")}), by
        )
        for number in range(1, 13):
            change.edit("tin", f"T{number}", {"tare": Input(f"{30 + number * 0.37:.2f}", "g")}, by)
