from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Indices
from staircode._kernels.edges import Form
from staircode._kernels.screen import Screen

class KthScan:
    def __init__(self, screen: Screen, lists: Any, copies: Indices, k: int) -> None: ...
    def find(self, tiles: Iterable[int], lists: Any, out: Floats) -> None: ...

class NearestScan:
    def __init__(
        self,
        screen: Screen,
        minima: Floats | None,
        ages: Indices,
        stops: Indices,
        ranks: Indices,
        form: Form,
        unit: float,
        limit: float,
        found: tuple[Indices, Floats, NDArray[np.uint8]],
    ) -> None: ...
    def find(self, rows: Indices) -> None: ...
    def complete(self, tiles: Iterable[int], lists: Any) -> None: ...
