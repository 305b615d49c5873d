"""A test's name, status, results and checks, shown alike on every screen."""

from collections.abc import Mapping
from datetime import UTC, datetime

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGridLayout, QWidget

from benchapp.methods.method import Method
from benchapp.methods.model import Check, Evaluation, Outcome, Result
from benchapp.methods.quantity import pretty_unit
from benchapp.methods.registry import METHODS
from benchapp.records.log import tidy
from benchapp.records.model import Status, StoredTest, Summary
from benchapp.records.wording import quantity
from benchapp.ui.kit.theme import Tone
from benchapp.ui.kit.widgets import Banner, clear, column, holder, label, row

_STATUSES: dict[Status, tuple[str, Tone]] = {
    Status.PLANNED: ("Planned", "muted"),
    Status.UNFINISHED: ("Unfinished", "info"),
    Status.IN_OVEN: ("In the oven", "info"),
    Status.FAILED: ("Failed a check", "bad"),
    Status.CONFLICT: ("Two readings", "warn"),
    Status.FINISHED: ("Finished", "good"),
    Status.SIGNED: ("Signed", "good"),
    Status.VOID: ("Void", "muted"),
}
_OUTCOMES: dict[Outcome, Tone] = {Outcome.PASS: "good", Outcome.WARN: "warn", Outcome.FAIL: "bad"}


def status_cell(status: Status) -> tuple[str, Tone]:
    return _STATUSES[status]


def name_of(identity: Mapping[str, str]) -> str:
    """A specimen as the lab calls it: project, boring, sample and specimen."""
    parts = [identity.get(key, "").strip() for key in ("project", "boring", "sample", "specimen")]
    return " · ".join(filter(None, parts)) or identity.get("location", "")


def subject(test: Summary | StoredTest) -> str:
    """What a test is of: its specimen, or the item that it calibrates. Empty if that has no name."""
    if isinstance(test, Summary):
        return tidy(test.equipment or name_of(test.identity))
    method = METHODS.get(test.method)
    item = test.inputs.get(method.feed.name_field) if method and method.feed else None
    return tidy(item.value if item else name_of(test.identity))


def since(moment: datetime) -> str:
    minutes = max(int((datetime.now(UTC) - moment).total_seconds() // 60), 0)
    if minutes < 60:
        return f"{minutes} min"
    return f"{minutes // 60} h {minutes % 60:02d} min" if minutes < 72 * 60 else f"{minutes // 1440} days"


def check_banner(check: Check, *buttons: QWidget) -> Banner:
    text = f"{check.message} ({check.clause})"
    if check.deviation:
        return Banner(f"{text} Passed over: {check.deviation}", "warn")
    return Banner(text, "muted" if check.pending else _OUTCOMES[check.outcome], *buttons)


class ResultsView(QWidget):
    """The foremost results large, and the rest in a list."""

    def __init__(self) -> None:
        super().__init__()
        self._layout = column(spacing=12)
        self.setLayout(self._layout)

    def show_results(self, method: Method | None, evaluation: Evaluation) -> None:
        clear(self._layout)
        results = evaluation.results
        foremost = [name for name in (method.headline if method else ()) if name in results][:3]
        if foremost:
            self._layout.addLayout(row(*(_tile(results[name]) for name in foremost), None, spacing=24))
        grid = QGridLayout()
        grid.setHorizontalSpacing(18)
        grid.setVerticalSpacing(5)
        grid.setColumnStretch(2, 1)
        for line, result in enumerate(r for name, r in results.items() if name not in foremost):
            grid.addWidget(label(result.label, "muted"), line, 0)
            grid.addWidget(label(quantity(result.value, result.unit), "strong"), line, 1)
            if result.uncertainty:
                grid.addWidget(label(f"± {result.uncertainty.expanded}", "muted"), line, 2)
        self._layout.addLayout(grid)
        doubted = [results[name] for name in (*foremost, *results) if results[name].uncertainty]
        if doubted and (doubt := doubted[0].uncertainty):
            note = (
                f"± is the expanded uncertainty (k = {doubt.coverage}) of the values given; "
                f"it leaves out sampling and technique. "
                f"Largest part in {doubted[0].label.lower()}: {doubt.largest}."
            )
            self._layout.addWidget(label(note, "small", wrap=True))


def _tile(result: Result) -> QWidget:
    unit = label(pretty_unit(result.unit) if result.unit else "", "muted")
    unit.setAlignment(Qt.AlignmentFlag.AlignBottom)
    unit.setContentsMargins(0, 0, 0, 3)
    figure = row(label(result.value, "figure"), unit, None, spacing=5)
    doubt = label(f"± {result.uncertainty.expanded}" if result.uncertainty else "", "muted")
    return holder(column(label(result.label, "muted"), figure, doubt, spacing=0))


def headline(test: Summary) -> str:
    """The result that sums a listed test up."""
    method = METHODS.get(test.method)
    name = next((name for name in method.headline if name in test.results), None) if method else None
    if not name or test.status is Status.VOID:
        return ""
    # Which one it is must be said: a test in the oven has only its moist density.
    value, unit = test.results[name]
    which = name.removesuffix("density") if unit == "Mg/m3" else name
    return f"{quantity(value, unit)} {which.replace('_', ' ')}".strip()
