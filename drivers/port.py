"""One open port, with pyserial's many ways of failing turned into one."""

import errno
import select
import socket
import sys
import time
from contextlib import suppress

import serial

from drivers.line import Line
from drivers.troubleshooting import cannot_open, unplugged

if sys.platform == "win32":
    _FAILURES: tuple[type[Exception], ...] = (OSError, ValueError)
else:
    import termios

    # termios.error is no OSError, and escapes from pyserial when a device is unplugged.
    _FAILURES = (OSError, ValueError, termios.error)

_TICK = 0.05
_DTR_PULSE = 0.15


class PortError(Exception):
    """The port cannot be used now. The message is a sentence for the operator."""


class Port:
    """For use by one thread only."""

    def __init__(self, name: str, line: Line) -> None:
        self.name = name
        self._rfc2217 = name.lower().startswith("rfc2217://")
        # Where the system can wait on the port, a frame is read in one call and at once.
        self._selectable = not self._rfc2217 and ("://" in name or sys.platform != "win32")
        try:
            self._serial = self._open_patiently(line)
        except _FAILURES as error:
            raise PortError(cannot_open(name, error)) from error
        _notice_dead_peer(getattr(self._serial, "_socket", None))

    def _open_patiently(self, line: Line) -> serial.Serial:
        try:
            return self._open(line)
        except _FAILURES as error:
            if error.args[:1] != (errno.EINVAL,):
                raise
        # Linux refuses a change of parity alone on a port that has none, such as a virtual one,
        # but accepts it together with a change of speed.
        self._open(Line(300 if line.baud != 300 else 600)).close()
        return self._open(line)

    def _open(self, line: Line) -> serial.Serial:
        port: serial.Serial = serial.serial_for_url(
            self.name,
            do_not_open=True,
            baudrate=line.baud,
            bytesize=line.data_bits,
            parity=line.parity,
            stopbits=line.stop_bits,
            xonxoff=line.handshake == "xonxoff",
            rtscts=line.handshake == "rtscts",
            timeout=0 if self._selectable else _TICK,
            write_timeout=None if self._rfc2217 else 1.0,
            exclusive=True,
        )
        # Set before opening, so that a cable that draws its supply from them never sees the wrong level.
        port.dtr, port.rts = line.dtr, line.rts
        port.open()
        return port

    def read(self, seconds: float) -> bytes:
        """What has arrived, waiting about so long for a first byte."""
        try:
            if self._selectable:
                ready = select.select([self._serial], [], [], max(seconds, 0))[0]
                return self._serial.read(4096) if ready else b""
            first = self._serial.read(1)
            return first + self._serial.read(min(self._serial.in_waiting, 4096)) if first else b""
        except _FAILURES as error:
            raise PortError(unplugged(self.name)) from error

    def write(self, data: bytes) -> None:
        try:
            self._serial.write(data)
        except serial.SerialTimeoutException as error:
            raise PortError(
                f"{self.name} takes no data. Check the cable, or set the handshake to none."
            ) from error
        except _FAILURES as error:
            raise PortError(unplugged(self.name)) from error

    def pulse_dtr(self) -> None:
        try:
            self._serial.dtr = False
            time.sleep(_DTR_PULSE)
            self._serial.dtr = True
        except _FAILURES as error:
            raise PortError(f"{self.name} has no DTR line to ask with. Use the data key.") from error

    def close(self) -> None:
        with suppress(*_FAILURES, AttributeError):
            # Bytes that a handshake holds back would make closing wait for half a minute.
            if self._serial.out_waiting:
                time.sleep(2 * _TICK)
                self._serial.reset_output_buffer()
        with suppress(*_FAILURES):
            self._serial.close()


def _notice_dead_peer(connection: socket.socket | None) -> None:
    """A device server that loses power says nothing, so have the system ask after it."""
    options = {
        "TCP_NODELAY": 1,
        "TCP_KEEPIDLE": 1,
        "TCP_KEEPINTVL": 1,
        "TCP_KEEPCNT": 2,
        "TCP_USER_TIMEOUT": 3000,
    }
    if connection is None:
        return
    with suppress(OSError):
        connection.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        for name, value in options.items():
            if hasattr(socket, name):
                connection.setsockopt(socket.IPPROTO_TCP, getattr(socket, name), value)
