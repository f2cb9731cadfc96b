"""The two methods that read every distance, a few rows at a time."""

from contextlib import suppress

from staircode._base.limits import check_all_pairs
from staircode._base.progress import Progress
from staircode._base.threads import spans, thread_map
from staircode._core.arrays import Indices
from staircode._kernels import wide
from staircode._kernels.edges import Edges
from staircode._kernels.paper import SpanningTree
from staircode._kernels.recorder import Recorder
from staircode._kernels.screen import ScreenIsUseless
from staircode._methods.screened import screened_edges
from staircode._neighbours.screening import screening_of
from staircode._spaces import Space

FEW_POINTS = 96
"""Up to here, trying every edge is quicker than sifting."""


def paper(space: Space, order: Indices, recorder: Recorder, threads: int, progress: Progress) -> None:
    check_all_pairs(space.n, "the method paper")
    read, spanning_tree = space.reader(order), SpanningTree()
    for start, stop in spans(0, space.n, min(space.rows_per_task(), 2**20 // space.n + 1)):
        spanning_tree.add(space.lengths(read(order[start:stop], stop)), recorder)
        progress.reach((stop / space.n) ** 2)


def dense(space: Space, order: Indices, recorder: Recorder, threads: int, progress: Progress) -> None:
    n = space.n
    if n <= FEW_POINTS:
        recorder.add(Edges.of_block(space.lengths(space.reader(order)(order, n)), 0), n)
        return
    check_all_pairs(n, "the method dense")
    if screening_of(space):
        with suppress(ScreenIsUseless):
            for stage in screened_edges(space, order, threads, progress):
                recorder.add(*stage)
            return
    threads, read = space.threads_for(n * n, threads), space.reader(order)
    sieve, batch = wide.sieve.Sieve(n, space.key_limit, space.form, space.unit), _batch_size(space, threads)

    def sift(span: tuple[int, int]) -> Edges:
        return sieve.sift(read(order[span[0] : span[1]], span[1]), span[0])

    with thread_map(threads) as run:
        for start, stop in spans(0, n, batch):
            parts = []
            for part in run(sift, spans(start, stop, min(space.rows_per_task(), -(-batch // threads)))):
                parts.append(part)
                progress.reach((start / n) ** 2)
            edges = sieve.add(parts, stop)
            edges.keys_to_lengths(space.form, space.unit)
            recorder.add(edges, stop)


def _batch_size(space: Space, threads: int) -> int:
    """The edges inside one batch go unsifted, so a batch is a small share of the points."""
    return max(min(max(space.n // 64, 32), 256), min(space.rows_per_task(), 32) * threads)
