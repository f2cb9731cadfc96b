"""`compute` under Ctrl-C, threads, forks, a memory cap and a matrix past 2^31 entries."""

import multiprocessing
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import staircode

POINTS = np.random.default_rng(0).random((20_000, 2))


def steps_of(method):
    return staircode.compute(POINTS[: 20_000 if method == "tree" else 3000], method=method, n_jobs=2)._steps


def test_calls_from_several_threads():
    methods = ["tree", "dense"] * 3
    with ThreadPoolExecutor(6) as pool:
        np.testing.assert_equal(list(pool.map(steps_of, methods)), [steps_of(m) for m in methods])


@pytest.mark.filterwarnings("ignore:.*fork")
@pytest.mark.parametrize("method", ["tree", "dense"])
def test_a_call_after_a_fork(method):
    expected = steps_of(method)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        np.testing.assert_equal(pool.apply_async(steps_of, [method]).get(120), expected)


PRELUDE = "import numpy as np, staircode; rng = np.random.default_rng(0); staircode.compute([0, 1])\n"


@pytest.mark.parametrize("n_jobs", [1, 2])
@pytest.mark.parametrize(
    "call",
    [
        "rng.random((10**6, 2)), np.zeros(10**6), method='paper'",
        "rng.random((10**6, 20)), np.zeros(10**6), method='dense'",
        "rng.random((10**6, 20)), np.zeros(10**6), method='tree'",
        "rng.random((10**6, 2)), 'density'",
    ],
)
def test_ctrl_c_ends_hours_of_work(call, n_jobs):
    script = f"{PRELUDE}print(flush=True)\ntry: staircode.compute({call}, n_jobs={n_jobs})\n"
    script += "except KeyboardInterrupt: print(len(staircode.compute([0, 1, 2])))"
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as child:
        try:
            child.stdout.readline()
            time.sleep(1)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=60)[0].strip() == b"3"
        finally:
            child.kill()


CAPPED = """
import resource
points, f = rng.random((400_000, 2)), rng.random(400_000)
for megabytes in range(0, 400, 6):
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + megabytes * 2**20, -1))
    try:
        print(len(staircode.compute(points, f, n_jobs=2)))
        break
    except MemoryError:
        print("refused")
"""


@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_a_memory_cap_gives_an_error_or_the_answer():
    outcomes = subprocess.check_output([sys.executable, "-c", PRELUDE + CAPPED], text=True).split()
    assert (outcomes[0], outcomes[-1]) == ("refused", "400000")


@pytest.mark.slow
@pytest.mark.parametrize(("form", "n"), [("square", 46_400), ("condensed", 65_600)])
def test_a_matrix_past_2_to_the_31_entries(tmp_path, form, n):
    line = np.random.default_rng(0).integers(250, size=(2, n), dtype=np.int16)
    size = n * n if form == "square" else n * (n - 1) // 2
    matrix, end = np.memmap(tmp_path / "d", np.uint8, "w+", shape=size), 0
    for i in range(n):
        row = abs(line[:, 0 if form == "square" else i + 1 :] - line[:, i, None]).max(axis=0)
        matrix[end : end + len(row)], end = row, end + len(row)
    assert size > 2**31
    code = staircode.compute(
        matrix.reshape(n, n) if form == "square" else matrix, -np.arange(n), "precomputed"
    )
    np.testing.assert_equal(code._steps, staircode.compute(line.T, -np.arange(n), "chebyshev")._steps)
