"""Where tasks run: here, in other processes, or on a Dask cluster. Results come back in task order."""

import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor
from contextlib import contextmanager
from functools import partial
from multiprocessing.process import BaseProcess
from typing import Any

from staircode._base.threads import Mapper, thread_count
from staircode_proofs._errors import ProofError
from staircode_proofs._running.cluster import cluster

_TASKS_AHEAD = 4
"""Tasks in flight for each worker: enough to keep it busy behind a slow one."""


@contextmanager
def workers(n_jobs: int | None, dask: str | None) -> Iterator[Mapper]:
    """A lazy `map`. Leaving the block abandons the tasks in flight."""
    count = thread_count(n_jobs)
    if dask is not None:
        with cluster(dask) as there:
            yield lambda work, tasks: _in_order(there.submit, max(1, there.threads()), work, tasks)
    elif count > 1:
        with _processes(count) as mapper:
            yield mapper
    else:
        yield map


def _in_order(
    submit: Callable[..., Any], count: int, work: Callable[[Any], Any], tasks: Iterable[Any]
) -> Iterator[Any]:
    """`submit` starts a task, and returns the function that waits for its result."""
    running: deque[Callable[[], Any]] = deque()
    for task in tasks:
        running.append(submit(work, task))
        while len(running) >= _TASKS_AHEAD * count:
            yield running.popleft()()
    while running:
        yield running.popleft()()


@contextmanager
def _processes(count: int) -> Iterator[Mapper]:
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _start_worker)
    started: set[BaseProcess] = set()

    def submit(work: Callable[[Any], Any], task: Any) -> Any:
        if len(started) == count:
            return pool.submit(work, task).result
        # The pool starts a worker here. It inherits the blocked signal, so it never sees Ctrl-C.
        with _interrupts_deferred():
            others = set(multiprocessing.active_children())
            future = pool.submit(work, task)
            started.update(set(multiprocessing.active_children()) - others)
        return future.result

    try:
        yield partial(_in_order, submit, count)
    except BrokenExecutor:
        raise ProofError("a worker process died; run with one job to see why") from None
    finally:
        with _interrupts_deferred():
            for process in started:
                process.kill()
            pool.shutdown()


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A parent that is killed cannot stop its workers."""
    if (parent := multiprocessing.parent_process()) is not None:
        parent.join()
        os._exit(1)


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    if sys.platform == "win32":
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)
