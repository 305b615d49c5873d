import io

import pytest
import zxingcpp
from pypdf import PdfReader
from PySide6.QtGui import QImage

from benchapp.bench.codes import Code
from benchapp.errors import Refused
from benchapp.report.ink import MM
from benchapp.report.labels import STOCKS, label_pages, specimen_label, tin_label
from tests.report.specimens import pages, picture, store


def scanned(document):
    """What an independent reader finds at a thermal printer's resolution."""
    image = picture(document, dpi=203).convertToFormat(QImage.Format.Format_Grayscale8)
    pixels = memoryview(bytes(image.constBits())).cast("B", (image.height(), image.bytesPerLine()))
    return {Code.read(found.text) for found in zxingcpp.read_barcodes(pixels)}


@pytest.mark.parametrize("stock", STOCKS)
def test_a_scanner_reads_each_label(records, stock):
    test = store(records)
    for label, code in (
        (specimen_label(records.summary(test.id)), Code("test", test.id)),
        (tin_label("Schale Ü-7"), Code("tin", "Schale Ü-7")),
    ):
        assert scanned(label_pages([label], STOCKS[stock])) == {code}
    (words,) = pages(label_pages([specimen_label(records.summary(test.id))], STOCKS[stock]).pdf())
    assert words == f"26-041 B-2 / 004 / A 3.20 m · D7263-A {test.id}"


@pytest.mark.parametrize(
    ("stock", "left", "top"),
    [
        ("L7160", 7.2, 15.1),
        ("L7163", 4.65, 15.1),
        ("L7651", 4.7, 10.7),
        ("5160", 4.76, 12.7),
        ("5163", 3.97, 12.7),
    ],
)
def test_the_first_label_is_at_the_sheets_margins(stock, left, top):
    corner = STOCKS[stock].place(0).topLeft() / MM
    assert corner.toTuple() == pytest.approx((left, top), abs=0.1)


def test_a_part_used_sheet_is_filled_up(qapp):
    labels = [tin_label(f"T{n}") for n in (1, 2, 3)]
    assert pages(label_pages(labels, STOCKS["L7160"], used=19).pdf()) == ["Tin T1 Tin T2", "Tin T3"]


def test_a_label_printer_gets_a_page_of_the_labels_size_for_each(qapp):
    pdf = label_pages([tin_label("T1", simulated=True)] * 2, STOCKS["2x1"]).pdf()
    assert [tuple(page.mediabox[2:]) for page in PdfReader(io.BytesIO(pdf)).pages] == [(144, 72)] * 2
    assert pages(pdf)[0] == "Tin T1 SIMULATED"


@pytest.mark.parametrize("length", [80, 9000])
def test_a_code_too_fine_to_scan_is_refused(qapp, length):
    with pytest.raises(Refused, match="too long"):
        label_pages([tin_label("x" * length)], STOCKS["L7651"])
