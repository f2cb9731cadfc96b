"""Functions on a space that are computed from its distances."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from staircode._base.progress import Progress
from staircode._core.arrays import Floats
from staircode._errors import Option, warn
from staircode._kernels import wide
from staircode._kernels.kdtree import KDTree
from staircode._kernels.sparse import kth_least
from staircode._neighbours.kdtree import built_tree, leaf_spans, tree_is_faster, tree_threads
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
        values = np.empty(space.n)
        if not _in_tree(
            space, wide.neighbourhoods.kth_neighbour_keys, (k, values), "codensity", threads, progress
        ):
            values = kth_neighbour_keys(space, k, threads, progress)
    space.lengths(values)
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
    if _in_tree(
        space, wide.neighbourhoods.mean_gaussians, (*kernel, radius, values), "density", threads, progress
    ):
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


def _in_tree(
    space: Space,
    kernel: Callable[..., None],
    arguments: tuple[Any, ...],
    title: str,
    threads: int,
    progress: bool | None,
) -> bool:
    """Run a kernel of `neighbourhoods` for every point, if a tree is faster."""
    if not isinstance(space, NormSpace):
        return False

    def search(kdtree: KDTree, leaves: tuple[int, int]) -> None:
        kernel(kdtree, space.p, *leaves, *arguments)

    if not tree_is_faster(space, search, 1):
        return False
    with (
        tree_threads(space, threads) as run,
        built_tree(space, np.arange(space.n, dtype=np.int32), run) as kdtree,
    ):
        tasks = leaf_spans(kdtree)
        with Progress(title, len(tasks), progress) as bar:
            for done, _ in enumerate(run(partial(search, kdtree), tasks), 1):
                bar.reach(done)
    return True
