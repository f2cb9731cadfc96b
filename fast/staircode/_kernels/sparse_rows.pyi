from typing import Any

from staircode._core.arrays import Floats, Indices
from staircode._kernels.screen import Screen

class SparseRows:
    def __init__(self, matrix: Any, p: float) -> None: ...
    def fill(self, columns: Indices, rows: Indices, keys: Floats) -> None: ...

class SparseScreen(Screen):
    def __init__(
        self,
        rows: Indices,
        starts: Indices,
        exact: SparseRows,
        small: SparseRows,
        by_axis: SparseRows,
        sizes: Floats,
        largest: Indices,
        large: Floats,
        slack: float,
    ) -> None: ...
