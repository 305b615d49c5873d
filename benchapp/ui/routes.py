"""The window's screens by name. Each is imported when first shown, which keeps the start quick."""

import importlib
from dataclasses import dataclass

from benchapp.ui.app import Screen


@dataclass(frozen=True)
class Route:
    screen: str  # module and class, below benchapp.ui
    tab: str = ""  # its name in the top bar, if it stands there

    def load(self) -> type[Screen]:
        module, name = self.screen.split(":")
        screen: type[Screen] = getattr(importlib.import_module(f"benchapp.ui.{module}"), name)
        return screen


ROUTES = {
    "home": Route("home.screen:HomeScreen", "Home"),
    "oven": Route("oven:OvenScreen", "Oven"),
    "batches": Route("batches.screen:BatchesScreen", "Batches"),
    "tests": Route("history.screen:TestsScreen", "Tests"),
    "projects": Route("sheets.projects:ProjectsScreen", "Projects"),
    "transfer": Route("transfer.screen:TransferScreen", "Import, export"),
    "equipment": Route("equipment.screen:EquipmentScreen", "Equipment"),
    "instruments": Route("instruments.screen:InstrumentsScreen", "Instruments"),
    "settings": Route("settings.screen:SettingsScreen", "Settings"),
    "wizard": Route("wizard.screen:WizardScreen"),
    "test": Route("history.page:TestPage"),
    "sheet": Route("sheets.preview:SheetScreen"),
    "labels": Route("sheets.labels:LabelsScreen"),
}
