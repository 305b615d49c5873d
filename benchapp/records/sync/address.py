"""The database's address, judged without psycopg.

No message here repeats any of the address: in a malformed one, a password could be anywhere.
"""

import re
from urllib.parse import unquote

from benchapp.errors import Refused

EXAMPLE = "postgresql://bench@server/lab"
PASSWORD_PLACES = "PostgreSQL's password file (~/.pgpass; on Windows %APPDATA%\\postgresql\\pgpass.conf)"

# Stricter than libpq, which takes what follows a stray @ or / in a password for a host, and looks it up.
_HOST = r"(?:\[[^\]@/\s]+\]|[^\[:,@/?\s]*)(?::\d{1,5})?"
_URL = rf"postgres(?:ql)?://(?:[^@/\s]*@)?{_HOST}(?:,{_HOST})*(?:/[^@?]*)?(?:\?[^@]*)?"
_KEYWORDS = r"(?:\w+\s*=\s*+(?:'(?:[^'\\]|\\.)*'|[^\s']++)\s*)+"
_SECRET = r"(?:password|pwd|secret|scram_\w+_key)\s*="


def holds_password(url: str) -> bool:
    """Errs towards yes."""
    login = re.sub(r"^\w+://", "", url.strip()).rpartition("@")[0]
    return ":" in login or bool(re.search(_SECRET, unquote(url), re.IGNORECASE))


def check_form(url: str) -> None:
    """Accept a URL, or libpq's `host=... dbname=...`."""
    if not (url.isprintable() and re.fullmatch(f"{_URL}|{_KEYWORDS}", url.strip())):
        raise malformed()


def check_url(url: str) -> None:
    """Refuse an address that may not be kept in the settings. An empty one means no sync."""
    if holds_password(url):
        raise Refused(
            "The database's address holds a password, which must not be kept in the settings. "
            f"Take it out, and put it in {PASSWORD_PLACES}."
        )
    if url.strip():
        check_form(url)


def malformed() -> Refused:
    return Refused(
        f"The database's address cannot be read. It should look like {EXAMPLE}, "
        "with %40 for any other @ and %2F for any other /."
    )
