"""Building a k-d tree on threads, and judging whether one is faster than reading all pairs."""

import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from typing import TypeVar

import numpy as np

from staircode._base.limits import MAX_ALL_PAIRS_POINTS
from staircode._base.threads import Mapper, spans, thread_map
from staircode._core.arrays import Indices
from staircode._kernels.kdtree import KDTree
from staircode._spaces.base import reader
from staircode._spaces.points import NormSpace

Result = TypeVar("Result")
Search = Callable[[KDTree, tuple[int, int]], Result]
"""Work on the points in a span of leaves."""

_NUMBERS_PER_TASK = 2**18
_WORTH_THREADS = 8192
_PROBED_LEAVES = 4
_POINTS_PER_LEAF = 16
_SECONDS_TO_SCAN_A_KEY = 5e-10
_SECONDS_A_ROW = 2e-6


def tree_threads(space: NormSpace, threads: int) -> AbstractContextManager[Mapper]:
    return thread_map(threads if space.n * space.dimension > _WORTH_THREADS else 1)


@contextmanager
def built_tree(space: NormSpace, order: Indices, run: Mapper) -> Iterator[KDTree]:
    """The tree of the points `order`. Leaving the block ends the searches that are under way."""
    kdtree = KDTree(len(order), space.dimension)
    most = max(_NUMBERS_PER_TASK // (space.dimension + 1), _POINTS_PER_LEAF)
    list(run(lambda span: kdtree.gather(space.points, order, space.scale, *span), spans(0, len(order), most)))
    long, short = [(0, len(order))], []
    while long:
        short += [(start, stop) for start, stop in long if stop - start <= most]
        long = [(start, stop) for start, stop in long if stop - start > most]
        middles = run(lambda span: kdtree.split(*span), long)
        long = [half for (a, b), m in zip(long, middles, strict=True) for half in ((a, m), (m, b))]
    list(run(lambda span: kdtree.arrange(*span), short))
    kdtree.seal()
    try:
        yield kdtree
    finally:
        kdtree.cancelled = True


def leaf_spans(kdtree: KDTree) -> list[tuple[int, int]]:
    """The leaves, in tasks of a few milliseconds."""
    return spans(0, kdtree.leaf_count, max(4, min(2**12 >> kdtree.dimension, kdtree.leaf_count // 8 + 32)))


def tree_is_faster(space: NormSpace, search: Search[object], share_of_pairs: float) -> bool:
    """Whether `search` beats reading `share_of_pairs` of the n² keys.

    Past a few dimensions that depends on the data's own dimension, so both are timed on a few
    points. The choice changes no result.
    """
    n = space.n
    if space.dimension <= 4:
        return bool(n > 16 << space.dimension)
    # With many coordinates, only many points make even the trial worth its cost.
    if n < (2500 if space.dimension < 32 else 30_000) or n > MAX_ALL_PAIRS_POINTS:
        return n > MAX_ALL_PAIRS_POINTS
    # A search grows about as the cube root of the points here; a sample keeps the trial cheap.
    sample = np.arange(0, n, 4, dtype=np.int32)
    with built_tree(space, sample, map) as kdtree:
        leaves = np.linspace(0, kdtree.leaf_count - 1, _PROBED_LEAVES + 2, dtype=int)[1:-1].tolist()
        searching = sum(_seconds(search, kdtree, (leaf, leaf + 1)) for leaf in leaves)
    per_search: float = searching / (_PROBED_LEAVES * _POINTS_PER_LEAF) * 4 ** (1 / 3)
    columns = sample[:1024]
    read = reader((space.screen or space).filler(columns), len(columns))
    per_key = _seconds(read, columns[:16], len(columns)) / (16 * len(columns))
    return bool(per_search < (per_key + _SECONDS_TO_SCAN_A_KEY) * n * share_of_pairs + _SECONDS_A_ROW)


def _seconds(work: Callable[..., object], *arguments: object) -> float:
    """This thread's processor time for a second call, when the caches are warm."""
    work(*arguments)
    start = time.thread_time()
    work(*arguments)
    return time.thread_time() - start
