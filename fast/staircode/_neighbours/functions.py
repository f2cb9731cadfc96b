"""Functions on a space that are computed from its distances."""

from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from staircode._base.limits import MAX_ALL_PAIRS_POINTS
from staircode._base.progress import Progress
from staircode._core.arrays import Floats
from staircode._errors import Option, warn
from staircode._kernels import wide
from staircode._kernels.kdtree import KDTree
from staircode._kernels.sparse import kth_least
from staircode._neighbours.costs import SEARCHES, TreeIsSlower, check_work, expected_work, tree_is_faster
from staircode._neighbours.kdtree import Search, built_tree, leaf_spans, tree_threads
from staircode._neighbours.rows import kth_neighbour_keys, reduce_rows
from staircode._spaces import Space, SparseSpace
from staircode._spaces.points import NormSpace

NEIGHBOURS = 10


def codensity_of(space: Space, threads: int, progress: bool | None, k: int = NEIGHBOURS) -> Floats:
    k = min(k, space.n - 1)
    if k < 1:
        return np.zeros(space.n)
    if isinstance(space, SparseSpace):
        values = kth_least(space.offsets, space.weights, k)
    else:
        values = _kth_distances(space, k, threads, progress)
    if lacking := np.count_nonzero(values == np.inf):
        if 2 * lacking > space.n:
            warn(
                f"{lacking:,} of the {space.n:,} points have edges to fewer than {k} others, so their "
                "codensity is all the same; give a function, or take a nearer neighbour with ",
                Option("n_neighbors", ...),
            )
        if isinstance(space, SparseSpace):
            distances = space.weights
        else:
            distances = reduce_rows(space, _finite_maximum, "codensity", threads, progress)
        values[values == np.inf] = _finite_maximum(distances)
    return values


def density_of(space: Space, threads: int, progress: bool | None, bandwidth: float | None = None) -> Floats:
    if bandwidth is None:
        radii = codensity_of(space, threads, progress)
        bandwidth = float(np.median(radii[radii > 0])) if radii.any() else 1.0
    kernel, values = (space.form, space.unit, bandwidth), np.empty(space.n)
    radius = space.key_above(wide.neighbourhoods.gaussian_reach(space.n) * bandwidth)
    if isinstance(space, NormSpace):

        def search(tree: KDTree, leaves: tuple[int, int]) -> None:
            wide.neighbourhoods.mean_gaussians(tree, space.p, leaves[0], leaves[1], *kernel, radius, values)

        # A term costs about as much in the tree as in a row.
        if (
            space.n > MAX_ALL_PAIRS_POINTS
            or (space.dimension <= 4 and space.n > 16 << space.dimension)
            or (space.n > 2500 and expected_work(space, search) < space.n)
        ):
            _in_tree(space, search, "density", threads, progress)
            return values
    return reduce_rows(
        space, lambda keys: wide.rows.mean_gaussians(keys, *kernel), "density", threads, progress
    )


def eccentricity_of(space: Space, threads: int, progress: bool | None) -> Floats:
    mean = partial(wide.rows.mean_lengths, form=space.form, unit=space.unit)
    return reduce_rows(space, mean, "eccentricity", threads, progress)


def built_in(
    name: str, space: Space, threads: int, progress: bool | None, k: int, bandwidth: float | None
) -> Floats:
    """The function called `name`, one of `SPACE_FUNCTIONS`."""
    if name == "codensity":
        return codensity_of(space, threads, progress, k)
    if name == "density":
        return density_of(space, threads, progress, bandwidth)
    return eccentricity_of(space, threads, progress)


def _finite_maximum(values: Floats) -> Any:
    return values.max(axis=-1, initial=0.0, where=values < np.inf)


def _kth_distances(space: Space, k: int, threads: int, progress: bool | None) -> Floats:
    if space.scales:
        coarse, fine = (_kth_distances(one, k, threads, progress) for one in space.scales[:2])
        return np.where(fine <= space.scales.border, fine, coarse)
    if isinstance(space, NormSpace) and tree_is_faster(space):
        keys = np.empty(space.n)

        def search(tree: KDTree, leaves: tuple[int, int]) -> None:
            wide.neighbourhoods.kth_neighbour_keys(tree, space.p, *leaves, k, keys)

        with suppress(TreeIsSlower):
            space.kept["tree"] = _in_tree(space, search, "codensity", threads, progress, k <= 4 * NEIGHBOURS)
            return space.lengths(keys)
    return space.lengths(kth_neighbour_keys(space, k, threads, progress))


def _in_tree(
    space: NormSpace,
    search: Search,
    title: str,
    threads: int,
    progress: bool | None,
    may_give_up: bool = False,
) -> KDTree:
    """Search for every point. The first tasks are spread over the tree, so they show the work of all."""
    with (
        tree_threads(space, threads) as run,
        built_tree(space, np.arange(space.n, dtype=np.int32), run) as tree,
    ):
        tasks = leaf_spans(tree)
        trial, rest = tasks[8::16], [task for number, task in enumerate(tasks) if number % 16 != 8]
        with Progress(title, len(tasks), progress) as bar:
            for done, _ in enumerate(run(partial(search, tree), trial), 1):
                bar.reach(done)
                if may_give_up:
                    check_work(space, SEARCHES * tree.work / len(trial) * len(tasks) / space.n)
            for done, _ in enumerate(run(partial(search, tree), rest), len(trial) + 1):
                bar.reach(done)
    return tree
