"""`staircode-proofs` as a user runs it."""

import json
import os
import signal
import subprocess
import sys
import time

import pytest

from staircode_proofs._cli import main
from tests.proofs.helpers import CONJECTURES, FIXTURES, local_cluster, write_conjecture

COMMAND = [sys.executable, "-m", "staircode_proofs"]
# It stalls on four points while a file exists, and leaves its process number there.
STALLS = """
    import os, pathlib, time

    def conjecture(space):
        while space.n == 4 and pathlib.Path("stall").exists():
            pathlib.Path("stall", str(os.getpid())).touch()
            time.sleep(0.05)
        pathlib.Path(f"tried-{space.n}").touch()
        time.sleep(1.1 * (space.n == 3 and pathlib.Path("stall").exists() and space.rep))
        return space.dec
"""
CLUSTER = """
from distributed import LocalCluster
cluster = LocalCluster(
    n_workers=1, processes=False, protocol="tcp://", host="127.0.0.1", dashboard_address="127.0.0.1:0"
)
print(cluster.scheduler_address, flush=True)
input()
"""
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command(capsys):
    def run(*arguments):
        try:
            status = main(list(map(str, arguments)))
        except SystemExit as stop:
            status = stop.code
        return status, *capsys.readouterr()

    return run


def test_search_then_verify_then_show(command, tmp_path):
    status, out, err = command("search", CONJECTURES / "footnote.py", "--jobs", 1)
    assert (status, err) == (0, "")
    assert out.startswith("Counterexample to: A space in ER")
    assert os.listdir() == ["footnote.certificate.json"]
    status, out, _ = command(
        "verify", "footnote.certificate.json", "--conjecture", CONJECTURES / "footnote.py"
    )
    assert (status, "verified" in out) == (0, True)
    assert r"\begin{array}" in command("show", "footnote.certificate.json", "--format", "latex")[1]
    assert command("show", "footnote.certificate.json", "--draw", "c.pdf") == (0, "", "")
    assert (tmp_path / "c.pdf").read_bytes().startswith(b"%PDF")


def test_standard_output_holds_the_result_alone(command, tmp_path):
    path = write_conjecture(tmp_path, "def conjecture(space): return print('thinking') is None")
    status, out, err = command("search", path, "--jobs", 1, "--max-points", 3, "--format", "json")
    assert (status, json.loads(out)["verdict"], json.loads(out)["cases"]) == (0, "holds", 8)
    assert "thinking" in err
    assert "not a proof" in command("search", path, "--jobs", 1, "--max-points", 3)[1]


def test_certify_takes_a_space_that_the_user_has(command):
    space = ["--distances", "3 5 sqrt(45/4) 4 3/2 5/2", "--function", "1 3 2 4"]
    assert command("certify", CONJECTURES / "constant_conqueror.py", *space, "-o", "c.json")[0] == 0
    assert "X.is_summand(2) = False" in command("show", "c.json")[1]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "COMMAND"),
        (["search", "missing.py"], "missing.py: No such file"),
        (["search", "guess.py", "--mode", "all"], "invalid choice"),
        (["search", "guess.py", "--jobs", 1], "none of 39,436 cases met the hypothesis"),
        (["search", "guess.py", "--jobs", 0], "non-zero"),
        (["search", "guess.py", "-o", "guess.py"], "three different files"),
        (["search", "guess.py", "-o", "nowhere/c.json"], "folder does not exist"),
        (["verify", "guess.py"], "guess.py: not valid JSON"),
        (["certify", "guess.py", "--distances", "1 1 1"], "no counterexample"),
        (["certify", "guess.py", "--distances", "0.5"], "not an exact number"),
    ],
)
def test_an_error_is_one_line_on_standard_error(command, tmp_path, arguments, message):
    write_conjecture(tmp_path, "def hypothesis(space): return False\ndef conjecture(space): return True")
    status, out, err = command(*arguments)
    assert (status > 0, out, err.count("\n")) == (True, "", 1)
    assert message in err


def test_a_worker_that_dies_is_reported(command, tmp_path):
    path = write_conjecture(tmp_path, "import os\ndef conjecture(space): return space.n < 3 or os._exit(1)")
    status, _, err = command("search", path, "--jobs", 2)
    assert (status, err.count("\n")) == (1, 1)
    assert "a worker process died" in err
    assert json.loads((tmp_path / "guess.checkpoint.json").read_text())["progress"]["cases"] == 2


@posix
def test_a_closed_pipe_ends_quietly():
    reader, writer = os.pipe()
    os.close(reader)
    arguments = [*COMMAND, "verify", FIXTURES / "certificate-v1.json"]
    ended = subprocess.run(arguments, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (ended.returncode, ended.stderr) == (141, b"")


@posix
@pytest.mark.parametrize("ending", ["ctrl-c", "kill"])
def test_a_stopped_search_leaves_no_worker_and_resumes(command, tmp_path, ending):
    path, stall = write_conjecture(tmp_path, STALLS), tmp_path / "stall"
    stall.mkdir()
    with subprocess.Popen(
        [*COMMAND, "search", path, "--jobs", "2"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # A test run in the background would hand down an ignored Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        while not any(stall.iterdir()) and process.poll() is None:
            time.sleep(0.05)
        if ending == "kill":
            process.kill()
        else:
            os.killpg(process.pid, signal.SIGINT)
        # The workers hold both pipes, so these close only when all of them have ended.
        out, err = process.communicate(timeout=60)
    assert (out, b"Traceback" in err) == (b"", False)
    if ending == "ctrl-c":
        assert (process.returncode, err.count(b"\n")) == (130, 1)
        assert b"stopped after 8 cases" in err
        assert err.endswith(b"run the same command to resume from guess.checkpoint.json\n")
    for trace in [*stall.iterdir(), *tmp_path.glob("tried-*")]:
        trace.unlink()
    stall.rmdir()
    status, out, err = command("search", path, "--jobs", 1)
    assert (status, "resuming" in err, out.startswith("Counterexample")) == (0, True, True)
    assert [trace.name for trace in tmp_path.glob("tried-*")] == ["tried-4"]


def test_a_cluster_without_workers_gets_one_line(command, tmp_path, monkeypatch):
    monkeypatch.setenv("STAIRCODE_DASK_WAIT", "1")
    with local_cluster(n_workers=0) as cluster:
        status, out, err = command("check", "elder-rule", "--dask", cluster.scheduler_address)
    assert (status, out, os.listdir()) == (1, "", [])
    assert "has had no workers for 1 seconds; start one with `dask worker tcp://127.0.0.1:" in err


@posix
def test_a_lost_scheduler_gets_one_line_and_loses_no_progress(tmp_path):
    stall = tmp_path / "stall"
    stall.mkdir()
    path = write_conjecture(tmp_path, STALLS.replace('"stall"', repr(str(stall))))
    piped = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", CLUSTER], stdin=subprocess.PIPE, **piped) as cluster:
        address = cluster.stdout.readline().strip()
        with subprocess.Popen([*COMMAND, "search", path, "--dask", address], **piped) as process:
            while not any(stall.iterdir()) and process.poll() is None:
                time.sleep(0.05)
            cluster.kill()
            out, err = process.communicate(timeout=60)
    assert (process.returncode, out, err.count("\n")) == (1, "", 1), err
    assert "lost the Dask scheduler" in err
    assert json.loads((tmp_path / "guess.checkpoint.json").read_text())["progress"]["cases"] == 8


@posix
@pytest.mark.parametrize("recovers", [True, False])
def test_a_busy_scheduler_is_waited_for_and_never_called_lost(tmp_path, recovers):
    stall = tmp_path / "stall"
    stall.mkdir()
    path = write_conjecture(tmp_path, STALLS.replace('"stall"', repr(str(stall))))
    piped = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    script = (
        "import sys; from staircode_proofs._cli import main; from staircode_proofs._running import cluster; "
        f"cluster._WAITS_FOR_A_REPLY = {30 if recovers else 2}; sys.exit(main())"
    )
    with subprocess.Popen([sys.executable, "-c", CLUSTER], stdin=subprocess.PIPE, **piped) as cluster:
        arguments = [
            sys.executable,
            "-c",
            script,
            "search",
            path,
            "--dask",
            cluster.stdout.readline().strip(),
        ]
        with subprocess.Popen(arguments, env=os.environ | {"STAIRCODE_DASK_WAIT": "2"}, **piped) as process:
            try:
                while not any(stall.iterdir()) and process.poll() is None:
                    time.sleep(0.05)
                cluster.send_signal(signal.SIGSTOP)
                if recovers:
                    time.sleep(4)
                    stall.rename(tmp_path / "over")
                    cluster.send_signal(signal.SIGCONT)
                out, err = process.communicate(timeout=60)
            finally:
                cluster.kill()
    assert (err.count("is busy; waiting for it"), "lost" in err) == (1, False), err
    if recovers:
        assert (process.returncode, out.startswith("Counterexample")) == (0, True), err
    else:
        assert (process.returncode, "is connected, but has not replied for 4 seconds" in err) == (1, True), (
            err
        )


def test_the_verify_command_loads_no_kernel():
    script = (
        "import sys; from staircode_proofs._cli import main; main(['verify', sys.argv[1]]); "
        "print([m for m in sys.modules if m.startswith(('staircode._kernels', 'staircode._strata'))])"
    )
    out = subprocess.check_output([sys.executable, "-c", script, FIXTURES / "certificate-v1.json"], text=True)
    assert out.endswith("of every kind.\n[]\n")
