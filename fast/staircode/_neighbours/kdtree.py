"""Building a k-d tree on threads."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager

from staircode._base.threads import Mapper, spans, thread_map
from staircode._core.ages import ages_of
from staircode._core.arrays import Indices
from staircode._kernels.kdtree import KDTree
from staircode._spaces.points import NormSpace

Search = Callable[[KDTree, tuple[int, int]], None]
"""Work on the points in a span of leaves."""

_NUMBERS_PER_TASK = 2**18
_WORTH_THREADS = 8192
_POINTS_PER_LEAF = 16


def tree_threads(space: NormSpace, threads: int) -> AbstractContextManager[Mapper]:
    return thread_map(threads if space.n * space.dimension > _WORTH_THREADS else 1)


@contextmanager
def built_tree(space: NormSpace, order: Indices, run: Mapper) -> Iterator[KDTree]:
    """The tree of the points `order`. Leaving the block ends the searches that are under way.

    A tree of all the points in the order of the rows, if the space has kept one, is used again.
    """
    if len(order) == space.n and (kdtree := space.kept.pop("tree", None)):
        kdtree.renumber(ages_of(order))
    else:
        kdtree = _arranged(space, order, run)
    kdtree.seal()
    try:
        yield kdtree
    finally:
        kdtree.cancelled = True


def _arranged(space: NormSpace, order: Indices, run: Mapper) -> KDTree:
    assert len(order), "the kernel needs a leaf"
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
    return kdtree


def leaf_spans(kdtree: KDTree) -> list[tuple[int, int]]:
    """The leaves, in tasks of a few milliseconds."""
    return spans(0, kdtree.leaf_count, max(16, min(2**12 >> kdtree.dimension, kdtree.leaf_count // 8 + 32)))
