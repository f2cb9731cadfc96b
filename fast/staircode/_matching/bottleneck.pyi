from staircode._core.arrays import Floats, Offsets

class Matcher:
    work: int
    tilt_rate: float
    def __init__(self, corners: Floats, offsets: Offsets, max_lengths: Floats, split: int) -> None: ...
    def cost(
        self, tilts: tuple[float, float], offsets: tuple[float, float], limit: float, shortest: float
    ) -> float: ...
