"""A decomposition in flat arrays."""

from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Indices, Offsets

if TYPE_CHECKING:  # SciPy is slow to load
    from staircode._decomposition.matrices import Matrix as Matrix
else:
    Matrix = Any


class Sparse(NamedTuple):
    """Row i has the `values` and `columns` from ``starts[i]`` to ``starts[i + 1]``. Values lie in [1, p)."""

    values: Indices
    columns: Indices
    starts: Offsets

    def rows(self, own: slice) -> "Sparse":
        starts = self.starts[own.start : own.stop + 1]
        terms = slice(starts[0], starts[-1])
        return Sparse(self.values[terms], self.columns[terms], starts - starts[0])

    def matrix(self, columns: int) -> Matrix:
        from scipy.sparse import csr_array

        shape = len(self.starts) - 1, columns
        return csr_array((self.values.astype(np.int64), self.columns, self.starts), shape).sorted_indices()


class Stored(NamedTuple):
    """Summand k owns the entries ``offsets[k]:offsets[k + 1]`` of its kind. Grades are (time, scale)."""

    p: int
    proved: NDArray[np.bool_]
    offsets: Offsets
    points: Indices
    chains: Sparse
    """A row for each of `points`, and a column for each row of the data."""
    relation_offsets: Offsets
    relation_grades: Floats
    relations: Sparse
    """A column is a place in `points`."""
    syzygy_offsets: Offsets
    syzygy_grades: Floats
