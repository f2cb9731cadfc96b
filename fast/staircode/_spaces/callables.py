"""A function as the metric, on points or on any objects."""

from collections.abc import Callable, Iterable, Mapping, Set
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats
from staircode._core.numbers import exact_floats, objects, real_array
from staircode._errors import InputError, Place
from staircode._spaces.base import Space
from staircode._spaces.other_metrics import BlockSpace
from staircode._spaces.parameters import Parameters
from staircode._spaces.rounding import Rounding


def points_or_objects(data: Any) -> NDArray[Any]:
    """A table of real numbers as floats, and any other sequence as an (n,) array of its items."""
    if isinstance(data, str | bytes | Set | Mapping) or not isinstance(data, Iterable):
        raise InputError(f"data must list the points in order, not be a {type(data).__name__}")
    if isinstance(data, np.ma.MaskedArray):
        data = real_array(data, "data")
    first = data[0] if isinstance(data, list | tuple) and data else None
    if not (isinstance(first, str | bytes) or hasattr(first, "is_directed")):  # NumPy would unpack a graph
        try:
            array = real_array(data, "data")
            if array.ndim <= 2:
                return exact_floats(array, "data").reshape(array.shape)
        except InputError:
            pass
    return objects(data)


def callable_space(
    points: NDArray[Any], metric: Callable[..., float], parameters: Parameters, max_scale: float
) -> Space:
    """Each pair is asked for in one direction, so only a sample is checked for symmetry."""
    metric = partial(metric, **parameters) if parameters else metric

    def block(a: NDArray[Any], b: NDArray[Any]) -> Floats:
        a.flags.writeable = b.flags.writeable = False
        distances, others = np.empty((len(a), len(b))), list(b)
        for row, x in zip(distances, a, strict=True):
            values = [metric(x, y) for y in others]
            try:
                row[:] = list(map(float, values))
            except (TypeError, ValueError):
                row[:] = list(map(_real, values))
        return distances

    space = BlockSpace(points, block, max_scale)
    space.thread_safe, space.pair_cost = False, 2000.0
    sample = space.sample()
    # The metric may well work in float32.
    space.rounding = Rounding.of(block(points[sample], points[sample]), np.dtype(np.float32))
    square = space.reader(sample)(sample, len(sample))
    for i, j in np.argwhere(square != square.T):
        if not space.rounding.agree(square[i, j], square[j, i]):
            here, there = Place("data", (int(sample[i]),)), Place("data", (int(sample[j]),))
            raise InputError(
                *("the metric is not symmetric: from ", here, " to ", there),
                f" it gives {square[i, j]}, and back {square[j, i]}",
            )
    return space


def _real(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError(f"the metric must return one real number, not {value!r:.60}") from None
