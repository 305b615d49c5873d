import time
from dataclasses import replace

import pytest

from benchapp.errors import Refused
from benchapp.methods import registry
from benchapp.records.faults import ReasonNeeded
from benchapp.records.model import Status
from benchapp.records.people import Login
from benchapp.records.verify import verify
from tests.records.lab import DRYING, MOLD, OPERATOR, REVIEWER, WAX, bench, sign, store, typed


@pytest.mark.parametrize("sheet", [MOLD, WAX])
def test_signing_freezes_all_that_is_reported(records, monkeypatch, sheet):
    test_id = store(records, sheet)
    reported = records.test(test_id).evaluation
    assert sign(records, test_id).signature.reviewer == "Reviewer 1"

    def later_release(*args, **options):
        results = {name: replace(result, value="9.999") for name, result in reported.results.items()}
        return replace(reported, results=results, checks=(), trials=None)

    monkeypatch.setattr(registry, "evaluate", later_release)
    test = records.test(test_id)
    assert (test.status, test.evaluation.results, test.evaluation.trials) == (
        Status.SIGNED,
        reported.results,
        reported.trials,
    )
    assert [check.message for check in test.evaluation.checks] == [check.message for check in reported.checks]
    assert "but the readings give 9.999" in verify(records).problems[0]


def test_amending_a_signed_test_makes_a_revision_that_needs_signing(records):
    test_id = store(records, MOLD)
    sign(records, test_id)
    with pytest.raises(ReasonNeeded):
        records.record(test_id, [typed("remarks", "new", None)], OPERATOR, "  ")
    test = records.amend(test_id, [typed("mold_mass", "3621")], "Operator 2", "digits swapped")
    assert (test.status, test.revision, test.signature) == (Status.FINISHED, 2, None)
    assert test.evaluation.results["min_density"].value == "1.570"  # 4436 / 2826
    assert (test.readings[-1].operator, test.readings[-1].reason) == ("Operator 2", "digits swapped")
    assert [signature.revision for signature in sign(records, test_id).signatures] == [1, 2]
    verdict = verify(records)
    assert (verdict.problems, verdict.signatures) == ([], 2)


def test_a_finished_test_takes_an_addition_freely_and_a_change_only_with_a_reason(records):
    test_id = store(records, MOLD)
    records.record(test_id, [typed("remarks", "dry sand", None)], OPERATOR)
    with pytest.raises(ReasonNeeded):
        records.record(test_id, [typed("mold_mass", "3621")], OPERATOR)


@pytest.mark.parametrize(
    ("value", "reason"), [("3621", " "), ("3612", "the same"), ("9000", "heavier than full")]
)
def test_a_correction_that_is_refused_leaves_no_trace(records, value, reason):
    before = records.test(store(records, MOLD))
    with pytest.raises(Refused):
        records.amend(before.id, [typed("mold_mass", value)], OPERATOR, reason)
    assert records.test(before.id) == before


def test_a_void_test_keeps_its_readings_and_takes_no_more(records):
    test_id = store(records, DRYING)
    with pytest.raises(Refused, match="reason"):
        records.void(test_id, OPERATOR, "")
    test = records.void(test_id, OPERATOR, "tin dropped")
    assert (test.status, test.void_reason, test.inputs["moist_mass"].value) == (
        Status.VOID,
        "tin dropped",
        "412.6",
    )
    assert records.holding("T-7") == []
    with pytest.raises(Refused, match="tin dropped"):
        records.record(test_id, [typed("tins.1.dry", "121.02")], OPERATOR)


def test_only_a_finished_test_is_signed_and_only_once(records):
    signed = sign(records, store(records, MOLD)).id
    for test_id in (store(records, DRYING), signed):
        with pytest.raises(Refused, match="Only a finished test"):
            sign(records, test_id)


def test_a_reviewer_signs_only_what_they_saw(records):
    records.people.add_reviewer(*REVIEWER)
    seen = records.test(store(records, MOLD))
    records.amend(seen.id, [typed("mold_mass", "3621")], OPERATOR, "digits swapped")
    with pytest.raises(Refused, match="has changed"):
        records.sign(seen.id, REVIEWER, seen=seen)


def test_nobody_signs_their_own_work_unless_the_lab_has_one_person(records):
    records.people.add_reviewer(*REVIEWER)
    named, amended, remarked = (
        store(records, MOLD, operator="reviewer  1"),
        store(records, MOLD),
        store(records, MOLD),
    )
    records.amend(amended, [typed("mold_mass", "3621")], REVIEWER.name, "digits swapped")
    records.record(remarked, [typed("remarks", "seen", None)], REVIEWER.name)
    assert records.sign(remarked, REVIEWER).status is Status.SIGNED
    for test_id in (named, amended):
        with pytest.raises(Refused, match="another reviewer"):
            records.sign(test_id, REVIEWER)
        assert records.sign(test_id, REVIEWER, one_person=True).status is Status.SIGNED


def test_operators_are_added_once_and_can_retire(records):
    people = records.people
    assert [people.add_operator(name) for name in (" Operator  1", "OPERATOR 1")] == [OPERATOR, OPERATOR]
    with pytest.raises(Refused, match="Give a name"):
        people.add_operator(" \t")
    people.retire(OPERATOR, OPERATOR)
    assert (people.operators(), len(people.all())) == ([], 1)
    people.add_operator(OPERATOR)
    assert people.operators() == [OPERATOR]


def test_only_a_reviewer_adds_or_removes_another(records):
    people, second = records.people, Login("Reviewer 2", "another long phrase")
    with pytest.raises(Refused, match="at least 8"):
        people.add_reviewer(REVIEWER.name, "short")
    people.add_reviewer(*REVIEWER)
    for sponsor in (None, second, Login(REVIEWER.name, "a guess")):
        for name in (second.name, REVIEWER.name):
            with pytest.raises(Refused):
                people.add_reviewer(name, second.passphrase, sponsor)
    people.add_reviewer(*second, REVIEWER)
    people.remove_reviewer(REVIEWER.name, second)
    assert people.reviewers() == ["Reviewer 2"]
    with pytest.raises(Refused, match="not a reviewer"):
        people.authenticate(REVIEWER)
    with pytest.raises(Refused, match="only reviewer"):
        people.remove_reviewer(second.name, second)


def test_a_passphrase_is_salted_and_can_be_changed(records):
    records.people.add_reviewer(*REVIEWER)
    records.people.add_reviewer("Reviewer 2", REVIEWER.passphrase, REVIEWER)
    hashes = {entry.content["scrypt"]["hash"] for entry in records.log.under("person:", "reviewer")}
    assert len(hashes) == 2
    assert REVIEWER.passphrase not in "".join(records.db.raw.iterdump()) + repr(REVIEWER)
    records.people.add_reviewer(REVIEWER.name, "a new passphrase", REVIEWER)
    assert records.people.authenticate(Login("reviewer 1", "a new passphrase")) == "Reviewer 1"
    with pytest.raises(Refused, match="not the passphrase"):
        records.people.authenticate(REVIEWER)


def test_wrong_tries_are_slowed_even_across_a_restart(records, home, monkeypatch):
    now = [1e9]
    monkeypatch.setattr(time, "time", lambda: now[0])
    records.people.add_reviewer(*REVIEWER)

    def attempt(passphrase, answer):
        with bench(home) as restarted, pytest.raises(Refused, match=answer):
            restarted.people.authenticate(Login(REVIEWER.name, passphrase))

    for _ in range(3):
        attempt("a guess", "not the passphrase")
    attempt(REVIEWER.passphrase, "in 5 s")
    now[0] += 5
    attempt("a guess", "not the passphrase")
    now[0] -= 86_400
    attempt(REVIEWER.passphrase, "in 10 s")
    now[0] += 10
    assert records.people.authenticate(REVIEWER) == "Reviewer 1"
