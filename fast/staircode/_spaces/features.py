"""The rows of a sparse matrix as points. They are never made dense."""

from functools import cached_property, partial
from typing import Any

import numpy as np

from staircode._base.limits import check_all_pairs
from staircode._core.arrays import Indices
from staircode._core.numbers import check_finite, exact_floats, real_array, relocated
from staircode._errors import InputError, Option, Phrase, Place, warn
from staircode._kernels.edges import Form
from staircode._kernels.points import magnitudes
from staircode._kernels.sparse_rows import SparseRows
from staircode._spaces.base import Filler, Space
from staircode._spaces.parameters import NORMS, Parameters
from staircode._spaces.points import SMALLEST_SAFE, TOP_EXPONENT, safe_scale, zero_vector
from staircode._spaces.screens import Screening, SparseScreening

FEATURE_METRICS = {**NORMS, "cosine": 2.0, "sqeuclidean": 2.0}


class FeatureSpace(Space):
    """The keys are those of the dense points, but for the rounding of the directions under cosine."""

    mirrored = True

    def __init__(self, data: Any, metric: str, parameters: Parameters, max_scale: float) -> None:
        if metric not in FEATURE_METRICS or parameters:
            raise InputError(
                f"sparse rows are points under {', '.join(FEATURE_METRICS)} only, with no weights; ",
                Phrase("for another metric pass data.toarray(), and ", ""),
                "if it holds distances, pass ",
                Option("metric", "precomputed"),
            )
        matrix = _canonical(data)
        _check_no_graph(data, metric)
        self.n, self.max_scale, self._p = matrix.shape[0], max_scale, FEATURE_METRICS[metric]
        if metric == "cosine":
            _to_directions(matrix)
        least, greatest = magnitudes(matrix.data)
        if metric in ("cosine", "euclidean"):
            scale = safe_scale(greatest)
            self.form, self.unit = Form.COSINE if metric == "cosine" else Form.ROOT, 1 / scale
            matrix.data *= scale
        if greatest > (2.0**TOP_EXPONENT if metric == "sqeuclidean" else 1e290):
            raise InputError("the distances could overflow float64; scale the data down")
        if self._p == 2 and metric != "cosine" and least / self.unit < SMALLEST_SAFE:
            raise InputError(f"the entries of data run from {least} to {greatest}; set the tiny ones to 0")
        self._matrix, self._rows = matrix, SparseRows(matrix, self._p)
        self.pair_cost = 10 + 6 * matrix.nnz / max(self.n, 1)

    def filler(self, columns: Indices) -> Filler:
        return partial(self._rows.fill, columns)

    @cached_property
    def screening(self) -> Screening:
        return SparseScreening(self._matrix, self._rows, self._p, self.unit)


def _canonical(data: Any) -> Any:
    """A float64 copy in CSR, sorted, with no stored zero and not many more axes than entries."""
    from scipy.sparse import csr_array

    if data.ndim != 2:
        raise InputError(f"data must have the shape (n points, d >= 1 coordinates), not {data.shape}")
    check_all_pairs(data.shape[0], "a sparse matrix of points")
    entries = data.tocoo(copy=data.dtype == bool)
    if data.dtype == bool:  # True and True make True, as in toarray, and not 2
        entries.sum_duplicates()

    def at_entry(place: Place) -> Place:
        return Place("data", tuple(int(axis[k or 0]) for k in place.index for axis in entries.coords))

    with relocated(at_entry):
        values = exact_floats(real_array(entries.data, "data"), "data")
        check_finite(values, "data")
    columns, width = entries.col, data.shape[1]
    if width > 8 * len(values):  # as after hashing
        columns, width = np.unique(columns, return_inverse=True)[1], len(values) + 1
    matrix = csr_array((values, (entries.row, columns)), (data.shape[0], width))
    matrix.eliminate_zeros()
    return matrix


def _check_no_graph(data: Any, metric: str) -> None:
    """Under the default metric this is refused, since it has most likely just been forgotten."""
    if data.shape[0] != data.shape[1]:
        return
    question = "data is sparse and square, like a matrix of distances; if it is one, pass "
    if metric == "euclidean":
        otherwise = Phrase("; if its rows are points, add a column of zeros", "")
        raise InputError(question, Option("metric", "precomputed"), otherwise)
    if not data.tocsr().diagonal().any():
        warn(question, Option("metric", "precomputed"), "; its rows are read as points")


def _to_directions(matrix: Any) -> None:
    counts = np.diff(matrix.indptr)
    if not counts.all():
        raise zero_vector(int(counts.argmin()))
    if matrix.nnz:
        # Dividing by the largest coordinate first gives proportional vectors the very same direction.
        matrix.data /= np.maximum.reduceat(np.abs(matrix.data), matrix.indptr[:-1]).repeat(counts)
        matrix.data /= np.sqrt(np.add.reduceat(np.square(matrix.data), matrix.indptr[:-1])).repeat(counts)
