"""The two methods that read every distance, a few rows at a time."""

from functools import partial

from staircode._base.limits import check_all_pairs
from staircode._base.progress import Progress
from staircode._base.threads import spans, thread_map
from staircode._core.arrays import Indices
from staircode._kernels import wide
from staircode._kernels.edges import Edges
from staircode._kernels.paper import SpanningTree
from staircode._kernels.recorder import Recorder
from staircode._neighbours.screening import Screening
from staircode._spaces import Space
from staircode._spaces.base import Reader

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
    threads = space.threads_for(n * n, threads)
    sieve, screening = (
        wide.sieve.Sieve(n, space.key_limit, space.form, space.unit),
        Screening.of(space, order),
    )
    rows_per_task = space.rows_per_task(screening.pair_cost if screening else None)
    read: Reader | None = None

    def sift(known: int, span: tuple[int, int]) -> Edges:
        first, stop = span
        if read is None:
            assert screening
            return screening.sift(sieve, known, first, stop)
        return sieve.sift(read(order[first:stop], stop), first)

    batch = _batch_size(space, rows_per_task, threads, screening is not None)
    with thread_map(threads) as run:
        for start, stop in spans(0, n, batch):
            if read is None and not (screening and screening.saves_work()):
                read, rows_per_task = space.reader(order), space.rows_per_task()
            parts = []
            for part in run(
                partial(sift, start), spans(start, stop, min(rows_per_task, -(-batch // threads)))
            ):
                parts.append(part)
                progress.reach((start / n) ** 2)
            edges = sieve.add(parts, stop)
            edges.keys_to_lengths(space.form, space.unit)
            recorder.add(edges, stop)


def _batch_size(space: Space, rows_per_task: int, threads: int, screened: bool) -> int:
    """The edges inside one batch go unsifted, so a batch is a small share of the points."""
    if screened:  # a batch has more overhead, and the keys inside it go unscreened
        return int(min(max((8e5 / space.pair_cost) ** 0.5, 32), 256))
    return max(min(max(space.n // 64, 32), 256), min(rows_per_task, 32) * threads)
