"""Windows' behaviour, simulated: none of this has run on Windows itself."""

import errno
import os
import stat
import sys
from pathlib import Path

import pytest

from railcode import InputError
from railcode.support import files, processes, windows


@pytest.fixture
def _orders_on_windows(write, tmp_path, monkeypatch):
    for name in ("b.csv", "a [1].csv", "~$b.csv", "folder.csv/c.txt"):
        write(name, "item\nSBG25FL-K1\n")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(windows, "IS_WINDOWS", True)


@pytest.mark.usefixtures("_orders_on_windows")
def test_wildcards_match_files_and_leave_other_words_alone():
    words = ["*.csv", "a [1].*", "*.xlsx", "SBG2?FL-K1", "-"]
    assert windows.expand_wildcards(words) == ("a [1].csv", "b.csv", "a [1].csv", *words[2:])


@pytest.mark.usefixtures("_orders_on_windows")
def test_check_expands_wildcards(cli):
    run = cli("check", "*.csv")
    assert (run.status, "2 valid" in run.err) == (0, True)


def test_a_read_only_target_is_kept_and_leaves_no_temporary_file(write, monkeypatch):
    def refusing_read_only(operation):
        def refusing(*paths):
            if not Path(paths[-1]).stat().st_mode & stat.S_IWRITE:
                raise PermissionError(errno.EACCES, "Access is denied", paths[0], 5, paths[-1])
            operation(*paths)

        return refusing

    target = write("sheet.pdf", "old")
    target.chmod(stat.S_IREAD)
    with monkeypatch.context() as patch:
        for name in ("replace", "unlink"):
            patch.setattr(Path, name, refusing_read_only(getattr(Path, name)))
        with pytest.raises(InputError, match="read-only, or open in another program"):
            files.write_atomically(target, b"new")
    assert [path.read_text() for path in target.parent.iterdir()] == ["old"]


def test_a_pool_is_no_larger_than_windows_allows(monkeypatch):
    monkeypatch.setattr(processes, "_Pool", lambda workers, *_, **__: workers)
    monkeypatch.setattr(sys, "platform", "win32")
    assert [processes.create_worker_pool(wanted) for wanted in (8, 128)] == [8, 61]


def test_files_are_told_apart_on_a_drive_with_no_inode_numbers(write, monkeypatch):
    first, second = write("a.csv", ""), write("b.csv", "")
    unnumbered = os.stat_result((stat.S_IFREG, *[0] * 9))
    with monkeypatch.context() as patch:
        patch.setattr(Path, "stat", lambda *_, **__: unnumbered)
        answers = files.is_same_file(first, second), files.is_same_file(first, first)
    assert answers == (False, True)
