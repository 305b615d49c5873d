"""What stands in line, and how plots are drawn."""

import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QLabel

from benchapp.ui.kit.plot import plot
from benchapp.ui.kit.table import Table
from tests.ui.helpers import visible


def top(widget):
    return widget.mapTo(widget.window(), QPoint()).y()


def test_a_caption_that_wraps_leaves_its_box_in_line(typing):
    typing.window.app.go("wizard", method="d7263-a")
    project, boring = (typing.wizard.frame.form.editors[path] for path in ("project", "boring"))
    project.caption.setText("A caption that is far too long for one line of its column")
    typing.until(lambda: project.caption.height() > 2 * project.caption.fontMetrics().height())
    assert top(project.box) == top(boring.box)


def test_the_columns_of_home_stay_level_when_a_count_appears(typing):
    typing.start_wax()
    typing.window.app.go("home")
    labels = {each.text(): each for each in visible(typing.window, QLabel)}
    left, right = labels["Start a test"], labels["Waiting"]
    assert (top(left), left.height()) == (top(right), right.height())


def test_spare_width_is_shared_so_that_values_stay_near_their_names(qtbot):
    table = Table("Tins", ("Name", "Wet", "Dry", "Due"))
    qtbot.addWidget(table)
    table.fill([(1, ("T1", "141.00 g", "121.00 g", "today"))])
    table.resize(1200, 200)
    table.show()
    assert all(250 < table.columnWidth(column) < 350 for column in range(4))


@pytest.mark.parametrize(
    ("low", "high", "wanted"),
    [
        (168.87, 169.09, ["168.90", "168.95", "169.00", "169.05"]),
        (-0.055, 0.055, ["-0.04", "-0.02", "0.00", "0.02", "0.04"]),
        (8039, 8055, ["8040", "8045", "8050", "8055"]),
    ],
)
def test_a_plots_values_are_round_and_have_the_same_decimals(qtbot, low, high, wanted):
    qtbot.addWidget(widget := plot("Trace"))
    axis = widget.getAxis("left")
    ((spacing, values),) = axis.tickValues(low, high, 200)
    assert axis.tickStrings(values, 1, spacing) == wanted


def test_a_plots_lines_grow_with_the_scale_of_the_screen():
    code = (
        "from benchapp.ui.kit.plot import pen, pg; application = pg.mkQApp(); print(pen('red', 2).widthF())"
    )
    scaled = os.environ | {"QT_SCALE_FACTOR": "2", "QT_QPA_PLATFORM": "offscreen"}
    assert float(subprocess.check_output([sys.executable, "-c", code], env=scaled)) == 4
