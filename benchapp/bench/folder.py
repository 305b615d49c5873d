"""The bench folder: where things are in it, and the reading and writing of its settings."""

import shutil
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from benchapp.assets import CONFIG
from benchapp.errors import BenchError, Refused
from benchapp.text import Text, parse_toml, read_text
from benchapp.whole_file import staged

if TYPE_CHECKING:
    from tomlkit import TOMLDocument

    from benchapp.bench.settings import Settings
    from benchapp.records.store import Records


@dataclass(frozen=True)
class BenchFolder:
    path: Path
    simulated: bool = False

    @classmethod
    def at(cls, path: Path | None) -> "BenchFolder":
        if path is None:
            import platformdirs

            path = platformdirs.user_data_path("benchapp", appauthor=False)
        return cls(path.expanduser().absolute())

    @property
    def demo(self) -> "BenchFolder":
        return BenchFolder(self.path / "demo", simulated=True)

    @property
    def settings_file(self) -> Path:
        return self.path / "bench.toml"

    @property
    def records_file(self) -> Path:
        return self.path / "records.sqlite"

    @property
    def logs(self) -> Path:
        return self.path / "logs"

    def backups(self, settings: "Settings") -> Path:
        return self.path / Path(settings.backup.folder or "backups").expanduser()

    def make(self) -> None:
        """Make the folder and its settings on first use. One that cannot be written to can still be read."""
        try:
            self.path.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise BenchError(
                f"The bench folder {self.path} cannot be made: {error.strerror}. Choose another with --home."
            ) from None
        if not self.settings_file.exists():
            with suppress(OSError), staged(self.settings_file) as partial:
                shutil.copyfile(self._settings_template, partial)

    def settings(self) -> "Settings":
        return self._checked(self._settings_text())

    def change_settings(self, edit: Callable[["TOMLDocument"], object]) -> "Settings":
        """Edit the file, keeping its comments. It is replaced in one step, and only by one that reads."""
        import tomlkit

        before = self._settings_text()
        parse_toml(before)
        document = tomlkit.parse(before.content)
        edit(document)
        after = Text(before.name, tomlkit.dumps(document))
        settings = self._checked(after, name_the_file=False)
        self.make()
        try:
            with staged(self.settings_file) as partial:
                partial.write_text(after.content, encoding="utf-8")
        except OSError as error:
            raise BenchError(f"The settings cannot be saved in {self.path}: {error.strerror}.") from None
        return settings

    def open_records(self, settings: "Settings | None" = None, patience: float = 5) -> "Records":
        from benchapp.records.store import Records

        self.make()
        settings = settings or self.settings()
        return Records.open(
            self.records_file,
            bench=settings.bench_name,
            simulated=self.simulated,
            backups=self.backups(settings),
            patience=patience,
        )

    @property
    def _settings_template(self) -> Path:
        return CONFIG / ("demo.toml" if self.simulated else "bench.toml")

    def _settings_text(self) -> Text:
        return read_text(self.settings_file if self.settings_file.exists() else self._settings_template)

    def _checked(self, text: Text, name_the_file: bool = True) -> "Settings":
        from benchapp.bench.settings import Settings

        document = parse_toml(text)
        try:
            return Settings.from_document(document, parse_toml(read_text(CONFIG / "balance-classes.toml")))
        except Refused as error:
            raise Refused(f"{self.settings_file}: {error}" if name_the_file else str(error)) from None
