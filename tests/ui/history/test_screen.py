import pytest

from benchapp.records.model import Status
from benchapp.ui.history import screen
from tests.records.lab import DRYING, MOLD, WAX, store
from tests.ui.helpers import find, press, texts
from tests.ui.history.looking import click_row, rows, type_in


@pytest.fixture
def stored(window, records):
    ids = [
        store(records, WAX, date="2025-01-31", description="Grey clay"),
        store(records, MOLD, project="Quay", boring="B-4", sample="12", date="2025-02-01"),
        store(records, DRYING, sample="008", date="2025-02-02"),
    ]
    window.app.go("tests")
    return ids


def listed(window):
    return [row.split(" | ")[-1] for row in rows(window.screen_now, "Tests")]


@pytest.mark.parametrize(
    ("name", "text", "found"),
    [
        ("Search", "clay", [0]),
        ("Project", "quay", [1]),
        ("Boring", "B-3", [2, 0]),
        ("Sample", "007", [0]),
        ("From", "2025-02-01", [2, 1]),
        ("To", "1 Feb 2025", [1, 0]),
    ],
)
def test_typing_narrows_the_list(qtbot, window, stored, name, text, found):
    type_in(window.screen_now, name, text)
    qtbot.waitUntil(lambda: listed(window) == [stored[n] for n in found], timeout=30_000)
    press(window, "Clear filters")
    qtbot.waitUntil(lambda: listed(window) == stored[::-1], timeout=30_000)


def test_status_and_method_narrow_it_too(qtbot, window, stored):
    window.app.go("tests", status=Status.FINISHED)
    assert listed(window) == [stored[1], stored[0]]
    method = find(window, "Method")
    method.setCurrentIndex(method.findData("d4254-a"))
    qtbot.waitUntil(lambda: listed(window) == [stored[1]], timeout=30_000)
    assert "1.573 Mg/m³ min" in rows(window, "Tests")[0]


def test_a_date_that_cannot_be_read_is_named(qtbot, window, stored):
    type_in(window, "From", "03/04/2025")
    qtbot.waitUntil(lambda: "The From date is not used" in texts(window), timeout=30_000)


def test_a_long_list_comes_a_page_at_a_time(window, stored, monkeypatch):
    monkeypatch.setattr(screen, "PAGE", 2)
    type_in(window, "Search", "", enter=True)
    assert "the newest 2 of 3" in texts(window)
    press(window, "Show more")
    assert listed(window) == stored[::-1]


def test_a_test_opens_by_click_or_by_enter_and_the_search_is_kept(window, stored):
    click_row(window, "Tests", "Quay")
    assert stored[1] in texts(window.screen_now)
    press(window, "Back")
    type_in(window, "Search", "clay", enter=True)
    assert stored[0] in texts(window.screen_now)
    press(window, "Back")
    assert listed(window) == [stored[0]]
