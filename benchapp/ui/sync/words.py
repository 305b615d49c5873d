"""How the state of sync is put to the operator, the same in the bottom bar and in the settings."""

from datetime import date, datetime
from typing import NamedTuple

from benchapp.ui.kit.theme import Tone
from benchapp.ui.sync.syncer import Syncer

_LONG = 200  # entries
_ROOM = 60  # characters


class Words(NamedTuple):
    tone: Tone
    brief: str
    detail: str


def describe(syncer: Syncer) -> Words:
    """A routine sync does not show, so that nothing flickers beside the operator after each reading."""
    last = f"Last synced {_when(syncer.succeeded)}" if syncer.succeeded else "Not synced yet"
    job, outcome = syncer.job, syncer.outcome
    if job and job.sent + job.received >= _LONG:
        return Words("info", f"Syncing: {job.sent + job.received} entries so far", "You can go on working.")
    if syncer.failure:
        cause = syncer.failure.partition(". ")[0]
        return Words("bad", f"{cause if len(cause) <= _ROOM else 'Sync failed'}. {last}", syncer.failure)
    if not outcome:
        return Words("muted", last, "")
    detail = "\n".join([outcome.summary, *outcome.problems, *outcome.notes])
    if outcome.problems:
        return Words("bad", f"Entries were left out. {last}", detail)
    if outcome.notes:
        return Words("warn", f"{last}, with a note", detail)
    return Words("good", last, detail)


def _when(moment: datetime) -> str:
    local = moment.astimezone()
    return f"at {local:%H:%M}" if local.date() == date.today() else f"on {local:%Y-%m-%d at %H:%M}"
