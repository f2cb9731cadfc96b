import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Indices, Points

class Panels:
    def __init__(self, points: Points, columns: Indices, scale: float, p: float) -> None: ...
    def fill(self, rows: Indices, keys: Floats) -> None: ...

class BitPanels:
    def __init__(
        self,
        words: NDArray[np.uint64],
        counts: Floats,
        bits: float,
        weights: tuple[int, int, int],
        columns: Indices,
    ) -> None: ...
    def fill(self, rows: Indices, keys: Floats) -> None: ...
