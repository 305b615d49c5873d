from datetime import date
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QRectF

from benchapp.bench.settings import Lab
from benchapp.report.axes import Axes, Scale
from benchapp.report.letterhead import Letterhead
from benchapp.report.project import projects, summarise
from benchapp.report.summary import project_summary
from tests.report.specimens import pages, sign, store, text


def printed(records, tmp_path, code="26-041"):
    return project_summary(summarise(records, code), Letterhead.of(Lab(), tmp_path), date(2026, 3, 4)).pdf()


def test_borings_are_in_counting_order_and_depths_in_one_unit(records):
    for boring, depth in (("B-10", "1 m"), ("B-2", "4.0 m"), ("b-2", "10 ft"), ("B-2", None)):
        store(records, boring=boring, depth=depth)
    project = summarise(records, "26-041")
    assert [line.depth for line in project.lines] == ["10 ft", "4.0 m", "", "1 m"]
    first, second = project.borings.values()
    assert [point[:2] for point in first] == [(Decimal("1.627"), Decimal("3.048")), (Decimal("1.627"), 4)]
    assert len(second) == 1 and project.unplotted == 1
    assert next(iter(summarise(records, "26-041", "us").borings.values()))[0].depth == 10


def test_void_and_failed_tests_are_not_plotted_and_that_is_said(records, tmp_path):
    void = store(records)
    records.void(void.id, "Operator 1", "Dropped")
    store(records, least_dimension="20 mm")
    assert summarise(records, "26-041").borings == {}
    words = text(printed(records, tmp_path))
    assert void.id not in words and "Void tests, not listed: 1" in words and "not finished: 1" in words
    assert "failed" in words and "against depth" not in words


def test_a_summary_is_a_draft_until_every_test_is_signed(records, tmp_path):
    tests = [store(records), store(records, "d4254-a")]
    sign(records, tests[0])
    words = text(printed(records, tmp_path))
    assert "DRAFT" in words and "1 of 2 signed" in words and "Depth (m)" in words
    assert "B-2 3.20 m 004 / A D7263-A 21.42 1.976 1.627 signed" in words
    assert "1.497 Mg/m³ minimum index density not signed" in words
    sign(records, tests[1])
    assert "draft" not in text(printed(records, tmp_path)).lower()


@pytest.mark.parametrize("lines_a_part", [200, 7])
def test_a_long_table_repeats_its_heads_and_parts_no_row(records, tmp_path, monkeypatch, lines_a_part):
    monkeypatch.setattr("benchapp.report.summary._LINES_A_PART", lines_a_part)
    ids = [store(records, project="<i>P", boring=f"Long boring name {n % 8} end").id for n in range(50)]
    printout = pages(printed(records, tmp_path, "<i>P"))
    tables = [page for page in printout if "D7263-A" in page]
    assert len(tables) > 1 and all("Boring or location" in page and "<i>P" in page for page in tables)
    assert all(" ".join(printout).count(test_id) == 1 for test_id in ids)
    assert all(
        page.split("Dry density against")[0].count(" end ") == page.count("D7263-A") for page in tables
    )
    assert " ".join(printout).count("Depth (m)") == 2


def test_tests_without_a_project_have_a_summary_and_calibrations_have_none(records):
    store(records, "mold-calibration")
    assert projects(records) == []
    store(records, project=None)
    store(records)
    assert projects(records) == ["26-041", ""] and len(summarise(records, "").lines) == 1


@given(st.floats(0, 1000), st.floats(0.001, 1000))
def test_a_scale_holds_its_data_between_true_ticks(low, span):
    scale = Scale.around(low, low + span)
    assert scale.low <= low + 1e-6 and scale.high >= low + span - 1e-6 and 2 <= len(scale.ticks) <= 8
    assert all(float(label) == pytest.approx(value) for value, label in scale.ticks)


def test_depth_runs_down_the_page():
    axes = Axes(QRectF(0, 0, 100, 200), Scale(1, 2, ()), Scale(0, 10, ()), downward=True)
    assert axes.at(1.25, 9).toTuple() == (25, 180)


def test_a_field_test_is_listed_with_its_verdict(records):
    store(records, "d2167")
    assert summarise(records, "26-041").lines[0].other == "96.5 % compaction, accepted"
