import os

import pytest

from benchapp.whole_file import staged


def test_a_write_that_fails_leaves_the_old_file_and_nothing_else(tmp_path):
    (folder := tmp_path / "out").mkdir()
    (file := folder / "bench.toml").write_text("old")
    with pytest.raises(OSError, match="full"), staged(file) as partial:
        partial.write_text("ne")
        raise OSError("full")
    assert [(each.name, each.read_text()) for each in folder.iterdir()] == [("bench.toml", "old")]


@pytest.mark.skipif(os.name != "posix", reason="links and permissions")
def test_a_link_stays_a_link_and_a_private_file_stays_private(tmp_path):
    (file := tmp_path / "kept.toml").touch(0o600)
    (link := tmp_path / "bench.toml").symlink_to(file)
    with staged(link) as partial:
        partial.write_text("new")
    assert (link.is_symlink(), file.read_text(), file.stat().st_mode & 0o777) == (True, "new", 0o600)
