"""Candidate edges by searching k-d trees, on threads."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from threading import Event
from typing import NamedTuple

import numpy as np

from staircode._base.progress import Progress
from staircode._base.threads import Mapper
from staircode._core.arrays import Floats, Indices
from staircode._kernels import wide
from staircode._kernels.chains import Chains, anchored
from staircode._kernels.edges import Edges, keys_at_least
from staircode._kernels.kdtree import KDTree
from staircode._kernels.recorder import Recorder
from staircode._neighbours.costs import check_work
from staircode._neighbours.kdtree import built_tree, leaf_spans, tree_threads
from staircode._spaces import Space
from staircode._spaces.points import NormSpace

_GROWTH = 4
_SMALLEST_TREE = 256
_WORTH_CHAINS = 2**14
"""Numbers in a tree."""
_STAGES = (0, 0.45, 0.87, 1)
"""Shares of a tree's new points. Each has a fresher forest, and nothing overlaps the last one's recording."""


def tree(
    space: Space,
    order: Indices,
    recorder: Recorder,
    threads: int,
    progress: Progress,
    may_give_up: bool = False,
) -> None:
    """Each point is searched in a tree of the oldest points, so small that a good share is older than it."""
    assert isinstance(space, NormSpace)
    sizes = [space.n]
    while sizes[-1] > _SMALLEST_TREE:
        sizes.append(sizes[-1] // _GROWTH)
    parts: list[Edges] = []

    def record(stop: int) -> None:
        edges = Edges.merged(parts)
        parts.clear()
        recorder.add(edges, stop)

    with tree_threads(space, threads) as run:
        for known, size in zip([0, *sizes[:0:-1]], sizes[::-1], strict=True):
            chained = known > 0 and size * space.dimension > _WORTH_CHAINS
            cuts = [known + round(share * (size - known)) for share in (_STAGES if chained else (0, 1))]
            with built_tree(space, order[:size], run) as kdtree:
                tasks, found = leaf_spans(kdtree), (np.empty(size, np.int32), np.empty(size))
                for ages in pairwise(cuts):
                    stage, chains, before = _Stage(space, kdtree, ages, *found), None, kdtree.work
                    if chained:
                        chains = stage.chains(recorder, record, run)
                    else:
                        record(ages[0])
                    for part in run(partial(stage.edges, chains), tasks):
                        parts.append(part)
                        progress.reach((ages[0] + (ages[1] - ages[0]) * len(parts) / len(tasks)) / space.n)
                        if chained and may_give_up:  # later points will take no less than those of this stage
                            check_work(
                                space, (kdtree.work - before) / (ages[1] - ages[0]) * (1 - ages[0] / space.n)
                            )
    record(space.n)


class _Stage(NamedTuple):
    """The points of a tree in a span of ages, with their nearest older points and keys by position."""

    space: NormSpace
    kdtree: KDTree
    ages: tuple[int, int]
    nearest: Indices
    keys: Floats

    def find_nearest(self, leaves: tuple[int, int]) -> None:
        space, kdtree, ages, nearest, keys = self
        wide.neighbourhoods.nearest_older(
            kdtree, space.p, *leaves, *ages, space.key_limit, space.form, space.unit, nearest, keys
        )

    def edges(self, chains: Chains | None, leaves: tuple[int, int]) -> Edges:
        space, kdtree, ages, nearest, keys = self
        if chains is None:
            self.find_nearest(leaves)
        edges = wide.tree.candidate_edges(
            kdtree, space.p, *leaves, *ages, space.key_limit, nearest, keys, chains
        )
        edges.keys_to_lengths(space.form, space.unit)
        return edges

    def chains(self, recorder: Recorder, record: Callable[[int], None], run: Mapper) -> Chains:
        """The nearest older points need no forest, so they are sought while the last stage is recorded."""
        recorded = Event()

        def search(leaves: tuple[int, int] | None) -> None:
            if leaves is None:  # one worker stands in for this thread, which alone can hear Ctrl-C
                recorded.wait()
            else:
                self.find_nearest(leaves)

        try:
            searches = run(search, [None, *leaf_spans(self.kdtree)])
            record(self.ages[0])
            anchors, reaches, between = anchored(recorder)
            for lengths in reaches, between.reshape(-1):
                keys_at_least(lengths, self.space.form, self.space.unit)
        finally:
            recorded.set()
        list(searches)
        return Chains(self.kdtree, anchors, reaches, between, self.ages[1], self.nearest, self.keys)
