"""A Series pairs up with the points by position, and is refused if its labels say otherwise."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from staircode._errors import InputError, Option, Place, warn


def check_same_rows(data: Any, series: Any, what: str) -> None:
    """The index 0, 1, ... is no labelling, unless the other one is the same numbers in another order."""
    own, other = index_of(data), index_of(series)
    if own is None or other is None or len(own) != len(other) or own.equals(other):
        return
    known = set(own.tolist())
    unknown = [label for label in other.tolist() if label not in known]
    if not unknown:
        raise InputError(
            Place(what), f" lists the rows in another order than data; pass {what}.loc[data.index]"
        )
    if not (is_numbered(own) or is_numbered(other)):
        raise _unknown_label(what, unknown[0])


def warn_if_stacked(data: Any) -> None:
    """A Series is points on a line, even one that `stack` has made of a matrix."""
    index = index_of(data)
    if index is None or data.ndim != 1 or index.nlevels != 2:
        return
    first, second = (set(index.unique(level)) for level in range(2))
    if 2 * len(first & second) >= max(len(first), len(second), 2):
        warn(
            "data is a Series whose index pairs up one set of names, but its values are read as points on a "
            "line; if they are distances, pass data.reset_index() and ",
            Option("metric", "precomputed"),
        )


def check_labels(f: Any, names: Sequence[str]) -> None:
    """The same for a function that is labelled with the points' names, or with their rows as text."""
    index = index_of(f)
    if index is None or index.dtype.kind in "iu":
        return
    labels = list(map(str, index))
    if not names and {*labels} == {*map(str, range(len(labels)))} and index.inferred_type == "string":
        names = [*map(str, range(len(labels)))]
    known = set(names)
    if labels == list(names) or known.isdisjoint(labels):
        return
    for label in labels:
        if label not in known:
            raise _unknown_label("f", label)
    order = f"[{', '.join(map(repr, names[:3]))}{', ...' * (len(names) > 3)}]"
    raise InputError(Place("f"), f" lists the points in another order than their names; pass f.loc[{order}]")


def index_of(labelled: Any) -> Any:
    index = getattr(labelled, "index", None)
    return index if hasattr(index, "equals") else None


def is_numbered(index: Any) -> bool:
    is_numeric = index.inferred_type in ("integer", "floating", "categorical", "empty") and not index.hasnans
    return (is_numeric or not len(index)) and np.array_equal(index, np.arange(len(index)))


def _unknown_label(what: str, label: object) -> InputError:
    return InputError(
        Place(what),
        f" has the label {label!r}, which names no row of data; mend it, "
        f"or pass {what}.to_numpy() to pair the rows by position",
    )
