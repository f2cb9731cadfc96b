"""A few coordinates per point, kept with a staircode so that it can be drawn."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats, Metadata

_MAX_COLUMNS = 8
_SAMPLE = 512


def describe_points(points: NDArray[Any]) -> Metadata:
    """The points themselves if they are narrow; else their projection to a plane."""
    if points.shape[1] <= _MAX_COLUMNS:
        return Metadata(epsilon_label="distance", sketch=np.array(points, np.float64))
    return Metadata(epsilon_label="distance", sketch=principal_plane(points), sketch_kind="projection")


def principal_plane(points: NDArray[Any]) -> Floats:
    """(n, 2) roughly the first two principal components, up to a shift and a common factor."""
    sample = points[:: len(points) // _SAMPLE + 1].astype(np.float64)
    size = np.abs(sample).max() or 1.0
    sample = sample / size
    sample -= sample.mean(axis=0)
    # No matrix product: the BLAS would leave its threads spinning on the cores that the kernels need next.
    axes = sample[[0, -1]] + sample.std(axis=0)
    for _ in range(6):  # subspace iteration: a picture needs no more
        images = np.einsum("ki,ij->kj", np.einsum("ij,kj->ki", sample, axes), sample)
        axes = np.ascontiguousarray(np.linalg.qr(images.T)[0].T)
    return np.asarray(np.einsum("ij,kj->ik", points, axes / points.shape[1], order="C"))
