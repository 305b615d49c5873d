"""The link over real pseudo-terminals and loopback sockets."""

import socket
import threading
from contextlib import suppress
from decimal import Decimal
from types import SimpleNamespace

import pytest
import serial
import serial.rfc2217

from drivers.connection import Connection
from drivers.events import Outcome
from drivers.link import Link
from drivers.reading import Fault, Reading
from tests.drivers.rig import PATIENCE, Watched, needs_pty, simulated

CABLES = [pytest.param(True, marks=needs_pty, id="pty"), pytest.param(False, id="socket")]


@pytest.mark.parametrize("pty", CABLES)
def test_the_link_returns_by_itself_after_unplugging(pty):
    with simulated("a-and-d", pty=pty) as balance, Watched(balance.connection()) as link:
        assert link.next().value == Decimal("412.63")
        balance.unplug()
        assert balance.port in link.state("disconnected").message
        link.request("tare")
        assert not link.next(Outcome).done
        balance.hang_basket(20)
        balance.plug()
        assert link.next().value == 20
        assert not balance.changes


@needs_pty
def test_it_can_be_stopped_and_started_on_a_port_without_parity():
    with simulated("opto-rs", pty=True) as caliper:
        link = Watched(caliper.connection())
        for length in (10, 20):
            caliper.move(length)
            with link:
                assert link.until(lambda event, wanted=length: getattr(event.what, "value", 0) == wanted)


@needs_pty
def test_a_port_in_use_is_named_and_taken_once_it_is_free():
    with simulated("kern", pty=True) as balance:
        other = serial.Serial(balance.port, exclusive=True)
        with Watched(balance.connection()) as link:
            assert "is in use" in link.state("disconnected").message
            other.close()
            assert link.next().value == Decimal("412.63")


@needs_pty
@pytest.mark.parametrize(("name", "cause"), [("missing", "is not there"), ("file", "is not a serial port")])
def test_what_is_no_port_is_named(tmp_path, name, cause):
    (tmp_path / "file").touch()
    with Watched(Connection.from_table({"protocol": "kern", "port": str(tmp_path / name)})) as link:
        assert cause in link.state("disconnected").message


@needs_pty
def test_overload_noise_and_a_flood_pass_without_a_wrong_reading():
    with simulated("mt-sics", pty=True) as balance, Watched(balance.connection(mode="stream")) as link:
        link.next()
        balance.hang_basket(5000)
        assert link.next(Fault).name == "overload"
        for _ in range(20):
            balance.send(b"1234567.8" * 100)
        balance.hang_basket(20)
        assert link.next().value == 20


def test_the_data_key_and_the_tap():
    tapped = []
    with simulated("mitutoyo") as caliper, Watched(caliper.connection(poll_seconds=30)) as link:
        link.tap = lambda way, data: tapped.append((way, data))
        link.next()
        caliper.move(35.5)
        caliper.press()
        assert link.until(lambda event: event.pressed).what == Reading(
            Decimal("35.50"), "mm", None, b"01A+00035.50", channel=1
        )
    assert b"".join(data for way, data in tapped if way == "received").endswith(b"01A+00035.50\r")


def test_a_listener_that_raises_does_not_end_the_link():
    readings = threading.Semaphore(0)

    def hear(event):
        if isinstance(event.what, Reading):
            readings.release()
        raise RuntimeError

    with simulated("kern") as balance, Link(balance.connection(), hear):
        assert readings.acquire(timeout=PATIENCE)
        assert readings.acquire(timeout=PATIENCE)


class Loop(serial.serial_for_url("loop://", do_not_open=True).__class__):
    """A port with control lines, which a pseudo-terminal lacks. It answers when DTR rises again."""

    levels = ()

    def _update_dtr_state(self):
        self.levels += (self.dtr,)
        if self.levels[-2:] == (False, True):
            self.write(b"+071.12\r")


def test_a_simplex_cable_is_asked_with_dtr_and_powered_by_rts(monkeypatch):
    loops = []

    def open_loop(_, do_not_open, **settings):
        loops.append(Loop(**settings))
        loops[-1].port = "loop://"
        return loops[-1]

    monkeypatch.setattr(serial, "serial_for_url", open_loop)
    monkeypatch.setattr("drivers.port.sys", SimpleNamespace(platform="win32"))
    table = {"protocol": "opto-rs", "port": "COM3", "unit": "mm", "dtr_pulse": True}
    with Watched(Connection.from_table(table)) as link:
        assert link.next().value == Decimal("71.12")
    port = loops[0]
    assert (port.baudrate, port.bytesize, port.parity, port.stopbits, port.rts) == (4800, 7, "E", 2, True)


def serve_rfc2217(listener, line, balance):
    with suppress(OSError), listener.accept()[0] as client:
        manager = serial.rfc2217.PortManager(line, SimpleNamespace(write=client.sendall))
        while data := client.recv(1024):
            client.sendall(balance.respond(b"".join(manager.filter(data))))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_an_rfc2217_server_is_given_the_line_settings():
    with socket.create_server(("127.0.0.1", 0)) as listener, serial.serial_for_url("loop://") as line:
        threading.Thread(
            target=serve_rfc2217, args=(listener, line, simulated("a-and-d")), daemon=True
        ).start()
        table = {"protocol": "a-and-d", "port": f"rfc2217://127.0.0.1:{listener.getsockname()[1]}"}
        with Watched(Connection.from_table(table)) as link:
            assert link.next().value == Decimal("412.63")
            assert (line.baudrate, line.bytesize, line.parity) == (2400, 7, "E")
