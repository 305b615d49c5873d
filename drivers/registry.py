"""The built-in protocols by name. A new one is a file of its own and a line here."""

from importlib import import_module

from drivers.protocol import Protocol
from drivers.reading import Kind

_MODULES = (
    "balances.mt_sics",
    "balances.sartorius_sbi",
    "balances.ohaus",
    "balances.a_and_d",
    "balances.kern",
    "balances.kern_kcp",
    "balances.adam",
    "balances.radwag",
    "balances.shimadzu",
    "balances.generic_scale",
    "calipers.mitutoyo",
    "calipers.u_wave",
    "calipers.digimatic",
    "calipers.opto_rs",
    "calipers.starrett",
    "thermometers.fluke_1502",
    "thermometers.fluke_scpi",
    "thermometers.ezo_rtd",
    "thermometers.center_30x",
    "thermometers.center_309",
)

PROTOCOLS: dict[str, Protocol] = {
    protocol.name: protocol for protocol in (import_module(f"drivers.{name}").PROTOCOL for name in _MODULES)
}


def of_kind(kind: Kind) -> list[Protocol]:
    return [protocol for protocol in PROTOCOLS.values() if protocol.kind == kind]
