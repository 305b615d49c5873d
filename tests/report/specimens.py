"""Stored tests to print, and what a PDF of them says."""

import io
import tomllib
from dataclasses import replace

from pypdf import PdfReader
from PySide6.QtGui import QImage, QPainter

from benchapp.assets import RESOURCES
from benchapp.methods.model import Equipment, Input
from benchapp.methods.registry import evaluate
from benchapp.methods.sheet import read_sheet
from benchapp.records.model import Evidence, Observation
from benchapp.records.people import Login
from benchapp.report.ink import DPI

REVIEWER = Login("Reviewer 1", "a long passphrase")
BALANCE = Equipment("balance", "Balance 1", "B7710243", "0.01 g", "42000 g", "", "2026-03-02", "2027-03-02")
INSTRUMENTS = {
    "balance": BALANCE,
    "caliper": Equipment(
        "caliper", "Caliper 1", "C-1180", "0.01 mm", calibrated="2026-05-11", due="2027-05-11"
    ),
    "thermometer": Equipment(
        "thermometer", "Probe 1", "T-09", "0.1 C", calibrated="2026-01-20", due="2027-01-20"
    ),
}


def sample(method, **changes):
    """A method's sample sheet as inputs. A change to None takes the field out."""
    sheet = tomllib.loads((RESOURCES / "samples" / f"{method}.toml").read_text(encoding="utf-8")) | changes
    return read_sheet({key: value for key, value in sheet.items() if value is not None})[1]


def store(records, method="d7263-a", **changes):
    observations = [Observation(path, given) for path, given in sample(method, **changes).items()]
    return records.test(records.start(method, "Operator 1", observations=observations))


def captured(records, method="d7263-a", by_hand=(), equipment=None, **changes):
    """The same, with each reading sent by an instrument. `equipment` is what stands behind other fields."""
    inputs = sample(method, **changes)
    measures = {step.key: step.measure for step in evaluate(method, inputs).steps if step.measure}
    observations = []
    for path, given in inputs.items():
        measure = measures.get(path)
        item = (equipment or {}).get(path) or (measure and INSTRUMENTS[measure.instrument])
        evidence = measure and Evidence(f"S S {given.value}\r\n".encode(), by_hand=path in by_hand)
        observations.append(Observation(path, replace(given, equipment=item), evidence))
    return records.test(records.start(method, "Operator 1", observations=observations))


def sign(records, test):
    if not records.people.reviewers():
        records.people.add_reviewer(*REVIEWER)
    return records.sign(test.id, REVIEWER)


def amend(records, test, path, value, unit=None, reason="Copied wrongly"):
    return records.record(test.id, [Observation(path, Input(value, unit))], "Operator 2", reason)


def pages(pdf):
    """Each page's text, with every run of white space as one space."""
    reader = PdfReader(io.BytesIO(pdf) if isinstance(pdf, bytes) else pdf)
    return [" ".join(page.extract_text().split()) for page in reader.pages]


def text(pdf):
    return " ".join(pages(pdf))


def picture(document, page=0, dpi=200):
    """A page on white, as a printer of this resolution would put it down."""
    scale = dpi / DPI
    image = QImage((document.size * scale).toSize(), QImage.Format.Format_RGB32)
    image.fill("white")
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        document.paint(painter, page)
    return image
