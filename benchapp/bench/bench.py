"""One bench while its window is open: settings, records, instruments and who is working."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from benchapp.bench.folder import BenchFolder
from benchapp.bench.instruments import Instruments
from benchapp.bench.settings import Settings
from benchapp.errors import Refused
from benchapp.records.equipment.register import Register

if TYPE_CHECKING:
    from tomlkit import TOMLDocument

#: Seconds that the window waits for another program's write before it says "not saved" and tries again.
_PATIENCE = 1


class Bench:
    def __init__(self, folder: BenchFolder) -> None:
        self.folder = folder
        self.operator = ""
        self.settings = Settings()
        #: Why `bench.toml` could not be read. The bench works on with the last settings that could.
        self.settings_trouble = ""
        self.settings = self._read_settings()
        self.records = folder.open_records(self.settings, _PATIENCE)
        self.register = Register(self.records)
        self.instruments = Instruments()
        self._use(self.settings)

    def reload_settings(self) -> None:
        self._use(self._read_settings())

    def change_settings(self, edit: Callable[["TOMLDocument"], object]) -> None:
        self._use(self.folder.change_settings(edit))
        self.settings_trouble = ""

    def close(self) -> None:
        self.instruments.close()
        self.records.close()

    def _read_settings(self) -> Settings:
        self.settings_trouble = ""
        try:
            return self.folder.settings()
        except Refused as error:
            self.settings_trouble = str(error)
            return self.settings

    def _use(self, settings: Settings) -> None:
        before, self.settings = self.settings, settings
        if (before.bench.name, before.backup) != (settings.bench.name, settings.backup):
            self.records.close()
            self.records = self.folder.open_records(settings, _PATIENCE)
            self.register = Register(self.records)
        self.instruments.configure(self.settings.instruments)
