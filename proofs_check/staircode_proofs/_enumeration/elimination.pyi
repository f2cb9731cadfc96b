import numpy as np
from numpy.typing import NDArray

MAX_POINTS: int

def reduce_rows(rows: NDArray[np.int64], prime: int) -> int: ...
def find_summands(
    keys: NDArray[np.int64], times: NDArray[np.int64], prime: int, splits: NDArray[np.uint8]
) -> None: ...
