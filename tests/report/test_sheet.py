import io
import re
from dataclasses import replace

import pytest
from pypdf import PdfReader
from PySide6.QtGui import QColor, QImage

from benchapp.methods.model import Equipment, Input
from benchapp.methods.registry import METHODS
from benchapp.records.model import Observation
from benchapp.records.store import Records
from benchapp.report.particulars import ASKED_FOR
from tests.report.specimens import BALANCE, amend, captured, pages, picture, sign, store, text


@pytest.mark.parametrize("method", METHODS)
def test_every_method_prints_its_readings_results_and_checks(records, sheet_of, method):
    test = captured(records, method)
    sheet = sheet_of(test, name="Example Laboratory")
    words = text(sheet.pdf())
    assert sheet.warnings == () and sheet.pages == 1
    assert "Example Laboratory" in words and METHODS[method].standard in words and test.id in words
    for result in test.evaluation.results.values():
        assert f"{result.label} {result.value}".lower() in words.lower()
    for path, given in test.inputs.items():
        if given.unit:
            assert f"{METHODS[method].field(path).label} {given.value}" in words
    for check in test.evaluation.checks:
        assert f"{check.clause} {check.message}" in words


def test_the_report_clause_of_d7263(records, sheet_of):
    # By hand: V = 199.67 / 0.99804 - 17.45 / 0.8974 = 180.62 cm3, w = 24.16 / 112.79.
    words = text(sheet_of(store(records)).pdf())
    for expected in (
        "Project 26-041", "Boring B-2", "Sample 004", "Depth 3.20 m", "Classification CL", "Condition intact",
        "method A", "Moist density 1.976 Mg/m³", "Dry density 1.627 Mg/m³", "Water content 21.42 %",
        "Largest contributor", "It leaves out sampling",
    ):  # fmt: skip
        assert expected in words


def test_the_report_clause_of_d2167(records, sheet_of):
    words = text(sheet_of(store(records, "d2167", balloon="Balloon 1", remarks="After rain")).pdf())
    for expected in (
        "North approach", "52.35 m", "0.00228 m³", "2.14 Mg/m³", "18.9 kN/m³", "D2216", "Balloon 1", "28 kPa",
        "After rain", "Brown clayey sand", "D698", "1.925 Mg/m³", "11.5 %", "96.5 %", "at least 95 %",
        "Accepted",
    ):  # fmt: skip
        assert expected in words


def test_what_a_report_clause_lists_is_printed_as_not_stated(records, sheet_of):
    words = text(sheet_of(store(records, condition=None, classification=None)).pdf())
    assert "Condition not stated" in words and "Classification not stated" in words


def test_the_fields_that_the_clauses_list_exist():
    for standard, paths in ASKED_FOR.items():
        methods = [m for m in METHODS.values() if m.standard.startswith(f"ASTM {standard}")]
        assert all(any(method.field(path) for method in methods) for path in paths)


def test_each_reading_says_where_it_came_from(records, sheet_of):
    lot = Equipment("wax", "Lot 7", calibrated="2026-06-01")
    words = text(
        sheet_of(captured(records, by_hand=["submerged_mass"], equipment={"wax_density": lot})).pdf()
    )
    assert "Wax density 0.8974 g/cm³ Lot 7, register" in words
    assert "Specific gravity 2.72 typed" in words
    assert "Submerged mass 174.62 g Balance 1, by hand" in words
    assert re.search(r"Moist mass 356.84 g Balance 1 [A-Z]", words)
    assert "Balance 1 balance B7710243 0.01 g 42000 g 2026-03-02 2027-03-02" in words


def test_a_value_typed_from_a_balance_is_still_typed(records, sheet_of):
    typed = Observation("moist_mass", Input("356.80", "g", BALANCE))
    test = records.record(store(records).id, [typed], "Operator 1", "Read again")
    assert "356.80 g Balance 1, typed" in text(sheet_of(test).pdf())


def test_draft_until_signed_and_again_when_amended(records, sheet_of):
    test = captured(records)
    draft = text(sheet_of(test).pdf())
    assert "DRAFT" in draft and "not checked" in draft and "SIGNED" not in draft
    signed = text(sheet_of(sign(records, test)).pdf())
    assert "draft" not in signed.lower() and "SIGNED" in signed and "Operator 1 Reviewer 1" in signed
    amended = text(sheet_of(amend(records, test, "moist_mass", "356.48", "g")).pdf())
    assert (
        "DRAFT" in amended and "Revision 2 replaces" in amended and "Revision 1 signed Reviewer 1" in amended
    )
    assert re.search("Moist mass 356.84 g → 356.48 g Operator 2 Copied wrongly", amended)


def test_a_deviation_is_printed_with_its_check(records, sheet_of):
    test = store(records, "d4254-a", fines_percent="22 %")
    assert "no reason is on record" in text(sheet_of(test).pdf())
    words = text(sheet_of(amend(records, test, "deviations.fines", "The client asked", reason="")).pdf())
    assert "Fail D4254 1.5" in words and "Deviations 1 D4254 1.5 The client asked" in words


def test_a_calibration_that_failed_says_so_even_when_passed_over(records, sheet_of):
    test = store(records, "mold-calibration", nominal_volume="2700 cm3")
    for check in test.evaluation.checks:
        if check.blocks:
            test = amend(records, test, f"deviations.{check.name}", "Old mold", reason="")
    assert "Outcome Failed" in text(sheet_of(test).pdf())


def test_void_and_simulated_are_on_every_page(tmp_path, sheet_of):
    with Records.open(tmp_path / "demo.sqlite", bench="Demo", simulated=True) as records:
        test = store(records, remarks="Much was seen. " * 600)
        assert all("SIMULATED" in page and "DRAFT" in page for page in pages(sheet_of(test).pdf()))
        records.void(test.id, "Operator 1", "Wrong sample")
        printed = pages(sheet_of(records.test(test.id)).pdf())
    assert len(printed) > 1 and "Reason: Wrong sample" in printed[0]
    for number, page in enumerate(printed, 1):
        assert "VOID" in page and test.id in page and f"Page {number} of {len(printed)}" in page


def test_a_test_that_is_not_finished_says_how_far_it_is(records, sheet_of):
    oven = text(sheet_of(store(records, tins=[{"tare": "31.52 g", "wet": "168.47 g"}])).pdf())
    assert "In the oven" in oven and "Moist density 1.976" in oven and "Dry density" not in oven
    for method in METHODS:
        planned = records.test(records.start(method, "Operator 1", planned=True))
        assert "Planned. Next step" in text(sheet_of(planned).pdf())
    impossible = text(sheet_of(amend(records, store(records), "coated_mass", "100", "g")).pdf())
    assert "Not calculated" in impossible and "cannot be 100 g" in impossible


def test_both_values_of_a_conflict_are_printed(records, sheet_of):
    test = store(records, coated_mass=None)
    records.record(test.id, [Observation("coated_mass", Input("374.29", "g"))], "Operator 1")
    test = records.record(
        test.id, [Observation("coated_mass", Input("375.00", "g"))], "Operator 2", "x", seen=test
    )
    words = text(sheet_of(test).pdf())
    assert "374.29 g in conflict" in words and "375.00 g in conflict" in words and "Dry density" not in words


def test_an_altered_record_and_an_unknown_method_still_print(records, sheet_of):
    test = store(records)
    altered = sheet_of(replace(test, altered=("x",)))
    assert "ALTERED" in text(altered.pdf()) and altered.warnings
    unknown = replace(test, method="d9999", evaluation=replace(test.evaluation, steps=()))
    assert "moist_mass 356.84 g" in text(sheet_of(unknown).pdf())


@pytest.mark.parametrize(
    "typed",
    ["<b>bold</b> &amp; <!-- x", '<img src="logo"></td></table>', "{{ 7*7 }} {% if %}", "Łódź très Глина"],
)
def test_text_prints_as_typed(records, sheet_of, typed):
    test = store(records, project=typed, remarks=f"first\n{typed}")
    test = amend(records, test, "moist_mass", "356.48", "g", reason=typed)
    words = text(sheet_of(test, name=typed, address=typed).pdf())
    assert f"Project {typed}" in words and f"first {typed}" in words and f"Operator 2 {typed}" in words
    assert words.startswith(f"{typed} {typed}")


def test_a_letter_that_no_font_has_is_warned_of(records, sheet_of):
    (warning,) = sheet_of(store(records, description="clay \U0010fffd\x00")).warnings
    assert "No font" in warning and "\U0010fffd" in warning


def test_nothing_of_a_long_sheet_is_lost_between_pages(records, sheet_of):
    remark = [f"w{n}x" for n in range(2500)]
    trials = [f"{7900 + n} g" for n in range(70)]
    printed = pages(sheet_of(store(records, "d4254-a", remarks=" ".join(remark), trials=trials)).pdf())
    words = " ".join(printed)
    assert list(dict.fromkeys(re.findall(r"w\d+x", words))) == remark
    assert all(words.count(f"Trial {n} {mass} typed") == 1 for n, mass in enumerate(trials, 1))
    assert all("Remarks" in page for page in printed if re.search(r"w\d+x", page))
    assert "Sign-off" in printed[-1] and "Checked by" in printed[-1]


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_paper_and_vector_figures(records, sheet_of, paper, size):
    for method, caption in (("d7263-a", "Solids 59.8 %"), ("d4254-a", "1 % band")):
        pdf = sheet_of(store(records, method), paper=paper).pdf()
        (page,) = PdfReader(io.BytesIO(pdf)).pages
        assert (page.mediabox.width, page.mediabox.height) == size
        assert caption in text(pdf) and b"/Image" not in pdf.replace(b"/ImageB", b"").replace(b"/ImageC", b"")


def _has_magenta(sheet):
    image = picture(sheet, dpi=30)
    return any(image.pixelColor(x, 25) == QColor("magenta") for x in range(60))


def test_a_logo_is_printed(records, sheet_of, tmp_path):
    test, image = store(records), QImage(3000, 2000, QImage.Format.Format_RGB32)
    image.fill("magenta")
    image.save(str(tmp_path / "logo.png"))
    (tmp_path / "logo.svg").write_text(
        '<svg viewBox="0 0 9 9"><rect width="9" height="9" fill="#f0f"/></svg>'
    )
    assert not _has_magenta(sheet_of(test))
    for logo in ("logo.png", str(tmp_path / "logo.svg")):
        sheet = sheet_of(test, logo=logo)
        assert _has_magenta(sheet) and not sheet.warnings and len(sheet.pdf()) < 200_000


@pytest.mark.parametrize(
    ("logo", "cause"),
    [("gone.png", "not found"), (".", "not found"), ("bad.png", "readable"), ("bad.svg", "readable")],
)
def test_a_bad_logo_costs_only_a_warning(records, sheet_of, tmp_path, logo, cause):
    for name in ("bad.png", "bad.svg"):
        (tmp_path / name).write_bytes(b"\x89PNG\r\n\x1a\nbroken")
    sheet = sheet_of(store(records), logo=logo)
    assert cause in sheet.warnings[0] and "1.627" in text(sheet.pdf())


def test_a_long_number_is_never_parted_over_two_lines(records, sheet_of):
    assert "Moist mass 356.8400000001 g" in text(
        sheet_of(store(records, moist_mass="356.8400000001 g")).pdf()
    )


def test_whoever_imported_a_test_is_not_said_to_have_done_it(records, sheet_of):
    for operator, printed in (("Operator 3", "Operator 3"), (None, "not stated")):
        words = text(sheet_of(store(records, operator=operator)).pdf())
        assert f"{printed} not checked" in words and "entered by Operator 1" in words
