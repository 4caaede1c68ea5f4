import os

import pytest

from highway_verify import InputError
from highway_verify.files.atomic import write_atomically


def test_a_failed_write_keeps_the_old_file_and_leaves_nothing(tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(28, "No space left on device")

    target = tmp_path / "kept"
    write_atomically(target, "old")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(InputError, match="kept: No space left"):
        write_atomically(target, "new")
    assert target.read_text() == "old"
    assert list(tmp_path.iterdir()) == [target]


def test_a_link_and_permissions_are_kept(tmp_path):
    target, link = tmp_path / "target", tmp_path / "link"
    target.touch(0o600)
    link.symlink_to(target)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert (target.read_bytes(), target.stat().st_mode & 0o777) == (b"new", 0o600)


def test_a_folder_is_not_replaced(tmp_path):
    with pytest.raises(InputError, match="cannot write"):
        write_atomically(tmp_path, "text")


@pytest.mark.parametrize(
    "command",
    [
        "search mine.py:price --bound 1 --items 1 --save mine.py",
        "search mine:price --bound 1 --items any --valuations 1 --save mine.py",
        "gate mine.py:price --topology line --bound 1 --junit mine.py",
    ],
)
def test_no_output_replaces_the_users_code(cli, tmp_path, command):
    code = "from highway_verify.algorithms.line_cut import line_cut as price\n"
    (tmp_path / "mine.py").write_text(code)
    done = cli(*command.split(), cwd=tmp_path)
    assert done.code == 2 and "mine.py would overwrite Python source" in done.err
    assert (tmp_path / "mine.py").read_text() == code
