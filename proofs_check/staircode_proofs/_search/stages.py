"""A search as a fixed sequence of stages, each a fixed sequence of tasks. A checkpoint is a place in it."""

from collections.abc import Callable, Iterator, Sized
from functools import partial
from itertools import islice, permutations
from typing import NamedTuple

import numpy as np

from staircode_proofs._certificate.conjecture import Conjecture
from staircode_proofs._enumeration.listing import Listing
from staircode_proofs._enumeration.own import OwnListing
from staircode_proofs._enumeration.settings import OWN, Settings, births_of
from staircode_proofs._search.anneal.chains import runs
from staircode_proofs._search.progress import Progress
from staircode_proofs._search.sat.solving import Solve
from staircode_proofs._search.tasks import INVARIANT_BYTES, Check, CheckPairs, Draw, HashInvariants, Task

_PAIRS_PER_TASK = 2048
_FIRST_SHARE = 10
_DRAWS_PER_CONFLICT = 8
_MANY_POINTS, _FEW_LEVELS = 7, 3
"""On many points with tied distances, the solver first looks among the spaces with few levels."""
Lister = Callable[[int], Listing | OwnListing]


class Work(NamedTuple):
    """What is left of a stage: `tasks` of `size` units each, out of `total` units in the whole stage."""

    label: str
    unit: str
    total: int
    size: int
    tasks: Iterator[Task]


def stages(settings: Settings, conjecture: Conjecture) -> list[Callable[[Progress], Work]]:
    """Small sizes come first, so the first hit of an exhaustive search is a smallest one."""
    if settings.mode == "random":
        return [partial(_draws, settings)]
    if settings.mode == "anneal":
        return [partial(_annealing, settings)]
    if settings.mode == "sat":
        return [partial(_first_attempts, settings), partial(_second_attempts, settings)]
    passes = (
        [partial(_listed, Check)]
        if conjecture.arity == 1
        else [partial(_listed, HashInvariants), partial(_pairs)]
    )

    def listing(n: int) -> Listing | OwnListing:
        return OwnListing(conjecture.source, n) if settings.family == OWN else Listing.of(n, settings)

    return [partial(stage, listing, n) for n in settings.sizes for stage in passes]


def _draws(settings: Settings, progress: Progress) -> Work:
    numbers = range(progress.tasks, -(-settings.draws // settings.draws_per_task))
    tasks = (Draw(settings, number) for number in numbers)
    return Work(settings.family, "draws", settings.draws, settings.draws_per_task, tasks)


def _annealing(settings: Settings, progress: Progress) -> Work:
    tasks = runs(settings)
    return Work("annealing", "runs", len(tasks), 1, iter(tasks[progress.tasks :]))


def _first_attempts(settings: Settings, progress: Progress) -> Work:
    """With a part of the limit, so that a size that is hard to rule out does not hide an easy example."""
    tasks, limit = [], max(1, settings.conflicts // _FIRST_SHARE)
    for n in settings.sizes:
        # Large groups are the hardest.
        patterns = sorted(settings.patterns(n), key=lambda f: max(births_of(f)))
        if settings.tied_distances and not settings.levels and n >= _MANY_POINTS:
            tasks += [Solve(settings, f, _FEW_LEVELS, max(1, limit // _FIRST_SHARE)) for f in patterns]
        tasks += [
            Solve(settings, f, settings.levels, limit, _draws_before(f, limit, patterns)) for f in patterns
        ]
    return Work("solving", "problems", len(tasks), 1, iter(tasks[progress.tasks :]))


def _second_attempts(settings: Settings, progress: Progress) -> Work:
    left, limit = progress.undecided_in(0), settings.conflicts
    tasks = [Solve(settings, f, settings.levels, limit, _draws_before(f, limit, left)) for f in left]
    return Work("solving the rest", "problems", len(tasks), 1, iter(tasks[progress.tasks :]))


def _draws_before(f: tuple[int, ...], conflicts: int, among: Sized) -> int:
    """The draws of annealing, in step with the limit. On few points the solver needs no help."""
    return min(_DRAWS_PER_CONFLICT * conflicts // len(among), 2**20) if len(f) >= _MANY_POINTS else 0


def _listed(kind: type[Check], listing_of: Lister, n: int, progress: Progress) -> Work:
    listing = listing_of(n)
    # Short tasks keep checkpoints fresh under a slow conjecture. Only a quick one gets through millions.
    size = min(max(listing.total // 4096, 512), 16384)
    starts = range(progress.tasks * size, listing.total, size)
    tasks = (kind(listing, start, start + size) for start in starts)
    return Work(f"{n} points", "spaces", listing.total, size, tasks)


def _pairs(listing_of: Lister, n: int, progress: Progress) -> Work:
    listing = listing_of(n)
    hashes = np.frombuffer(b"".join(progress.invariants), dtype=f"<u{INVARIANT_BYTES}")
    _, firsts, group_of, sizes = np.unique(hashes, return_index=True, return_inverse=True, return_counts=True)
    members = np.argsort(group_of, kind="stable")
    ends = sizes.cumsum()
    groups = (members[ends[group] - sizes[group] : ends[group]].tolist() for group in np.argsort(firsts))
    pairs = (pair for group in groups for pair in permutations(group, 2))
    left = islice(pairs, progress.tasks * _PAIRS_PER_TASK, None)
    tasks = (CheckPairs(listing, some) for some in iter(lambda: list(islice(left, _PAIRS_PER_TASK)), []))
    return Work(f"{n} points", "pairs", int(sizes @ (sizes - 1)), _PAIRS_PER_TASK, tasks)
