import pytest

from benchapp.errors import Refused
from benchapp.records.verify import verify
from tests.records.lab import MOLD, OPERATOR, REVIEWER, WAX, bench, sign, store, tamper, typed


@pytest.fixture
def signed(records):
    test_id = sign(records, store(records, MOLD)).id
    store(records, WAX)
    return test_id


@pytest.mark.parametrize(
    ("sql", "finding"),
    [
        (
            "UPDATE entries SET data = replace(data, '8051', '8052')",
            "Altered: the reading trials.1 of test {id}",
        ),
        ("UPDATE entries SET data = replace(data, '3612', '3500')", "min_density was signed as 1.573 Mg/m3"),
        ("UPDATE entries SET data = replace(data, '1.573', '1.673')", "Altered: the signature of test {id}"),
        ("UPDATE entries SET operator = 'X' WHERE position = 2", "Altered: the reading mold_"),
        ("UPDATE entries SET time = 'noon' WHERE position = 2", "Altered: the reading mold_"),
        ("UPDATE entries SET data = 'not JSON' WHERE position = 2", "Altered: the reading of test {id}"),
        ("UPDATE entries SET data = x'00' WHERE position = 1", "Altered: the start of test {id}"),
        (
            "UPDATE entries SET data = '[]' WHERE kind = 'reviewer'",
            "Altered: the reviewer of person:reviewer 1",
        ),
        (
            "DELETE FROM entries WHERE position = 2",
            "Test {id}, revision 1, signed by Reviewer 1: some of its",
        ),
        ("DELETE FROM entries WHERE kind = 'person'", "The entry before the reviewer of"),
        ("DELETE FROM entries WHERE subject = '{id}'", "Test {id} is listed, but"),
        ("DELETE FROM entries WHERE position = (SELECT max(position) FROM entries)", "The last entry"),
        ("DELETE FROM entries", "Entries have been removed"),
        ("UPDATE tests SET results = replace(results, '1.573', '1.673')", "Test {id} is not listed as"),
        ("DELETE FROM tests", "Test {id} is not listed as"),
        ("DELETE FROM words", "Test {id} is not listed as"),
        ("UPDATE counts SET tests = 9", "count of tests"),
    ],
)
def test_what_was_altered_is_named(records, signed, sql, finding):
    assert verify(records).problems == []
    tamper(records.db.file, sql.format(id=signed))
    assert finding.format(id=signed) in "\n".join(verify(records).problems)


def test_a_removed_guard_is_named(records):
    records.db.raw.execute("DROP TRIGGER entries_are_never_deleted")
    assert "entries_are_never_deleted" in verify(records).problems[0]


def test_an_altered_test_says_so_and_cannot_be_signed(records):
    test_id = store(records, MOLD)
    tamper(records.db.file, "UPDATE entries SET data = replace(data, '8051', '8052')")
    assert len(records.test(test_id).altered) == 1
    with pytest.raises(Refused, match="altered"):
        sign(records, test_id)


def test_an_altered_reviewer_cannot_sign(records, signed):
    tamper(records.db.file, "UPDATE entries SET data = '[]' WHERE kind = 'reviewer'")
    with pytest.raises(Refused, match="not a reviewer"):
        records.people.authenticate(REVIEWER)


def test_a_seal_shows_that_an_older_file_was_put_back(records, signed):
    older = records.back_up()
    records.amend(signed, [typed("mold_mass", "3621")], OPERATOR, "digits swapped")
    seal = verify(records).seal
    store(records, MOLD)
    assert verify(records, seal).problems == []
    with bench(older.rename(older.with_name("records.sqlite")).parent) as put_back:
        assert verify(put_back).problems == []
        assert "cut short" in verify(put_back, seal).problems[0]
