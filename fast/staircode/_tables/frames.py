"""Taking coordinates, the function and names out of a pandas or Polars frame."""

from collections.abc import Hashable, Sequence
from contextlib import AbstractContextManager
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._core.choices import SPACE_FUNCTIONS
from staircode._core.numbers import exact_floats, objects, real_array, relocated
from staircode._errors import InputError, Option, Part, Place, warn
from staircode._tables.column_names import LEAST_COUNTED_ROWS, index_columns, latitude_and_longitude

_CHOOSE: tuple[Part, ...] = ("; drop that column, or choose the coordinates with ", Option("columns"), "=")


class Table(NamedTuple):
    data: Any
    f: Any
    label: str | None
    names: Any
    coordinates: Sequence[Hashable]
    """The frame's name for each column of a point cloud."""

    def blamed(self) -> AbstractContextManager[None]:
        """Messages inside this block name the frame's columns, which may have been picked and swapped."""

        def in_frame(place: Place) -> Place:
            if place.name != "data" or len(place.index) != 2 or not self.coordinates:
                return place
            row, column = place.index
            return Place(_title(self.coordinates[column or 0]), () if row is None else (row,))

        return relocated(in_frame)


def is_frame(data: object) -> bool:
    return hasattr(data, "columns") and hasattr(data, "to_numpy")


def unpack(frame: Any, f: Any, columns: Sequence[Hashable] | None, names: Any, metric: object) -> Table:
    """The parts of `frame`, by the rules that hold for a table in a file."""
    known = list(frame.columns)

    def column(name: Hashable) -> Any:
        if known.count(name) != 1:
            problem = "more than one column" if name in known else "no column"
            raise InputError(f"data has {problem} {name!r}; its columns are {str(known)[1:-1]:.300}")
        return frame[name]

    taken, label = [], None
    if isinstance(f, str) and (f in known or f not in SPACE_FUNCTIONS):
        taken.append(f)
        f, label = _numbers(column(f), f), f
    if isinstance(names, str):
        taken.append(names)
        names = column(names).to_numpy()
    elif names is None and hasattr(frame, "index") and not _is_numbered(frame.index):
        names = frame.index
    are_chosen = columns is not None
    if columns is None:
        columns = [name for name in known if name not in taken]
        if not (metric == "precomputed" and len(columns) == len(frame)):  # a point may be called "id"
            indices = [known[k] for k in index_columns(list(map(_text, known))) if known[k] not in taken]
            columns = [name for name in columns if name not in indices]
            if names is None:
                texts = (column(name).to_numpy() for name in indices)
                names = next((text for text in texts if len(text) and isinstance(text[0], str)), None)
    columns = [columns] if isinstance(columns, str) else list(columns)
    if metric == "haversine" and (len(columns) == 2 or not are_chosen):
        place = latitude_and_longitude(list(map(_text, columns)), range(len(columns)))
        columns = [columns[k] for k in place] if place else columns
    if not columns:
        raise InputError(
            "data has no column left for the coordinates; name them with ", Option("columns"), "="
        )
    series = list(map(column, columns))
    if metric == "precomputed" and any(map(_is_sparse, series)):
        return Table(sparse_matrix(series), f, label, names, ())
    try:
        arrays = list(map(_numbers, series, columns))
    except InputError as error:
        if callable(metric) and any(own.to_numpy().dtype.kind not in "biuf" for own in series):
            cells = [objects(own.to_numpy()) for own in series]
            return Table(cells[0] if len(cells) == 1 else np.column_stack(cells), f, label, names, columns)
        raise error._before(*_CHOOSE) from None
    if len({array.dtype for array in arrays}) > 1:
        arrays = list(map(exact_floats, arrays, map(_title, columns)))
    if metric == "precomputed":
        return Table(np.column_stack(arrays), f, label, names, ())
    if not are_chosen and len(arrays) > 1 and _counts_rows(arrays[0]):
        warn(Place(_title(columns[0])), " counts the rows, yet is used as a coordinate", *_CHOOSE)
    return Table(np.column_stack(arrays), f, label, names, columns)


def sparse_matrix(columns: Sequence[Any]) -> Any:
    """The SciPy matrix that stores what pandas' sparse `columns` store."""
    from scipy.sparse import csc_array

    for column in columns:
        if not _is_sparse(column):
            raise InputError(
                Place(_title(column.name)),
                " is dense beside sparse columns, so its zeros could be distances or missing edges; "
                "make all the columns sparse, or all dense",
            )
    stored = [column.array for column in columns]
    rows = [own.sp_index.to_int_index().indices for own in stored]
    entries = np.concatenate([own.sp_values for own in stored]), np.concatenate(rows)
    return csc_array((*entries, np.cumsum([0, *map(len, rows)])), shape=(len(stored[0]), len(stored)))


def check_same_rows(data: Any, series: Any, what: str) -> None:
    """Rows pair up by position, which would surprise someone who expects pandas to pair them by label.

    The index 0, 1, ... is no labelling, unless the other one is the same numbers in another order.
    """
    own, other = _index(data), _index(series)
    if own is None or other is None or len(own) != len(other) or own.equals(other):
        return
    unknown = other[~other.isin(own)]
    if not len(unknown):
        raise InputError(
            Place(what), f" lists the rows in another order than data; pass {what}.loc[data.index]"
        )
    if not (_is_numbered(own) or _is_numbered(other)):
        raise _unknown_label(what, unknown.tolist()[0])


def check_labels(f: Any, names: Sequence[str]) -> None:
    """The same for a function that is labelled with the points' names."""
    index = _index(f)
    if index is None or index.dtype.kind in "iu":
        return
    labels, known = list(map(str, index)), set(names)
    if labels == list(names) or known.isdisjoint(labels):
        return
    for label in labels:
        if label not in known:
            raise _unknown_label("f", label)
    order = f"[{', '.join(map(repr, names[:3]))}{', ...' * (len(names) > 3)}]"
    raise InputError(Place("f"), f" lists the points in another order than their names; pass f.loc[{order}]")


def _unknown_label(what: str, label: object) -> InputError:
    return InputError(
        Place(what),
        f" has the label {label!r}, which names no row of data; mend it, "
        f"or pass {what}.to_numpy() to pair the rows by position",
    )


def _index(labelled: Any) -> Any:
    index = getattr(labelled, "index", None)
    return index if hasattr(index, "equals") else None


def _is_numbered(index: Any) -> bool:
    return np.array_equal(index, np.arange(len(index)))


def _is_sparse(column: Any) -> bool:
    """Whether `column` leaves out entries that can mean no edge: 0, NaN or inf."""
    fill = getattr(column.dtype, "fill_value", 1)
    return not isinstance(fill, int | float | np.number) or not 0 < abs(float(fill)) < np.inf


def _counts_rows(values: NDArray[Any]) -> bool:
    return len(values) >= LEAST_COUNTED_ROWS and values[0] in (0, 1) and _is_numbered(values - int(values[0]))


def _numbers(column: Any, name: Hashable) -> NDArray[Any]:
    values = real_array(column.to_numpy(), _title(name))
    if values.dtype.kind == "f" and np.isnan(values).any():
        raise InputError(
            Place(_title(name)), f" is missing (NaN) in row {np.isnan(values).argmax()}; drop that row"
        )
    return values


def _text(name: Hashable) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)


def _title(name: Hashable) -> str:
    return f"data[{name!r}]"
