"""Tests are named, and their results and refusals worded, alike on every screen and in the lab's words."""

import pytest

from benchapp.demo.rig import stock
from benchapp.ui.kit.words import without_paths
from tests.ui.helpers import find, press, texts


def check_balance(hands, name, grams, shown):
    hands.start("Balance check", balance=name, balance_class="GP1", masses__1__reference=grams)
    hands.keys(shown)


@pytest.mark.parametrize(("route", "name"), [("home", "Finished"), ("tests", "Tests")])
def test_a_calibration_is_listed_by_its_item_with_a_result_that_says_what_it_is(typing, route, name):
    check_balance(typing, "Balance 7", "200", "200.01")  # of 0.2 g allowed
    assert find(typing.window, "Specimen").text() == "Balance 7"
    typing.window.app.go(route)
    table = find(typing.window.screen_now, name)
    assert {"Balance 7", "5 % tolerance used"} <= {
        table.item(0, column).text() for column in range(table.columnCount())
    }


def test_naming_a_balance_brings_back_its_own_masses_but_keeps_what_was_typed(typing):
    check_balance(typing, "Small", "200", "200.00")
    check_balance(typing, "Large", "2000", "2000.00")
    typing.window.app.go("wizard", method="balance-check")
    typing.fill(balance_class="GP2", balance="Small")
    press(typing.window, "Start")
    inputs = typing.test.inputs
    assert (inputs["masses.1.reference"].value, inputs["balance_class"].value) == ("200", "GP2")


def test_a_refusal_on_a_form_names_no_path(typing):
    typing.start_wax(wax_density="2.5")
    assert "Wax density cannot be 2.5" in texts(typing.window)
    assert "wax_density" not in texts(typing.window)


def test_a_lacking_value_that_the_register_could_give_says_so(typing):
    typing.start_wax(wax_density="")
    assert "Fill in: Wax density." in texts(typing.window)
    stock(typing.window.app.bench)
    typing.start_wax(wax_density="")
    assert "Fill in: Wax density (or pick the wax lot)." in texts(typing.window)


def test_a_users_own_brackets_are_kept():
    assert without_paths("Tin A (depth) is in use (north).") == "Tin A (depth) is in use (north)."
