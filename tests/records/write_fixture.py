"""Write the database that later releases must open. Run it once for each release, and keep every file.

python -m tests.records.write_fixture
"""

import tempfile
import tomllib
from datetime import date
from pathlib import Path

from benchapp import __version__
from benchapp.assets import RESOURCES
from benchapp.methods import registry
from benchapp.methods.model import Input
from benchapp.records.equipment.model import Certificate
from benchapp.records.equipment.register import Register
from tests.records.lab import (
    BEGUN,
    DRYING,
    MOLD,
    OPERATOR,
    REVIEWER,
    WAX,
    bench,
    exchange,
    sign,
    store,
    typed,
    weighed,
)

FIXTURES = Path(__file__).parent / "fixtures"


def fill(records, other):
    """Each story is a test of the project `Stories`, and is named by its sample."""

    def story(sample, sheet, **more):
        return store(records, sheet, project="Stories", sample=sample, **more)

    for name in (OPERATOR, "Operator 2", "Operator 3"):
        records.people.add_operator(name)
    records.people.retire("Operator 3", OPERATOR)
    records.people.add_reviewer(*REVIEWER)
    change = Register(records).change
    change.add("tin", "T-7", {"tare": Input("21.37", "g")}, OPERATOR)
    change.certify(
        "mold", "M-9", Certificate(date(2026, 1, 5), "114", {"volume": Input("2826", "cm3")}), OPERATOR
    )
    for method in registry.METHODS:
        sheet = tomllib.loads((RESOURCES / "samples" / f"{method}.toml").read_text(encoding="utf-8"))
        sign(records, store(records, sheet, key=method))

    wax = story("redone", BEGUN, boring="B-3", depth="4.50 m", description="Argile grise, très plastique")
    for reading in (
        weighed("moist_mass", "421.60"),
        weighed("moist_mass", "412.60"),
        weighed("coated_mass", "431.90"),
        weighed("submerged_mass", "198.40"),
        typed("water_temperature", "21.4", "C"),
        weighed("tins.1.tare", "21.37"),
        weighed("tins.1.wet", "142.85"),
        weighed("tins.1.dry", "121.02"),
    ):
        records.record(wax, [reading], OPERATOR)
    sign(records, wax)

    sign(records, store(records, WAX))
    amended = sign(records, story("amended", MOLD, mold="M-9")).id
    sign(records, records.amend(amended, [typed("mold_mass", "3621")], "Operator 2", "digits swapped").id)
    records.void(story("void", MOLD), OPERATOR, "mold was jarred")
    story("planned", BEGUN, planned=True)
    story("drying", DRYING)
    untinned = {**DRYING, "tins": [{"tare": "21.37 g", "wet": "142.85 g"}]}
    disputed = [story(sample, untinned) for sample in ("disputed", "settled")]
    exchange(records, other)
    for test_id in disputed:
        records.record(test_id, [weighed("tins.1.dry", "121.50")], OPERATOR)
        other.record(test_id, [weighed("tins.1.dry", "121.02")], "Operator 2")
    exchange(records, other)
    _, theirs = records.test(disputed[1]).conflicts["tins.1.dry"]
    records.choose(disputed[1], theirs.id, "Operator 2", "the tin was still warm at Bench 1")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as name,
        bench(Path(name, "1")) as first,
        bench(Path(name, "2"), "Bench 2") as second,
    ):
        fill(first, second)
        target = FIXTURES / f"release-{__version__}.sqlite"
        target.unlink(missing_ok=True)
        print(first.back_up(target))
