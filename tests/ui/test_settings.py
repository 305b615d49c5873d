import tomllib

from benchapp.ui.kit import theme
from tests.ui.bench_rig import Hands
from tests.ui.helpers import find, press, texts


def test_lab_details_and_units_are_saved_with_the_files_comments_and_reach_the_next_test(
    open_window, qtbot, home
):
    hands = Hands(qtbot, open_window("# Ask before changing\n[lab]\nname = 'Old'\n"))
    hands.window.app.go("settings")
    find(hands.window, "Lab name").setText('Sols "Méditerranée"')
    find(hands.window, "Results in").setCurrentIndex(1)
    press(hands.window, "Save")
    saved = (home / "bench.toml").read_text(encoding="utf-8")
    assert "# Ask before changing" in saved
    assert tomllib.loads(saved)["lab"]["name"] == 'Sols "Méditerranée"'
    hands.start_wax()
    hands.type_all("412.6", "431.9", "198.4", "21.4")
    assert hands.test.evaluation.results["moist_unit_weight"].unit == "lbf/ft3"


def test_a_limit_holds_for_new_tests_only_and_a_bad_one_is_refused(typing):
    typing.start("Minimum density by funnel or scoop", mold_volume="2826")
    older = typing.test.id
    typing.window.app.go("settings", page="limits")
    trials = find(typing.window, "Minimum index density: Trials that must agree, methods A and B")
    trials.setText("1")
    press(typing.window, "Save")
    assert "from 2 to 10" in texts(typing.window)
    trials.setText("3")
    press(typing.window, "Save")
    typing.start("Minimum density by funnel or scoop")
    assert typing.test.limits.min_trials == 3
    assert typing.window.app.bench.records.test(older).limits.min_trials == 2


def test_the_colours_change_at_once(typing):
    typing.window.app.go("settings")
    find(typing.window, "Colours").setCurrentText("Dark")
    press(typing.window, "Save")
    typing.until(lambda: typing.window.grab().toImage().pixelColor(5, 300).name() == theme.DARK.page)
    assert find(typing.window, "Colours").currentText() == "Dark"


def test_a_balance_class_tolerance_is_saved_judges_the_next_check_and_can_be_taken_back(typing, home):
    def save(text):
        typing.window.app.go("settings", page="limits")
        find(typing.window, "Balance check: how far out a class may be: GP1, at least").setText(text)
        press(typing.window, "Save")
        return tomllib.loads((home / "bench.toml").read_text(encoding="utf-8")).get("limits", {})

    assert save("0,5") == {"balance_classes": {"GP1": {"tolerance_g": 0.5}}}
    typing.start("Balance check", balance="Balance 7", balance_class="GP1", masses__1__reference="200")
    typing.type_all("200.40")  # twice the default tolerance
    assert typing.test.evaluation.results["tolerance_used"].value == "80"
    assert save("") == {}
