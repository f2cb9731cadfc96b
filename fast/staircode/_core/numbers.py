"""Turning what users pass into arrays of real numbers, with nothing lost on the way."""

import math
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from staircode._core.arrays import Floats
from staircode._errors import InputError, Option, Place, reworded
from staircode._kernels.points import magnitudes

WORD_BOUND = 2**31 - 1
"""Two products of integers up to this size add without overflowing 64 bits."""
_EXACT_INTEGERS = 2**53
_NOT_REAL = str | bytes | np.complexfloating
"""What `float` would take nonetheless."""


def first_index(mask: NDArray[np.bool_]) -> tuple[int, ...]:
    return tuple(int(i) for i in np.unravel_index(mask.argmax(), mask.shape))


def relocated(change: Callable[[Place], Place]) -> AbstractContextManager[None]:
    """Errors and warnings from this block name `change(place)` for each place."""
    return reworded(
        lambda message: type(message)(*(change(p) if isinstance(p, Place) else p for p in message._parts))
    )


def objects(items: Iterable[object]) -> NDArray[np.object_]:
    return np.fromiter(items, object)


def refuse_unknown(values: Any, name: str) -> None:
    """Refuse what NumPy would take minutes to find wanting, before it is asked."""
    if isinstance(values, list | tuple) and values:
        values, name = values[0], f"{name}[0]"
    kind = type(values)
    if hasattr(kind, "obsm") and hasattr(kind, "obsp"):
        parts = f"{name}.X or {name}.obsm['X_pca'] for points, or {name}.obsp['distances'] with "
        raise InputError(
            Place(name), f" is an {kind.__name__}; pass {parts}", Option("metric", "precomputed")
        )
    if hasattr(kind, "collect_schema") and not hasattr(kind, "to_numpy"):
        raise InputError(Place(name), f" is a {kind.__name__}; pass {name}.collect()")
    if hasattr(kind, "__len__") and not (hasattr(kind, "__array__") or isinstance(values, Sequence)):
        try:  # NumPy descends for as long as an item has items.
            is_unknown = not hasattr(kind, "__array_interface__") and len(values) and type(values[0]) is kind
        except Exception:
            is_unknown = True
        if is_unknown:
            raise InputError(Place(name), f" must be an array or a list of numbers, not a {kind.__name__}")


def real_array(values: object, name: str, stacks_vectors: bool = False) -> NDArray[Any]:
    """`values` as a boolean, integer or float array; an array of that kind is not copied."""
    if type(values) is not np.ndarray:
        refuse_unknown(values, name)
    if type(values) is not np.ndarray and isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise InputError(Place(name, first_index(np.ma.getmaskarray(values))), " is masked; fill or drop it")
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(Place(name), " is not a rectangular array: its rows differ in length") from None
    except TypeError as error:
        raise InputError(
            Place(name), f" is a {type(values).__name__}, which gives no array: {error}"
        ) from None
    if array.dtype.kind in "biuf":
        return array
    if array.dtype.kind != "O":
        raise InputError(Place(name), f" must hold real numbers, not values of type {array.dtype}")
    if stacks_vectors and array.ndim == 1 and len(array) and isinstance(array[0], list | tuple | np.ndarray):
        return real_array(array.tolist(), name)
    converted = np.empty(array.shape)
    for index, value in np.ndenumerate(array):
        try:
            converted[index] = float(None if isinstance(value, _NOT_REAL) else value)  # type: ignore[arg-type]
        except (TypeError, ValueError, OverflowError):
            raise InputError(Place(name, index), f" is {value!r:.60}, not a real number") from None
        if isinstance(value, Integral) and int(converted[index]) != value:
            raise inexact(Place(name, index), value)
    return converted


def exact_floats(array: NDArray[Any], name: str) -> Floats:
    """`array` as contiguous float64, refusing an integer that float64 would round."""
    floats = np.ascontiguousarray(array, np.float64)
    if array.dtype.kind in "iu" and array.size and np.abs(floats).max() >= _EXACT_INTEGERS:
        with np.errstate(invalid="ignore"):
            rounded = (floats.astype(array.dtype) != array) | (floats >= float(np.iinfo(array.dtype).max))
        if rounded.any():
            raise inexact(Place(name, first_index(rounded)), array[first_index(rounded)])
    return floats if floats.flags.aligned else floats.copy()


def check_finite(array: NDArray[np.floating[Any]], name: str) -> None:
    if magnitudes(array.reshape(-1))[1] == math.inf:
        index = first_index(~np.isfinite(array))
        value = "NaN" if np.isnan(array[index]) else array[index]
        raise InputError(Place(name, index), f" is {value}; every value must be finite")


def numbers(values: ArrayLike, name: str) -> Floats:
    """`values` as floats of any shape, none of them NaN."""
    try:
        given = np.asarray(values)
        if given.dtype.kind not in "biufO":
            raise TypeError(given.dtype)
        array = given.astype(np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(Option(name), f" must be real numbers, not {values!r:.60}") from None
    missing = np.isnan(array)
    if missing.any():
        value = "missing" if values is None else "NaN"
        raise InputError(Place(name, first_index(missing)), f" is {value}; it must be a number")
    return array


def number(value: Any, name: str) -> float:
    """`value` as one float that is not NaN."""
    if isinstance(value, float) and value == value:
        return float(value)
    array = numbers(value, name)
    if array.ndim:
        raise InputError(Option(name), f" must be one number, not an array of shape {array.shape}")
    return float(array)


def broadcast_shape(**arrays: Floats) -> tuple[int, ...]:
    try:
        return np.broadcast_shapes(*(array.shape for array in arrays.values()))
    except ValueError:
        shapes = " and ".join(f"{name} of shape {array.shape}" for name, array in arrays.items())
        raise InputError(f"{shapes} do not broadcast together") from None


def count(value: Any, name: str, least: int) -> int:
    """`value` as an integer of at least `least`."""
    if not isinstance(value, Integral) or int(value) < least:
        raise InputError(Option(name), f" must be an integer of at least {least}, not {value!r:.60}")
    return int(value)


def characteristic(field: object) -> int:
    """0 or the prime that the user's `field` names."""
    if isinstance(field, Integral) and not isinstance(field, bool):
        p = int(field)
        if p == 0 or (2 <= p <= WORD_BOUND and all(p % q for q in range(2, math.isqrt(p) + 1))):
            return p
    raise InputError(
        Option("field"), f" must be 0 for the rationals or a prime p < 2**31 for GF(p), not {field!r}"
    )


def saturated(value: Any) -> float:
    """A real number of at least 0 as a float: inf if it is too large for one."""
    try:
        return float(value)
    except OverflowError:
        return math.inf


def inexact(place: Place, value: object) -> InputError:
    return InputError(
        place,
        f" is {value}, an integer above 2^53 that float64 would round; "
        "convert to float to accept the rounding",
    )
