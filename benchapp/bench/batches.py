"""Batches: specimens of one method that go through each step together.

A batch is only this bench's order of work, so it is kept beside the record and not in it.
"""

import json
from dataclasses import asdict, dataclass, replace

from benchapp.errors import Refused
from benchapp.records.store import Records

_KEY = "batches"


@dataclass(frozen=True)
class Batch:
    name: str
    method: str
    tests: tuple[str, ...] = ()


class Batches:
    def __init__(self, records: Records) -> None:
        self._records = records

    def all(self) -> list[Batch]:
        kept = json.loads(self._records.db.get(_KEY) or "[]")
        return [Batch(each["name"], each["method"], tuple(each["tests"])) for each in kept]

    def named(self, name: str) -> Batch:
        for batch in self.all():
            if batch.name == name:
                return batch
        raise Refused(f"{name} has been put away. Its tests are on the Tests screen.")

    def new(self, method: str) -> Batch:
        batches = self.all()
        names = (f"Batch {number}" for number in range(1, len(batches) + 2))
        batch = Batch(next(name for name in names if all(name != each.name for each in batches)), method)
        self._keep([*batches, batch])
        return batch

    def add(self, name: str, *test_ids: str) -> None:
        tests = tuple(dict.fromkeys((*self.named(name).tests, *test_ids)))
        self._keep([replace(each, tests=tests) if each.name == name else each for each in self.all()])

    def put_away(self, name: str) -> None:
        self._keep([batch for batch in self.all() if batch.name != name])

    def _keep(self, batches: list[Batch]) -> None:
        self._records.db.set(_KEY, json.dumps([asdict(batch) for batch in batches]))
