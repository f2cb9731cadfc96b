"""Sparse distances as a list: two points and their distance to a row."""

import re
from collections.abc import Sequence
from contextlib import suppress
from enum import Enum
from itertools import combinations, permutations
from math import isclose, nan
from typing import NamedTuple

import numpy as np

from staircode._base.limits import check_points
from staircode._core.arrays import Floats, Offsets
from staircode._errors import FilePlace, InputError, reworded, warn
from staircode._tables.cells import is_missing, is_number
from staircode._tables.column_names import folded
from staircode._tables.columns import SAMPLE_ROWS, Columns
from staircode._tables.request import Contents
from staircode._tables.wording import SKIP_MISSING, counted

MOST_COLUMNS = 30
_ENDS = re.compile(
    r"i j|u v|row col(umn)?|source target|from to|src dst|origin destination"
    r"|(?!pc|dim|coord|feat|axis)(?P<stem>[a-z]{2,20}|p)[ _.]?[1ai] (?P=stem)[ _.]?[2bj]"
)
_DISTANCE = re.compile(r"d|d_?ij|dist(ance)?s?([ _].*)?|dissimilarity")
_WHOLE = re.compile(r"[0-9]{1,18}(\.0+)?")
_ROUNDING = 1e-9


class Certainty(Enum):
    POSSIBLE = "the rows are read as points, with a warning"
    LIKELY = "the rows are read as pairs, with a warning"
    SURE = "the rows are read as pairs"


class Pairs(NamedTuple):
    columns: list[int]
    """Those of the two points, and of their distance."""
    certainty: Certainty


def named_ends(names: Sequence[str]) -> list[int]:
    """The two columns with names such as i and j, or city1 and city2, if there are any."""
    pairs = permutations(enumerate(map(folded, names)), 2) if len(names) <= MOST_COLUMNS else ()
    return next(([i, j] for (i, u), (j, v) in pairs if _ENDS.fullmatch(f"{u} {v}")), [])


def pairs_by_name(table: Columns, holds_distances: bool) -> Pairs | None:
    """The two points and their distance, if that is all that the header names."""
    named = named_ends(table.names)
    others = [k for k in range(len(table)) if k not in table.identifiers and k not in named] if named else []
    if len(others) == 1 and (holds_distances or _DISTANCE.fullmatch(folded(table.names[others[0]]))):
        return Pairs(named + others, Certainty.SURE) if _can_name(table, named) else None
    return None


def find_pairs(table: Columns, holds_distances: bool) -> Pairs | None:
    """Two columns that draw on one set of names, beside a number. The first rows decide."""
    if not 3 <= len(table) <= MOST_COLUMNS:
        return None
    if found := pairs_by_name(table, holds_distances):
        return found
    named = named_ends(table.names)
    distances = [k for k in table.measured if _DISTANCE.fullmatch(folded(table.names[k]))]
    words = combinations(table.words[:4], 2)
    for ends in (named, *words, table.measured[:2], table.index[:2], (0, 1), (1, 2)):
        numbers = [k for k in table.measured if k not in ends]
        if len(ends) == 2 and numbers and _can_name(table, ends) and share_names(table, ends):
            values = [k for k in numbers if k in distances] or numbers
            is_named, is_alone = values[0] in distances, len(numbers) == 1
            if found := _by_structure(table, [*ends], values, is_named, is_alone):
                return found
            if holds_distances and (ends[0] in table.words or (ends == named and is_named)):
                return Pairs([*ends, values[0]], Certainty.POSSIBLE)
    return None


def share_names(table: Columns, ends: Sequence[int]) -> bool:
    """Whether at least half of the names in one column are in the other, and not just in the same rows."""
    u, v = map(table.sample, ends)
    if {len({*u}), len({*v})} == {1, SAMPLE_ROWS} and ends[0] in table.words:  # The first point's pairs only.
        with suppress(InputError), reworded(lambda _: None):
            u, v = table.records([], ends, True).texts
    starts, stops = ({name for name in {*own} if not is_missing(name)} for own in (u, v))
    return u != v and 2 * len(starts & stops) >= min(len(starts), len(stops)) > 0


def _can_name(table: Columns, ends: Sequence[int]) -> bool:
    if not {*ends}.isdisjoint([*table.unreadable, *table.booleans]):
        return False
    return all(_WHOLE.fullmatch(cell) or not is_number(cell) for k in ends for cell in table.sample(k))


def _by_structure(
    table: Columns, ends: list[int], values: list[int], is_named: bool, is_alone: bool
) -> Pairs | None:
    """Distances are 0 from a point to itself and the same both ways, and often list every pair.

    Whole numbers may be coordinates all the same, so they are never more than a possibility.
    """
    starts, stops = map(table.sample, ends)
    rows, are_words = [*zip(starts, stops, strict=True)], ends[0] in table.words
    if 10 * len({*rows}) < 9 * len(rows):  # Two columns of categories, or a log of events.
        return Pairs([*ends, values[0]], Certainty.POSSIBLE) if are_words and is_alone else None
    loops, n = sum(u == v for u, v in rows), len({*starts, *stops})
    pairs = len({frozenset(row) for row in rows}) - loops
    is_full = n > 2 and 2 * pairs in (n * (n - 1), len(rows) - loops)
    # One row for each name, as in a table of towns with their capitals, is no sign of pairs.
    fewer, more = sorted((len({*starts}), len({*stops})))
    is_keyed = more == len(rows) and (fewer, more) != (1, SAMPLE_ROWS)
    has_loops = not is_keyed and loops > 0 and loops + (len(rows) == SAMPLE_ROWS) >= len({*starts} & {*stops})
    fitting = [k for k in values if _are_distances(rows, table.sample(k))]
    chosen = [*ends, (fitting or values)[0]]
    if not are_words:
        is_telling = fitting and (is_named or (not is_keyed and (is_full or has_loops))) and len(rows) > 2
        return (
            Pairs(chosen, Certainty.POSSIBLE)
            if is_telling and not len(rows) == len(table.measured) > 3
            else None
        )
    if fitting and (has_loops or (is_alone and (is_named or is_full))):
        is_sure = (has_loops or is_named) and fitting[0] == values[0]
        return Pairs(chosen, Certainty.SURE if is_sure else Certainty.LIKELY)
    return Pairs(chosen, Certainty.POSSIBLE) if is_alone or is_named or (n > 2 and not is_keyed) else None


def _are_distances(rows: list[tuple[str, str]], cells: list[str]) -> bool:
    known: dict[frozenset[str], float] = {}
    for (u, v), cell in zip(rows, cells, strict=True):
        value = nan
        with suppress(ValueError):
            value = float(cell.replace(",", "."))
        other = 0 if u == v else known.setdefault(frozenset((u, v)), value)
        if value == value and not (value >= 0 and isclose(value, other, rel_tol=_ROUNDING)):
            return False
    return 2 * sum(value > 0 for value in known.values()) >= len(known) > 0


def read_pairs(table: Columns, chosen: Sequence[int], skip_missing: bool | None) -> Contents:
    """The points come in order of appearance, or of size if they are numbers. Numbers from 0 are rows."""
    records = table.records(
        chosen[2:], chosen[:2], skip_missing, blank_texts=False, as_matrix=not skip_missing
    )
    for k in np.flatnonzero(np.isnan(records.numbers[:, 0]))[:1]:
        way_out = ("pass ", SKIP_MISSING) if skip_missing is not None else ("drop that row",)
        raise InputError(table.place(chosen[2], int(records.lines[k])), " is missing (NaN); ", *way_out)
    names = list(dict.fromkeys(name for pair in zip(*records.texts, strict=True) for name in pair))
    rows, are_rows = {name: row for row, name in enumerate(names)}, False
    if names and all(map(_WHOLE.fullmatch, names)):
        bare = {name: name.partition(".")[0] for name in names}
        names = sorted(dict.fromkeys(bare.values()), key=int)
        are_rows = int(names[0]) == 0 and int(names[-1]) < 2 * len(names)
        places = {name: int(name) if are_rows else row for row, name in enumerate(names)}
        rows = {name: places[own] for name, own in bare.items()}
    pairs = np.array([[rows[name] for name in column] for column in records.texts], np.int64).T
    contents = between_rows(table.where, pairs, records.numbers[:, 0].astype(np.float64), records.lines)
    contents.names = None if are_rows else tuple(names)
    contents.notes += records.notes
    if len(table.measured) > len({*chosen} & {*table.measured}):
        contents.notes.append(f"distances: {table.title(chosen[2])}")
    return contents


def between_rows(where: FilePlace, pairs: Offsets, distances: Floats, lines: Offsets) -> Contents:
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
    again, before = order[repeats], order[np.flatnonzero(repeats) - 1]
    for k in np.flatnonzero(~np.isclose(distances[again], distances[before], rtol=_ROUNDING, atol=0))[:1]:
        raise InputError(
            where.at(int(lines[again[k]])),
            f" gives the pair of {where.unit} {lines[before[k]]} another distance; keep only one",
        )
    least = np.minimum.reduceat(distances[order], np.flatnonzero(~repeats))
    order = order[~repeats]
    matrix = csr_array((least, (low[order], high[order])), shape=(n, n))
    notes = [f"sparse distances of {counted(len(order), 'pair')}; the other pairs have no edge"]
    return Contents("distances", matrix, notes=notes)
