"""Columns that have types: those of an array, of its fields, or of a frame."""

from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from numbers import Real
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._core.numbers import exact_floats, real_array, relocated
from staircode._errors import FilePlace, InputError
from staircode._tables.column_names import folded, index_columns
from staircode._tables.columns import SAMPLE_ROWS, Columns, Records
from staircode._tables.request import Request
from staircode._tables.wording import SKIP_MISSING

Array = NDArray[Any]
REAL = "biuf"
_ALL = slice(None)


class Field(NamedTuple):
    """A column before it is converted. `load` takes the rows that are wanted."""

    name: str
    load: Callable[[slice], Array]


def fields_of(array: Array) -> list[Field]:
    """A plain array is one field of vectors, without a name."""
    if not array.dtype.names:
        plain = array if array.ndim == 2 else array[:, None]
        return [Field("", lambda rows: plain if rows == _ALL else plain[rows])]
    return [Field(name, array[name].__getitem__) for name in array.dtype.names]


def as_labels(values: Array) -> list[str]:
    """Each value as text, and "" for a gap."""
    cells = values.tolist()
    return [
        x.decode(errors="replace") if isinstance(x, bytes) else "" if _is_gap(x) else str(x) for x in cells
    ]


class ArrayColumns(Columns):
    """A field of vectors is spread over columns if it is chosen, or is all there is."""

    counts_booleans = True
    """Whether a column of booleans is a coordinate beside columns of numbers."""
    spreads_vectors: bool | None = None
    """Whether every field of vectors is spread, or none."""
    usable: Array | bool = True
    """The rows that have whatever is kept outside the table."""

    def __init__(
        self,
        where: FilePlace,
        fields: Sequence[Field],
        rows: int,
        request: Request,
        index: Sequence[int] = (),
    ) -> None:
        self.fields, self.rows = fields, rows
        self._heads = [field.load(slice(SAMPLE_ROWS) if rows > SAMPLE_ROWS else _ALL) for field in fields]
        self._loaded = dict(enumerate(self._heads)) if rows <= SAMPLE_ROWS else {}
        types = [*map(self._type, range(len(fields)))]
        others = {*index, *index_columns([field.name for field in fields])}
        roles = {folded(name) for name in (request.function, request.label) if name}
        has_scalars = any(
            own == "numbers" and k not in others and folded(fields[k].name) not in roles
            for k, own in enumerate(types)
        )
        chosen = {*map(folded, request.columns or ())}
        self.parts: list[tuple[int, int | None]] = []
        """For each column its field, and its place in the vectors."""
        for k, (name, _) in enumerate(fields):
            is_wanted = not name or (folded(name) in chosen if chosen else not has_scalars)
            is_wanted = is_wanted if self.spreads_vectors is None else self.spreads_vectors
            if types[k] == "vectors" and is_wanted and k not in index:
                types[k] = "numbers"
                self.parts += [(k, axis) for axis in range(self._width(k))]
            else:
                self.parts.append((k, None))

        def holding(*wanted: str) -> list[int]:
            return [column for column, (k, _) in enumerate(self.parts) if types[k] in wanted]

        names = [(fields[k].name, axis) for k, axis in self.parts]
        titles = [f"{name}[{axis}]" if name and axis is not None else name for name, axis in names]
        super().__init__(where, titles, holding("numbers"))
        self.booleans, self.vectors = holding("booleans"), holding("vectors")
        self.unreadable = holding("vectors", "other")
        self.index = [self.parts.index((k, None)) for k in index]

    def _type(self, field: int) -> str:
        head = self._heads[field]
        if head.dtype != object:
            if head.dtype.kind in "SU" and head.ndim == 1:
                return "text"
            if head.dtype.kind not in REAL or (head.ndim > 1 and not head.size):
                return "other"
            is_number = head.dtype != bool or self.counts_booleans
            return "vectors" if head.ndim > 1 else "numbers" if is_number else "booleans"
        cells = _filled(head) or _filled(self._load(field))[:SAMPLE_ROWS]
        if cells and all(isinstance(x, list | tuple | np.ndarray) and _are_real(x) for x in cells):
            return "vectors" if len({*map(np.shape, cells)}) == 1 and np.size(cells[0]) else "other"
        if cells and not self.counts_booleans and all(isinstance(x, bool) for x in cells):
            return "booleans"
        numbers = sum(_are_real([x]) for x in cells)
        return "numbers" if 2 * numbers >= len(cells) and (cells or not self.rows) else "text"

    def _width(self, field: int) -> int:
        return next(np.size(vector) for vector in self._load(field) if not _is_gap(vector))

    def _load(self, field: int) -> Array:
        if field not in self._loaded:
            self._loaded[field] = self.fields[field].load(_ALL)
        return self._loaded[field]

    def find_all(self, names: Sequence[str]) -> list[int]:
        spread: dict[str, list[str]] = {}
        for column, (k, axis) in enumerate(self.parts):
            if axis is not None and self.fields[k].name:
                spread.setdefault(folded(self.fields[k].name), []).append(str(column + 1))
        return super().find_all([own for name in names for own in spread.get(folded(name), [name])])

    def sample(self, column: int) -> list[str]:
        k, axis = self.parts[column]
        return _as_names(self._heads[k] if axis is None else self._numbers(column)[:SAMPLE_ROWS, axis])

    def is_hollow(self, square: Sequence[int]) -> bool:
        """Whether the top left corner of these columns has next to nothing on its diagonal."""
        corner = np.abs(self._block(square[:20])[:20].astype(np.float64))
        return not (corner.diagonal() > 1e-3 * corner[np.isfinite(corner)].max(initial=0)).any()

    def last_cells(self) -> list[str]:
        return [as_labels(self.fields[self.parts[k][0]].load(slice(-1, None)))[0] for k in self.words]

    def records(
        self,
        numbers: Sequence[int],
        texts: Sequence[int],
        skip_missing: bool | None,
        *,
        beside: Sequence[int] = (),
        blank_texts: bool = True,
        as_matrix: bool = False,
    ) -> Records:
        block, others = self._block(numbers), [self._block([k])[:, 0] for k in beside]
        words = [(as_labels if blank_texts else self._ends)(self._column(k)) for k in texts]
        filled = {k: np.isfinite(own) for k, own in zip(beside, others, strict=True)}
        if not blank_texts:
            filled |= {k: np.fromiter(map(bool, own), bool) for k, own in zip(texts, words, strict=True)}
        complete = np.logical_and.reduce([np.full(self.rows, self.usable), *filled.values()])
        if block.dtype.kind == "f" and not as_matrix:
            complete &= np.isfinite(block).all(axis=1)
        if complete.all():
            return Records(block, others, words, np.arange(self.rows), None, 0, [])
        if not skip_missing:
            row = int(complete.argmin())
            gaps = [numbers[k] for k in np.flatnonzero(~np.isfinite(block[row])).tolist()] * (not as_matrix)
            column = (gaps or [k for k, own in filled.items() if not own[row]])[0]
            value = self._block([column])[row, 0] if column in (*numbers, *beside) else None
            problem = ": the cell is empty" if value is None else f": {value} is not a finite number"
            is_gap = value is None or bool(np.isnan(value))
            skipping = ["; pass ", SKIP_MISSING, " to leave such rows out"] * is_gap
            way_out: list[Any] = ["; drop that row"] if skip_missing is None else skipping
            raise InputError(self.place(column, row), problem, *way_out)
        rows, skipped = np.flatnonzero(complete), np.flatnonzero(~complete).tolist()
        words = [[own[row] for row in rows] for own in words]
        others = [own[rows] for own in others]
        return Records(block[rows], others, words, rows, rows, len(skipped), self.skipping_note(skipped))

    def _ends(self, values: Array) -> list[str]:
        """Names of nodes or points. Weights make a whole array float, but node 7 is not called "7.0"."""
        if values.ndim > 1:
            raise InputError(self.where, " has a column of vectors, which cannot name nodes")
        if values.dtype.kind == "f":
            is_whole = (values == np.rint(values)) & (abs(values) <= 2**53)
            for row in np.flatnonzero(np.isfinite(values) & ~is_whole):
                raise InputError(self.where.at(int(row)), f": {values[row]} cannot name a node")
        return _as_names(values)

    def _column(self, column: int) -> Array:
        k, axis = self.parts[column]
        return self._load(k) if axis is None else self._numbers(column)[:, axis]

    def _block(self, columns: Sequence[int]) -> Array:
        """The columns side by side, in their own type if they share one. A whole field is not copied."""
        for column in sorted({*columns}.difference(self.numeric, self.booleans))[:1]:
            raise InputError(self.place(column), " does not hold numbers")
        parts = [self.parts[column] for column in columns]
        firsts = {k: column for (k, _), column in zip(parts[::-1], columns[::-1], strict=True)}
        blocks = {k: self._numbers(column) for k, column in firsts.items()}
        if len(blocks) == 1 and [axis or 0 for _, axis in parts] == [*range(blocks[parts[0][0]].shape[1])]:
            return blocks[parts[0][0]]
        if len({block.dtype for block in blocks.values()}) > 1:  # NumPy would round large integers.
            blocks = {k: self._numbers(column, exact_floats) for k, column in firsts.items()}
        return np.column_stack([blocks[k][:, axis or 0] for k, axis in parts] or [np.empty((self.rows, 0))])

    def _numbers(self, column: int, convert: Callable[[Array, str], Array] = real_array) -> Array:
        """The field of `column` as an (n, width) array, with NaN for a gap."""
        k, axis = self.parts[column]
        values, width = self._load(k), 1 if axis is None else self._width(k)
        with relocated(lambda place: self.place(column, place.index[0] if place.index else None)):  # type: ignore[arg-type, return-value]
            if values.dtype == object:
                gap = np.nan if axis is None else [np.nan] * width
                cells = [gap if _is_gap(x) else x for x in values.tolist()]
                values = real_array(np.fromiter(cells, object) if axis is None else cells, "")
            if values.dtype.kind not in REAL or values.size != self.rows * width:
                raise InputError(self.place(column), " does not hold the same count of numbers in each row")
            return convert(values if values.ndim == 2 else values.reshape(self.rows, width), "")


def _as_names(values: Array) -> list[str]:
    labels = as_labels(values)
    return [label.removesuffix(".0") for label in labels] if values.dtype.kind == "f" else labels


def _is_gap(cell: object) -> bool:
    """None, NaN, or the NA and NaT of pandas."""
    is_nan = isinstance(cell, float) and cell != cell
    return is_nan or type(cell).__name__ in ("NoneType", "NAType", "NaTType")


def _filled(values: Array) -> list[Any]:
    return [cell for cell in values.tolist() if not _is_gap(cell)]


def _are_real(cells: Iterable[object]) -> bool:
    if isinstance(cells, np.ndarray) and cells.dtype != object:
        return cells.dtype.kind in REAL and cells.size > 0
    return all(isinstance(cell, Real | Decimal | np.bool_) for cell in cells)
