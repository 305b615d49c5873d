"""The computer's serial ports, and finding a USB adapter again after its port name has changed."""

from dataclasses import dataclass

from drivers.connection import Adapter, Connection
from drivers.port import PortError

_FTDI = "0403:"


@dataclass(frozen=True)
class PortInfo:
    name: str
    description: str = ""
    adapter: Adapter | None = None

    @property
    def settings(self) -> dict[str, str]:
        """The `bench.toml` keys by which this adapter is found again."""
        parts = vars(self.adapter).items() if self.adapter else ()
        return {f"adapter_{part}": text for part, text in parts if text}


def list_ports() -> list[PortInfo]:
    """USB adapters first. Virtual ports and device servers are not listed: their names are typed."""
    from serial.tools.list_ports import comports

    ports = [
        PortInfo(
            port.device,
            "" if port.description == "n/a" else port.description,
            Adapter(f"{port.vid:04x}:{port.pid:04x}", port.serial_number or None, port.location)
            if port.vid is not None
            else None,
        )
        for port in sorted(comports())
    ]
    return sorted(ports, key=lambda port: port.adapter is None)


def _could_be(wanted: Adapter, seen: Adapter | None) -> bool:
    if seen is None or (wanted.id and wanted.id.lower() != seen.id):
        return False
    if not wanted.serial:
        return True
    shorter, longer = sorted((wanted.serial.upper(), (seen.serial or "").upper()), key=len)
    # Windows appends a port letter to an FTDI serial number.
    lettered = (seen.id or "").startswith(_FTDI) and longer[:-1] == shorter and longer[-1] in "ABCD"
    return shorter == longer or lettered


def find_port(connection: Connection) -> str:
    """The name that the connection's port has now."""
    wanted = connection.adapter
    if wanted is None or "://" in connection.port:
        return connection.port
    ports = list_ports()
    alike = [port for port in ports if _could_be(wanted, port.adapter)]
    in_place = [port for port in alike if port.adapter and port.adapter.location == wanted.location]
    by_name = [port for port in alike if port.name == connection.port]
    # Cheap adapters have no serial number, or all the same one. Such a twin may carry another
    # instrument, so it counts only in its old socket or, where that is not known, under its old name.
    unique = len(wanted.serial or "") > 4
    choices = (alike, in_place, by_name) if unique else (in_place,) if wanted.location else (by_name, alike)
    for found in choices:
        if len(found) == 1:
            return found[0].name
    if alike:
        names = " or ".join(port.name for port in alike)
        raise PortError(
            f"The adapter of {connection.port} may now be {names}. Put it back in its USB socket, "
            "or choose the port again under Instruments."
        )
    if any(port.name == connection.port for port in ports):
        raise PortError(
            f"{connection.port} is now another adapter than the one that was set up. Plug that one in, "
            "or choose the port again under Instruments."
        )
    return connection.port
