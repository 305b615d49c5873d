import re
from pathlib import Path

import pytest

from benchapp.methods import registry
from benchapp.methods.limits import SETTINGS
from tests.methods.sheets import calc, outcome, reported, sample

MANUAL = (Path(__file__).parents[2] / "docs" / "methods.md").read_text(encoding="utf-8")
NAMED = {word for code in re.findall(r"`([^`\n]+)`", MANUAL) for word in code.split(".")}


@pytest.mark.parametrize("method", registry.METHODS)
def test_the_manual_names_every_field_and_result(method):
    paths = [
        method,
        *(field.path for field in registry.METHODS[method].fields),
        *calc(sample(method)).results,
    ]
    words = {word for path in paths for word in path.split(".") if not word.isdecimal()}
    assert {w for w in words - NAMED if re.sub("^(oversize|finer|total)_", "", w) not in NAMED} == set()


def test_the_manual_gives_every_limit_with_its_default():
    given = {}
    for keys, defaults in re.findall(r"^\| (`.*?) \| ([0-9., ]+) \|", MANUAL, re.MULTILINE):
        given |= zip(keys.replace("`", "").split(", "), defaults.split(", "), strict=True)
    assert given == {setting.key: str(setting.default) for setting in SETTINGS}


def test_the_manuals_new_method_works(monkeypatch):
    module = {}
    exec(re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1], module)
    monkeypatch.setitem(registry.METHODS, "core-cutter", module["METHOD"])
    sheet = {"method": "core-cutter", "volume": "800 cm3", "moist_mass": "1540 g", "water_content": "10 %"}
    assert reported(calc(sheet), "dry_density") == ["1.75"]
    assert outcome(sheet, "cutter") == "fail"
