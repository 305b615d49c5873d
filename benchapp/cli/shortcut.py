"""`benchapp shortcut`: an icon that opens the window."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import click

from benchapp.assets import RESOURCES
from benchapp.bench.folder import BenchFolder
from benchapp.cli.output import say
from benchapp.errors import BenchError

# The paths go through the environment, so that none needs quoting for PowerShell.
_MAKE_LINK = (
    "$s = (New-Object -ComObject WScript.Shell).CreateShortcut($env:LINK); $s.TargetPath = $env:TARGET; "
    "$s.Arguments = $env:ARGUMENTS; $s.IconLocation = $env:ICON; $s.Save()"
)


@click.command("shortcut")
@click.pass_obj
def command(folder: BenchFolder) -> None:
    """Put an icon for this bench on the Windows desktop, or in the Linux applications menu."""
    if sys.platform == "darwin":
        raise BenchError("No shortcut is made on macOS. Start benchapp from the Terminal.")
    arguments = ["-m", "benchapp", "--home", str(folder.path)]
    try:
        made = _windows_link(arguments) if os.name == "nt" else _desktop_entry(arguments)
    except (OSError, subprocess.CalledProcessError) as error:
        raise BenchError(f"The shortcut could not be made: {error}") from None
    say(f"Made {made}")


def _windows_link(arguments: list[str]) -> Path:
    import platformdirs

    link = platformdirs.user_desktop_path() / "benchapp.lnk"
    values = {
        "LINK": str(link),
        "TARGET": str(Path(sys.executable).with_name("pythonw.exe")),  # the Python that opens no console
        "ARGUMENTS": subprocess.list2cmdline(arguments),
        "ICON": str(RESOURCES / "icons" / "benchapp.ico"),
    }
    subprocess.run(["powershell", "-NoProfile", "-Command", _MAKE_LINK], env=os.environ | values, check=True)
    return link


def _desktop_entry(arguments: list[str]) -> Path:
    import platformdirs

    data = platformdirs.user_data_path()
    entry, icon = (
        data / "applications" / "benchapp.desktop",
        data / "icons/hicolor/scalable/apps/benchapp.svg",
    )
    for path in (entry, icon):
        path.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(RESOURCES / "icons" / "benchapp.svg", icon)
    template = (RESOURCES / "linux" / "benchapp.desktop").read_text(encoding="utf-8")
    line = " ".join(map(_quoted, (sys.executable, *arguments)))
    entry.write_text(template.replace("Exec=benchapp-window", f"Exec={line}"), encoding="utf-8")
    return entry


def _quoted(word: str) -> str:
    """A desktop entry unescapes its command twice."""
    return '"' + re.sub(r'(["`$\\])', r"\\\1", word).replace("\\", "\\\\").replace("%", "%%") + '"'
