"""Distance matrices in text: square or triangular, with or without a diagonal and names."""

from itertools import islice

import numpy as np

from staircode._core.arrays import Floats
from staircode._errors import InputError, Option, quoted, warn
from staircode._readers.dataset import Dataset
from staircode._readers.options import Options
from staircode._readers.origin import Origin
from staircode._readers.squares import are_similarities, completed, is_distance_matrix, similarities
from staircode._readers.text.header import layout_under
from staircode._readers.text.matrix_layout import (
    Frame,
    Strip,
    find_frame,
    find_shape,
    find_strips,
    is_shuffled,
    point_names,
    why_no_matrix,
)
from staircode._readers.text.numbers import is_missing, is_text
from staircode._readers.text.sheet import Row, Sheet
from staircode._readers.text.table import Table
from staircode._readers.wording import AS_DISTANCES, AS_POINTS, Note, listed
from staircode._tables.column_names import folded

_MOST_TITLE_ROWS = 30


def read_matrix(sheet: Sheet, options: Options) -> Dataset:
    """The distance matrix in `sheet`."""
    frame = find_frame(sheet, options)
    strips = find_strips(sheet, frame)
    shape = find_shape(strips, frame)
    if shape is None:
        raise why_no_matrix(sheet, strips, frame)
    return _assembled(sheet, frame, strips, shape)


def named_matrix(sheet: Sheet, options: Options) -> Dataset | None:
    """The matrix in `sheet`, if its header names its rows. Then it cannot be a table of points."""
    frame = find_frame(sheet, options)
    across = [folded(name) for name in frame.header]
    body = [row for row in sheet.sample if row.line >= frame.first_line]
    down = [folded(row.cells[0]) for row in body if is_text(row.cells[0])]
    if not down and is_shuffled(frame.header, firsts := [row.cells[0] for row in body]):
        down = firsts
        if options.kind is None:
            warn(
                sheet.where,
                ": the header has the numbers of the first column in another order, so they are read as the "
                "names in a matrix of distances; ",
                AS_DISTANCES,
                " confirms it and ",
                AS_POINTS,
                " overrules it",
            )
    shared = set(down) & set(across)
    if len(shared) < 2 or 2 * len(shared) < len(body):
        return None
    strips = find_strips(sheet, frame)
    is_bare = [folded(strip.name) for strip in strips] in (across, across[1:])
    if is_bare or find_shape(strips, frame) in ("lower", "upper"):
        return read_matrix(sheet, options)
    header = next(row for row in sheet.sample if row.cells is frame.header)
    return _among_other_columns(Table(sheet, layout_under(sheet, header, body)), strips, options)


def _among_other_columns(table: Table, strips: list[Strip], options: Options) -> Dataset:
    """A square matrix whose columns are in another order, or stand beside others such as the function."""
    columns = table.columns
    places = {folded(name): column for column, name in enumerate(columns.names) if column > 0}
    chosen = [places.pop(folded(strip.name), 0) for strip in strips]
    if not all(chosen):
        odd = strips[chosen.index(0)]
        raise InputError(
            table.sheet.place(odd.line),
            f": the row {quoted(odd.name)} has no column of its own, as the rows of a distance matrix do; "
            "correct it, or pass ",
            AS_POINTS,
        )
    function = places.pop(folded(options.function), 0) if options.function else 0
    records = table.records(chosen + [function] * bool(function), [], skip_missing=None)
    numbers = records.numbers
    if others := [quoted(columns.title(column)) for column in places.values()]:
        warn(table.sheet.where, f": no row is named {listed(others)}; such columns are left out")
    return Dataset(
        "distances",
        completed(table.sheet.where, np.ascontiguousarray(numbers[:, : len(chosen)])),
        f=numbers[:, -1].copy() if function else None,
        metric="precomputed",
        names=tuple(strip.name for strip in strips),
        function_name=columns.title(function) if function else None,
        notes=table.notes,
        _origin=table.origin(records, chosen),
    )


def guess_matrix(sheet: Sheet, options: Options) -> Dataset | None:
    """The distance matrix in `sheet`, with a warning, if that is the one sensible reading."""
    if (found := bare_matrix(sheet, options)) is None:
        return None
    shape, dataset = found
    if shape == "square":
        return dataset if is_distance_matrix(sheet.where, dataset.data) else None
    warn(sheet.where, " is a triangle of numbers, so it is read as distances; ", AS_DISTANCES, " confirms it")
    return dataset


def bare_matrix(sheet: Sheet, options: Options) -> tuple[str, Dataset] | None:
    """The shape and the matrix, if the numbers in `sheet` form a square or a triangle."""
    widest = max(len(sheet.last_line()), *(len(row.cells) for row in sheet.sample))
    beyond = islice(sheet.data_rows(1), widest + _MOST_TITLE_ROWS, None)
    if next(beyond, None) is not None:
        return None
    frame = find_frame(sheet, options)
    strips = find_strips(sheet, frame)
    shape = find_shape(strips, frame)
    filled = sum(strip.first < strip.stop for strip in strips)
    if shape is None or shape == "condensed" or filled < 2:
        return None
    if shape != "square" and filled < 3:
        return None
    try:
        return shape, _assembled(sheet, frame, strips, shape, check_only=True)
    except InputError:
        body = [row for row in sheet.sample if row.line >= frame.first_line]
        diagonal = (row.cell(k) for k, row in enumerate(body, frame.row_names))
        if shape != "square" or not any(cell.strip("0.,") for cell in diagonal):
            raise
        return None


def _assembled(
    sheet: Sheet, frame: Frame, strips: list[Strip], shape: str, check_only: bool = False
) -> Dataset:
    values = []
    for k, (row, strip) in enumerate(zip(sheet.data_rows(frame.first_line), strips, strict=True)):
        first, stop = strip.first, strip.stop
        if shape == "square":
            first, stop = int(frame.row_names), len(strips) + frame.row_names
        cells = row.cells[:stop] + [""] * (stop - len(row.cells))
        if shape == "square" and is_missing(cells[first + k]):
            cells[first + k] = "0"
        if first < stop:
            values.append(distances_in(sheet, row._replace(cells=cells), first))
    notes: list[str] = ["numbers have decimal commas"] if sheet.style.mark == "," else []
    if shape == "condensed":
        order = "one list of distances, taken in the order of scipy.spatial.distance.pdist; "
        notes.append(Note(order, Option("format", "lower-distance"), " takes Ripser's"))
        return Dataset("distances", np.concatenate(values), metric="precomputed", notes=notes)
    if shape == "square":
        matrix = np.array(values) if check_only else completed(sheet.where, np.array(values))
    else:
        edge = 0 if shape == "upper" else -1
        diagonal = len(values) == len(strips) and not any(row[edge] for row in values)
        diagonal &= len([name for name in frame.header if name]) != len(values) + 1 or frame.row_names
        long_edge = np.array([row[edge] for row in values])
        if (
            len(values) > 1
            and long_edge[0] in (1, 100)
            and are_similarities(long_edge, np.concatenate(values))
        ):
            warn(
                sheet.where,
                similarities(long_edge[0], len(values)),
                f". It is read as distances between {len(values) + 1:,}, which ",
                Option("format", f"{shape}-distance"),
                " confirms",
            )
        matrix = from_triangle(values if shape == "upper" else values[::-1], shape, diagonal)
        notes.append(f"{shape} triangle {'with' if diagonal else 'without'} its diagonal")
    names = point_names(sheet, frame, strips, shape, len(matrix))
    dataset = Dataset("distances", matrix, metric="precomputed", names=names, notes=notes)
    if shape == "square":
        dataset._origin = square_origin(sheet, [strip.line for strip in strips], frame.row_names)
    else:
        dataset._origin = triangle_origin(sheet, strips, shape, len(matrix))
    return dataset


def square_origin(sheet: Sheet, lines: list[int], columns_before: int) -> Origin:
    """Where a square matrix on `lines` lies."""
    return Origin.of(sheet.where, lines, range(columns_before, columns_before + len(lines)))


def triangle_origin(sheet: Sheet, strips: list[Strip], half: str, n: int) -> Origin:
    """Where the triangle of `n` points lies. The row of its one point without distances may be absent."""
    if half == "lower":
        strips = strips[:1] * (n - len(strips)) + strips
    shifts = [strip.first if half == "lower" else strip.stop - n for strip in strips]
    return Origin.of(sheet.where, [strip.line for strip in strips])._replace(half=half, shifts=shifts)


def distances_in(sheet: Sheet, row: Row, first: int = 0) -> Floats:
    """The numbers in `row` from column `first` on. `compute` judges whether they are distances."""
    return sheet.numbers(row, first, way_out="; write inf where two points have no distance")


def from_triangle(rows: list[Floats], shape: str, diagonal: bool) -> Floats:
    """The square matrix of an "upper" or "lower" triangle whose `rows` come longest first."""
    n = len(rows) + (not diagonal)
    matrix = np.zeros((n, n))
    for k, row in enumerate(rows):
        point, others = (k, slice(n - len(row), n)) if shape == "upper" else (n - 1 - k, slice(len(row)))
        matrix[point, others] = matrix[others, point] = row
    return matrix
