import pytest

from benchapp.assets import RESOURCES
from benchapp.errors import Refused
from benchapp.exchange.schedule import methods_named
from benchapp.records.model import Status
from tests.exchange.sheets import bring_in, read, saved

SCHEDULE = (RESOURCES / "samples/schedule.ags").read_text()
PLANNED = ["d2216", "d7263-b", "d7263-a", "d2216", "d4254-a"]


@pytest.mark.parametrize(
    ("name", "methods"),
    [
        ("BS 1377 - Moisture Content", ["d2216"]),
        ("WATER CONTENT (ISO 17892-1)", ["d2216"]),
        ("NMC", ["d2216"]),
        ("BS 1377-2 : Density Linear Measurement", ["d7263-b"]),
        ("Density by water displacement", ["d7263-a"]),
        ("ASTM D7263 Method B", ["d7263-b"]),
        ("Bulk density", ["d7263"]),
        ("Moisture content and bulk density", ["d7263", "d2216"]),
        ("Max/min density", ["d4254-a"]),
        ("ASTM D4254 method C", ["d4254-c"]),
        ("Relative density", ["relative-density"]),
        ("In-situ density (rubber balloon)", ["d2167"]),
        ("Particle Density Gas Jar", []),
        ("Particle-density", []),
        ("Density of solid particles", []),
        ("MCV", []),
        ("MCV at natural moisture content", []),
        ("Dry density / moisture content relationship", []),
        ("Maximum dry density", []),
        ("In situ density by sand replacement", []),
        ("Water soluble sulphate content", []),
    ],
)
def test_tests_are_recognised_by_name(name, methods):
    assert methods_named(name) == methods


def test_a_schedule_plans_tests_with_the_clients_keys_and_lists_the_rest(records, tmp_path):
    added, notes = bring_in(records, saved(tmp_path, SCHEDULE, "s.ags"))
    tests = [records.test(test_id) for test_id in added]
    assert [(test.method, test.status) for test in tests] == [(method, Status.PLANNED) for method in PLANNED]
    assert tests[2].identity == {
        "project": "26-052",
        "project_name": "Weir Lane footbridge",
        "boring": "BH2",
        "depth": "3.00 m",
        "sample": "007",
        "sample_type": "BLK",
        "sample_id": "MR-0007",
        "description": "Stiff grey CLAY",
        "remarks": "Avoid the fissured corner",
    }
    skipped = ["Atterberg Limits", "Particle Density (Gas Jar)", "MCV"]
    assert notes == [f"Skipped 1 test: {name}" for name in skipped]


def test_a_schedule_sent_again_adds_only_what_is_new(records, tmp_path):
    bring_in(records, saved(tmp_path, SCHEDULE, "s.ags"))
    revised = SCHEDULE.replace("Avoid the", "Mind the").replace('"MCV"', '"Moisture Content"')
    (added,), _ = bring_in(records, saved(tmp_path, revised, "s.ags"))
    assert records.test(added).identity["boring"] == "TP1"


@pytest.mark.parametrize(
    "content",
    [
        SCHEDULE.replace("\n", "\r\n").encode("utf-8-sig"),
        SCHEDULE.replace("Firm", "Café").encode("cp1252"),
        SCHEDULE.replace("the fissured", 'the 3" fissured'),
        SCHEDULE.replace("the fissured", "the\nfissured"),
        SCHEDULE.replace('"Moisture Content",""', '"Moisture Content"'),
        SCHEDULE.replace('"', "").replace("\n", ",,\n"),
        SCHEDULE.replace('"Client 1"', '"Client 1'),
    ],
    ids=["mark", "code page", "bare quote", "line break", "short line", "saved by Excel", "damage elsewhere"],
)
def test_a_schedule_as_found_in_the_wild_plans_the_same(tmp_path, content):
    sheets = [sheet for sheet, _ in read(saved(tmp_path, content, "schedule.txt"))]
    assert [sheet.method.id for sheet in sheets] == PLANNED
    assert [sheet.identity["sample"] for sheet in sheets] == ["01", "02", "007", "007", "1"]


def test_depths_are_in_the_unit_that_the_file_declares(tmp_path):
    content = SCHEDULE.replace('"UNIT","","m"', '"UNIT","","ft"')
    assert read(saved(tmp_path, content, "s.ags"))[0][0].identity["depth"] == "1.20 ft"


@pytest.mark.parametrize(
    "content",
    [SCHEDULE.replace('"DATA"', '" DATA "'), SCHEDULE.replace('"HEADING"', '# Checked\n"HEADING "')],
    ids=["spaces", "comments"],
)
def test_the_project_is_not_lost_to_untidy_lines(tmp_path, content):
    assert [sheet.identity["project"] for sheet, _ in read(saved(tmp_path, content, "s.ags"))] == [
        "26-052"
    ] * 5


def test_a_schedule_that_names_no_project_says_so(records, tmp_path):
    _, notes = bring_in(records, saved(tmp_path, SCHEDULE.replace("PROJ_ID", "Proj Id"), "s.ags"))
    assert "have no project" in notes[0]


def test_a_cancelled_test_is_skipped(records, tmp_path):
    content = SCHEDULE.replace("LBST_REM", "LBST_STAT").replace("Avoid the fissured corner", "CANCELLED")
    added, notes = bring_in(records, saved(tmp_path, content, "s.ags"))
    assert len(added) == 4 and "Skipped 1 test: Density by Immersion (cancelled)" in notes


@pytest.mark.parametrize(("chosen", "planned"), [(None, "d7263-a"), ("d7263-b", "d7263-b")])
def test_a_density_without_a_way_of_measuring_says_which_was_taken(records, tmp_path, chosen, planned):
    path = saved(tmp_path, SCHEDULE.replace("Density by Immersion", "Bulk density"), "s.ags")
    added, notes = bring_in(records, path, method=chosen)
    assert records.test(added[2]).method == planned and f"so it is {planned}" in notes[-1]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SCHEDULE.replace('"0.80"', '"deep"'), r"line \d+, SAMP_TOP.*deep"),
        (SCHEDULE.replace('"S1","MCV"', '"S1","x","MCV","y"'), r"line \d+.*do not match"),
        (SCHEDULE.replace('"GROUP","LBST"', '"GROUP","LDEN"'), "no LBST"),
        (SCHEDULE.replace('"LBST_TEST"', '"LBST_NAME"'), "no heading LBST_TEST"),
        ('"**PROJ"\n"*PROJ_ID"\n', "AGS3"),
        (SCHEDULE.replace('"UNIT","","m"', '"UNITS","","ft"'), r"line 23: It must start with"),
        (SCHEDULE.replace('"DATA","26-052"', '"DATA.","26-052"'), r"line 5: It must start with"),
        (SCHEDULE + SCHEDULE.replace("26-052", "26-053"), "second project"),
    ],
    ids=range(8),
)
def test_a_faulty_schedule_plans_nothing(records, tmp_path, content, message):
    with pytest.raises(Refused, match=message):
        bring_in(records, saved(tmp_path, content, "s.ags"))
    assert not list(records.tests())
