"""Distances from new points to known ones, under any metric but "precomputed"."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from staircode._core.numbers import exact_floats, objects, relocated
from staircode._errors import FilePlace, InputError, Option, Place
from staircode._spaces.base import Space
from staircode._spaces.metrics import checked_metric
from staircode._spaces.parameters import Metric, Parameters, estimated
from staircode._spaces.points import as_rows
from staircode._spaces.validation import as_array, is_sparse, space_of
from staircode._tables import frames
from staircode._tables.arrays import ArrayColumns, Field
from staircode._tables.points import assign_roles
from staircode._tables.request import Request


def coordinate_columns(data: Any, metric: Metric, f: str | None = None) -> list[int] | None:
    """Where a frame has its coordinates, or its distances to each point in turn. None means as they come."""
    if not frames.is_frame(data):
        return None
    found = frames.unpack(data, f, None, None, checked := checked_metric(metric, None)[0])
    if found.metric != checked:
        raise InputError("data holds distances, not points; pass ", Option("metric", "precomputed"))
    return found.table.fields_of(found.used) or None


def columns_by_name(names: Sequence[str], metric: Metric, f: str | None = None) -> list[int]:
    """The same for a frame of numbers of which only the names were stored."""
    request = Request(function=f, metric=str(checked_metric(metric, None)[0]))
    table = ArrayColumns(FilePlace("X"), [Field(name, np.zeros(1).__getitem__) for name in names], 1, request)
    return assign_roles(table, request).coordinates


def kept(data: Any, metric: Metric, f: str | None = None, columns: Sequence[int] | None = None) -> Any:
    """A copy of the points in `data` that can be pickled: an (n, d) array, dense or sparse, or (n,) objects.

    `columns` are the `coordinate_columns` of what was fitted, and hold for a frame and an array alike.
    """
    metric = checked_metric(metric, None)[0]
    if frames.is_frame(data):
        if columns is None:
            data = frames.unpack(data, f, None, None, metric).data
        else:
            data = frames.FrameColumns(data).points(columns, metric)
    elif columns is not None and len(data.shape) == 2:
        data = data[:, columns]
    array = as_array(data, metric)
    if is_sparse(array):
        return array.tocsr(copy=True)
    return np.array(array if array.dtype == object else as_rows(array))


def joined(known: Any, new: Any, metric: Metric, metric_params: Parameters | None = None) -> Space:
    """The space of the n points `known` followed by the points `new`. Both come from `kept`.

    Parameters that the metric estimates come from `known` alone. Messages count the rows of `new` from 0.
    """
    (metric, given), n = checked_metric(metric, metric_params), known.shape[0]
    if known.dtype == object or new.dtype == object:
        points: Any = objects([*known, *new])
    elif new.shape[1] != known.shape[1]:
        raise InputError(
            f"the new points have {new.shape[1]} coordinates, but the known have {known.shape[1]}"
        )
    elif is_sparse(known) or is_sparse(new):
        from scipy import sparse

        # The empty column keeps the rows from being taken for a square matrix of distances.
        points = sparse.vstack([sparse.csr_array(known), sparse.csr_array(new)], "csr")
        points.resize(points.shape[0], max(points.shape) + 1)
    else:
        if known.dtype != new.dtype:
            known, new = exact_floats(known, "data"), exact_floats(new, "data")
        points = np.concatenate([known, new])
        if not given and metric in ("seuclidean", "mahalanobis"):
            given = estimated(metric, exact_floats(known, "data"))

    def among_new(place: Place) -> Place:
        row = place.index[0] if place.name == "data" and place.index else None
        if row is None:
            return place
        return Place("data", (row - n, *place.index[1:])) if row >= n else Place("known", place.index)

    with relocated(among_new):
        return space_of(points, metric, given, math.inf, None)
