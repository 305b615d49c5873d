"""Small tables whose results were worked out by hand, and ways to read, store and export them."""

from benchapp.exchange import exporting, importing
from benchapp.exchange.model import Delivery, Options
from benchapp.exchange.reading import Reader
from benchapp.methods.limits import Limits

#: 233.5 / 0.997908 - 19.3 / 0.9012 = 212.57 cm3, and 21.83 / 99.65 = 21.91 % water: 1.592 Mg/m3 dry.
WAX_HEADER = (
    "method,sample,moist_mass (g),coated_mass (g),submerged_mass (g),water_temperature (C),"
    "wax_density (g/cm3),tins 1 tare (g),tins 1 wet (g),tins 1 dry (g)"
)
WAX_ROW = "d7263-a,007,412.6,431.9,198.4,21.4,0.9012,21.37,142.85,121.02"
WAX_TABLE = f"{WAX_HEADER}\n{WAX_ROW}\n"
#: 4620 g from 2200 cm3 is 2.10 Mg/m3, and 1.91 dry at 10 %.
BALLOON = {
    "method": "d2167",
    "project": "24-117",
    "location": "CH 120",
    "depth": "0.30 m",
    "date": "2026-04-02",
    "initial_volume": "100 cm3",
    "final_volume": "2300 cm3",
    "moist_mass": "4620 g",
    "water_content": "10 %",
}
#: 21.83 / 99.65 = 21.9 %.
WATER = {"method": "d2216", "tins": [{"tare": "21.37 g", "wet": "142.85 g", "dry": "121.02 g"}]}
#: 1.8 (1.7 - 1.5) / (1.7 (1.8 - 1.5)) = 70.6 %.
RELATIVE = {
    "method": "relative-density",
    "dry_density": "1.700 Mg/m3",
    "min_density": "1500 kg/m3",
    "max_density": "1.800 Mg/m3",
}
KEYS = {"project": "24-117", "boring": "B-3", "depth": "4.50 m", "sample": "007"}


def saved(folder, content, name="tests.csv"):
    path = folder / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def read(path, **options):
    return list(Reader(path, Options(**options), Limits()))


def results(evaluation):
    return {name: (result.value, result.unit) for name, result in evaluation.results.items()}


def bring_in(records, path, **options):
    seen = importing.preview(records, path, Options(**options), Limits())
    return importing.store(records, seen, "Operator 1"), seen.notes


def send_out(records, form, path, **selection):
    delivery = Delivery("Laboratory 1", "Client 1")
    exporting.export(records, form, path, exporting.Selection(**selection), delivery)
    return delivery
