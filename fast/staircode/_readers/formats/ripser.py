"""Ripser's input: a triangle of distances as one run of numbers, or sparse triplets."""

import io
from dataclasses import replace
from math import isqrt

import numpy as np

from staircode._errors import FilePlace, InputError, Option, warn
from staircode._readers.contents import read_rows, table_of
from staircode._readers.dataset import Dataset, as_dataset
from staircode._readers.matrix import distances_in, from_triangle, read_matrix
from staircode._readers.options import Options
from staircode._readers.text.matrix_layout import find_margins, find_shape, find_spans
from staircode._readers.text.sheet import Row, Sheet
from staircode._tables.pairs import between_rows
from staircode._tables.wording import counted


def read_lower(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """The entries below the diagonal, row by row."""
    return _triangle(where, text, options, "lower")


def read_upper(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """The entries above the diagonal, row by row: the order of pdist."""
    return _triangle(where, text, options, "upper")


def read_sparse(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """Rows of two points, counted from 0 or named, and their distance."""
    sheet = Sheet(where, text, options)
    if not sheet.sample:
        raise InputError(where, " is empty")
    table = table_of(sheet, options)
    if len(table) != 3 or options.columns or table.numeric == [2]:
        chosen = options.columns or (("1", "2", "3") if len(table) == 3 else None)
        return read_rows(table, replace(options, kind="distances", columns=chosen))
    records = table.records([0, 1, 2], [], options.skip_missing)
    pairs = records.numbers[:, :2]
    for k, column in np.argwhere((pairs < 0) | (pairs % 1 != 0) | (pairs > 2**53))[:1]:
        place = table.place(int(column), int(records.lines[k]))
        raise InputError(place, f": {pairs[k, column]:g} is not the number of a point, counted from 0")
    found = between_rows(where, pairs.astype(np.int64), records.numbers[:, 2], records.lines)
    if pairs.min() > 0:
        warn(where, ": point 0 is in no pair, and stays alone; if the points count from 1, subtract 1")
    found.notes += records.notes
    return as_dataset(table, found, options)


def _triangle(where: FilePlace, text: bytes, options: Options, half: str) -> Dataset:
    if options.format is None and (dataset := _as_laid_out(where, text, options, half)) is not None:
        return dataset
    marks = b";|" if options.decimal == "," else b";|,"
    spaced = text.translate(bytes.maketrans(marks, b" " * len(marks)))
    style = Sheet(where, b"", replace(options, separator=" "))
    rows = (Row(line, 0, raw.decode().split()) for line, raw in enumerate(io.BytesIO(spaced), 1))
    runs = [distances_in(style, row) for row in rows if row.cells and not row.cells[0].startswith("#")]
    values = np.concatenate([[], *runs])
    n = (isqrt(8 * len(values) + 1) + 1) // 2
    if not len(values) or n * (n - 1) // 2 != len(values):
        raise InputError(
            where,
            f" has {counted(len(values), 'number')}, which make no triangle: {n:,} points have "
            f"{n * (n - 1) // 2:,} distances, and {n + 1:,} have {n * (n + 1) // 2:,}",
        )
    if half == "lower":
        values = from_triangle(np.split(values, np.cumsum(np.arange(1, n - 1)))[::-1], half, False)
    return Dataset("distances", values, metric="precomputed", notes=[f"Ripser's {half} triangle"])


def _as_laid_out(where: FilePlace, text: bytes, options: Options, half: str) -> Dataset | None:
    """Ripser ignores line ends. But if only the file's name speaks for it, lines that form a matrix win."""
    try:
        sheet = Sheet(where, text, options)
        if len(sheet.sample) < 2:
            return None
        margins = find_margins(sheet, options)
        if (shape := find_shape(find_spans(sheet, margins), margins)) in (None, "condensed"):
            return None
        dataset = read_matrix(sheet, options)
    except InputError:
        return None
    if dataset.data.diagonal().any():
        return None
    if not dataset.names and (shape != half or len(dataset) == sum(1 for _ in sheet.data_rows(1))):
        warn(
            where,
            f" is read by its lines, which are not those of Ripser's {half} triangle; ",
            Option("format", "table"),
            " confirms it, and ",
            Option("format", f"{half}-distance"),
            " reads it as Ripser does",
        )
    return dataset
