"""Queries on very deep staircodes, on many threads, and under signals."""

import signal
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import sparse

import staircode
from staircode._core.arrays import Metadata, Steps
from staircode._graphs.graph import read_graph
from staircode._graphs.paths import Paths, Voronoi
from staircode._queries import counting, merging
from staircode._queries.sweep import BettiSweep
from staircode._strata.aged import numbered_by_age
from staircode._strata.conquerors import constant_conquerors

N = 1_000_001
DEADLINE = 60  # seconds: each test needs a few, and a quadratic climb or a deadlock far more


def within_deadline(test):
    """Run the test in a process of its own, which can be stopped wherever it hangs."""

    def in_a_process():
        script = f"import runpy; runpy.run_path({__file__!r})[{test.__name__!r}].body()"
        subprocess.run([sys.executable, "-c", script], check=True, timeout=DEADLINE)

    in_a_process.body = test
    return in_a_process


def chain(n):
    """Points on a line with shrinking gaps, born left to right: each is conquered by its neighbour."""
    rows = np.arange(n, dtype=np.int32)
    heights = np.concatenate([[np.inf], n - rows[1:]])
    return Steps(np.arange(n + 1), rows.astype(float), heights, rows - 1, rows, False)


@pytest.fixture(scope="module")
def deep():
    return staircode.Staircode(chain(N), Metadata())


def test_the_chain_is_a_real_staircode():
    computed = staircode.compute(np.cumsum(np.arange(50, 0, -1))[:, None], np.arange(50))
    np.testing.assert_equal(computed._steps[:6], chain(50)[:6])
    assert computed.nearest_older.tolist() == list(range(-1, 49))


@within_deadline
def test_a_chain_of_a_million_merges():
    deep, rows = staircode.Staircode(chain(N), Metadata()), np.arange(N)
    assert not deep.labels(N, N).any()
    treegram = deep.treegram(1, -N)
    np.testing.assert_array_equal(treegram.conquerors, rows - 1)
    assert not treegram.labels(2 * N).any()
    np.testing.assert_array_equal(deep.clusters(3, 1, -N), np.minimum(rows, 2))
    np.testing.assert_array_equal(deep.linkage()[:, 3], rows[1:] + 1)
    assert len(deep.barcode(1, -N)) == N
    assert deep.barcode(1, N - 7).points.tolist() == [0, 1, 2, 3]
    assert (
        [len(beta) for beta in deep.betti()] == [len(beta) for beta in deep.z2_betti()[:3]] == [N, N - 1, 0]
    )
    assert deep.hilbert(N, 10) == N - 10
    with tempfile.TemporaryDirectory() as folder:
        deep.save(f"{folder}/deep")
        assert staircode.load(f"{folder}/deep").conquerors(N - 1).tolist() == [N - 2]


@within_deadline
def test_climbs_to_a_survivor_skip_along_a_long_chain():
    """Half the points hang from the tip of a chain and outlive it: climbing link by link is quadratic."""
    rows = np.arange(N, dtype=np.int32)
    tip = N // 2
    deaths = np.where(rows <= tip, N - rows, rows + 0.5)
    deaths[0] = np.inf
    conquerors = np.minimum(rows - 1, tip)
    merging.promote_to_survivors(rows, deaths, conquerors)
    np.testing.assert_array_equal(conquerors[tip + 1 :], N - 1 - rows[tip + 1 :])


@within_deadline
def test_threads_share_one_staircode_from_its_first_query():
    rng = np.random.default_rng(0)
    points, f = rng.normal(size=(5000, 2)), rng.integers(500, size=5000)

    def ask(code):
        bars = [bars.diagram() for bars in code.barcodes([1e-4, 1e-3], 0)]
        return bars, code.betti(), code.treegram().conquerors, code.linkage(), code.hilbert(f, 0.1)

    expected, shared = ask(staircode.compute(points, f)), staircode.compute(points, f)
    with ThreadPoolExecutor(6) as pool:
        for answers in pool.map(ask, [shared] * 12):
            np.testing.assert_equal(answers, expected)


def test_the_deadline_turns_a_hang_into_a_failure(monkeypatch):
    monkeypatch.setitem(globals(), "DEADLINE", 0.01)
    with pytest.raises(subprocess.TimeoutExpired):
        test_a_chain_of_a_million_merges()


@pytest.mark.parametrize("n_jobs", [1, 3])
def test_many_lines_are_the_single_lines_in_order(n_jobs):
    code = staircode.Staircode(chain(500), Metadata())
    slopes, intercepts = np.array([[0], [0.5], [2]]), np.arange(-100, 600, 70)
    expected = [code.barcode(slope, intercept).diagram() for slope in slopes.flat for intercept in intercepts]
    np.testing.assert_equal([bars.diagram() for bars in code.barcodes(slopes, intercepts, n_jobs)], expected)
    assert code.barcodes([], []) == []


def search(kernel):
    """A long call of a graph kernel on a path, or of the search for constant conquerors."""
    if kernel == "conquerors":
        rng = np.random.default_rng(0)
        steps = numbered_by_age(staircode.compute(rng.random((150_000, 2)), rng.random(150_000))._steps)
        return constant_conquerors, *steps[:4], 1e9, 0
    rows = np.arange(N, dtype=np.int32)
    arrays = read_graph(sparse.eye_array(N, k=1), None, "lengths", "weight").arrays
    if kernel == "paths":
        return Paths(*arrays).between, rows[:2], rows
    return (Voronoi(*arrays, rows, np.zeros(N), 0 * rows, np.inf).advance,)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs interval timers")
@pytest.mark.parametrize("kernel", ["sweep", "places", "grid", "lifetimes", "paths", "cells", "conquerors"])
def test_a_signal_stops_a_kernel_midway(deep, kernel):
    """A kernel that never looked for signals would run the handler only as it returned."""
    steps, calls = deep._steps, []
    work, *arguments = {
        "sweep": (BettiSweep(steps, np.array([-np.inf, np.inf]), True).run,),
        "places": (counting.places, steps.times, steps.heights),
        "grid": (counting.count_on_grid, steps, np.array([0.0, N]), steps.times),
        "lifetimes": (merging.lifetimes, steps, {"vertical": False, "slope": 1, "intercept": 0}),
    }.get(kernel) or search(kernel)

    def handler(*_):
        calls.append(None)
        if len(calls) == 3:
            raise KeyboardInterrupt
        signal.setitimer(signal.ITIMER_REAL, 2e-4)

    def run():
        signal.setitimer(signal.ITIMER_REAL, 2e-4)
        try:
            work(*arguments)
        finally:
            signal.setitimer(signal.ITIMER_REAL, 0)

    previous = signal.signal(signal.SIGALRM, handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            run()
    finally:
        signal.signal(signal.SIGALRM, previous)


def test_a_halted_sweep_gives_up(deep):
    sweep = BettiSweep(deep._steps, np.array([-np.inf, np.inf]), True)
    sweep.halt()
    assert [len(array) for array in sweep.run()] == [0, 0, 0]
