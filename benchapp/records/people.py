"""Operators, who only give their name, and reviewers, who prove it."""

import hashlib
import hmac
import json
import math
import os
import time
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from benchapp.errors import Refused
from benchapp.records.database import Connection
from benchapp.records.log import Draft, Entry, Log, name_key, standing, tidy

SHORTEST_PASSPHRASE = 8
_LONGEST_NAME = 80
#: 32 MiB, three times over: as hard as the usual 128 MiB, on a bench computer that has little to spare.
COST = {"n": 2**15, "r": 8, "p": 3}
_FREE_TRIES = 3
_LONGEST_WAIT = 300


@dataclass(frozen=True)
class Person:
    name: str
    reviewer: bool
    active: bool  # offered at the bench


class Login(NamedTuple):
    name: str
    passphrase: str

    def __repr__(self) -> str:
        return f"Login({self.name!r})"  # so that no log can hold a passphrase


class People:
    def __init__(self, db: Connection, log: Log) -> None:
        self._db = db
        self._log = log

    def all(self) -> list[Person]:
        """Everyone, retired people too, by name."""
        subjects = defaultdict(list)
        for entry in _intact(self._log.under("person:")):
            subjects[entry.subject].append(entry)
        return [_person(entries) for _, entries in sorted(subjects.items())]

    def operators(self) -> list[str]:
        return [person.name for person in self.all() if person.active]

    def reviewers(self) -> list[str]:
        return [person.name for person in self.all() if person.reviewer]

    def add_operator(self, name: str) -> str:
        """Returns the name as it is on record. Adding someone twice changes nothing."""
        with self._db.writing():
            person = self._find(name)
            if not (person and person.active):
                self._set(person.name if person else name, "person", {"active": True}, name)
            return person.name if person else tidy(name)

    def retire(self, name: str, operator: str) -> None:
        """Stop offering the name. All that the person recorded stays."""
        with self._db.writing():
            person = self._find(name)
            if not person:
                raise Refused(f"Nobody called {name} is on record.")
            if person.reviewer:
                raise Refused(f"{person.name} is a reviewer. A reviewer has to end that first.")
            self._set(person.name, "person", {"active": False}, operator)

    def add_reviewer(self, name: str, passphrase: str, by: Login | None = None) -> None:
        """Also gives a reviewer a new passphrase. Only the lab's first reviewer needs nobody's word."""
        if len(passphrase.strip()) < SHORTEST_PASSPHRASE:
            raise Refused(
                f"A passphrase needs at least {SHORTEST_PASSPHRASE} characters. A few words do well."
            )
        sponsor = self.authenticate(by) if by and self.reviewers() else None
        recipe = {"salt": os.urandom(16).hex(), **COST}
        secret = {**recipe, "hash": _scrypt(passphrase, recipe)}
        with self._db.writing():
            if self.reviewers() and not sponsor:
                raise Refused("Only a reviewer can add a reviewer or change a passphrase.")
            name = self.add_operator(name)
            self._set(name, "reviewer", {"scrypt": secret}, sponsor or name)

    def remove_reviewer(self, name: str, by: Login) -> None:
        """Their signatures stand."""
        sponsor = self.authenticate(by)
        with self._db.writing():
            person = self._reviewer(name)
            if len(self.reviewers()) == 1:
                raise Refused(f"{person.name} is the only reviewer. Add another first.")
            self._set(person.name, "reviewer", {"scrypt": None}, sponsor)

    def authenticate(self, login: Login) -> str:
        """Returns the reviewer's name as it is on record."""
        name = self._reviewer(login.name).name
        # Counted before it is judged, so that stopping the program does not make a try free.
        key = f"tries:{name_key(name)}"
        if wait := self._count_try(key):
            raise Refused(f"Too many wrong passphrases for {name}. Try again in {wait} s.")
        secrets = _secrets(_intact(self._log.of(_subject(name))))
        if not any(hmac.compare_digest(_scrypt(login.passphrase, s), s["hash"]) for s in secrets):
            raise Refused(f"That is not the passphrase of {name}.")
        self._db.set(key, "[0, 0]")
        return name

    def _count_try(self, key: str) -> int:
        """Count one, or give the seconds until another is allowed."""
        with self._db.writing():
            wrong, last = json.loads(self._db.get(key) or "[0, 0]")
            now = time.time()
            last = min(last, now)  # a clock set back must not lock anyone out for long
            delay = min(5 * 2 ** (wrong - _FREE_TRIES), _LONGEST_WAIT) if wrong >= _FREE_TRIES else 0
            wait = max(0, math.ceil(delay - (now - last)))
            self._db.set(key, json.dumps([wrong, last] if wait else [wrong + 1, now]))
            return int(wait)

    def _find(self, name: str) -> Person | None:
        entries = _intact(self._log.of(_subject(name)))
        return _person(entries) if entries else None

    def _reviewer(self, name: str) -> Person:
        person = self._find(name)
        if not (person and person.reviewer):
            raise Refused(f"{tidy(name)} is not a reviewer. Reviewers are added under People.")
        return person

    def _set(self, name: str, kind: str, data: Mapping[str, object], operator: str) -> None:
        earlier = [entry.id for entry in standing(self._log.of(_subject(name), kind))]
        self._log.append([Draft(_subject(name), kind, {"name": tidy(name), **data}, operator, earlier)])


def _subject(name: str) -> str:
    if not 0 < len(tidy(name)) <= _LONGEST_NAME:
        raise Refused(f"Give a name, of up to {_LONGEST_NAME} characters.")
    return f"person:{name_key(name)}"


def _intact(entries: list[Entry]) -> list[Entry]:
    """A passphrase that was put in with an SQL tool opens nothing."""
    return [entry for entry in entries if entry.intact]


def _person(entries: list[Entry]) -> Person:
    active = any(entry.content["active"] for entry in standing(entries) if entry.kind == "person")
    reviewer = bool(_secrets(entries))
    return Person(entries[0].content["name"], reviewer, active or reviewer)


def _secrets(entries: list[Entry]) -> list[Any]:
    """Where benches disagree, either passphrase serves, and a removal prevails."""
    secrets = [entry.content["scrypt"] for entry in standing(entries) if entry.kind == "reviewer"]
    return secrets if all(secrets) else []


def _scrypt(passphrase: str, recipe: Mapping[str, Any]) -> str:
    typed = unicodedata.normalize("NFKC", passphrase).encode(errors="replace")
    salt, n, r, p = bytes.fromhex(recipe["salt"]), recipe["n"], recipe["r"], recipe["p"]
    return hashlib.scrypt(typed, salt=salt, n=n, r=r, p=p, maxmem=2**28, dklen=32).hex()
