"""Sparse distance matrices: the stored entries are the edges."""

from typing import TYPE_CHECKING, Any

import numpy as np

from staircode._base.limits import check_points
from staircode._core.arrays import Floats, Indices, Metadata
from staircode._core.numbers import exact_floats, real_array
from staircode._errors import InputError, Phrase, warn
from staircode._kernels.sparse import mirror
from staircode._spaces.base import Filler, Space
from staircode._spaces.rounding import Rounding, refuse_pair

if TYPE_CHECKING:
    from scipy.sparse import csr_array


class SparseSpace(Space):
    """An entry stored on either side of the diagonal is an edge, a stored zero included.

    `offsets`, `neighbours` and `weights` are the symmetric matrix in CSR form, with no diagonal.
    """

    def __init__(self, data: Any, max_scale: float, spelled: str = "data") -> None:
        stored = canonical(data)
        self.n, self.max_scale = int(stored.shape[0]), max_scale
        weights = exact_floats(real_array(stored.data[: stored.nnz], "data"), "data.data")
        rounding = Rounding.of(weights, data.dtype)
        if weights.min(initial=0) < 0:
            weights = np.where((weights < 0) & rounding.is_zero(weights), 0.0, weights)
        self.offsets, self.neighbours, self.weights, bad = mirror(
            np.ascontiguousarray(stored.indptr, np.int64),
            np.ascontiguousarray(stored.indices, np.int32),
            weights,
            *rounding,
        )
        if bad is not None:
            raise refuse_pair(*bad, lambda: _mend(stored, spelled))

    def matrix(self) -> "csr_array[np.float64]":
        """The symmetric matrix of all edges, also those above `max_scale`."""
        from scipy.sparse import csr_array

        return csr_array((self.weights, self.neighbours, self.offsets), shape=(self.n, self.n))

    def filler(self, columns: Indices) -> Filler:
        def fill(rows: Indices, block: Floats) -> None:
            for keys, row in zip(block, rows, strict=True):
                line = np.full(self.n, np.inf)
                own = slice(self.offsets[row], self.offsets[row + 1])
                line[self.neighbours[own]] = self.weights[own]
                line[row] = 0
                keys[:] = line[columns[: len(keys)]]

        return fill

    def describe(self) -> Metadata:
        return Metadata(epsilon_label=self.scale_label)


def _mend(stored: Any, name: str) -> str:
    """SciPy's minimum would lose each edge that is stored on one side, and its maximum each stored zero."""
    entries = stored.tocoo()
    if ((entries.data == 0) & (entries.row != entries.col)).any():
        return "make the two equal, or store only one of them"
    return f"choose one, for example with {name}.maximum({name}.T)"


def canonical(data: Any) -> Any:
    """A square sparse matrix in CSR form, with sorted and distinct entries. Changes nothing in `data`."""
    if data.ndim != 2 or data.shape[0] != data.shape[1]:
        raise InputError(f"a sparse matrix of edges must be square, but its shape is {data.shape}")
    check_points(data.shape[0])
    if data.format == "bsr" and data.blocksize != (1, 1) and not data.data.all():
        raise InputError(
            "the zeros that pad the blocks of a sparse BSR matrix would be edges of length 0; ",
            Phrase("convert it with tocsr(), and call eliminate_zeros() if they are not", "save it as CSR"),
        )
    if data.format == "dia" and not all(data.diagonal(k).all() for k in data.offsets.tolist() if k):
        raise InputError(
            "the zeros on the diagonals of a sparse DIA matrix could be padding or edges of length 0; "
            "convert it with tocsr() to drop them, or build a coo_array to keep them"
        )
    try:
        if data.format in ("csr", "csc", "bsr"):
            # SciPy trusts these arrays. A shallow twin takes the full check, which may rebind them.
            data = type(data)((data.data, data.indices, data.indptr), shape=data.shape)
            data.check_format(full_check=True)
        elif data.format == "coo":
            data = type(data)((data.data, data.coords), shape=data.shape)
    except ValueError as error:
        raise InputError(f"the sparse matrix is malformed: {error}") from None
    stored = data.tocsr()
    if not stored.has_canonical_format:
        stored = stored.copy()
        stored.sum_duplicates()
    if data.format in ("coo", "csr", "csc") and stored.nnz < data.nnz:
        warn(
            f"{data.nnz - stored.nnz} entries of the sparse matrix repeat a position. They were added up, "
            "as everywhere in SciPy; if they list one edge twice, keep one"
        )
    return stored
