"""Signs that a table of points is something else. They give warnings, and never change the reading."""

import re
from collections.abc import Sequence
from math import isqrt, prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats
from staircode._errors import Option, Part, warn
from staircode._readers.columns import Columns
from staircode._readers.options import Options
from staircode._readers.wording import AS_EDGES, AS_POINTS
from staircode._tables.column_names import folded

_ROWS_SEEN = 2000
_LEAST_UNNAMED_ROWS = 10
_CLASS = re.compile(
    r"(\w+ )?(class(es)?|labels?|targets?|clusters?|groups?|category|species|community|outcome|digit"
    r"|truth|gt)( ?(id|no|nr|num|number|index|idx|code|\d+))?|type|y (true|pred)"
)
_WEIGHT = re.compile(r"(dist|dissim|weight|length|cost).*")
_NODE = re.compile(
    r"|[abijuv]|[nv][12]|row|col(umn)?|parent|child|head|tail|origin|destination|start|end"
    r"|(from|to|source|target|src|dst|node|vertex|id|user|point|item).*|.*(id|node|vertex) ?[12]?"
)


@np.errstate(all="ignore")
def warn_of_points(
    columns: Columns, coordinates: list[int], points: NDArray[Any], options: Options, is_text: bool
) -> None:
    """Warn of whatever suggests that the `coordinates`, which the user did not choose, are none."""
    n, width = points.shape
    rows = np.union1d(np.arange(min(n, _ROWS_SEEN)), np.arange(0, n, n // _ROWS_SEEN + 1))
    names = [_words(columns.names[k]) for k in coordinates]

    def column(k: int) -> Floats:
        return np.asarray(points[rows, k], np.float64)

    if options.kind is None and n == 1 and width > 1 + any(names):
        _warn_of_one_row(columns, width, is_text)
    has_weight = width == 3 and _WEIGHT.fullmatch(names[2]) and names[0] != "x"
    if (
        options.kind is None
        and n > 2
        and 2 <= width <= 4
        and (has_weight or all(map(_NODE.fullmatch, names[:2])))
    ):
        first = [column(k) for k in range(width)]
        if _are_edges(first, n):
            _warn_of_edges(
                columns,
                coordinates[:2],
                "whole numbers",
                is_text and len(columns) == 3 and bool(first[-1].min() >= 0),
            )
            return
    suspects = [k for k, name in enumerate(names) if name and _CLASS.fullmatch(name)]
    if "y" in names and "x" not in names and width > 2:
        suspects.append(names.index("y"))
    if (
        not any(names)
        and width > 2
        and n >= _LEAST_UNNAMED_ROWS
        and not all(map(_are_whole, map(column, (0, 1))))
    ):
        suspects += [k for k in (0, width - 1) if np.ptp(column(k)) > 0]
    classes = [k for k in suspects if _are_whole(column(k)) and _are_few(column(k), bool(names[k]))]
    if classes and len(classes) < width:
        warn(
            columns.place(coordinates[classes[0]]),
            " has a few whole values, like a class, yet is used as a coordinate; choose the others, as with ",
            columns.choice([own for k, own in enumerate(coordinates) if k not in classes]),
        )


def warn_of_counts(columns: Columns, points: NDArray[Any], line: int) -> None:
    """Warn if the first of the rows without a header looks like a count of the others."""
    first, n = np.asarray(points[0], np.float64), len(points)
    if (
        points.shape[1] == 1
    ):  # A bitmap of Perseus and GUDHI: a dimension, the sizes, and a value for each cell.
        sizes = np.abs(points[1 : 1 + int(np.clip(first[0], 0, 9)), 0])
        is_count = n > 7 and len(sizes) == first[0] > 0 and prod(sizes.tolist()) == n - 1 - len(sizes)
    else:
        stands_out = n > _LEAST_UNNAMED_ROWS or (not _are_whole(points[1:]) and first[1] in (0, len(first)))
        is_count = (
            n > 2 and stands_out and _are_whole(first) and n - 1 in (first[0], first[-1]) and first.min() >= 0
        )
    if is_count:
        warn(
            columns.where.at(line),
            " is read as a point, but may count the rows below it; delete what is no point, or pass ",
            Option("header", 0),
            " to confirm",
        )


def warn_of_names(columns: Columns, cells: Sequence[Sequence[str]], is_text: bool) -> None:
    """Warn if the rows `cells` are two names from one stock, and a number."""
    if len(columns) == 3 and columns.numeric == [2]:
        starts, ends = ({row[k] for row in cells if len(row) == 3} - {""} for k in (0, 1))
        shared = len(starts & ends)
        if (
            shared
            and 2 * shared >= min(len(starts), len(ends))
            and any(len({*row[:2]}) > 1 for row in cells[:1])
        ):
            _warn_of_edges(columns, [0, 1], "names", is_text)


def warn_of_square(columns: Columns, coordinates: list[int], cells: Sequence[Sequence[str]]) -> None:
    """Warn if a column of the rows `cells` holds the names of the other coordinates."""
    for k in range(len(columns)):
        across = [folded(columns.names[own]) for own in coordinates if own != k]
        down = {folded(row[k]) for row in cells if k < len(row)}
        if len(down) == len(cells) > 1 and down <= set(across):
            warn(
                columns.place(k),
                " names the other columns, as in a matrix of distances, but the rows are read as points; "
                "for distances make it the first column and pass ",
                Option("kind", "distances"),
                ", or pass ",
                AS_POINTS,
                " to confirm",
            )
            return


def _words(name: str) -> str:
    return folded(re.sub(r"[\W_]+|(?<=[a-z])(?=[A-Z])", " ", name))


def _are_whole(values: NDArray[Any]) -> bool:
    return bool((values % 1 == 0).all())


def _are_few(values: Floats, is_named: bool) -> bool:
    distinct = len(np.unique(values))
    if is_named:
        return distinct <= max(10, len(values) / 2)
    return bool(3 * distinct <= len(values) and np.ptp(values) <= distinct and -1 <= values.min() <= 1)


def _are_edges(columns: list[Floats], n: int) -> bool:
    """Whether the first two columns draw on one stock of whole numbers, and seldom agree in a row."""
    u, v = columns[:2]
    if not (_are_whole(u) and _are_whole(v) and min(u.min(), v.min()) >= 0):
        return False
    loops = (u == v) & (columns[2] != 0 if len(columns) == 3 else True)
    nodes, starts, ends = np.union1d(u, v), np.unique(u), np.unique(v)
    if 5 * loops.sum() >= len(u) or len(np.unique(u[loops])) == len(nodes):  # The second is a grid.
        return False
    are_shared = 2 * len(np.intersect1d(starts, ends)) >= min(len(starts), len(ends))
    are_small = nodes[-1] < max(100, 2 * n) and len(nodes) < 2 * len(u)
    return bool(are_shared or are_small or (len(nodes) <= len(u) and len(columns) == 2))


def _warn_of_edges(columns: Columns, pair: list[int], what: str, may_be_sparse: bool) -> None:
    ends = " and ".join(map(columns.title, pair))
    sparse: tuple[Part, ...] = (Option("format", "sparse"), " reads Ripser's sparse distances, ")
    warn(
        columns.where,
        f": {ends} hold {what} like the two ends of edges, but the rows are read as points; ",
        *sparse * may_be_sparse,
        AS_EDGES,
        " reads a graph, and ",
        AS_POINTS,
        " confirms the points",
    )


def _warn_of_one_row(columns: Columns, width: int, is_text: bool) -> None:
    parts: list[Part] = [" has a single row, which is read as one point; ", AS_POINTS, " confirms it"]
    if is_text and not any(columns.names):
        parts.append(". Put points of a line one to a row")
        if isqrt(8 * width + 1) ** 2 == 8 * width + 1:
            lower, upper = Option("format", "lower-distance"), Option("format", "upper-distance")
            parts += ["; for distances, pass ", lower, " (Ripser's order) or ", upper, " (SciPy's)"]
    warn(columns.where, *parts)
