"""Turning what users pass to a query into what the kernels take, and back."""

import operator
import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._base.lazy import pickled_as
from staircode._core.ages import flip
from staircode._core.arrays import Indices, Metadata, Steps
from staircode._core.numbers import number
from staircode._errors import InputError

LARGEST = sys.float_info.max
"""Stands in for a grade of inf: past every finite step, yet a height of inf is still no edge."""


@pickled_as("staircode._PointError")
class PointError(InputError, IndexError):
    """There is no such point."""


def point(value: Any, steps: Steps, metadata: Metadata) -> int:
    """The row that `value` is or names. Negative rows are refused, because -1 means no point."""
    if isinstance(value, str):
        return _row_named(value, metadata.names)
    try:
        row = operator.index(value)
    except TypeError:
        raise InputError(f"a point is given by its row or its name, not by {value!r:.60}") from None
    n = len(steps.order)
    if not 0 <= row < n:
        rows = f"the rows are 0 to {n - 1}" if n else "the staircode has no points"
        raise PointError(f"point {row} is out of range: {rows}")
    return row


def _row_named(name: str, names: tuple[str, ...] | None) -> int:
    if names is None:
        raise PointError(f"the points have no names; pass a row in place of {name!r}")
    rows = [row for row, known in enumerate(names) if known == name]
    if not rows:
        raise PointError(f"no point is named {name!r}")
    if len(rows) > 1:
        raise PointError(f"rows {rows[0]} and {rows[1]} are both named {name!r}; pass a row")
    return rows[0]


def names_of(points: Indices, names: tuple[str, ...] | None) -> tuple[str, ...] | None:
    return None if names is None else tuple(map(names.__getitem__, points.tolist()))


def time_of(sigma: Any, steps: Steps) -> float:
    """One sigma as a time."""
    return flip(number(sigma, "sigma"), steps.descending)


def read_only(array: NDArray[Any]) -> NDArray[Any]:
    """A view that cannot be made writable again, for arrays that the kernels trust."""
    return np.asarray(array.data.toreadonly())
