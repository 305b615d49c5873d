"""A connection to PostgreSQL that never waits for ever, and whose faults are plain sentences."""

import os
import socket
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import psycopg
from psycopg import errors, sql
from psycopg.conninfo import conninfo_to_dict

from benchapp.records.sync import address
from benchapp.records.sync.faults import SyncFailed

CONNECT_SECONDS = 10
ANSWER_SECONDS = 120

# The server gives up on a bench that has gone silent before another bench gives up waiting behind it.
_SESSION = """
SET idle_in_transaction_session_timeout = '60s';
SET lock_timeout = '90s';
SET default_transaction_isolation = 'read committed';
SET search_path = pg_catalog
"""
_SAFE = "Nothing is lost: this bench keeps its records, and sends them at the next sync."
_GUIDE = "The manual's page on several benches gives the commands."
_UNREACHABLE = "No server", "The server cannot be reached. Check the address, the network, and that it runs."
_CUT = "Cut off", "The connection to the server was lost."
_FORBIDDEN = "Not allowed", f"This role lacks a right that sync needs. {_GUIDE}"
_UNABLE = "Server fault", "The server could not do what was asked."
#: libpq gives no code for a failure to connect, only words. The first that is found decides.
_REFUSALS = {
    "certificate": ("Not secure", "No secure connection could be made, because of a certificate."),
    "no password supplied": (
        "No password",
        f"The server wants a password. Put it in {address.PASSWORD_PLACES}.",
    ),
    "authentication failed": (
        "Wrong password",
        "The server did not accept the role's name or password. "
        f"Check the address, and {address.PASSWORD_PLACES}.",
    ),
    "pg_hba.conf": ("Not allowed", "The server does not let this computer in. Add it to its pg_hba.conf."),
    "does not exist": ("No database", f"The server has no such database or role. {_GUIDE}"),
    "permission denied for": _FORBIDDEN,
    "invalid": ("Wrong address", "An option in the database's address is not valid."),
}


class Connection:
    def __init__(self, url: str) -> None:
        address.check_form(url)
        self._discreet = address.holds_password(url)
        try:
            given: dict[str, Any] = conninfo_to_dict(url.strip())
        except (psycopg.Error, UnicodeError):
            raise address.malformed() from None
        defaults = {
            "connect_timeout": os.environ.get("PGCONNECT_TIMEOUT", CONNECT_SECONDS),
            "fallback_application_name": "benchapp",
        }
        options: dict[str, Any] = defaults | given | {"client_encoding": "UTF8"}
        try:
            self._pg = psycopg.connect(autocommit=True, prepare_threshold=None, **options)
        except (psycopg.Error, UnicodeError) as error:
            cause = next((plain for words, plain in _REFUSALS.items() if words in str(error)), _UNREACHABLE)
            raise self._fault(cause, error) from None
        # A handle of our own, which cannot come to mean another file when libpq closes its one.
        self._line = socket.fromfd(self._pg.fileno(), socket.AF_INET, socket.SOCK_STREAM)
        try:
            self.rows(_SESSION)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        """The server rolls back whatever was not committed."""
        self._pg.close()
        self._line.close()

    def rows(self, query: str | sql.Composed, values: Sequence[object] | None = None) -> list[Any]:
        """Without values, the query may be several statements, which travel as one message."""
        # TCP notices neither a frozen server nor a firewall that swallows the answer.
        watch = threading.Timer(ANSWER_SECONDS, self._hang_up)
        watch.daemon = True
        watch.start()
        try:
            cursor = self._pg.execute(query, values)
            return cursor.fetchall() if cursor.description else []
        except errors.InsufficientPrivilege as error:
            raise self._fault(_FORBIDDEN, error) from None
        except psycopg.Error as error:
            raise self._fault(_CUT if self._pg.broken else _UNABLE, error) from None
        finally:
            watch.cancel()

    def _hang_up(self) -> None:
        with suppress(OSError):
            self._line.shutdown(socket.SHUT_RDWR)

    def _fault(self, cause: tuple[str, str], error: Exception) -> SyncFailed:
        """libpq quotes parts of the address, so its own words are added only if that holds no secret."""
        said = " ".join(str(error).partition("\n")[0].split())
        said = said.removeprefix("connection failed: ")
        brief, sentence = cause
        return SyncFailed(brief, f"{sentence} {_SAFE}" + ("" if self._discreet else f"\nPostgreSQL: {said}"))
