"""Whether the live file is somewhere that SQLite's locks cannot be relied on."""

import re
import sys
from pathlib import Path, PurePath

_REMOTE = re.compile(
    r"nfs\d?|cifs|smb\w*|afs|afpfs|ncpfs|9p|ceph|lustre|(web)?dav\w*|fuse\.(ssh|gluster|gvfs|rclone).*"
)
_SYNCED = re.compile(
    r"OneDrive( - .*)?|Dropbox( \(.*\))?|Google ?Drive|My Drive|iCloud ?Drive|CloudStorage|Nextcloud"
)
_DRIVE_REMOTE = 4


def warning(file: Path) -> str:
    """A sentence for the lab, or nothing if the file is on a local disk."""
    file = file.resolve()
    synced = next((part for part in file.parts if _SYNCED.fullmatch(part)), None)
    if not synced and not _is_remote(file):
        return ""
    place = f"in a folder that {synced} keeps in step" if synced else "on a network drive"
    return (
        f"{file} is {place}, where it can be damaged. "
        "Move the bench folder to this computer's own disk, and send only backups there."
    )


def on_remote_mount(file: PurePath, mounts: str) -> bool:
    """`mounts` is the text of Linux's /proc/mounts, or what `mount` prints on macOS."""
    found = re.findall(r"^.+? on (/.*) \((\w+)", mounts, re.M) or re.findall(
        r"^\S+ (/\S*) (\S+)", mounts, re.M
    )
    systems = {PurePath(point.replace(r"\040", " ")): system for point, system in found}
    nearest = next((systems[folder] for folder in file.parents if folder in systems), "")
    return bool(_REMOTE.fullmatch(nearest))


def _is_remote(file: Path) -> bool:
    if sys.platform == "win32":
        import ctypes

        # A mapped drive has a letter like any other, so only the system can tell.
        return bool(ctypes.windll.kernel32.GetDriveTypeW(file.anchor) == _DRIVE_REMOTE)
    return on_remote_mount(file, _mounts())


def _mounts() -> str:
    try:
        if sys.platform == "darwin":
            import subprocess

            return subprocess.run(["/sbin/mount"], capture_output=True, text=True, errors="replace").stdout
        return Path("/proc/mounts").read_text(errors="replace")
    except OSError:
        return ""
