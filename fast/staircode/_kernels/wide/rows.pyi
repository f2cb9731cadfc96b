import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Indices
from staircode._kernels.edges import Form

def kth_least(keys: Floats, k: int) -> Floats: ...
def keep_least_of_both(keys: Floats, first: int, heaps: Floats, tops: Floats) -> None: ...
def nearest_rows(
    keys: Floats,
    start: int,
    known: int,
    order: Indices,
    rows: Indices,
    least: Floats,
    tied: NDArray[np.uint8],
) -> None: ...
def mean_gaussians(keys: Floats, form: Form, unit: float, bandwidth: float) -> Floats: ...
def mean_lengths(keys: Floats, form: Form, unit: float) -> Floats: ...
