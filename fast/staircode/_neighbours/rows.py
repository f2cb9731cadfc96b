"""One value for each point, from all its keys."""

from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from threading import get_ident

import numpy as np

from staircode._base.limits import check_all_pairs
from staircode._base.progress import Progress
from staircode._base.threads import spans, thread_map
from staircode._core.arrays import Floats
from staircode._kernels import wide
from staircode._kernels.screen import ScreenIsUseless
from staircode._neighbours.screening import list_neighbours, screening_of
from staircode._spaces import Space

_WORTH_THREADS = 512
_MOST_IN_HEAPS = 32
_WORTH_HEAPS = 256
_POINTS_PER_NEIGHBOUR = 32
"""With fewer, a screen would measure most pairs anyway."""


def reduce_rows(
    space: Space,
    reduce: Callable[[Floats], Floats],
    title: str,
    threads: int,
    progress: bool | None,
) -> Floats:
    """`reduce` of the full rows of keys, of every point."""
    check_all_pairs(space.n, title)
    everyone = np.arange(space.n, dtype=np.int32)
    read, values, tasks = space.reader(everyone), np.empty(space.n), spans(0, space.n, space.rows_per_task())
    with Progress(title, space.n, progress) as bar, thread_map(_threads(space, threads)) as run:
        blocks = run(lambda span: reduce(read(everyone[span[0] : span[1]], space.n)), tasks)
        for (start, stop), block in zip(tasks, blocks, strict=True):
            values[start:stop] = block
            bar.reach(stop)
    return values


def kth_neighbour_keys(space: Space, k: int, threads: int, progress: bool | None) -> Floats:
    """The k-th least key to another point."""
    check_all_pairs(space.n, "codensity")
    if screening_of(space) and _POINTS_PER_NEIGHBOUR * k < space.n:
        with suppress(ScreenIsUseless), Progress("codensity", 1, progress) as bar:
            space.kept["lists"], keys = list_neighbours(space, threads, bar.reach, k)
            return keys
        space.screening = None
    if space.mirrored and k <= _MOST_IN_HEAPS and space.n > _WORTH_HEAPS:
        return _kth_from_half(space, k, threads, progress)
    return reduce_rows(space, partial(wide.rows.kth_least, k=k + 1), "codensity", threads, progress)


def _threads(space: Space, threads: int) -> int:
    return threads if space.thread_safe and space.n > _WORTH_THREADS else 1


def _kth_from_half(space: Space, k: int, threads: int, progress: bool | None) -> Floats:
    """Each pair is read once, and offered to the heaps of both its ends."""
    n, everyone = space.n, np.arange(space.n, dtype=np.int32)
    read = space.reader(everyone)
    kept: dict[int, tuple[Floats, Floats]] = defaultdict(
        lambda: (np.full((n, k), np.inf), np.full(n, np.inf))
    )

    def offer(span: tuple[int, int]) -> int:
        wide.rows.keep_least_of_both(read(everyone[span[0] : span[1]], span[1]), span[0], *kept[get_ident()])
        return span[1]

    with Progress("codensity", n * n, progress) as bar, thread_map(_threads(space, threads)) as run:
        for stop in run(offer, spans(0, n, space.rows_per_task())):
            bar.reach(stop * stop)
    return np.sort(np.hstack([heaps for heaps, _ in kept.values()]))[:, k - 1].copy()
