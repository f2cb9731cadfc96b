from staircode._core.arrays import Floats, Indices, Offsets
from staircode._kernels.edges import Edges
from staircode._kernels.recorder import Recorder

class TiesAreSlow(Exception): ...

class Paths:
    def __init__(self, starts: Offsets, neighbours: Indices, lengths: Floats) -> None: ...
    def between(self, sources: Indices, targets: Indices) -> Floats: ...

class Voronoi(Paths):
    def __init__(
        self,
        starts: Offsets,
        neighbours: Indices,
        lengths: Floats,
        order: Indices,
        times: Floats,
        components: Indices,
        limit: float,
    ) -> None: ...
    def shrink(self, recorder: Recorder) -> None: ...
    def advance(self) -> tuple[Edges, Edges, int]: ...
