from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Indices, Offsets
from staircode._decomposition.matrices import Matrix
from staircode._decomposition.trial import Trial

def solve(
    trial: Trial,
    entries: Offsets,
    bases: Offsets,
    places: Offsets,
    labels: Indices,
    limit: int,
    trial_limit: int,
    report: Callable[[float], None],
) -> tuple[Offsets, NDArray[np.bool_], int]: ...
def splitting_basis(labels: Indices, keys: Offsets, images: Matrix, p: int) -> Matrix: ...
