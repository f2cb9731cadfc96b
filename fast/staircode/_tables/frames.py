"""The columns of a pandas, Polars or Arrow frame, and what `compute` takes from them."""

from collections.abc import Hashable, Sequence
from contextlib import AbstractContextManager
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from staircode._core.choices import SPACE_FUNCTIONS
from staircode._core.numbers import objects, relocated
from staircode._errors import FilePlace, InputError, Message, Option, Part, Place, reworded
from staircode._tables import arrow
from staircode._tables.arrays import REAL, Array, ArrayColumns, Field
from staircode._tables.columns import Records
from staircode._tables.meaning import interpret
from staircode._tables.request import Contents, Request
from staircode._tables.series import index_of, is_numbered
from staircode._tables.squares import refuse_similarities
from staircode._tables.wording import AS_DISTANCES, AS_EDGES, AS_POINTS, COLUMNS

_WHERE = FilePlace("data", unit="row")
_IN_A_CALL: list[tuple[Part, Part]] = [
    (AS_DISTANCES, Option("metric", "precomputed")),
    (AS_EDGES, "staircode.graphs.compute"),
    (AS_POINTS, COLUMNS),
]


def is_frame(data: object) -> bool:
    return _is_arrow(data) or (hasattr(type(data), "columns") and hasattr(data, "to_numpy"))


class FrameColumns(ArrayColumns):
    """The frame's columns, and after them its index. An option names a column by its position."""

    is_frame = True

    def __init__(self, frame: Any, spreads_vectors: bool = True) -> None:
        self.frame, self.spreads_vectors = frame, spreads_vectors
        if _is_arrow(frame):
            self.labels, self.series = list(frame.column_names), list(frame.columns)
            fields, index = arrow.arrow_fields(frame)
        else:
            self.labels, own = list(frame.columns), index_of(frame)
            self.series = [frame[k] for k in self.labels] if own is None else [s for _, s in frame.items()]
            parts = [*zip(self.labels, self.series, strict=True)]
            # The rows 0, 1, ... matter only beside the columns 0, 1, ... in another order.
            rows = range(len(frame))
            if own is not None and not (
                is_numbered(own) and ({*self.labels} != {*rows} or is_numbered(frame.columns))
            ):
                levels = [own.get_level_values(k) for k in range(own.nlevels) if own.nlevels > 1]
                parts += [(f"level_{k}" if x.name is None else x.name, x) for k, x in enumerate(levels)]
                parts.append(("" if own.name is None else own.name, own))
            fields = [Field(_text(label), partial(_values, series)) for label, series in parts]
            index = [*range(len(self.labels), len(parts))]
        super().__init__(_WHERE, fields, len(frame), Request(), index)

    def positions(self, labels: Sequence[Hashable]) -> list[int]:
        """Where the frame has the columns with these `labels`."""
        places: dict[Hashable, list[int]] = {}
        for k, label in enumerate(self.labels):
            places.setdefault(label, []).append(k)
        for label in labels:
            if not isinstance(label, Hashable) or len(places.get(label, ())) != 1:
                problem = (
                    "more than one column" if isinstance(label, Hashable) and label in places else "no column"
                )
                raise InputError(
                    f"data has {problem} {label!r}; its columns are {str(self.labels)[1:-1]:.300}"
                )
        return [places[label][0] for label in labels]

    def fields_of(self, columns: Sequence[int]) -> list[int]:
        """The positions in the frame of the table's `columns`, among which vectors are spread."""
        return [*dict.fromkeys(self.parts[column][0] for column in columns)]

    def find(self, name: str, option: Option) -> int:
        found = self.find_all([name])
        if len(found) > 1:
            raise InputError(self.place(found[0]), " holds vectors, not one value for each point")
        return found[0]

    def find_all(self, names: Sequence[str]) -> list[int]:
        spread: dict[str, list[int]] = {}
        for column, (k, _) in enumerate(self.parts):
            spread.setdefault(str(k), []).append(column)
        return [column for name in names for column in spread[name]]

    def key(self, column: int) -> Hashable:
        k = self.parts[column][0]
        return self.labels[k] if k < len(self.labels) else self.names[column]

    def place(self, column: int, line: int | None = None) -> Place:
        return Place(f"data[{self.key(column)!r}]", () if line is None else (line,))

    def cells(self, position: int) -> Any:
        """A column as its library yields it."""
        return arrow.cells(self.series[position]) if _is_arrow(self.frame) else self.series[position]

    def records(self, numbers: Sequence[int], *others: Any, **options: Any) -> Records:
        series = [self.series[self.parts[k][0]] for k in numbers] if options.get("as_matrix") else []
        if options.get("blank_texts", True) and any(map(_is_sparse, series)):
            return super().records([], *others, **options)._replace(numbers=sparse_matrix(series))
        return super().records(numbers, *others, **options)

    def points(self, positions: Sequence[int], metric: object) -> Any:
        """The columns at `positions` as numbers, or for a function that takes other things as objects."""
        chosen = self.find_all([*map(str, positions)])
        if callable(metric) and (len(chosen) > len(positions) or not {*chosen} <= {*self.numeric}):
            arrays = [np.asarray(self.series[k].to_numpy()) for k in positions]
            if any(array.dtype.kind not in REAL for array in arrays):
                return objects(arrays[0]) if len(arrays) == 1 else np.column_stack([*map(objects, arrays)])
        return self.records(chosen, [], None, as_matrix=metric == "precomputed").numbers


class Unpacked(NamedTuple):
    data: Any
    f: Any
    label: str | None
    names: Any
    metric: Any
    table: FrameColumns
    used: Sequence[int]
    """The table's column for each column of `data`."""

    def blamed(self) -> AbstractContextManager[None]:
        """Messages inside this block name the frame's columns, which may have been picked and swapped."""

        def in_frame(place: Place) -> Place:
            if place.name != "data" or len(place.index) != 2 or not self.used:
                return place
            return self.table.place(self.used[place.index[1] or 0], place.index[0])

        return relocated(in_frame)


def unpack(frame: Any, f: Any, columns: Sequence[Hashable] | None, names: Any, metric: object) -> Unpacked:
    """The parts of `frame`, by the rules that hold for a table in a file.

    `compute` has no option for the kind, and a frame of numbers holds what the metric says. Only a frame
    with text, under the default metric, is left to show what it holds.
    """
    table = FrameColumns(frame)
    label = f if isinstance(f, str) and (f in table.labels or f not in SPACE_FUNCTIONS) else None
    function, naming = (table.positions([own]) if isinstance(own, str) else [] for own in (label, names))
    chosen = (
        None if columns is None else table.positions([columns] if isinstance(columns, str) else [*columns])
    )
    taken = {*function, *naming, *table.fields_of(table.identifiers)}
    has_text = not taken.issuperset(table.fields_of([*table.words, *table.unreadable]))
    has_text |= len({*table.words} - {*table.index}) > 1  # Pairs may be called level_0 and level_1.
    if naming:
        names = table.cells(naming[0]) if _is_arrow(frame) else table.series[naming[0]].to_numpy()
    index = None if (own := index_of(frame)) is None or is_numbered(own) else own
    if callable(metric) and chosen is None and (has_text or len(table) > len(table.fields)):
        chosen = [k for k in range(len(table.labels)) if k not in taken]
        ids = map(table.cells, table.fields_of([k for k in table.identifiers if k in table.words]))
        index = next(ids, None) if index is None else index
    request = Request(
        "distances" if metric == "precomputed" else None if has_text and metric == "euclidean" else "points",
        None if chosen is None else tuple(map(str, chosen)),
        str(*function) or None,
        str(*naming) or None,
        None if metric == "euclidean" else str(metric),
        skip_missing=None,
        is_kind_implied=True,
    )
    are_pairs = len(chosen or ()) == 3 and (
        table.find_all(request.columns or ())[0] in table.words or len(frame) != 3 < len(table.labels)
    )
    with reworded(_in_a_call):
        if chosen and (callable(metric) or (metric == "precomputed" and not are_pairs)):
            # Objects for a function, and the columns of a matrix that need not be square, go as they are.
            found = Contents(request.kind or "points", table.points(chosen, metric), names=index)
            found.f = table.points(function, None) if function else None
            found.used = table.find_all(request.columns or ())
        else:
            found = interpret(table, request)
            refuse_similarities(_WHERE, found.data if found.kind == "distances" else None)
    if found.kind == "edges":
        raise InputError(Place("data"), " lists the edges of a graph; pass it to staircode.graphs.compute")
    if label and found.f is None:
        raise InputError(f"data lists pairs of points, so its column {label!r} cannot be their function")
    if names is None:  # Where the coordinates are chosen, no other column is given a part unasked.
        is_index = found.label in table.index
        is_overruled = not _is_arrow(frame) if is_index else columns is not None and found.label is not None
        is_overruled |= index is not None and found.label in table.identifiers
        names = index if is_overruled else found.names
    metric, used = "precomputed" if found.kind == "distances" else metric, found.used
    if metric == "precomputed" and [*used] == [*range(len(table.labels))]:  # as the bare array would be
        used = ()
    return Unpacked(found.data, found.f if label else f, label, names, metric, table, used)


def _in_a_call(message: Message) -> Message:
    """`message` with the arguments of `compute` in place of a file and its options."""

    def told(part: Part) -> Part:
        if isinstance(part, FilePlace):
            return Place("data", () if part.line is None else (part.line,))
        return next((new for old, new in _IN_A_CALL if part == old), part)

    return type(message)(*map(told, message._parts))


def sparse_matrix(columns: Sequence[Any]) -> Any:
    """The SciPy matrix that stores what pandas' sparse `columns` store."""
    from scipy.sparse import csc_array

    for column in columns:
        if not _is_sparse(column):
            raise InputError(
                Place(f"data[{column.name!r}]"),
                " is dense beside sparse columns, so its zeros could be distances or missing edges; "
                "make all the columns sparse, or all dense",
            )
    stored = [column.array for column in columns]
    rows = [own.sp_index.to_int_index().indices for own in stored]
    entries = np.concatenate([own.sp_values for own in stored]), np.concatenate(rows)
    return csc_array((*entries, np.cumsum([0, *map(len, rows)])), shape=(len(stored[0]), len(stored)))


def _is_sparse(column: Any) -> bool:
    """Whether `column` leaves out entries that can mean no edge: 0, NaN or inf."""
    fill = getattr(getattr(column, "dtype", None), "fill_value", 1)
    return not isinstance(fill, int | float | np.number) or not 0 < abs(float(fill)) < np.inf


def _is_arrow(data: object) -> bool:
    return hasattr(type(data), "column_names") and hasattr(type(data), "schema")


def _values(series: Any, rows: slice) -> Array:
    """Times count as text, as they do in a file."""
    part = series if rows == slice(None) else getattr(series, "iloc", series)[rows]
    values = objects(part) if str(part.dtype).endswith("Int128") else np.asarray(part.to_numpy())
    return values.astype(str).astype(object) if values.dtype.kind in "mM" else values


def _text(name: Hashable) -> str:
    return " ".join(map(str, name)) if isinstance(name, tuple) else str(name)
