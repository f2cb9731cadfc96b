from staircode._core.arrays import Indices, Offsets
from staircode._decomposition.trial import Trial

def solve_at_once(trial: Trial, entries: Offsets, labels: Indices, limit: int) -> tuple[Offsets, int]: ...
