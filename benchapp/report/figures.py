"""The figure on a data sheet: the trials against their band, or else the phases of the soil."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter

from benchapp.methods.model import Evaluation, Trials
from benchapp.methods.phases import Phases, phase_volumes
from benchapp.methods.quantity import decimals
from benchapp.report.axes import Axes, Scale, marker, outline
from benchapp.report.flow import Figure
from benchapp.report.ink import INK, PT, RIGHT, pen, width_of, write

_BAND = "#d9e6f6"


def figure_of(evaluation: Evaluation) -> tuple[str, Figure] | None:
    """With its title."""
    if evaluation.trials:
        return "Agreement of trials", partial(_trials, evaluation.trials)
    if phases := phase_volumes(evaluation.results):
        return "Phases by volume", partial(_phases, phases)
    return None


def _trials(trials: Trials, painter: QPainter, box: QRectF) -> None:
    densities = [float(d) for d in (trials.low, trials.high, *(trial.density for trial in trials.trials))]
    air = (max(densities) - min(densities)) / 12
    last = max(trial.number for trial in trials.trials)
    numbers = tuple((n, str(n)) for n in range(1, last + 1, -(-last // 10)))
    axes = Axes(
        box.adjusted(35 * PT, 16 * PT, -PT, -21 * PT),
        Scale(0.5, last + 0.5, numbers),
        Scale.around(min(densities) - air, max(densities) + air),
    )
    band = QRectF(axes.at(0.5, float(trials.high)), axes.at(last + 0.5, float(trials.low)))
    painter.fillRect(band, QColor(_BAND))
    axes.paint(painter, INK, "Trial", "Density (Mg/m³)")
    for trial in trials.trials:
        fill = INK.accent if trial.counts else INK.paper
        marker(painter, axes.at(trial.number, float(trial.density)), INK.accent, fill)

    at = QPointF(axes.box.left() + 4 * PT, box.top() + 7 * PT)
    for text, fill in (
        ("averaged", INK.accent),
        ("not averaged", INK.paper),
        (f"{trials.percent} % band", ""),
    ):
        if fill:
            marker(painter, at, INK.accent, fill)
        else:
            painter.fillRect(QRectF(at.x() - 4 * PT, at.y() - 3 * PT, 8 * PT, 6 * PT), QColor(_BAND))
        write(painter, QRectF(at.x() + 6 * PT, at.y() - 5 * PT, 60 * PT, 10 * PT), text, 7, INK.muted)
        at += QPointF(width_of(text, 7) + 18 * PT, 0)


def _phases(phases: Phases, painter: QPainter, box: QRectF) -> None:
    column = QRectF(box.left() + PT, box.top() + 6 * PT, box.width() * 0.36, box.height() - 9 * PT)
    layers = (
        ("Air", phases.air, INK.paper),
        ("Water", phases.water, "#a9cbee"),
        ("Solids", phases.solids, "#a8916f"),
    )
    top, clear = column.top(), box.top() + 6 * PT
    for below, (name, share, colour) in zip((2, 1, 0), layers, strict=True):
        layer = QRectF(column.left(), top, column.width(), column.height() * float(share))
        painter.fillRect(layer, QColor(colour))
        painter.strokePath(outline(layer), pen(INK.muted))
        # The names of thin layers move apart, and a line leads to each.
        y = min(max(layer.center().y(), clear), box.bottom() - (6 + 12 * below) * PT)
        painter.setPen(pen(INK.muted, 0.3))
        painter.drawLine(QPointF(column.right(), layer.center().y()), QPointF(column.right() + 16 * PT, y))
        words = QRectF(column.right() + 19 * PT, y - 6 * PT, 62 * PT, 12 * PT)
        write(painter, words, name, 8, INK.muted)
        write(painter, words, f"{decimals(share * 100, 1)} %", 8, INK.text, RIGHT, bold=True)
        top, clear = layer.bottom(), y + 12 * PT
