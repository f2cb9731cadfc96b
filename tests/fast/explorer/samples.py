"""Staircodes for the tests in a browser."""

import math
from pathlib import Path

import numpy as np

import staircode

ITALY = Path(__file__).parents[3] / "examples" / "italian_towns.csv"


def blobs(n=300):
    rng = np.random.default_rng(0)
    return staircode.compute(rng.standard_normal((n, 2)) + 7 * rng.integers(2, size=(n, 2)))


def lattice(descending=False, max_scale=math.inf):
    """Ties in the function and the distances, and duplicates."""
    rng = np.random.default_rng(1)
    points, f = rng.integers(14, size=(90, 2)), rng.integers(-3, 6, size=90)
    return staircode.compute(points, f, "cityblock", descending, max_scale)


def towns():
    rng = np.random.default_rng(2)
    places, people = rng.uniform([40, 8], [46, 16], (200, 2)), np.round(1000 * (1 + rng.pareto(1, 200)), -2)
    return staircode.compute(places, people, "haversine", True, names=[f"town {i}" for i in range(200)])


def four_points(names=("a", "b", "c", "d")):
    return staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], [1, 2, 3, 4], names=names)


def named(names):
    """Points on a line, the first the oldest."""
    return staircode.compute(np.arange(len(names)) ** 1.5, range(len(names)), names=names)
