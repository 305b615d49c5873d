"""A test beside the others of its sample."""

from decimal import Decimal

from PySide6.QtWidgets import QWidget

from benchapp.methods import comparisons
from benchapp.methods.model import Check
from benchapp.records import wording
from benchapp.records.log import name_key
from benchapp.records.model import Status, StoredTest, Summary
from benchapp.records.store import Records
from benchapp.ui.app import App
from benchapp.ui.kit.results import check_banner, headline, status_cell
from benchapp.ui.kit.table import Table
from benchapp.ui.kit.widgets import clear, column

_MOST = 30
_DONE = (Status.FINISHED, Status.SIGNED)


class Comparison(QWidget):
    def __init__(self, app: App) -> None:
        super().__init__()
        self._app = app
        self._advice = column()
        headings = ["No.", "Id", "Method", "Specimen", "Depth", "Result", "Status", "Against this test"]
        self._table = Table("Tests of this sample", headings, stretch=7, names=[2, 3])
        self._table.opened.connect(self._open)
        layout = column(self._advice, (self._table, 1))
        layout.setContentsMargins(0, 10, 0, 0)
        self.setLayout(layout)

    def show_test(self, test: StoredTest) -> bool:
        """Whether there is any other test to show."""
        records = self._app.bench.records
        found = _same_sample(records, test)
        done = {each.id: records.test(each.id) for each in found if each.status in _DONE}
        replicates = {
            each.id: density
            for each in done.values()
            if each.method.startswith("d7263") and (density := _exact(each, "dry_density"))
        }
        numbers = {test_id: str(number) for number, test_id in enumerate(replicates, 1)}
        compared = done if test.id in done else {}
        pairs = [check for other in compared.values() if (check := _two_results(test, other))]
        clear(self._advice)
        if test.id in replicates and len(replicates) > 1:
            self._advice.addWidget(check_banner(comparisons.replicates(list(replicates.values()))[1]))
        if pairs:
            self._advice.addWidget(check_banner(max(pairs, key=lambda check: check.outcome == "warn")))
        self._table.setColumnHidden(0, not numbers)
        self._table.fill(
            (
                each.id,
                [
                    numbers.get(each.id, ""),
                    each.id,
                    wording.method_title(each.method),
                    each.identity.get("specimen", ""),
                    each.identity.get("depth", ""),
                    headline(each),
                    status_cell(each.status),
                    "This test" if each.id == test.id else _verdict(test, compared.get(each.id)),
                ],
            )
            for each in found
        )
        return any(each.id != test.id for each in found)

    def _open(self, test_id: object) -> None:
        self._app.go("test", test_id=test_id)


def _same_sample(records: Records, test: StoredTest) -> list[Summary]:
    """Oldest first."""
    project, boring, sample = (test.identity.get(name, "") for name in ("project", "boring", "sample"))
    if not sample:
        return []
    statuses = [status for status in Status if status is not Status.VOID]
    return list(records.tests(project=project, boring=boring, sample=sample, statuses=statuses, limit=_MOST))[
        ::-1
    ]


def _exact(test: StoredTest, name: str) -> Decimal | None:
    result = test.evaluation.results.get(name)
    return result.exact if result else None


def _two_results(test: StoredTest, other: StoredTest) -> Check | None:
    ours, theirs = (
        _exact(each, "min_density") if each.method.startswith("d4254") else None for each in (test, other)
    )
    if other.id == test.id or ours is None or theirs is None:
        return None
    return comparisons.two_results(ours, theirs, same_operator=_same_operator(test, other))


def _same_operator(test: StoredTest, other: StoredTest) -> bool:
    """The one who began each: somebody who corrected a figure later did not fill the mold."""
    return [*map(name_key, test.testers[:1])] == [*map(name_key, other.testers[:1])]


def _verdict(test: StoredTest, other: StoredTest | None) -> str:
    if not other or not (check := _two_results(test, other)):
        return ""
    which = "one operator" if _same_operator(test, other) else "two labs"
    return f"{'Within' if check.outcome == 'pass' else 'Outside'} the range for {which}"
