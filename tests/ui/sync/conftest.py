from tests.records.sync.fixtures import *  # noqa: F403
