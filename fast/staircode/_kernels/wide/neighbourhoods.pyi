import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Indices
from staircode._kernels.edges import Form
from staircode._kernels.kdtree import KDTree

def nearest_older(
    tree: KDTree,
    p: float,
    first_leaf: int,
    last_leaf: int,
    first_age: int,
    last_age: int,
    limit: float,
    form: Form,
    unit: float,
    out: Indices,
    keys: Floats,
) -> None: ...
def nearest_rows(
    tree: KDTree,
    p: float,
    first_leaf: int,
    last_leaf: int,
    first: int,
    known: int,
    order: Indices,
    rows: Indices,
    keys: Floats,
    tied: NDArray[np.uint8],
) -> None: ...
def kth_neighbour_keys(
    tree: KDTree, p: float, first_leaf: int, last_leaf: int, k: int, out: Floats
) -> None: ...
def gaussian_reach(n: int) -> float: ...
def mean_gaussians(
    tree: KDTree,
    p: float,
    first_leaf: int,
    last_leaf: int,
    form: Form,
    unit: float,
    bandwidth: float,
    radius: float,
    out: Floats,
) -> None: ...
