import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Indices
from staircode._kernels.kdtree import KDTree

def nearest_in_block(
    block: Floats,
    start: int,
    order: Indices,
    known: int,
    rows: Indices,
    keys: Floats,
    tied: NDArray[np.uint8],
) -> None: ...
def nearest_in_tree(
    tree: KDTree,
    p: float,
    first_leaf: int,
    last_leaf: int,
    first: int,
    order: Indices,
    known: int,
    rows: Indices,
    keys: Floats,
    tied: NDArray[np.uint8],
) -> None: ...
