"""What the user chooses for a page, checked."""

import math
from collections.abc import Collection, Mapping, Set
from typing import Any, NamedTuple

import numpy as np

from staircode._core.arrays import Floats, Indices
from staircode._core.numbers import check_finite, number, real_array
from staircode._errors import InputError, Option, Place

MOST_CLASSES = 1000
_LONGEST_CLASS = 200


class Classes(NamedTuple):
    names: list[str]
    members: Indices
    """Each row's place in `names`, or -1 if its class is not known."""


def checked_cursor(cursor: object) -> float | None:
    if cursor is None:
        return None
    if np.ndim(cursor) or math.isinf(place := number(cursor, "cursor")):  # type: ignore[arg-type]
        raise InputError(
            Option("cursor"),
            f" must be one finite number, not {cursor!r:.60}: its sigma, or on a vertical line its epsilon",
        )
    return place


def checked_positions(positions: Any, n: int, names: tuple[str, ...] | None) -> Floats | None:
    if positions is None:
        return None
    places = np.ascontiguousarray(
        real_array(_by_row(positions, "positions", n, names), "positions"), np.float64
    )
    if n and places.shape != (n, 2):
        raise InputError(Place("positions"), f" must have the shape ({n}, 2), not {places.shape}")
    check_finite(places, "positions")
    return places


def checked_classes(classes: Any, n: int, names: tuple[str, ...] | None) -> Classes | None:
    if classes is None:
        return None
    given = _by_row(classes, "classes", n, names)
    values = given.to_list() if hasattr(given, "to_list") else given
    try:
        distinct = [value for value in dict.fromkeys(values) if not _is_missing(value)]
    except TypeError:
        distinct = None
    if distinct is None or len(getattr(given, "shape", "n")) != 1:
        raise InputError(
            Place("classes"), " must have one label for each point, such as a number or a string"
        )
    if len(distinct) > MOST_CLASSES:
        raise InputError(
            Option("classes"),
            f" has {len(distinct):,} different labels; group them into {MOST_CLASSES:,} or fewer",
        )
    try:
        distinct = sorted(distinct)
    except TypeError:
        distinct = sorted(distinct, key=str)
    places = {value: k for k, value in enumerate(distinct)}
    members = np.fromiter((places.get(value, -1) for value in values), np.int32, n)
    return Classes([str(value)[:_LONGEST_CLASS] for value in distinct], members)


def _is_missing(value: Any) -> bool:
    """None, NaN and pandas' NA are not plainly equal to themselves."""
    same = value == value
    return value is None or not (isinstance(same, bool | np.bool_) and same)


def _by_row(given: Any, what: str, n: int, names: tuple[str, ...] | None) -> Any:
    """One entry for each point: from a mapping by name or row, or from a sequence in row order."""
    if isinstance(given, Mapping):
        by_name = {str(key): value for key, value in given.items()}
        for key in (keys := names or list(map(str, range(n)))):
            if key not in by_name:
                raise InputError(
                    Place(what), f" has no entry for the point {key!r:.60}; give one for every point"
                )
        return [by_name[key] for key in keys]
    if (
        not isinstance(given, Collection)
        or isinstance(given, str | bytes | Set)
        or getattr(given, "ndim", 1) == 0
    ):
        raise InputError(Place(what), f" must have an entry for each point, not be {given!r:.60}")
    if len(given) != n:
        raise InputError(Place(what), f" has {len(given):,} entries for {n:,} points")
    # Rows pair up by position, which would surprise someone who expects pandas to pair them by label.
    index = getattr(given, "index", None)
    if names and hasattr(index, "dtype") and index.dtype.kind not in "iu":  # type: ignore[union-attr]
        labels = tuple(map(str, index))  # type: ignore[arg-type]
        if labels != names and set(labels) == set(names):
            raise InputError(
                Place(what),
                f" lists the points in another order than their names; pass {what}.loc[list(code.names)]",
            )
    return given
