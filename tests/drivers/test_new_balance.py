import re
from pathlib import Path

from drivers.registry import PROTOCOLS
from tests.drivers.rig import Watched, simulated


def test_the_one_file_in_the_manual_is_a_working_balance(monkeypatch):
    manual = (Path(__file__).parents[2] / "docs" / "instruments.md").read_text(encoding="utf-8")
    module = {}
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], module)
    monkeypatch.setitem(PROTOCOLS, "acme", module["PROTOCOL"])
    monkeypatch.setattr("drivers.connection.PROTOCOL_NAMES", ("acme",))
    with simulated("acme") as balance, Watched(balance.connection()) as link:
        assert link.next().raw == b"W    412.63 g"
        link.request("tare")
        assert link.until(lambda event: getattr(event.what, "done", False))
