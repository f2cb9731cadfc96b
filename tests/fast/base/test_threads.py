"""Without `n_jobs`, the library keeps to the limits that its caller has set."""

import os
import subprocess
import sys

import joblib
import pytest

from staircode._base import cores
from staircode._base.threads import thread_count

CORES = cores.usable_cores()
several_cores = pytest.mark.skipif(CORES == 1, reason="one core is within every limit")


@pytest.fixture(autouse=True)
def no_variables(monkeypatch):
    for name in os.environ:
        if name.endswith("_NUM_THREADS"):
            monkeypatch.delenv(name)


@pytest.mark.parametrize(
    ("value", "threads"),
    [("1", 1), (" 3 ", 3), ("2,4", 2), ("99", 8), ("", 8), ("0", 8), ("-1", 8), ("all", 8)],
)
def test_omp_num_threads_binds_the_default_only(monkeypatch, value, threads):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    monkeypatch.setattr(cores, "_quota", lambda: None)
    monkeypatch.delitem(sys.modules, "threadpoolctl", raising=False)
    monkeypatch.setenv("OMP_NUM_THREADS", value)
    assert [thread_count(n_jobs) for n_jobs in (None, 5, -1, -2)] == [threads, 5, 8, 7]


@several_cores
@pytest.mark.skipif(sys.platform != "linux", reason="NumPy may have no pool that threadpoolctl controls")
@pytest.mark.parametrize(
    ("start", "api", "openmp"),
    [
        ("import numpy", None, False),
        ("import sklearn.cluster", "openmp", True),
        ("import os; os.environ['OPENBLAS_NUM_THREADS'] = '1'; import sklearn.cluster", None, True),
    ],
)
def test_threadpool_limits_hold_while_they_last(start, api, openmp):
    program = f"""{start}
import threadpoolctl
print(any(pool["user_api"] == "openmp" for pool in threadpoolctl.threadpool_info()))
with threadpoolctl.threadpool_limits(1, {api!r}):
    from staircode._base.threads import thread_count
    print(thread_count(None), thread_count(2))
print(thread_count(None) > 1)
"""
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True)
    assert printed.stdout.split() == [str(openmp), "1", "2", "True"]


@several_cores
@pytest.mark.parametrize("backend", ["loky", "threading", "multiprocessing"])
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_joblib_worker_keeps_to_its_share(monkeypatch, backend):
    monkeypatch.delitem(sys.modules, "threadpoolctl", raising=False)
    tasks = [joblib.delayed(thread_count)(n_jobs) for n_jobs in (None, 3)]
    with joblib.parallel_config(backend):
        share, explicit = joblib.Parallel(2)(tasks)
        assert 1 <= share <= (CORES // 2 if backend == "loky" else 1)
        assert explicit == 3
        assert joblib.Parallel(1)(tasks) == [CORES, 3]


def version_1(folder, quota):
    return {f"cpu/{folder}/cpu.cfs_quota_us": f"{quota}\n", f"cpu/{folder}/cpu.cfs_period_us": "100000\n"}


@pytest.mark.parametrize(
    ("memberships", "files", "quota"),
    [
        ("0::/", {"cpu.max": "150000 100000\n"}, 2),
        ("0::/", {"cpu.max": "1000 100000\n"}, 1),
        ("0::/", {"cpu.max": "max 100000\n"}, None),
        ("0::/a/b", {"a/cpu.max": "300000 100000\n", "a/b/cpu.max": "max 100000\n"}, 3),
        ("0::/a/b", {"a/cpu.max": "300000 100000\n", "a/b/cpu.max": "100000 50000\n"}, 2),
        ("0::/a", {"other/cpu.max": "100000 100000\n"}, None),
        ("4:cpu,cpuacct:/docker/1f\n0::/", version_1(".", 400000), 4),
        ("3:cpuset:/b\n1:cpu:/a", version_1(".", -1) | version_1("a", 250000) | version_1("b", 1000), 3),
        ("1:cpu:/", version_1(".", -1), None),
        ("", {}, None),
    ],
)
def test_a_cgroup_quota_is_read(tmp_path, memberships, files, quota):
    tree = {"proc/self/cgroup": memberships} | {f"sys/fs/cgroup/{name}": text for name, text in files.items()}
    for name, text in tree.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    assert cores._quota(str(tmp_path)) == quota


def test_a_quota_binds_all_but_a_positive_n_jobs(monkeypatch):
    monkeypatch.setattr(cores, "_quota", lambda: 1)
    assert [thread_count(n_jobs) for n_jobs in (None, -1, 4)] == [1, 1, 4]
