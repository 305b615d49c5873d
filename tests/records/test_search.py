from datetime import date
from itertools import combinations
from random import Random

import pytest

from benchapp.records import index
from benchapp.records import search as planning
from benchapp.records.model import Status
from benchapp.records.verify import verify
from tests.records.lab import BEGUN, MOLD, OPERATOR, WAX, store, typed


@pytest.fixture
def samples(records):
    store(records, WAX, description='Grey CLAY, 50% "fissured"', date="2025-01-31")
    store(records, MOLD, project="Müller's Quay", boring="B-4", mold="M-12", sample="7", date="2025-02-01")
    store(records, BEGUN, project="24-117", boring="B-31", sample="試料", date="2025-02-02")
    return lambda *args, **filters: [test.identity["sample"] for test in records.tests(*args, **filters)]


@pytest.mark.parametrize(
    ("search", "found"),
    [
        ("", ["試料", "7", "007"]),
        ("clay", ["007"]),
        ("fiss 24-117", ["007"]),
        ("muller's", ["7"]),
        ("MÜLLER", ["7"]),
        ("試料", ["試料"]),
        ("料", ["試料"]),
        ("料試", []),
        ("d4254-a", ["7"]),
        ("m-12", ["7"]),
        ("%", ["007"]),
        ('"fissured"', ["007"]),
        ("24-117 %", ["007"]),
        ("_", []),
        ("clay OR quay", []),
        ("cla*", []),
        ("'; DROP TABLE tests; --", []),
        ("a\0 NEAR(", []),
    ],
)
def test_search_takes_words_as_they_are_typed(samples, search, found):
    assert samples(search) == found


@pytest.mark.parametrize("few", [0, 2, 500])
def test_filters_agree_whichever_way_in_is_taken(samples, monkeypatch, few):
    monkeypatch.setattr(planning, "FEW", few)
    assert samples("clay 5", project="24-117", until=date(2025, 2, 1)) == ["007"]
    assert samples("b-", since=date(2025, 2, 1)) == ["試料", "7"]
    assert samples(project="24-117") == ["試料", "007"]
    assert samples(boring="b-3") == ["007"]
    assert samples(sample="7") == ["7"]
    assert samples(method="d7263-a", statuses=[Status.FINISHED, Status.SIGNED]) == ["007"]
    assert samples(since=date(2025, 2, 1), until=date(2025, 2, 1)) == ["7"]
    assert samples("24-117", limit=1) == ["試料"]
    assert samples(limit=0) == []


def test_search_follows_a_correction(records):
    test_id = store(records, BEGUN, location="north pit")
    records.record(test_id, [typed("location", "south pit", None)], OPERATOR)
    assert list(records.tests("north")) == []
    assert [test.id for test in records.tests(f"south {test_id.lower()}")] == [test_id]


@pytest.mark.parametrize("limit", [None, 1, 2, 4, 5, 9])
@pytest.mark.parametrize("search", ["", "d7263"])
def test_pages_join_up_while_the_reader_writes(records, monkeypatch, search, limit):
    monkeypatch.setattr(index, "_PAGE", 2)
    stored = [store(records, BEGUN) for _ in range(5)]
    voided = [records.void(test.id, OPERATOR, "trial run").id for test in records.tests(search, limit=limit)]
    assert voided == stored[::-1][:limit]


def test_the_values_of_a_filter_are_listed_once(records, samples):
    assert records.index.values("project", 10) == ["24-117", "Müller's Quay"]
    assert records.index.values("boring", 2) == ["B-3", "B-31"]


def test_the_index_can_be_rebuilt(records, samples):
    before = list(records.tests()), records.counts()
    records.rebuild_index()
    assert (list(records.tests()), records.counts()) == before
    assert samples("clay") == ["007"]
    assert verify(records).problems == []


def test_any_part_of_any_word_is_found_as_a_plain_scan_finds_it(records):
    chance = Random(7)

    def word(longest):
        return "".join(chance.choices("uo_%'\"\x01ı試", k=chance.randint(1, longest)))

    texts = {store(records, BEGUN): "" for _ in range(12)}
    for test_id in [*texts] * 2:  # the second text has to displace the first
        texts[test_id] = f"{word(16)} {word(4)}"
        records.record(test_id, [typed("remarks", texts[test_id], None)], OPERATOR)
    parts = {w[a:b] for text in texts.values() for w in text.split() for a, b in combinations(range(17), 2)}
    for part in {*parts, *(word(8) for _ in range(200))} - {""}:
        assert {test.id for test in records.tests(part)} == {i for i in texts if part in texts[i]}, part


def test_a_calibration_is_listed_with_the_name_of_its_item(records):
    store(records, {"method": "mold-calibration", "mold": " Ring  4 ", "nominal_volume": "60 cm3"})
    store(records, MOLD, mold="M-12")
    assert [test.equipment for test in records.tests()] == ["", "Ring 4"]
