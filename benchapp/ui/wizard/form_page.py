"""The page of a step that is typed: the set-up, or values read by eye."""

from datetime import date
from itertools import groupby, pairwise

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QResizeEvent, QShortcut
from PySide6.QtWidgets import QGridLayout, QPushButton, QWidget

from benchapp.bench.forms import DEVIATION, SETUP, Form, Review
from benchapp.errors import BenchError
from benchapp.methods.method import MORE
from benchapp.methods.model import Field
from benchapp.ui.app import App
from benchapp.ui.kit.widgets import Banner, button, column, label, line_edit, relabel, row, scroll
from benchapp.ui.wizard.brief import Brief
from benchapp.ui.wizard.checks import ChecksView
from benchapp.ui.wizard.editor import Editor

_COLUMNS = 5
_NARROWEST_FIELD = 145


class FormPage(QWidget):
    saved = Signal(str)  # the test's id
    reviewed = Signal(object)  # the Evaluation that saving would give

    def __init__(self, app: App) -> None:
        super().__init__()
        self._app = app
        self.form: Form | None = None
        self.editors: dict[str, Editor] = {}
        self._laid_out: object = None
        self._judged: set[str] = set()  # fields that are shown as wrong; not one that is still being typed
        self._touched: set[str] = set()  # fields that the operator has changed
        self._more = False
        self._brief = Brief()
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(12)
        self._grid.setVerticalSpacing(2)
        self._columns = _COLUMNS
        self._headings: list[QWidget] = []
        self._checks = ChecksView(excusable=False)
        self._grid.setContentsMargins(0, 0, 4, 0)
        self._scroll = scroll(column(self._grid, self._checks, None))
        self.banner = Banner()
        self._reason = line_edit(
            "Reason for the change", placeholder="This test is finished. Why is it changed?"
        )
        self.go = button("Start", self.save, "primary")
        self._hint = label(role="small")
        QShortcut(QKeySequence("Ctrl+Return"), self, self.save)
        self.setLayout(
            column(
                (self._brief, 1),
                (self._scroll, 1),
                self.banner,
                self._reason,
                row(self.go, self._hint, None),
                spacing=8,
            )
        )

    def show_form(self, form: Form, verb: str) -> None:
        self.form = None
        for editor in self.editors.values():
            editor.discard()
        self.form, self.editors, self._laid_out = form, {}, None
        self._judged, self._touched = set(form.texts), set()
        self.banner.say("")
        self._reason.clear()
        self._reason.hide()
        relabel(self.go, verb)
        step = self._review().step
        self._brief.show_step(step)
        self._brief.setVisible(form.key != SETUP)
        self._hint.setText("or Ctrl+Enter.  * must be filled in." if form.key == SETUP else "or Enter")
        self._scroll.verticalScrollBar().setValue(0)
        order = self._order()
        first = next((each for each in order if not form.texts.get(each.field.path)), order[0])
        first.setFocus()

    def save(self) -> None:
        form = self.form
        if form is None or not self._app.need_operator():
            return
        self._judged = set(form.texts) | set(self.editors)
        review = self._review()
        self._reason.setVisible(form.needs_reason())
        try:
            test_id = form.save(self._reason.text())
        except BenchError as error:
            self.banner.say(str(error))
            wrong = [
                path for path in (*review.errors, *(f.path for f in review.lacking)) if path in self.editors
            ]
            if wrong and not self.editors[wrong[0]].isVisibleTo(self):
                self._toggle_more()
            self._visit(self.editors[wrong[0]] if wrong else self._reason)
            return
        self.saved.emit(test_id)

    def put_tin(self, name: str) -> bool:
        """Write a scanned tin's name in the first field that waits for one."""
        for editor in self._order() if self.form else ():
            pick = editor.field.pick
            if pick and pick.kind == "tin" and self.form and not self.form.texts.get(editor.field.path):
                self._judged.add(editor.field.path)
                editor.put(name)
                return True
        return False

    def resizeEvent(self, event: QResizeEvent) -> None:
        columns = min(max(self.width() // _NARROWEST_FIELD, 3), _COLUMNS)
        if columns != self._columns:
            self._columns = columns
            if self.form and self.editors:
                self._review()

    def _order(self) -> list[Editor]:
        return [editor for editor in self.editors.values() if editor.isVisibleTo(self)]

    def _edited(self, path: str, text: str) -> None:
        if self.form and self.form.texts.get(path, "") != text:
            self.form.texts[path] = text
            self._touched.add(path)
            self._set_up_for_item(self.form, path)
            if self.editors[path].box.hasFocus():
                self._judged.discard(path)
            self.banner.say("")
            self._review()

    def _set_up_for_item(self, form: Form, path: str) -> None:
        """Naming the item of a new calibration brings back its last set-up, but for what is typed here."""
        feed, register = form.method.feed, self._app.bench.register
        if form.test or not feed or path != feed.name_field:
            return
        if item := register.item(feed.kind, form.texts[path], date.today()):
            form.begin_with(register.set_up(item) | {each: form.texts[each] for each in self._touched})
            for each, editor in list(self.editors.items()):
                if each not in self._touched and editor.typable:
                    editor.put(form.texts.get(each, ""))

    def _left(self) -> None:
        if self.form:
            self._judged = set(self.form.texts)
            self._review()

    def _entered(self, editor: Editor) -> None:
        """Enter moves on. It never starts a test, as a scanner sends it too."""
        order = self._order()
        following = (
            [each for each in order[order.index(editor) + 1 :] if each.typable] if editor in order else []
        )
        if following:
            self._visit(following[0])
        elif self.form and self.form.key != SETUP:
            self.save()
        else:
            self.go.setFocus()

    def _visit(self, widget: QWidget) -> None:
        widget.setFocus(Qt.FocusReason.TabFocusReason)
        self._scroll.ensureWidgetVisible(widget)

    def _toggle_more(self) -> None:
        self._more = not self._more
        self._review()

    def _review(self) -> Review:
        assert self.form
        review = self.form.review()
        layout = ([field.path for field in review.step.fields], self._more, self._columns)
        if layout != self._laid_out:
            self._laid_out = layout
            self._lay_out(review.step.fields)
        for field in review.step.fields:
            judged = field.path in self._judged
            error = review.errors.get(field.path, "") if judged else ""
            stranger = judged and self.form.is_stranger(field, review)
            self.editors[field.path].describe(field, review.supplied.get(field.path), error, stranger)
        self._show_findings(review)
        self.reviewed.emit(review.evaluation)
        return review

    def _show_findings(self, review: Review) -> None:
        """Before any reading a passed check is advice too: it names the mold that the soil needs."""
        starting = not any(step.done for step in review.evaluation.steps[1:] if step.measure)
        shown = [
            c for c in review.evaluation.checks if starting and not c.pending and review.step.key == SETUP
        ]
        self._checks.show_checks(shown)

    def _lay_out(self, fields: tuple[Field, ...]) -> None:
        form, self.form = self.form, None  # hiding an editor moves the cursor, which is no edit
        assert form
        while self._grid.takeAt(0) is not None:
            pass
        for heading in self._headings:
            heading.hide()
            heading.deleteLater()
        self._headings = []
        old, self.editors = self.editors, {}
        tabbed: list[QWidget] = []
        line, columns = 0, self._columns
        for place in range(_COLUMNS):
            self._grid.setColumnStretch(place, place < columns)
        for group, members in groupby(fields, key=lambda field: field.group):
            if group and form.key == SETUP:
                self._headings.append(heading := self._heading(group))
                self._grid.addWidget(heading, line, 0, 1, columns, Qt.AlignmentFlag.AlignLeft)
                tabbed += [heading] * isinstance(heading, QPushButton)
                line += 1
            width = columns if group == DEVIATION else 1 if form.key == SETUP else 2
            across = columns // width
            for place, field in enumerate(members):
                self.editors[field.path] = editor = old.pop(field.path, None) or self._editor(form, field)
                for at, part in enumerate((editor.caption, editor), line + place // across * 2):
                    self._grid.addWidget(part, at, place % across * width, 1, width)
                    part.setVisible(group != MORE or self._more)
                tabbed.append(editor.box)
            line += (place // across + 1) * 2
        for editor in old.values():
            editor.discard()
        for before, after in pairwise([*tabbed, self._reason, self.go]):
            self.setTabOrder(before, after)
        self.form = form

    def _heading(self, group: str) -> QWidget:
        if group != MORE:
            heading = label(group, "strong")
            heading.setContentsMargins(0, 10 * bool(self._headings), 0, 0)
            return heading
        return button(f"{'▾' if self._more else '▸'} {group}", self._toggle_more, "quiet")

    def _editor(self, form: Form, field: Field) -> Editor:
        editor = Editor(field, form.texts.get(field.path, ""), form.offers(field))
        editor.edited.connect(self._edited)
        editor.left.connect(self._left)
        editor.entered.connect(self._entered)
        return editor
