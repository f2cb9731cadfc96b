"""Plane point sets that are hard for a search tree or for the elder forest, and clouds of any dimension."""

from collections.abc import Callable

import numpy as np

from .workloads import Floats, gaussian_clusters, random_function, uniform


def lattice(n: int) -> Floats:
    return np.column_stack(np.divmod(np.arange(n), int(n**0.5))).astype(float)


def copies(n: int) -> Floats:
    """A tenth of the points, each ten times."""
    return uniform(n)[np.arange(n) // 10]


def one_point_repeated(n: int) -> Floats:
    return np.where(np.arange(n)[:, None] % 10 == 0, uniform(n), 0.5)


def growing_gaps(n: int) -> Floats:
    return np.column_stack([np.arange(n, dtype=float) ** 2, np.zeros(n)])


def circle_then_centre(n: int) -> Floats:
    angles = 2 * np.pi * np.arange(n - 1) / (n - 1)
    return np.vstack([np.column_stack([np.cos(angles), np.sin(angles)]), [0, 0]])


def tight_clusters(n: int) -> Floats:
    return 1e3 * uniform(100)[np.arange(n) % 100] + 1e-6 * np.random.default_rng(3).standard_normal((n, 2))


def spiral(n: int) -> Floats:
    """From the outside in."""
    angles = 0.01 * np.arange(n)[::-1]
    return angles[:, None] * np.column_stack([np.cos(angles), np.sin(angles)])


def ball(n: int, dimension: int) -> Floats:
    """Uniform, from the outside in."""
    directions = np.random.default_rng(3).standard_normal((n, dimension))
    radii = np.sort(random_function(n))[::-1] ** (1 / dimension)
    return directions * (radii / np.linalg.norm(directions, axis=1))[:, None]


def in_order(n: int) -> Floats:
    return np.arange(n, dtype=float)


SHAPES: dict[str, Callable[[int], tuple[Floats, Floats]]] = {
    "ordinary": lambda n: (uniform(n), random_function(n)),
    "lattice, random f": lambda n: (lattice(n), random_function(n)),
    "lattice, row by row": lambda n: (lattice(n), in_order(n)),
    "each point ten times": lambda n: (copies(n), random_function(n)),
    "nine tenths one point": lambda n: (one_point_repeated(n), random_function(n)),
    "constant f": lambda n: (uniform(n), np.zeros(n)),
    "f a coordinate": lambda n: (uniform(n), uniform(n)[:, 0].copy()),
    "growing gaps": lambda n: (growing_gaps(n), in_order(n)),
    "shrinking gaps": lambda n: (growing_gaps(n), -in_order(n)),
    "circle in order, centre last": lambda n: (circle_then_centre(n), in_order(n)),
    "circle shuffled, centre last": lambda n: (circle_then_centre(n), np.append(random_function(n - 1), 2)),
    "tight clusters far apart": lambda n: (tight_clusters(n), random_function(n)),
    "spiral, outermost first": lambda n: (spiral(n), in_order(n)),
    "disc, outermost first": lambda n: (ball(n, 2), in_order(n)),
    "far from the origin": lambda n: (1e9 + 1e-1 * gaussian_clusters(n), random_function(n)),
}


def one_gaussian(n: int, dimension: int) -> Floats:
    return np.random.default_rng(7).standard_normal((n, dimension))


def curved_sheet(n: int, dimension: int) -> Floats:
    """A square, bent by random waves, with a little noise."""
    rng = np.random.default_rng(8)
    waves = np.einsum("ij,jk->ik", rng.random((n, 2)), 4 * rng.standard_normal((2, dimension)))
    return np.sin(waves + 6.3 * rng.random(dimension)) + 1e-3 * rng.standard_normal((n, dimension))


def decaying_spectrum(n: int, dimension: int) -> Floats:
    """Principal components whose spread falls as 1 / rank."""
    return one_gaussian(n, dimension) / np.arange(1, dimension + 1)


CLOUDS = {
    "clusters": gaussian_clusters,
    "one Gaussian": one_gaussian,
    "curved sheet": curved_sheet,
    "decaying spectrum": decaying_spectrum,
}
