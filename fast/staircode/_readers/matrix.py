"""Distance matrices in text: square or triangular, with or without a diagonal and names."""

from itertools import islice

import numpy as np

from staircode._core.arrays import Floats
from staircode._errors import InputError, Option, warn
from staircode._readers.dataset import Dataset, as_dataset
from staircode._readers.options import Options
from staircode._readers.origin import Origin
from staircode._readers.text.header import layout_under
from staircode._readers.text.matrix_layout import (
    Margins,
    Span,
    find_margins,
    find_shape,
    find_spans,
    is_shuffled,
    point_names,
    why_no_matrix,
)
from staircode._readers.text.sheet import Row, Sheet
from staircode._readers.text.table import Table
from staircode._tables.cells import is_missing, is_text
from staircode._tables.column_names import columns_of_rows
from staircode._tables.matrices import read_labelled
from staircode._tables.pairs import MOST_COLUMNS
from staircode._tables.squares import are_similarities, completed, is_distance_matrix, similarities
from staircode._tables.wording import AS_DISTANCES, AS_POINTS, Note, confirmed_by

_MOST_TITLE_ROWS = 30


def read_matrix(sheet: Sheet, options: Options) -> Dataset:
    """The distance matrix in `sheet`."""
    margins = find_margins(sheet, options)
    spans = find_spans(sheet, margins)
    shape = find_shape(spans, margins)
    if shape is None:
        raise why_no_matrix(sheet, spans, margins)
    return _assembled(sheet, margins, spans, shape)


def named_matrix(sheet: Sheet, options: Options) -> Dataset | None:
    """The matrix in `sheet`, if its header names its rows. Then it cannot be a table of points."""
    margins = find_margins(sheet, options)
    body = [row for row in sheet.sample if row.line >= margins.first_line]
    down = [row.cells[0] for row in body if is_text(row.cells[0])]
    if not down and is_shuffled(margins.header, firsts := [row.cells[0] for row in body]):
        down = firsts
        if options.kind is None:
            warn(
                sheet.where,
                ": the header has the numbers of the first column in another order, so they are read as the "
                "names in a matrix of distances",
                *confirmed_by(AS_DISTANCES, AS_POINTS),
            )
    shared = len(down) - columns_of_rows(down, margins.header).count(None)
    if shared < 2 or 2 * shared < len(body):
        return None
    spans = find_spans(sheet, margins)
    places = columns_of_rows([span.name for span in spans], margins.header)
    is_bare = places in ([*range(len(margins.header))], [*range(1, len(margins.header))])
    if is_bare or find_shape(spans, margins) in ("lower", "upper"):
        return read_matrix(sheet, options)
    header = next(row for row in sheet.sample if row.cells is margins.header)
    table = Table(sheet, layout_under(sheet, header, body))
    return as_dataset(table, read_labelled(table, 0, options), options)


def has_shape(sheet: Sheet, options: Options) -> bool:
    """Whether `sheet` may be a square, a triangle or a condensed matrix, and so no list of pairs."""
    if not 2 < max(len(row.cells) for row in sheet.sample) <= MOST_COLUMNS:
        return True
    margins = find_margins(sheet, options)
    return (
        len(sheet.sample) < 3 * MOST_COLUMNS and find_shape(find_spans(sheet, margins), margins) is not None
    )


def guess_matrix(sheet: Sheet, options: Options) -> Dataset | None:
    """The distance matrix in `sheet`, with a warning, if that is the one sensible reading."""
    if (found := bare_matrix(sheet, options)) is None:
        return None
    shape, dataset = found
    if shape == "square":
        return dataset if is_distance_matrix(sheet.where, dataset.data) else None
    warn(sheet.where, " is a triangle of numbers, so it is read as distances", *confirmed_by(AS_DISTANCES))
    return dataset


def bare_matrix(sheet: Sheet, options: Options) -> tuple[str, Dataset] | None:
    """The shape and the matrix, if the numbers in `sheet` form a square or a triangle."""
    widest = max(len(sheet.last_line()), *(len(row.cells) for row in sheet.sample))
    beyond = islice(sheet.data_rows(1), widest + _MOST_TITLE_ROWS, None)
    if next(beyond, None) is not None:
        return None
    margins = find_margins(sheet, options)
    spans = find_spans(sheet, margins)
    shape = find_shape(spans, margins)
    filled = sum(span.first < span.stop for span in spans)
    if shape is None or shape == "condensed" or filled < 2:
        return None
    if shape != "square" and filled < 3:
        return None
    try:
        return shape, _assembled(sheet, margins, spans, shape, check_only=True)
    except InputError:
        body = [row for row in sheet.sample if row.line >= margins.first_line]
        diagonal = (row.cell(k) for k, row in enumerate(body, margins.row_names))
        if shape != "square" or not any(cell.strip("0.,") for cell in diagonal):
            raise
        return None


def _assembled(
    sheet: Sheet, margins: Margins, spans: list[Span], shape: str, check_only: bool = False
) -> Dataset:
    values = []
    for k, (row, span) in enumerate(zip(sheet.data_rows(margins.first_line), spans, strict=True)):
        first, stop = span.first, span.stop
        if shape == "square":
            first, stop = int(margins.row_names), len(spans) + margins.row_names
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
        diagonal = len(values) == len(spans) and not any(row[edge] for row in values)
        diagonal &= len([name for name in margins.header if name]) != len(values) + 1 or margins.row_names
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
    names = point_names(sheet, margins, spans, shape, len(matrix))
    dataset = Dataset("distances", matrix, metric="precomputed", names=names, notes=notes)
    if shape == "square":
        dataset._origin = square_origin(sheet, [span.line for span in spans], margins.row_names)
    else:
        dataset._origin = triangle_origin(sheet, spans, shape, len(matrix))
    return dataset


def square_origin(sheet: Sheet, lines: list[int], columns_before: int) -> Origin:
    """Where a square matrix on `lines` lies."""
    return Origin.of(sheet.where, lines, range(columns_before, columns_before + len(lines)))


def triangle_origin(sheet: Sheet, spans: list[Span], half: str, n: int) -> Origin:
    """Where the triangle of `n` points lies. The row of its one point without distances may be absent."""
    if half == "lower":
        spans = spans[:1] * (n - len(spans)) + spans
    shifts = [span.first if half == "lower" else span.stop - n for span in spans]
    return Origin.of(sheet.where, [span.line for span in spans])._replace(half=half, shifts=shifts)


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
