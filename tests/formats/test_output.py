"""Writing into subfolders without losing the user's files."""

import errno
import hashlib
import json
import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from analog import InputError
from analog.formats.output import MANIFEST, write_file, write_folder


def listing(folder):
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*")} - {MANIFEST}


def test_an_edit_in_a_subfolder_stops_the_whole_job(tmp_path):
    write_folder(tmp_path, {"top": "1", "sub/board": "1"}, "kit")
    write_folder(tmp_path, {"top": "2", "sub/board": "2"}, "kit")
    (tmp_path / "sub/board").write_text("mine")
    with pytest.raises(InputError, match=r"board.*your own work"):
        write_folder(tmp_path, {"top": "3", "sub/board": "3"}, "kit")
    assert [(tmp_path / name).read_text() for name in ("top", "sub/board")] == ["2", "mine"]
    write_folder(tmp_path, {"top": "3", "sub/board": "3"}, "kit", force=True)
    assert (tmp_path / "sub/board").read_text() == "3"


def test_only_the_jobs_own_stale_files_and_emptied_folders_go(tmp_path):
    write_folder(tmp_path, dict.fromkeys(["a/deep/old", "b/old", "b/edited"], "1"), "kit")
    (tmp_path / "b/edited").write_text("mine")
    (tmp_path / "empty").mkdir()
    write_folder(tmp_path, {"new": "2"}, "kit")
    assert listing(tmp_path) == {"new", "b", "b/edited", "empty"}


def test_a_file_where_a_subfolder_belongs_stops_the_whole_job(tmp_path):
    write_folder(tmp_path, {"old": "1"}, "kit")
    (tmp_path / "sub").write_text("mine")
    with pytest.raises(InputError, match="cannot be written"):
        write_folder(tmp_path, {"top": "2", "sub/board": "2"}, "kit")
    assert listing(tmp_path) == {"old", "sub"}


def test_a_manifest_cannot_have_a_file_removed_outside_its_folder(tmp_path):
    folder, outside = tmp_path / "kit", tmp_path / "mine"
    folder.mkdir()
    outside.write_text("1")
    (folder / "link").symlink_to(tmp_path)
    claimed = dict.fromkeys(["../mine", str(outside), "link/mine"], hashlib.sha256(b"1").hexdigest())
    (folder / MANIFEST).write_text(json.dumps({"kit": claimed}))
    write_folder(folder, {"new": "2"}, "kit")
    assert outside.exists()


def test_threads_that_write_into_one_folder_keep_their_own_files_and_may_write_them_again(tmp_path):
    def write(name):
        for version in "123":
            write_file(tmp_path / f"{name}.page", name.encode() * 50_000, force=True)
            write_folder(tmp_path, {f"{name}.table": name + version}, job=name)

    with ThreadPoolExecutor(8) as threads:
        list(threads.map(write, "abcdefgh"))
    assert len(listing(tmp_path)) == 16
    for name in "abcdefgh":
        assert (tmp_path / f"{name}.page").read_text() == name * 50_000
        assert (tmp_path / f"{name}.table").read_text() == name + "3"


def fail_at(monkeypatch, method, turn, number):
    """Let one call of a method of `Path` fail."""
    real, calls = getattr(Path, method), []

    def failing(path, argument):
        calls.append(path)
        if len(calls) == turn:
            raise OSError(number, os.strerror(number))
        return real(path, argument)

    monkeypatch.setattr(Path, method, failing)


@pytest.mark.parametrize("turn", [1, 2, 3])
def test_a_full_disk_leaves_everything_as_it_was(tmp_path, monkeypatch, turn):
    write_folder(tmp_path, {"top": "1", "old": "1"}, "kit")
    for folder in (tmp_path, tmp_path / "new" / "kit"):
        fail_at(monkeypatch, "write_bytes", turn, errno.ENOSPC)
        with pytest.raises(InputError, match="make room"):
            write_folder(folder, {"top": "2", "sub/board": "2"}, "kit")
    assert {name: (tmp_path / name).read_text() for name in listing(tmp_path)} == {"top": "1", "old": "1"}


@pytest.mark.parametrize("turn", [1, 2, 3, 4, 5])
def test_runs_that_stop_between_two_files_do_not_block_the_next(tmp_path, monkeypatch, turn):
    write_folder(tmp_path, {"top": "1", "old": "1"}, "kit")
    for version in "23":
        fail_at(monkeypatch, "replace", turn, errno.EACCES)
        with pytest.raises(InputError, match="cannot be written"):
            write_folder(tmp_path, dict.fromkeys(["top", f"only in {version}", "board"], version), "kit")
    write_folder(tmp_path, {"top": "4", "board": "4"}, "kit")
    assert {name: (tmp_path / name).read_text() for name in listing(tmp_path)} == {"top": "4", "board": "4"}
