from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Indices, Offsets

def magnitudes(values: NDArray[np.floating[Any]]) -> tuple[float, float]: ...
def first_copies(data: NDArray[np.uint8], offsets: Offsets) -> Indices: ...
