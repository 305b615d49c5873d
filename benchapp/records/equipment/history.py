"""An item's entries in the log, put into words."""

from collections.abc import Sequence

from benchapp.records.equipment.log import day_of, describe, shown, to_calibration, to_input
from benchapp.records.equipment.model import HELD, RETIRED, Category, Happening
from benchapp.records.log import Entry, standing
from benchapp.records.wording import frame


def happenings(category: Category, entries: Sequence[Entry]) -> list[Happening]:
    current = {entry.id for entry in standing(entries)}
    lines = []
    for entry in entries:
        if entry.kind == "certificate":
            lines.append(_certificate(entry, entry.id in current))
        elif words := _words(category, entry, entries):
            lines.append(Happening(day_of(entry), entry.clock, *words, entry.operator))
    return lines


def _certificate(entry: Entry, stands: bool) -> Happening:
    each = to_calibration(entry)
    detail = describe(each.certificate) if each.certificate else ""
    if not stands:
        return Happening(each.day, each.rank, "Certificate (withdrawn)", detail, each.operator)
    return Happening(
        each.day, each.rank, "Certificate", detail, each.operator, each.passed, certificate=each.id
    )


def _words(category: Category, entry: Entry, entries: Sequence[Entry]) -> tuple[str, str] | None:
    """None for an entry of a later release."""
    data = entry.content
    if entry.kind == "added":
        return "Added", ""
    if entry.kind == "withdrawal":
        return "Certificate withdrawn", data["reason"]
    fields = {field.path: field for field in (*category.details, RETIRED, HELD)}
    if entry.kind != "detail" or not (field := fields.get(data["field"])):
        return None
    new = shown(to_input(data))
    if field in (RETIRED, HELD):
        return (field.label, new) if new else ("Back in service", data["reason"])
    before = [shown(to_input(old.content)) for old in entries if old.id in entry.supersedes.split()]
    was = " or ".join(old or "blank" for old in before)
    source = f", weighed on {data['instrument']}" if "instrument" in data else ""
    if sent := data.get("evidence"):
        source += f", which sent {frame(sent['raw'].encode('latin-1'))}"
    return field.label, (new or "blank") + source + (f" (was {was})" if was else "")
