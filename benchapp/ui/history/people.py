"""The People page: who may pick their name at the bench, and who may sign."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from benchapp.errors import Refused
from benchapp.records.people import SHORTEST_PASSPHRASE, Login, People, Person
from benchapp.ui.app import App, Screen
from benchapp.ui.history.panel import Panel, passphrase_edit
from benchapp.ui.kit.table import Cell, Table
from benchapp.ui.kit.widgets import Banner, button, column, combo, label, line_edit, row


class _Reviewing(Panel):
    """Makes a reviewer, gives one a new passphrase, or ends the role, on a reviewer's word."""

    def __init__(self, app: App) -> None:
        self._new, self._again = passphrase_edit("New passphrase"), passphrase_edit("New passphrase again")
        self._sponsor, self._word = combo("Allowed by"), passphrase_edit("Their passphrase")
        super().__init__(app, "Confirm", self._new, self._again, self._sponsor, self._word)
        self._name, self._ending = "", False

    def begin(self, name: str, ending: bool) -> None:
        self.dismiss()
        self._name, self._ending = name, ending
        reviewers = self.app.bench.records.people.reviewers()
        self._sponsor.clear()
        self._sponsor.addItems(reviewers)
        unneeded: tuple[QWidget, ...] = () if reviewers else (self._sponsor, self._word)
        if ending:
            self.ask(f"{name} will no longer sign. Their signatures stand.", (self._new, self._again))
        else:
            self.ask(f"{name} chooses a passphrase of {SHORTEST_PASSPHRASE} characters or more.", unneeded)

    def act(self) -> None:
        people = self.app.bench.records.people
        sponsor = Login(self._sponsor.currentText(), self._word.text())
        if self._ending:
            people.remove_reviewer(self._name, sponsor)
        elif self._new.text() != self._again.text():
            raise Refused("The two passphrases differ. Type them again.")
        else:
            people.add_reviewer(self._name, self._new.text(), sponsor if sponsor.name else None)


class PeoplePage(Screen):
    def __init__(self, app: App) -> None:
        super().__init__(app)
        self._known: dict[object, Person] = {}
        self._name = line_edit("Name", placeholder="Name of a new person")
        self._name.returnPressed.connect(self._add)
        add = button("Add person", self._add)
        self._table = Table(
            "People", ["Name", "Role"], stretch=1, empty="Nobody yet. Add the first person above."
        )
        self._table.itemSelectionChanged.connect(self._offer)
        self._promote = button("Make reviewer", lambda: self._review(ending=False))
        self._renew = button("New passphrase", lambda: self._review(ending=False))
        self._demote = button("End reviewer role", lambda: self._review(ending=True))
        self._retire = button(
            "Retire", lambda: self._change(lambda p, name: p.retire(name, app.bench.operator))
        )
        self._recall = button("Bring back", lambda: self._change(People.add_operator))
        self._advice = label(role="muted", wrap=True)
        self._panel = _Reviewing(app)
        self._banner = Banner()
        actions = (self._promote, self._renew, self._demote, self._retire, self._recall)
        self.setLayout(
            column(
                self._advice,
                row((self._name, 1), add, None, *actions),
                self._panel,
                self._banner,
                (self._table, 1),
            )
        )

    @property
    def _people(self) -> People:
        return self.app.bench.records.people

    def leave(self) -> None:
        self._panel.dismiss()

    def escape(self) -> None:
        if self._panel.isVisible():
            self._panel.dismiss()
        else:
            super().escape()

    def refresh(self) -> None:
        self._known = {person.name: person for person in self._people.all()}
        self._table.fill((name, [person.name, _role(person)]) for name, person in self._known.items())
        if self._table.key() is None:
            self._table.setCurrentCell(0, 0)
        alone = sum(person.reviewer for person in self._known.values()) == 1
        self._advice.setText(
            "An operator only picks their name. A reviewer signs finished tests with a passphrase."
            + (
                " Name a second reviewer: only a reviewer can replace a forgotten passphrase."
                if alone
                else ""
            )
        )
        self._offer()

    def _offer(self) -> None:
        person = self._known.get(self._table.key())
        role = (
            None
            if not person
            else "reviewer"
            if person.reviewer
            else "operator"
            if person.active
            else "retired"
        )
        for action, whom in (
            (self._promote, "operator"),
            (self._retire, "operator"),
            (self._renew, "reviewer"),
            (self._demote, "reviewer"),
            (self._recall, "retired"),
        ):
            action.setVisible(role == whom)

    def _add(self) -> None:
        added: list[str] = []
        if self.app.write(lambda: added.append(self._people.add_operator(self._name.text())), self._banner):
            self._name.clear()
            self.refresh()
            self._table.choose(added[0])

    def _change(self, change: Callable[[People, str], object]) -> None:
        self.app.write(lambda: change(self._people, str(self._table.key())), self._banner)

    def _review(self, ending: bool) -> None:
        self._banner.say("")
        self._panel.begin(str(self._table.key()), ending)


def _role(person: Person) -> Cell:
    return ("Reviewer", "good") if person.reviewer else "Operator" if person.active else ("Retired", "muted")
