"""Choosing, previewing and printing labels for specimens and tins."""

from contextlib import suppress
from typing import Any

from PySide6.QtCore import QSignalBlocker, QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from benchapp.errors import BenchError
from benchapp.records.equipment.register import Register
from benchapp.records.log import name_key, tidy
from benchapp.records.model import Status
from benchapp.report.labels import STOCKS, Label, label_pages, specimen_label, tin_label
from benchapp.ui.app import App, Screen
from benchapp.ui.kit.widgets import Banner, button, column, combo, form, holder, label, line_edit, row
from benchapp.ui.sheets.output import Output
from benchapp.ui.sheets.pages import PageView

_UNDER_WAY = (Status.PLANNED, Status.UNFINISHED, Status.IN_OVEN)
_MOST_OFFERED = 500
# The tick shows what is chosen, and the frame where the keyboard is.
_ROWS = """
QListView::item, QListView::item:selected { background: transparent; border: 2px solid transparent; }
QListView::item:focus { border-color: palette(highlight); }
QListView::indicator { margin: 0 8px 0 4px; }"""
_REMEMBERED = "labels:stock"  # kept by bench, like the printer that it belongs to


class LabelsScreen(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._labels: list[Label] = []
        self._banner, self._about = Banner(), label(role="muted")
        self._pages = PageView("Labels as they will print", empty="Tick what you want labels for.")
        self._output = Output(lambda _: self._pages.document, self._banner)
        self._kind = combo("Labels for", ("Specimens", "Tins"))
        self._list = QListWidget()
        self._list.setAccessibleName("What to label")
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        # A row is ticked by selecting it, so that the whole of it is a target for a glove.
        self._list.setSelectionMode(QListWidget.SelectionMode.MultiSelection)
        self._list.setStyleSheet(_ROWS)
        self._more = line_edit("Other tins", placeholder="Other tins, as T1, T2, T3")
        self._stock = combo("Label size", ((stock.name, key) for key, stock in STOCKS.items()))
        self._copies = combo("Copies of each", ((str(n), n) for n in range(1, 7)))
        self._first = combo("Start at label")
        for short in (self._copies, self._first):
            short.setMinimumContentsLength(2)

        self._kind.currentIndexChanged.connect(lambda: self._offer([]))
        self._stock.currentIndexChanged.connect(self._stock_chosen)
        for changed in (
            self._list.itemSelectionChanged,
            self._more.textChanged,
            self._copies.currentIndexChanged,
            self._first.currentIndexChanged,
        ):
            changed.connect(self._show)

        ticks = (button("All", self._list.selectAll), button("None", self._list.clearSelection))
        counts = row((self._copies, 1), label("Start at label", "muted"), (self._first, 1))
        choices = form(("Label size", self._stock), ("Copies", counts))
        side = holder(column(row((self._kind, 1), *ticks), (self._list, 1), self._more, choices))
        side.setFixedWidth(440)
        top = row(
            button("Back", self.escape), label("Labels", "title"), self._about, None, self._output, spacing=14
        )
        self.setLayout(column(top, self._banner, (row(side, (self._pages, 1), spacing=16), 1)))

    def enter(self, **arguments: Any) -> None:
        bench = self.app.bench
        usual = next(key for key, stock in STOCKS.items() if stock.paper == bench.settings.lab.paper)
        remembered = bench.records.db.get(_REMEMBERED)
        with QSignalBlocker(self._kind), QSignalBlocker(self._stock), QSignalBlocker(self._more):
            self._kind.setCurrentText("Tins" if "tins" in arguments else "Specimens")
            self._stock.setCurrentIndex(self._stock.findData(remembered if remembered in STOCKS else usual))
            self._more.clear()
        self._number_places()
        self._offer(list(arguments.get("tins") or arguments.get("test_ids") or ()))

    @property
    def _for_tins(self) -> bool:
        return self._kind.currentText() == "Tins"

    def _offer(self, wanted: list[str]) -> None:
        """What was asked for comes first, ticked; then what else is likely to want a label."""
        records = self.app.bench.records
        if self._for_tins:
            asked = [tin_label(name, records.simulated) for name in wanted]
            others = [tin_label(name, records.simulated) for name in Register(records).offers("tin")]
        else:
            asked = [specimen_label(test) for test in map(records.summary, wanted) if test]
            others = [
                specimen_label(test) for test in records.tests(statuses=_UNDER_WAY, limit=_MOST_OFFERED)
            ]
        ticked = {name_key(each.code.name) for each in asked}
        self._labels = asked + [each for each in others if name_key(each.code.name) not in ticked]
        with QSignalBlocker(self._list):
            self._list.clear()
            for n, each in enumerate(self._labels):
                words = (each.name,) if self._for_tins else (each.above, each.name, each.foot)
                item = QListWidgetItem(tidy(" · ".join(filter(None, words))))
                item.setSizeHint(QSize(0, 36))
                item.setFlags(Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable)
                self._list.addItem(item)
                item.setSelected(n < len(asked))
        self._more.setVisible(self._for_tins)
        self._show()

    def _stock_chosen(self) -> None:
        # Records that cannot be written to are no reason not to print.
        with suppress(BenchError):
            self.app.bench.records.db.set(_REMEMBERED, self._stock.currentData())
        self._number_places()
        self._show()

    def _number_places(self) -> None:
        places = STOCKS[self._stock.currentData()].per_page
        with QSignalBlocker(self._first):
            self._first.clear()
            self._first.addItems([str(n) for n in range(1, places + 1)])
        self._first.setEnabled(places > 1)

    def _chosen(self) -> list[Label]:
        found = [each for n, each in enumerate(self._labels) if self._list.item(n).isSelected()]
        if self._for_tins:
            names = filter(None, map(tidy, self._more.text().split(",")))
            found += [tin_label(name, self.app.bench.records.simulated) for name in names]
        return [each for each in dict.fromkeys(found) for _ in range(self._copies.currentData())]

    def _show(self) -> None:
        for item in map(self._list.item, range(self._list.count())):
            item.setCheckState(Qt.CheckState.Checked if item.isSelected() else Qt.CheckState.Unchecked)
        stock, labels, document = STOCKS[self._stock.currentData()], self._chosen(), None
        try:
            document = label_pages(labels, stock, self._first.currentIndex()) if labels else None
            self._banner.say(" ".join(document.warnings) if document else "", "warn")
        except BenchError as error:
            self._banner.say(str(error))
        self._pages.show_document(document, [stock.place(n) for n in range(stock.per_page)])
        self._output.setEnabled(document is not None)
        about = f"{len(labels)} label{'s' * (len(labels) > 1)}"
        if document and stock.paper:
            about += f" on {document.pages} sheet{'s' * (document.pages > 1)}"
        self._about.setText(f"{about}. Print at actual size, not fitted to the page." if document else "")
