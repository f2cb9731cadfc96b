from staircode._core.arrays import Indices, Points

def cut(
    points: Points, scale: float, rows: Indices, start: int, stop: int, most: int, least: int
) -> list[int]: ...
