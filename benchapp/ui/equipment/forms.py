"""The form for each change to the register."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date
from functools import partial

from benchapp.methods.model import Field, Input, Kind
from benchapp.records.equipment.changes import uncertainty_field
from benchapp.records.equipment.log import shown
from benchapp.records.equipment.model import (
    CATEGORIES,
    CHECK_DAYS,
    MONTHS,
    Category,
    Certificate,
    Happening,
    Item,
)
from benchapp.ui.app import App
from benchapp.ui.equipment.form import Form, Values

NAME = Field("name", "Name", Kind.TEXT, required=True, hint="As it is marked")
_REASON = Field("reason", "Reason", Kind.TEXT, required=True)
_DAY = Field("day", "Date of calibration", Kind.DATE, required=True)
_DUE = Field("due", "Next due", Kind.DATE, hint="YYYY-MM-DD, or blank for the usual interval")
_REFERENCE = Field("reference", "Certificate", Kind.TEXT, hint="Who issued it, and its number")
_OUTCOME = Field("outcome", "Outcome", Kind.CHOICE, choices=("Passed", "Failed"))


def _text(given: Input | None) -> str:
    return given.value if given else ""


class Forms:
    def __init__(self, app: App) -> None:
        self._app = app
        self._change = app.bench.register.change

    @property
    def _operator(self) -> str:
        return self._app.bench.operator

    def add(self, category: Category) -> Form:
        def save(values: Values) -> str:
            name = _text(values.pop(NAME.path))
            self._change.add(category.kind, name, values, self._operator)
            return name

        explanation = (
            "Instruments that are connected to this bench are listed already. Add those that are read by eye."
        )
        return Form(
            self._app,
            f"New {category.singular.lower()}",
            (NAME, *category.details),
            save,
            explanation=explanation
            if category.instrument
            else "Calibrate it next, or enter its certificate.",
            action="Add",
        )

    def edit(self, item: Item) -> Form:
        def save(values: Values) -> None:
            # What was left as it stood must not undo a change that has arrived from another bench meanwhile.
            changed = {path: given for path, given in values.items() if given != item.values.get(path)}
            self._change.edit(item.kind, item.name, changed, self._operator)

        texts = {path: shown(given) for path, given in item.values.items()}
        instrument = self._app.bench.instruments.named(item.name)
        if instrument and instrument.kind == item.kind:
            texts = {
                "model": instrument.identity.model or "",
                "serial": instrument.identity.serial or "",
            } | texts
        return Form(
            self._app,
            f"Edit {item.name}",
            CATEGORIES[item.kind].details,
            save,
            texts=texts,
            explanation="Tests that have used it keep the values that they used.",
        )

    def certificate(self, item: Item) -> Form:
        measured = CATEGORIES[item.kind].calibrated

        def save(values: Values) -> None:
            due = _text(values[_DUE.path])
            certificate = Certificate(
                date.fromisoformat(_text(values[_DAY.path])),
                _text(values[_REFERENCE.path]),
                {field.path: given for field in measured if (given := values[field.path])},
                values.get("expanded"),
                date.fromisoformat(due) if due else None,
                _text(values[_OUTCOME.path]) == "Passed",
            )
            self._change.certify(item.kind, item.name, certificate, self._operator)

        # A failed calibration may state no value, so the register decides which are needed.
        stated = [replace(field, required=False) for field in measured]
        doubt = [uncertainty_field(field) for field in measured[:1] if field.kind is not Kind.PRESSURE]
        fields = (_DAY, _REFERENCE, *stated, *doubt, _DUE, _OUTCOME)
        return Form(self._app, f"Certificate for {item.name}", fields, save)

    def intervals(self, category: Category) -> Form:
        def save(values: Values) -> None:
            self._change.set_intervals(category.kind, values, self._operator)

        now, usual = (
            self._app.bench.register.intervals(category.kind),
            category.longest_months or category.months,
        )
        explanation = "It holds on every bench of the lab. A due date on a certificate takes its place."
        if category.longest_months:
            explanation += f" The standard allows at most {category.longest_months} months."
        months = replace(MONTHS, hint=f"{usual} if blank" if usual else "Leave blank for never")
        return Form(
            self._app,
            f"How often {category.plural.lower()} are due",
            (months, CHECK_DAYS) if category.checked else (months,),
            save,
            texts={MONTHS.path: str(now.months or ""), CHECK_DAYS.path: str(now.check_days or "")},
            explanation=explanation,
        )

    def retire(self, item: Item) -> Form:
        explanation = "It will no longer be offered or timed. Its history and its tests stay."
        return self._why(item, "Retire", explanation, partial(self._change.retire, item.kind, item.name))

    def take_out(self, item: Item) -> Form:
        explanation = (
            "After damage, a repair or a new membrane. "
            "Until it passes a calibration, any test that uses it fails a check."
        )
        act = partial(self._change.take_out_of_service, item.kind, item.name)
        return self._why(item, "Take out of service", explanation, act)

    def bring_back(self, item: Item) -> Form:
        act = partial(self._change.return_to_service, item.kind, item.name)
        return self._why(
            item, "Return to service", "Its last calibration counts again, if it is still in date.", act
        )

    def withdraw(self, item: Item, line: Happening) -> Form:
        explanation = (
            f"Calibrated on {line.day}. {line.detail}\n"
            "Withdraw it only if it was entered wrongly. It stays in the history, and no longer counts."
        )
        act = partial(self._change.withdraw, item.kind, item.name, line.certificate)
        return self._why(item, "Withdraw certificate", explanation, act)

    def _why(self, item: Item, action: str, explanation: str, act: Callable[[str, str], None]) -> Form:
        def save(values: Values) -> None:
            act(_text(values[_REASON.path]), self._operator)

        return Form(
            self._app, f"{action}: {item.name}", (_REASON,), save, explanation=explanation, action=action
        )
