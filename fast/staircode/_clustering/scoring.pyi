import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Indices, Steps
from staircode._queries.line import KernelLine

SINGLETON_SCORE: float

def first_steps(steps: Steps, ages: Indices) -> tuple[Floats, Floats, Indices, Indices]: ...
def ends_of_bars(steps: Steps, ages: Indices, line: KernelLine) -> tuple[Floats, Indices]: ...
def score_branches(
    births: Floats,
    heights: Floats,
    conquerors: Indices,
    deaths: Floats,
    pairs: Indices,
    line: KernelLine,
    origin: float,
    min_size: int,
) -> tuple[Floats, Floats, Indices, Indices]: ...
def find_members(
    ends: Floats, parents: Indices, top_down: Indices, chosen: Indices, births: Floats
) -> tuple[Indices, Floats, Floats, NDArray[np.bool_]]: ...
def first_merges(heights: Floats, conquerors: Indices, leaders: Indices) -> Floats: ...
