import os

import pytest

import hamlets
from hamlets.base.writing import write_whole


@pytest.mark.parametrize(
    ("fault", "seen"), [(KeyboardInterrupt(), KeyboardInterrupt), (OSError(28, "disk full"), hamlets.InputError)]
)
def test_an_interrupted_write_leaves_the_old_file_whole(tmp_path, monkeypatch, fault, seen):
    def fail(_):
        raise fault

    (tmp_path / "plan").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(seen):
        write_whole(tmp_path / "plan", "new")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("plan", "old")]


def test_writing_keeps_a_link_and_the_files_permissions(tmp_path):
    (tmp_path / "real").touch(mode=0o600)
    (tmp_path / "link").symlink_to(tmp_path / "real")
    write_whole(tmp_path / "link", "new")
    assert (tmp_path / "real").read_text() == "new"
    assert (tmp_path / "real").stat().st_mode & 0o777 == 0o600
