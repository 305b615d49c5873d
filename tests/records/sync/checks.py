"""What must hold once benches have synced."""

from benchapp.records.verify import verify
from tests.records.sync.postgres import LIMS_QUERY


def assert_same(lab, *benches):
    """Every bench has just what the server has, verifies, and lists its tests as the server's view does."""
    shown = lab.rows("SELECT test, status FROM benchapp.tests", "lims")
    for records in benches:
        assert {entry.id for entry in records.log} == lab.ids()
        verdict = verify(records)
        assert (verdict.problems, verdict.notes) == ([], [])
        assert sorted(shown) == sorted((test.id, test.status) for test in records.tests())


def dry_densities(lab):
    return [str(row[3]) for row in lab.rows(LIMS_QUERY, "lims")]
