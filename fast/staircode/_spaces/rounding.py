"""The rules that tell rounding from a real fault, and the errors for bad distances.

A distance computed from dot products, as scikit-learn's are, has a small error in its *square*.
So two mirror entries a and b agree when |a² - b²| <= tolerance * max(a, b, typical)², where
`typical` is a median distance. A diagonal entry must agree with 0. The lesser entry is used.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from staircode._errors import InputError, Phrase, Place
from staircode._kernels.matrix import within_rounding

_SAMPLE = 32
_ULPS = 16


class Rounding(NamedTuple):
    typical: float
    tolerance: float

    @classmethod
    def of(cls, distances: NDArray[Any], dtype: np.dtype[Any]) -> Self:
        """The rule for distances that were computed in `dtype`, from a sample of them."""
        if dtype.kind != "f":
            return cls(0.0, 0.0)
        most = _SAMPLE if distances.ndim == 2 else _SAMPLE**2
        sample = distances[tuple(slice(None, None, side // most + 1) for side in distances.shape)]
        proper = sample[(sample > 0) & (sample < np.inf)]
        typical = float(np.partition(proper, len(proper) // 2)[len(proper) // 2]) if len(proper) else 0.0
        # Fractions that all fit float32 were computed in it, whatever type stores them now.
        with np.errstate(over="ignore"):
            is_single = dtype.itemsize < 8 or (
                (proper.astype(np.float32) == proper).all() and (proper % 1).any()
            )
        return cls(typical, 2.0**-17 if is_single else 2.0**-30)

    def agree(self, a: float, b: float) -> bool:
        return within_rounding(a, b, self.typical, self.tolerance)

    def is_zero(self, values: Any) -> Any:
        """Where `values` are what subtracting equal numbers leaves, as in 1 - similarity.

        That is next to nothing beside a typical distance, or exactly a few ulps of 1 in float64 or float32.
        """
        sizes = np.abs(np.asarray(values, np.float64))
        found = sizes <= self.tolerance * self.typical
        for ulp in (2.0**-53, 2.0**-24):
            ulps = np.fmin(sizes, 1) / ulp
            found |= (ulps <= _ULPS) & (ulps == np.rint(ulps))
        return found


def check_distance(value: float, place: Place) -> None:
    if math.isnan(value):
        raise InputError(place, " is NaN; use inf where two points have no distance")
    if value < 0:
        raise InputError(place, f" is {value}, a negative distance")


def refuse_pair(i: int, j: int, forth: float, back: float, advice: Callable[[], str]) -> InputError:
    """The error for data[i, j] and data[j, i] that are not within rounding."""
    here, mirror = Place("data", (i, j)), Place("data", (j, i))
    check_distance(forth, here)
    check_distance(back, mirror)
    if i == j:
        return InputError(here, f" is {forth}, but the diagonal of a distance matrix is zero")
    return InputError(
        "the distances are not symmetric: ",
        *(here, f" is {forth} but ", mirror, f" is {back}; "),
        Phrase(advice(), "make the two equal"),
    )
