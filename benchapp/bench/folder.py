"""The bench folder, and where things are in it."""

from dataclasses import dataclass
from pathlib import Path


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
