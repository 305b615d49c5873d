"""Dry density against depth. The screen and the PDF draw the same figure, each in its own ink."""

from collections.abc import Sequence
from math import ceil

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from benchapp.report.axes import SHAPES, Axes, Scale, marker
from benchapp.report.ink import PT, Ink, width_of, write
from benchapp.report.project import Project

_ROW = 12 * PT
_LEAST_SPAN = 0.1  # Mg/m3. A narrower scale would make ordinary scatter look like a trend.


def panels(project: Project) -> list[list[str]]:
    """The borings, in groups small enough for each to have a marker of its own."""
    names = list(project.borings)
    return [names[start : start + len(SHAPES)] for start in range(0, len(names), len(SHAPES))]


def paint_profile(project: Project, borings: Sequence[str], ink: Ink, painter: QPainter, box: QRectF) -> None:
    """Every panel of a project has the same scales, so that they can be compared."""
    points = [point for found in project.borings.values() for point in found]
    low, high = (float(end(point.dry_density for point in points)) for end in (min, max))
    air = max(_LEAST_SPAN - (high - low), (high - low) / 10) / 2
    deepest = float(max(point.depth for point in points))

    legend = box.adjusted(35 * PT, 0, 0, 0)
    widest = min(max(width_of(name, 7) for name in project.borings) + 20 * PT, legend.width() / 2)
    across = int(legend.width() / widest)
    unsigned = not all(point.signed for point in points)
    rows = ceil(min(len(project.borings), len(SHAPES)) / across)
    legend.setTop(box.bottom() - (rows + unsigned) * _ROW)

    axes = Axes(
        box.adjusted(35 * PT, 27 * PT, -10 * PT, -legend.height() - 8 * PT),
        Scale.around(low - air, high + air),
        Scale.around(0, max(deepest * 1.05, 1), 8),
        downward=True,
    )
    axes.paint(painter, ink, "Dry density (Mg/m³)", f"Depth ({project.depth_unit})")
    for n, name in enumerate(borings):
        for point in project.borings[name]:
            at = axes.at(float(point.dry_density), float(point.depth))
            marker(painter, at, ink.series[n], ink.series[n] if point.signed else ink.paper, n)
        key = QRectF(legend.left() + n % across * widest, legend.top() + n // across * _ROW, widest, _ROW)
        marker(painter, QPointF(key.left() + 4 * PT, key.center().y()), ink.series[n], ink.series[n], n)
        write(painter, key.adjusted(11 * PT, 0, -3 * PT, 0), name, 7, ink.text)
    if unsigned:
        write(painter, legend.adjusted(0, rows * _ROW, 0, 0), "Hollow markers: not signed", 7, ink.muted)
