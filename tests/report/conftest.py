import pytest

from benchapp.bench.settings import Lab
from benchapp.records.store import Records
from benchapp.report.letterhead import Letterhead
from benchapp.report.sheet import data_sheet


@pytest.fixture
def records(tmp_path, qapp):
    with Records.open(tmp_path / "records.sqlite", bench="Bench 1") as opened:
        yield opened


@pytest.fixture
def sheet_of(tmp_path, qapp):
    return lambda test, **lab: data_sheet(test, Letterhead.of(Lab(**lab), tmp_path))
