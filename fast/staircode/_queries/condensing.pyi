from staircode._core.arrays import Floats, Indices

def excess_of_mass(
    points: Indices, conquerors: Indices, heights: Floats, levels: Floats, n: int, min_size: int
) -> Indices: ...
