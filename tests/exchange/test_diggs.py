"""pydiggs is the judge."""

from xml.etree import ElementTree

import pydiggs

from tests.exchange.sheets import BALLOON, KEYS, RELATIVE, WATER, send_out
from tests.records.lab import MOLD, WAX, store


def values(test):
    names = [element.text for element in test.iterfind(".//{*}propertyClass")]
    return dict(zip(names, test.findtext(".//{*}dataValues").split(","), strict=True))


def test_every_procedure_is_valid_and_holds_its_results(records, tmp_path):
    remarks = "<b>3\" & 'more'</b> 試料\x07"
    store(records, WAX, sample_type="U", sample_id="X-1", specimen="a", remarks=remarks, project_name="A & B")
    for sheet in (MOLD, WATER, RELATIVE):
        store(records, sheet, **KEYS)
    store(records, BALLOON, project="Another", units="us")
    lacking = store(records, MOLD)
    delivery = send_out(records, "diggs", tmp_path / "out.xml")

    report = pydiggs.validate(tmp_path / "out.xml")
    assert (report.ok, [finding.message for finding in report.findings]) == (True, [])
    root = ElementTree.parse(tmp_path / "out.xml").getroot()
    wax, mold, water, relative, balloon = root.iterfind(".//{*}Test")
    assert values(wax) == {
        "bulk_density": "1.941",  # 412.6 / 212.57
        "water_content_natural": "21.91",
        "dry_density": "1.592",
        "bulk_unit_weight": "19.03",
        "dry_unit_weight": "15.61",
    }
    assert (wax.findtext(".//{*}pos"), wax.findtext(".//{*}content")) == ("4.5", remarks.replace("\x07", " "))
    assert mold.findtext(".//{*}minDryDensity") == "1.573"
    assert values(water) == {"water_content_natural": "21.9"}
    assert values(relative) == {"relative_density": "70.6"}
    assert values(balloon) == {"bulk_density": "2.10"}
    others = {p[0].text: p[1].text for p in balloon.iterfind(".//{*}Parameter")}
    assert others["dry_density"] == "1.91"
    assert [sample.findtext("{*}name") for sample in root.iterfind(".//{*}Sample")] == ["007", "007"]
    assert [test_id for test_id, _ in delivery.left_out] == [lacking]
    assert "control characters" in delivery.notes[0]
