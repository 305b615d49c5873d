"""Runs benchapp from this checkout, and sets up all that it needs the first time.

python run.py demo       the window, on a simulated bench
python run.py test       the tests; what follows goes to pytest
python run.py ...        any benchapp command, or none for the window
"""

import hashlib
import os
import shutil
import subprocess
import sys
from ctypes import CDLL
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

#: What Qt needs of a Linux system: each library, its Debian package, and whether only a real window needs it.
QT_LIBRARIES = (
    ("libEGL.so.1", "libegl1", False),
    ("libGL.so.1", "libgl1", False),
    ("libglib-2.0.so.0", "libglib2.0-0", False),
    ("libdbus-1.so.3", "libdbus-1-3", False),
    ("libfontconfig.so.1", "libfontconfig1", False),
    ("libxkbcommon.so.0", "libxkbcommon0", False),
    ("libxkbcommon-x11.so.0", "libxkbcommon-x11-0", True),
    ("libxcb-cursor.so.0", "libxcb-cursor0", True),
    ("libxcb-icccm.so.4", "libxcb-icccm4", True),
    ("libxcb-image.so.0", "libxcb-image0", True),
    ("libxcb-keysyms.so.1", "libxcb-keysyms1", True),
    ("libxcb-randr.so.0", "libxcb-randr0", True),
    ("libxcb-render-util.so.0", "libxcb-render-util0", True),
    ("libxcb-shape.so.0", "libxcb-shape0", True),
)


def say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def succeeds(*command: object) -> bool:
    """Standard output is left to benchapp, whose JSON a script may be reading."""
    return subprocess.run([str(part) for part in command], stdout=sys.stderr, check=False).returncode == 0


def install(extra: str) -> None:
    """Make the virtual environment, unless it is there and the project's needs have not changed."""
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamps = [VENV / f"installed{name}" for name in (extra, "[dev]")]
    if PYTHON.exists() and any(stamp.exists() and stamp.read_text() == wanted for stamp in stamps):
        return
    say(f"Setting benchapp up in {VENV}. This takes a few minutes, once.")
    has_pip = PYTHON.exists() and any(PYTHON.parent.glob("pip*"))
    if not has_pip and not succeeds(sys.executable, "-m", "venv", "--clear", VENV):
        sys.exit(
            "No virtual environment could be made. On Debian or Ubuntu: sudo apt-get install python3-venv"
        )
    if not succeeds(
        PYTHON, "-m", "pip", "install", "-q", "--disable-pip-version-check", "-e", f"{ROOT}{extra}"
    ):
        sys.exit(
            "The libraries could not be installed; see the message above. Check the network, and try again."
        )
    # pip compiles what it copies, and a checkout is not copied.
    succeeds(PYTHON, "-m", "compileall", "-q", ROOT / "benchapp", ROOT / "drivers")
    stamps[0].write_text(wanted)


def lacks(library: str) -> bool:
    try:
        CDLL(library)
    except OSError:
        return True
    return False


def provide_qt_libraries() -> None:
    on_screen = bool(os.environ.get("DISPLAY"))
    missing = [row for row in QT_LIBRARIES if (on_screen or not row[2]) and lacks(row[0])]
    packages = [package for _, package, _ in missing]
    if not any(
        any(Path(folder).rglob("*.[ot]t[fc]")) for folder in ("/usr/share/fonts", "/usr/local/share/fonts")
    ):
        packages.append("fonts-dejavu-core")
    if not packages:
        return
    if not shutil.which("apt-get"):
        names = " ".join(f"'{library}()(64bit)'" for library, _, _ in missing)
        say(f"Qt lacks system libraries or a font. On Fedora: sudo dnf install {names} dejavu-sans-fonts")
        return
    command = f"apt-get update -qq && apt-get install -y -qq {' '.join(packages)}"
    as_root = ["env"] if os.geteuid() == 0 else ["sudo", "-n", "env"]
    say(f"Installing what Qt needs: {' '.join(packages)}")
    if not (
        shutil.which(as_root[0]) and succeeds(*as_root, "DEBIAN_FRONTEND=noninteractive", "sh", "-c", command)
    ):
        say(f"They could not be installed, and the window needs them. Run:\n\n    sudo sh -c '{command}'\n")


def main(arguments: list[str]) -> int:
    testing = arguments[:1] == ["test"]
    install("[dev]" if testing else "")
    if sys.platform == "linux":
        provide_qt_libraries()
    if testing:
        # Most tests wait on an instrument, so more of them than there are processors can run at once.
        os.chdir(ROOT)
        command = [str(PYTHON), "-m", "pytest", *(arguments[1:] or ["-q", "-n", "3"])]
    else:
        command = [str(PYTHON), "-m", "benchapp", *arguments]
    if os.name != "nt":
        os.execv(command[0], command)
    return subprocess.call(command)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036  (this script is what an older Python is given)
        sys.exit("benchapp needs Python 3.11 or later.")
    sys.exit(main(sys.argv[1:]))
