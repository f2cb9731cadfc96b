"""Orders that are the same on every machine."""

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats
from staircode._kernels.ordering import stable_order


def grade_keys(grades: Floats) -> NDArray[np.complex128]:
    """Contiguous (m, 2) grades as complex numbers, which NumPy orders by real and then imaginary part."""
    return grades.view(np.complex128)[:, 0]


def largest(values: Floats, k: int) -> NDArray[np.intp]:
    """The places of the `k` largest values, largest first. Ties go to the earlier place."""
    places = np.arange(len(values))
    if 0 < k < len(values):
        places = places[values >= np.partition(values, -k)[-k]]
    return places[stable_order(-values[places])[:k]]
