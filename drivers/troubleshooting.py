"""Sentences that name why an instrument is not delivering, and what to do about it."""

import errno
import sys

from drivers.connection import Connection
from drivers.line import hidden_framing, is_text

KEYBOARD_MODE = (
    "A cable or balance in keyboard mode has no port: it types its value wherever the cursor is. "
    "Set a balance's USB mode to its serial protocol; add such a caliper as a keyboard cable."
)
CABLE = "Try the maker's own cable: some need a null-modem cable, and some use other pins."

_SYSTEM_HELP = {
    "linux": (
        "If the port appears and vanishes within seconds, the braille service brltty has taken the adapter.",
        "ModemManager may hold a new port for about 15 s. The udev rule that comes with benchapp stops that.",
    ),
    "win32": (
        "If Device Manager shows no COM port for the adapter, install its maker's driver.",
        "If the pointer jumps about, Windows took a streaming instrument for a mouse. "
        "Untick Serial Enumerator in the port's advanced settings, and use polling.",
    ),
    "darwin": ("If no /dev/cu port appears for the adapter, install its maker's driver.",),
}


def no_port_help(platform: str = sys.platform) -> list[str]:
    """Why an instrument's port may be missing from the list."""
    return ["Plug the adapter straight into the computer.", KEYBOARD_MODE, *_SYSTEM_HELP.get(platform, ())]


def silent_line_help() -> list[str]:
    """What to check when the port opens and nothing comes."""
    return [
        "Check that the instrument is on, and that its menu is closed.",
        "Press its Print or Data key. If a value comes then, it only ignores requests.",
        "Match the speed, data bits and parity to the instrument's menu, or use Detect.",
        "Some cables draw power from DTR and RTS; an Adam CPWplus may need both off.",
        CABLE,
    ]


def cannot_open(port: str, error: BaseException, platform: str = sys.platform) -> str:
    code = _error_number(error)
    if "://" in port:
        return f"The device server {port} does not answer. Check its address, power and network cable."
    # Windows ports are always exclusive, and refuse a second user with "access denied".
    if code in (errno.EBUSY, errno.EAGAIN) or (code == errno.EACCES and platform == "win32"):
        return f"{port} is in use. Close the other program or window that has it open."
    if code in (errno.EACCES, errno.EPERM):
        return (
            f"You have no permission to open {port}. Have your user added to the port's group "
            "(usually: sudo usermod -aG dialout $USER), then log out and in."
        )
    if code in (errno.ENOENT, errno.ENODEV, errno.ENXIO):
        return f"{port} is not there. Plug the cable in, or choose another port."
    if code == errno.EINVAL or isinstance(error, ValueError):
        return f"{port} does not support these line settings. Set the instrument to 8N1, or change adapter."
    if code in (errno.ENOTTY, errno.EISDIR):
        return f"{port} is not a serial port. Choose another port."
    return f"{port} could not be opened. Unplug the adapter and plug it in again."


def _error_number(error: BaseException | None) -> int | None:
    """The system's error number, which pyserial leaves in several places."""
    while error:
        if error.args and isinstance(error.args[0], int):
            return error.args[0]
        # On Windows it survives only as the repr of the original error, which is never translated.
        for name, code in (("PermissionError(", errno.EACCES), ("FileNotFoundError(", errno.ENOENT)):
            if name in str(error):
                return code
        error = error.__context__
    return None


def unplugged(port: str) -> str:
    return f"{port} was disconnected. Plug the cable in again; the link returns by itself."


def silent_line(connection: Connection) -> str:
    return (
        f"Nothing comes from {connection.port}. Check that the instrument is on, its cable is in, "
        f"and it is set to {connection.line}. {connection.protocol.menu}"
    ).strip()


def garbled_line(connection: Connection, noise: bytes) -> str:
    start = f"Data comes from {connection.port}, but"
    if framing := hidden_framing(noise):
        return f"{start} the parity is wrong. Set data bits and parity to {framing}."
    if is_text(noise):
        return f"{start} no {connection.protocol.name} reading. Check the protocol, or use Detect."
    return f"{start} it is not text, so the speed is probably not {connection.line.baud} baud. Use Detect."


def other_serial_number(connection: Connection, found: str) -> str:
    return (
        f"Serial number {found} answers on {connection.port}, but {connection.serial_number} was set up. "
        "Check the cables, or correct the instrument's settings."
    )
