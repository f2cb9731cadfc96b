"""One value for each point, from all its keys."""

from collections import defaultdict
from collections.abc import Callable
from functools import partial
from threading import get_ident

import numpy as np

from staircode._base.limits import check_all_pairs
from staircode._base.progress import Progress
from staircode._base.threads import spans, thread_map
from staircode._core.arrays import Floats, Indices
from staircode._kernels import wide
from staircode._neighbours.screening import Screening
from staircode._spaces import Space
from staircode._spaces.base import Reader

_WORTH_THREADS = 512
_MOST_IN_HEAPS = 32
_SPARE_BOUNDS = 6
_NAMES = 2**21 - 1
"""The bits in which `keep_least_of_both` names a point. Every number below MAX_ALL_PAIRS_POINTS fits."""
_FIRST_ROUND = 256


def reduce_rows(
    space: Space,
    reduce: Callable[[Floats], Floats],
    title: str,
    threads: int,
    progress: bool | None,
    rows: Indices | None = None,
) -> Floats:
    """`reduce` of the full rows of keys, of some points or of all."""
    check_all_pairs(space.n, title)
    everyone = np.arange(space.n, dtype=np.int32)
    read, rows = space.reader(everyone), everyone if rows is None else rows
    return _in_blocks(space, lambda own: reduce(read(own, space.n)), rows, None, title, threads, progress)


def kth_neighbour_keys(space: Space, k: int, threads: int, progress: bool | None) -> Floats:
    """The k-th least key to another point. Each way leaves to the next the points that it does not settle."""
    check_all_pairs(space.n, "codensity")
    left, values = np.arange(space.n, dtype=np.int32), np.empty(space.n)
    screening = Screening.of(space, left) if 8 * k < space.n else None
    if screening and k <= _MOST_IN_HEAPS:
        named = _least_in_half(
            space, screening.bounds, screening.pair_cost, k + _SPARE_BOUNDS, threads, progress
        )
        others, bounds = named.view(np.int64) & _NAMES, (named.view(np.int64) & ~_NAMES).view(np.float64)

        def kth_among_others(rows: Indices) -> Floats:
            keys = screening.measure(rows.repeat(others.shape[1]), others[rows].ravel())
            return wide.rows.kth_least(keys.reshape(len(rows), -1), k)

        values = _in_blocks(space, kth_among_others, left, screening.pair_cost, "codensity", threads, False)
        left = left[values > bounds.max(axis=1)]
        screening.start_again()
    elif space.mirrored and k <= _MOST_IN_HEAPS and space.n > _FIRST_ROUND:
        return _least_in_half(space, space.reader(left), None, k, threads, progress)[:, -1].copy()
    size = _FIRST_ROUND
    while screening and len(left) and screening.saves_work():
        work = partial(screening.kth_least, k=k + 1)
        rows, left, size = left[:size], left[size:], 2 * size
        values[rows] = _in_blocks(space, work, rows, screening.pair_cost, "codensity", threads, progress)
    if len(left):
        values[left] = reduce_rows(
            space, partial(wide.rows.kth_least, k=k + 1), "codensity", threads, progress, left
        )
    return values


def _threads(space: Space, threads: int) -> int:
    return threads if space.thread_safe and space.n > _WORTH_THREADS else 1


def _in_blocks(
    space: Space,
    work: Callable[[Indices], Floats],
    rows: Indices,
    pair_cost: float | None,
    title: str,
    threads: int,
    progress: bool | None,
) -> Floats:
    values, tasks = np.empty(len(rows)), spans(0, len(rows), space.rows_per_task(pair_cost))
    with Progress(title, len(rows), progress) as bar, thread_map(_threads(space, threads)) as run:
        blocks = run(lambda span: work(rows[span[0] : span[1]]), tasks)
        for (start, stop), block in zip(tasks, blocks, strict=True):
            values[start:stop] = block
            bar.reach(stop)
    return values


def _least_in_half(
    space: Space, read: Reader, bound_cost: float | None, k: int, threads: int, progress: bool | None
) -> Floats:
    """(n, k) rising: the least keys to others, reading each pair once; or, given their cost, named bounds."""
    n, everyone = space.n, np.arange(space.n, dtype=np.int32)
    kept: dict[int, tuple[Floats, Floats]] = defaultdict(
        lambda: (np.full((n, k), np.inf), np.full(n, np.inf))
    )

    def offer(span: tuple[int, int]) -> int:
        block = read(everyone[span[0] : span[1]], span[1])
        wide.rows.keep_least_of_both(block, span[0], *kept[get_ident()], bound_cost is not None)
        return span[1]

    with Progress("codensity", n * n, progress) as bar, thread_map(_threads(space, threads)) as run:
        for stop in run(offer, spans(0, n, space.rows_per_task(bound_cost))):
            bar.reach(stop * stop)
    return np.sort(np.hstack([heaps for heaps, _ in kept.values()]))[:, :k].copy()
