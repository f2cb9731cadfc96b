from collections.abc import Iterable
from typing import Any

from staircode._core.arrays import Floats, Indices
from staircode._kernels.edges import Edges
from staircode._kernels.forest import Forest
from staircode._kernels.screen import Screen

class TooManyEdges(Exception): ...

class Stage:
    def __init__(
        self,
        screen: Screen,
        lists: Any,
        ages: Indices,
        nearest: Indices,
        keys: Floats,
        forest: Forest,
        stop: int,
        limit: float,
    ) -> None: ...
    def anchor(self, tiles: Iterable[int]) -> None: ...
    def edges(self, tiles: Iterable[int]) -> Edges: ...
    def add(self, edges: Edges) -> Edges: ...
