from PySide6.QtCore import Qt

from benchapp.bench.codes import Code
from tests.ui.helpers import find, texts


def dry_two_tests(hands):
    ids = []
    for sample, names, masses in (
        ("1", ("A1", "A2"), ("21.00", "141.00", "22.00", "132.00")),
        ("2", ("B 1",), ("23.00", "123.00")),
    ):
        tins = {f"tins__{number}__name": name for number, name in enumerate(names, 1)}
        hands.start("Water content", sample=sample, tin_count=str(len(names)), **tins)
        hands.type_all(*masses)
        ids.append(hands.test.id)
    return ids


def test_the_queue_lists_each_tin_and_a_picked_one_gets_its_dry_mass(typing):
    first, _ = dry_two_tests(typing)
    typing.window.app.go("oven")
    tins = find(typing.window, "Tins in the oven")
    assert [tins.item(row, 0).text() for row in range(tins.rowCount())] == ["A1", "A2", "B 1"]
    assert tins.item(0, 5).text().endswith(" min")

    typing.key(Qt.Key.Key_Down)
    typing.key(Qt.Key.Key_Return)
    typing.keys("112.00")
    typing.until(lambda: typing.window.route == "oven")
    inputs = typing.window.app.bench.records.test(first).inputs
    assert inputs["tins.2.dry"].value == "112.00" and "tins.1.dry" not in inputs
    assert tins.rowCount() == 2


def test_a_scanned_tin_opens_its_dry_weighing_from_any_screen(typing):
    _, second = dry_two_tests(typing)
    typing.window.app.go("equipment")
    typing.keys(str(Code("tin", "b 1")))
    typing.keys("103.00")
    typing.until(lambda: typing.window.route == "oven")
    # 20 g of water in 80 g of dry soil
    assert typing.window.app.bench.records.test(second).evaluation.results["water_content"].value == "25.0"
    assert "is finished: 25.0 %" in texts(typing.window)
