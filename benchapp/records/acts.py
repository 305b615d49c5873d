"""The entries that each act on a test adds to the log, and the rules that refuse an act."""

from collections.abc import Iterable, Mapping, Sequence

from benchapp import __version__
from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.records import codec, history
from benchapp.records.faults import ReasonNeeded
from benchapp.records.log import Draft, Entry, name_key
from benchapp.records.model import NewTest, Observation, Status, StoredTest


def start(
    test_id: str, new: NewTest, operator: str, limits: Mapping[str, object], simulated: bool
) -> list[Draft]:
    about = {"method": registry.get(new.method).id, "limits": limits, "simulated": simulated or new.simulated}
    given = {observation.path: observation for observation in new.observations if observation.input}
    if new.planned:
        about["planned"] = sorted(given)
    if new.key is not None:
        about["key"] = new.key
    readings = [Draft(test_id, "reading", codec.from_observation(each), operator) for each in given.values()]
    return [Draft(test_id, "start", about, operator), *readings]


def record(
    test: StoredTest,
    entries: Sequence[Entry],
    seen: StoredTest,
    observations: Iterable[Observation],
    operator: str,
    reason: str,
) -> list[Draft]:
    news = [new for new in {each.path: each for each in observations}.values() if _changes(test, new)]
    if not reason and any(seen.needs_reason(new.path) for new in news):
        raise ReasonNeeded("This test has been finished, so a change is an amendment. Give the reason.")
    unseen = {reading.id for reading in test.readings} - {reading.id for reading in seen.readings}
    heads = history.heads(entries)
    return [
        Draft(
            test.id,
            "reading",
            codec.from_observation(new, reason),
            operator,
            [old for old in heads.get(new.path, ()) if old not in unseen],
        )
        for new in news
    ]


def choose(test: StoredTest, entries: Sequence[Entry], reading_id: str, operator: str, reason: str) -> Draft:
    """It supersedes the chosen reading too. Two opposite choices then conflict, and do not cancel out."""
    for path, rivals in test.conflicts.items():
        if any(rival.id == reading_id for rival in rivals):
            data = {"field": path, "chosen": reading_id, "reason": reason}
            return Draft(test.id, "choice", data, operator, history.heads(entries)[path])
    raise Refused("That reading is no longer in conflict with another.")


def void(test: StoredTest, operator: str, reason: str) -> Draft:
    if not reason:
        raise Refused("Give the reason for voiding the test.")
    return Draft(test.id, "void", {"reason": reason}, operator)


def sign(
    test: StoredTest, entries: Sequence[Entry], seen: StoredTest, reviewer: str, one_person: bool
) -> Draft:
    own = name_key(reviewer) in map(name_key, test.testers)
    if test.altered:
        raise Refused("This test's record was altered outside benchapp. Verify the records.")
    if test.status is not Status.FINISHED:
        raise Refused(f"Only a finished test can be signed. This one's status is: {test.status}.")
    if seen.events != test.events:
        raise Refused("The test has changed since you opened it. Look it over again before you sign.")
    if own and not one_person:
        raise Refused(
            f"{reviewer} took part in this test, so another reviewer has to sign it. "
            "A lab of one person can say so in its settings."
        )
    data = {
        **codec.freeze(test.evaluation),
        "covers": [entry.id for entry in entries if entry.kind in history.SUBSTANCE],
        "revision": test.revision,
        "own_work": own,
        "release": __version__,
    }
    return Draft(test.id, "signature", data, reviewer)


def _changes(test: StoredTest, new: Observation) -> bool:
    if new.evidence:
        standing = [r.observation for r in test.readings if r.current and r.observation.path == new.path]
        return codec.from_observation(new) not in map(codec.from_observation, standing)
    return new.path in test.conflicts or new.input != test.inputs.get(new.path)
