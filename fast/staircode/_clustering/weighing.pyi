import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Indices, Steps
from staircode._queries.line import KernelLine

LONE_WEIGHT: float

def arrivals(steps: Steps, ages: Indices) -> tuple[Floats, Floats, Indices, Indices]: ...
def ends_of_bars(steps: Steps, ages: Indices, line: KernelLine) -> tuple[Floats, Indices]: ...
def weigh(
    births: Floats,
    tops: Floats,
    firsts: Indices,
    deaths: Floats,
    pairs: Indices,
    line: KernelLine,
    origin: float,
    least: int,
) -> tuple[Floats, Floats, Indices, Indices]: ...
def enter(
    ends: Floats, parents: Indices, heads: Indices, kept: Indices, births: Floats
) -> tuple[Indices, Floats, Floats, NDArray[np.bool_]]: ...
def first_meetings(heights: Floats, conquerors: Indices, leaders: Indices) -> Floats: ...
