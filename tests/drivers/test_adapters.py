from types import SimpleNamespace

import pytest
from serial.tools.list_ports_common import ListPortInfo

from drivers.adapters import find_port, list_ports
from drivers.connection import Connection
from drivers.port import PortError

FTDI, CH340, CP2102 = (0x0403, 0x6001), (0x1A86, 0x7523), (0x10C4, 0xEA60)


@pytest.fixture
def computer(monkeypatch):
    def plug(*ports):
        listed = []
        for name, chip, serial, location in ports:
            listed.append(ListPortInfo(name, skip_link_detection=True))
            vars(listed[-1]).update(vid=chip[0], pid=chip[1], serial_number=serial, location=location)
        monkeypatch.setattr("serial.tools.list_ports.comports", lambda: listed)

    def set_up(port):
        plug(port)
        return Connection.from_table({"protocol": "kern", "port": port[0], **list_ports()[0].settings})

    return SimpleNamespace(plug=plug, set_up=set_up)


@pytest.mark.parametrize(
    ("saved", "seen"), [("A10K3XYZ",) * 2, ("A10K3XYZ", "A10K3XYZA"), ("A10K3XYZA", "A10K3XYZ")]
)
def test_an_adapter_is_found_under_a_new_name_with_or_without_the_letter_that_windows_adds(
    computer, saved, seen
):
    connection = computer.set_up(("COM3", FTDI, saved, "1-1"))
    computer.plug(("COM3", FTDI, "B99OTHER", "1-1"), ("COM7", FTDI, seen, "1-4"))
    assert find_port(connection) == "COM7"


@pytest.mark.parametrize(("chip", "serial"), [(CH340, None), (CP2102, "0001")])
def test_twins_are_told_apart_by_their_usb_socket(computer, chip, serial):
    connection = computer.set_up(("COM3", chip, serial, "1-1"))
    computer.plug(("COM3", chip, serial, "1-2"), ("COM4", chip, serial, "1-1"))
    assert find_port(connection) == "COM4"
    computer.plug(("COM3", chip, serial, "1-2"))
    with pytest.raises(PortError, match="Put it back in its USB socket"):
        find_port(connection)


def test_another_adapter_under_the_old_name_is_not_spoken_to(computer):
    connection = computer.set_up(("COM3", FTDI, "A10K3XYZ", "1-1"))
    computer.plug(("COM3", FTDI, "B99OTHER", "1-1"))
    with pytest.raises(PortError, match="another adapter"):
        find_port(connection)
