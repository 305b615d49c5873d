"""Every step's drawing exists, and shows on both themes' surfaces."""

import tomllib
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtGui import QColor, QImage, QRegion

from benchapp.assets import RESOURCES
from benchapp.methods import registry
from benchapp.methods.sheet import read_sheet
from benchapp.ui.kit import theme
from benchapp.ui.kit.drawing import Drawing

DRAWINGS = sorted((RESOURCES / "drawings").glob("*.svg"))
SVG = "{http://www.w3.org/2000/svg}"


@pytest.mark.parametrize("method_id", registry.METHODS)
def test_every_measurement_of_a_sample_sheet_has_a_drawing(method_id):
    sample = (RESOURCES / "samples" / f"{method_id}.toml").read_text(encoding="utf-8")
    steps = registry.evaluate(method_id, read_sheet(tomllib.loads(sample))[1]).steps
    assert {step.drawing for step in steps if step.drawing or step.measure} <= {
        path.stem for path in DRAWINGS
    }


@pytest.mark.parametrize("path", DRAWINGS, ids=lambda path: path.stem)
def test_a_drawing_keeps_to_the_common_style(path):
    root = ElementTree.parse(path).getroot()
    assert (root.get("viewBox"), root.get("stroke")) == ("0 0 320 240", "currentColor")
    assert root.findtext(f"{SVG}title")
    assert all(float(text.get("font-size")) >= 14 for text in root.iter(f"{SVG}text"))


@pytest.mark.parametrize("colours", [theme.LIGHT, theme.DARK], ids=["light", "dark"])
def test_every_drawing_paints_in_the_themes_ink_and_within_its_frame(qtbot, monkeypatch, colours):
    monkeypatch.setattr("benchapp.ui.kit.drawing.colours", lambda: colours)
    drawing = Drawing()
    qtbot.addWidget(drawing)
    drawing.setFixedSize(320, 240)
    for path in DRAWINGS:
        drawing.draw(path.stem, path.stem)
        image = QImage(320, 240, QImage.Format.Format_ARGB32)
        image.fill(0)
        drawing.render(image, QPoint(), QRegion(), Drawing.RenderFlag.DrawChildren)
        pixels = memoryview(image.constBits()).cast("I").tolist()
        assert pixels.count(QColor(colours.text).rgba()) > 300, path.stem
        assert not any(pixels[:320] + pixels[-320:] + pixels[::320] + pixels[319::320]), path.stem
