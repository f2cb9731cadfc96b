from collections.abc import Callable

from staircode._core.arrays import Floats, Indices, Points
from staircode._kernels.screen import Screen

MOST_IN_A_TILE: int

class RoundedScreen(Screen):
    def __init__(
        self,
        rows: Indices,
        starts: Indices,
        exact_cost: float,
        points: Points,
        scale: float,
        distances: Callable[[Indices, Indices], Floats] | None,
        blur: float,
    ) -> None: ...
