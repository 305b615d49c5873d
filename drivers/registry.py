"""The built-in protocols by name. A new one is a file of its own and a line here."""

from importlib import import_module

from drivers.protocol import Protocol
from drivers.reading import Kind

_MODULES = (
    "balances.mt_sics",
    "balances.a_and_d",
    "calipers.mitutoyo",
    "thermometers.fluke_1502",
)

PROTOCOLS: dict[str, Protocol] = {
    protocol.name: protocol for protocol in (import_module(f"drivers.{name}").PROTOCOL for name in _MODULES)
}


def of_kind(kind: Kind) -> list[Protocol]:
    return [protocol for protocol in PROTOCOLS.values() if protocol.kind == kind]
