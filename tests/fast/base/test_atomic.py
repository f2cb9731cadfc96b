import errno
import os
import signal
import stat
import subprocess
import sys
import threading

import pytest

from staircode._base.atomic import atomic_write

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses POSIX files and signals")


def write(path, content=b"new"):
    with atomic_write(path) as file:
        file.write(content)


def run(script, *arguments, **options):
    script = f"import os, sys\nfrom staircode._base.atomic import atomic_write\n{script}"
    return subprocess.run([sys.executable, "-c", script, *arguments], check=False, **options)


@pytest.fixture
def previous(tmp_path):
    path = tmp_path / "out"
    path.write_bytes(b"old")
    return path


def test_the_file_changes_only_when_the_block_ends(previous):
    with atomic_write(previous) as file:
        file.write(b"new")
        file.flush()
        assert previous.read_bytes() == b"old"
    assert previous.read_bytes() == b"new"
    assert os.listdir(previous.parent) == ["out"]


def test_an_interrupt_leaves_the_previous_file_and_no_draft(previous):
    def interrupted():
        with atomic_write(previous) as file:
            file.write(b"half")
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        interrupted()
    assert previous.read_bytes() == b"old"
    assert os.listdir(previous.parent) == ["out"]


def test_a_kill_leaves_the_previous_file(previous):
    script = "with atomic_write(sys.argv[1]) as f:\n f.write(bytes(10**6)); os.kill(os.getpid(), 9)"
    assert run(script, previous).returncode == -signal.SIGKILL
    assert previous.read_bytes() == b"old"


@pytest.mark.parametrize("size", [100, 10**6], ids=["at the last flush", "midway"])
def test_running_out_of_space_leaves_the_previous_file_and_names_it(previous, size):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50, limits[1]))
    try:
        with pytest.raises(OSError, match="out") as caught:
            write(previous, bytes(size))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (caught.value.errno, caught.value.filename) == (errno.EFBIG, str(previous))
    assert previous.read_bytes() == b"old"
    assert os.listdir(previous.parent) == ["out"]


def test_permissions_are_kept_or_follow_the_umask(previous):
    previous.chmod(0o604)
    umask = os.umask(0o027)
    try:
        write(previous)
        write(previous.parent / "fresh")
    finally:
        os.umask(umask)
    assert stat.S_IMODE(previous.stat().st_mode) == 0o604
    assert stat.S_IMODE((previous.parent / "fresh").stat().st_mode) == 0o640


def test_a_file_that_may_not_be_written_is_not_replaced(previous, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: False)
    with pytest.raises(PermissionError):
        write(previous)
    assert previous.read_bytes() == b"old"


@pytest.mark.parametrize("target", ["out", "absent"])
def test_a_link_stays_and_its_target_is_written(previous, target):
    link = previous.parent / "link"
    link.symlink_to(target)
    write(link)
    assert link.is_symlink()
    assert (previous.parent / target).read_bytes() == b"new"


def test_a_fifo_is_written_in_place(tmp_path):
    fifo, received = tmp_path / "fifo", []
    os.mkfifo(fifo)
    reader = threading.Thread(target=lambda: received.append(fifo.read_bytes()), daemon=True)
    reader.start()
    write(fifo)
    reader.join(10)
    assert received == [b"new"]
    assert fifo.is_fifo()


def test_standard_output_appends_where_the_shell_would(previous):
    with previous.open("ab") as appending:
        run("with atomic_write('/dev/stdout') as f: f.write(b' new')\nprint('er', end='')", stdout=appending)
    assert previous.read_bytes() == b"old newer"


@pytest.mark.parametrize("name", ["absent/out", "absent/", "."])
def test_an_error_names_the_users_path(tmp_path, name):
    path = os.path.join(tmp_path, name)
    with pytest.raises((FileNotFoundError, IsADirectoryError)) as caught:
        write(path)
    assert caught.value.filename == path
    assert os.listdir(tmp_path) == []


def test_the_longest_name_can_be_written(tmp_path):
    write(tmp_path / ("x" * 255))
    assert (tmp_path / ("x" * 255)).read_bytes() == b"new"
