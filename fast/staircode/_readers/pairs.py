"""Sparse distances as a list: two points and their distance to a row."""

import re
from collections.abc import Sequence
from itertools import permutations

import numpy as np

from staircode._base.limits import check_points
from staircode._core.arrays import Floats, Offsets
from staircode._errors import FilePlace, InputError, warn
from staircode._readers.columns import Columns
from staircode._readers.dataset import Dataset
from staircode._readers.options import Options
from staircode._readers.text.header import layout_under
from staircode._readers.text.numbers import is_number
from staircode._readers.text.sheet import Sheet
from staircode._readers.text.table import Table
from staircode._readers.wording import counted
from staircode._tables.column_names import folded, index_columns

_ENDS = re.compile(
    r"i j|u v|row col(umn)?|source target|from to|src dst|origin destination"
    r"|(?!pc|dim|coord|feat|axis)(?P<stem>[a-z]{2,20}|p)[ _.]?[1ai] (?P=stem)[ _.]?[2bj]"
)
_DISTANCE = re.compile(r"d|d_?ij|dist(ance)?s?([ _].*)?|dissimilarity")
_WHOLE = re.compile(r"[0-9]{1,18}")


def pair_columns(names: Sequence[str], options: Options) -> list[int] | None:
    """The columns of the two points and their distance, if that is all that the header names."""
    indices = index_columns(names)
    if len(chosen := [k for k in range(len(names)) if k not in indices]) != 3:
        return None
    for order in permutations(chosen):
        first, second, third = (folded(names[k]) for k in order)
        if _ENDS.fullmatch(f"{first} {second}") and (
            options.kind == "distances" or _DISTANCE.fullmatch(third)
        ):
            return list(order)
    return None


def named_pairs(sheet: Sheet, options: Options) -> Dataset | None:
    """The distances in `sheet`, if it has a header such as i,j,distance."""
    for k, row in enumerate(sheet.sample[:10]):
        if options.header in (None, row.line) and len(row.cells) < 6 and pair_columns(row.cells, options):
            table = Table(sheet, layout_under(sheet, row, sheet.sample[k + 1 :]))
            chosen = pair_columns(table.columns.names, options) or [0, 1, 2]
            ends = [below.cell(column) for below in table.layout.body for column in chosen[:2]]
            if not ends or any(is_number(end) and not _WHOLE.fullmatch(end) for end in ends):
                return None
            records = table.records(chosen[2:], chosen[:2], options.skip_missing, blank_texts=False)
            dataset = between_names(table.columns, records.texts, records.numbers[:, 0], records.lines)
            dataset.notes += table.notes
            return dataset
    return None


def between_names(columns: Columns, ends: list[list[str]], distances: Floats, lines: Offsets) -> Dataset:
    """The points come in order of appearance, or of size if they are numbers. Numbers from 0 are rows."""
    names = list(dict.fromkeys(name for pair in zip(*ends, strict=True) for name in pair))
    are_rows = False
    if names and all(map(_WHOLE.fullmatch, names)):
        names.sort(key=int)
        are_rows = int(names[0]) == 0 and int(names[-1]) < 2 * len(names)
    rows = {name: int(name) if are_rows else row for row, name in enumerate(names)}
    pairs = np.array([[rows[name] for name in column] for column in ends], np.int64).T
    dataset = between_rows(columns.where, pairs, distances, lines)
    dataset.names = None if are_rows else tuple(names)
    return dataset


def between_rows(where: FilePlace, pairs: Offsets, distances: Floats, lines: Offsets) -> Dataset:
    """The `distances` of the (k, 2) `pairs` of points, which count from 0. A pair may be repeated."""
    from scipy.sparse import csr_array

    if not len(pairs):
        raise InputError(where, " has no distances")
    check_points(n := int(pairs.max()) + 1)
    for k in np.flatnonzero(~(distances >= 0))[:1]:
        raise InputError(where.at(int(lines[k])), f": the distance is {distances[k]:g}, not 0 or more")
    low, high = np.sort(pairs, axis=1).T
    for k in np.flatnonzero((low == high) & (distances != 0))[:1]:
        warn(where.at(int(lines[k])), " pairs a point with itself; the values of such rows are ignored")
    order = np.lexsort((high, low))
    order = order[(low != high)[order]]
    repeats = (np.diff(low[order], prepend=-1) == 0) & (np.diff(high[order], prepend=-1) == 0)
    for k in np.flatnonzero(repeats):
        if distances[order[k]] != distances[order[k - 1]]:
            raise InputError(
                where.at(int(lines[order[k]])),
                f" gives the pair of {where.unit} {lines[order[k - 1]]} another distance; keep only one",
            )
    order = order[~repeats]
    matrix = csr_array((distances[order], (low[order], high[order])), shape=(n, n))
    notes = [f"sparse distances of {counted(len(order), 'pair')}; the other pairs have no edge"]
    return Dataset("distances", matrix, metric="precomputed", notes=notes)
