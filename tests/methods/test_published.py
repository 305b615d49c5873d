"""Published worked examples. The expected values were recomputed unrounded, apart from the program."""

from decimal import Decimal

import pytest
from iapws import IAPWS95

from benchapp.methods.value import of
from benchapp.methods.water import density_at
from tests.methods.sheets import calc, exact, outcome


def agrees(sheet, rel=1e-6, **expected):
    evaluation = calc(sheet)
    assert {name: exact(evaluation, name) for name in expected} == pytest.approx(expected, rel=rel)


@pytest.mark.parametrize("celsius", [0.01, 4, 10, 15, 19, 20, 23, 25, 30, 35, 40])
def test_water_density_agrees_with_iapws_95(celsius):
    reference = IAPWS95(T=273.15 + celsius, P=0.101325).rho / 1000
    assert float(density_at(of(Decimal(str(celsius)))).exact) == pytest.approx(reference, abs=1.5e-6)


@pytest.mark.parametrize(
    ("celsius", "volume"), [(15, 1.00090), (19, 1.00160), (20, 1.00180), (23, 1.00246), (30, 1.00437)]
)
def test_water_follows_d4254_table_2_with_its_misprint_at_19_degrees_mended(celsius, volume):
    assert float(1 / density_at(of(celsius)).exact) == pytest.approx(volume, abs=6e-6)


@pytest.mark.parametrize(
    ("moist", "coated", "displaced", "wax", "water", "gravity", "expected"),
    [
        (683, 690.6, 350, 0.89, 17, 2.73, (341.4607, 2.000230, 1.709599, 0.5968661, 37.37734, 77.75613)),
        (450, 460, 299, 0.9, 0, 2.5, (287.8889, 1.563103, 1.563103, 0.5993827, 37.47588, 0)),
        (181.8, 215.9, 157, 0.94, 2.5, 2.7, (120.7234, 1.505922, 1.469192, 0.8377449, 45.58548, 8.057345)),
        (27.56, 29.19, 15, 0.7995, None, None, (12.96123, 2.126342)),
        (6.9, 8.1, 5, 0.89, 0, 2.65, (3.651685, 1.889538, 1.889538, 0.4024589, 28.69666, 0)),
    ],
)
def test_wax_displacement(moist, coated, displaced, wax, water, gravity, expected):
    # The sources give the water displaced; at 20 °C each cm³ of it buoys 0.9982067 g.
    sheet = {
        "method": "d7263-a",
        "moist_mass": f"{moist} g",
        "coated_mass": f"{coated} g",
        "submerged_mass": f"{coated - displaced * 0.9982067:.6f} g",
        "water_temperature": "20.0 C",
        "wax_density": f"{wax} g/cm3",
        "water_content": None if water is None else f"{water} %",
        "specific_gravity": gravity,
    }
    names = ("volume", "moist_density", "dry_density", "void_ratio", "porosity", "saturation")
    agrees(sheet, **dict(zip(names, expected, strict=False)))
    assert outcome(sheet, "wax_density") == ("pass" if 0.87 <= wax <= 0.91 else "warn")
    assert outcome(sheet, "least_dimension") == ("warn" if moist < 30 else None)


def test_a_prism_is_divided_by_1000_and_not_the_printed_4000():
    sides = {"lengths": ["75 mm"] * 3, "widths": ["38 mm"] * 3, "heights": ["75 mm"] * 3}
    agrees({"method": "d7263-b", "moist_mass": "171 g", **sides}, volume=213.75, moist_density=0.8)


def tins(*rows):
    return [{"tare": f"{tare} g", "wet": f"{wet} g", "dry": f"{dry} g"} for tare, wet, dry in rows]


@pytest.mark.parametrize(
    ("tin", "full", "water", "moist", "dry"),
    [
        ((39.6, 601.7, 577.9), 3821, 4.421326, 132.2110, 126.6130),
        ((38.4, 511.0, 479.3), 3992, 7.189839, 143.5661, 133.9363),
        ((39.2, 492.5, 452.2), 3986, 9.757869, 143.1677, 130.4395),
    ],
)
def test_a_commercial_compaction_report_in_grams_and_cubic_feet(tin, full, water, moist, dry):
    sheet = {
        "method": "d7263-b",
        "units": "us",
        "volume": "0.03320 ft3",
        "tare_mass": "1830 g",
        "moist_mass": f"{full} g",
        "tins": tins(tin),
    }
    agrees(sheet, rel=2e-6, water_content=water, moist_unit_weight=moist, dry_unit_weight=dry)


def test_water_content():
    four = tins((8.43, 33.57, 31.06), (9.42, 34.21, 31.72), (9.37, 29.11, 27.15), (8.84, 30.29, 28.17))
    agrees({"method": "d2216", "tins": four}, water_content=11.06211, **{"tins.2.water_content": 11.16592})
    # Its source printed 51.6 %, having divided by the wrong mass.
    agrees({"method": "d2216", "tins": tins((10.37, 36.94, 24.85))}, water_content=83.49448)


def test_phase_relations():
    sheet = {
        "method": "d7263-b",
        "volume": "1.2 m3",
        "moist_mass": "2350 kg",
        "water_content": "8.6 %",
        "specific_gravity": "2.71",
    }
    agrees(sheet, dry_density=1.803254, void_ratio=0.5028391, porosity=33.45928, saturation=46.34882)
    cubic_foot = {"method": "d7263-b", "units": "us", "volume": "1 ft3", "moist_mass": "124.45 lb"}
    agrees(cubic_foot | {"water_content": "23.55 %"}, rel=2e-6, dry_unit_weight=100.7285)
    litre = {"method": "d7263-b", "volume": "1 L"}
    agrees(litre | {"moist_mass": f"{18 / 9.80665} kg", "water_content": "90 %"}, dry_unit_weight=9.473684)
    moist = {"moist_mass": f"{17.316 / 9.81} kg", "water_content": "17 %", "specific_gravity": "2.71"}
    agrees(litre | moist, porosity=44.32972)


def test_a_cylinder_of_sand_and_a_mold():
    agrees({"method": "d4254-c", "sand_mass": "900 g", "volumes": ["650 mL"] * 3}, min_density=1.384615)
    agrees(
        {"method": "mold-calibration", "diameters": ["152 mm"] * 3, "heights": ["116.1 mm"] * 3},
        volume=2106.732,
    )


@pytest.mark.parametrize(
    ("ratios", "expected"),
    # The last one's source printed the complement, 33.33 %.
    [((0.6727597, 0.75, 0.4), 22.06866), ((0.65, 0.9, 0.5), 62.5), ((1.2, 2, 0.8), 66.66667)],
)
def test_relative_density_from_void_ratios(ratios, expected):
    given = dict(zip(("void_ratio", "max_void_ratio", "min_void_ratio"), ratios, strict=True))
    agrees({"method": "relative-density", **given}, relative_density=expected)


def test_relative_density_is_not_the_density_index():
    given = {"dry_density": "1600 kg/m3", "min_density": "1400 kg/m3", "max_density": "1800 kg/m3"}
    agrees({"method": "relative-density", **given}, relative_density=56.25, density_index=50)


@pytest.mark.parametrize(
    ("units", "finer", "percent", "gravity", "total"),
    [
        ("us", "115 pcf", 30, 2.65, 126.5727),
        ("si", "18.0 kN/m3", 25, 2.7, 19.56451),
        ("us", "135.6 pcf", 20, 2.7, 141.1152),
    ],
)
def test_oversize_with_the_standards_own_water(units, finer, percent, gravity, total):
    soil = {"units": units, "oversize_percent": f"{percent} %", "oversize_gravity": gravity}
    agrees({"method": "d4718-total", "finer_dry_density": finer, **soil}, total_dry_unit_weight=total)


def test_oversize_water_contents_mind_the_factor_100():
    soil = {
        "units": "us",
        "oversize_percent": "30 %",
        "oversize_gravity": 2.65,
        "oversize_water_content": "2 %",
    }
    there = {"method": "d4718-total", "finer_dry_density": "115 pcf", "finer_water_content": "15 %"}
    back = {"method": "d4718-finer", "total_dry_density": "126.5727 pcf", "total_water_content": "11.1 %"}
    agrees(soil | there, total_water_content=11.1)
    agrees(soil | back, finer_water_content=15, finer_dry_unit_weight=115)
