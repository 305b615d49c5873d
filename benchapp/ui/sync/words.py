"""How the state of sync is put to the operator: briefly in the bottom bar, and in full in the settings."""

from datetime import date
from typing import NamedTuple

from benchapp.records.sync.faults import SyncFailed
from benchapp.ui.kit.theme import Tone
from benchapp.ui.sync.syncer import Syncer

_LONG = 200  # entries


class Words(NamedTuple):
    tone: Tone
    brief: str
    full: str


def describe(syncer: Syncer) -> Words:
    """A routine sync does not show, so that nothing flickers beside the operator after each reading."""
    job, outcome, failure = syncer.job, syncer.outcome, syncer.failure
    if job and (done := job.sent + job.received) >= _LONG:
        return Words("info", "Syncing…", f"Syncing: {done} entries so far. You can go on working.")
    synced, last = "never synced", "This bench has never synced."
    if syncer.succeeded:
        local = syncer.succeeded.astimezone()
        synced = f"synced {local:%H:%M}" if local.date() == date.today() else f"synced {local:%Y-%m-%d}"
        last = f"Last synced on {local:%Y-%m-%d at %H:%M}."
    if failure:
        why = failure.brief if isinstance(failure, SyncFailed) else "Sync failed"
        return Words("bad", f"{why} ({synced})", f"{failure}\n{last}")
    if not outcome:
        return Words("muted", synced.capitalize(), last)
    full = "\n".join([f"{last} {outcome.summary}", *outcome.problems, *outcome.notes])
    if outcome.problems:
        return Words("bad", f"Incomplete ({synced})", full)
    if outcome.notes:
        return Words("warn", f"{synced.capitalize()}, see note", full)
    return Words("good", synced.capitalize(), full)
