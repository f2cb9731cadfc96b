"""Signs that a table of points is something else. Each warning names the option that settles it."""

import re
from math import isqrt
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._core.arrays import Floats
from staircode._errors import Option, Part, quoted, warn
from staircode._tables.cells import counts_from, is_missing, is_number
from staircode._tables.column_names import folded
from staircode._tables.columns import Columns
from staircode._tables.edges import are_ends, end_columns
from staircode._tables.pairs import Pairs
from staircode._tables.request import Contents, Request
from staircode._tables.squares import is_sound, warn_of_symmetric_points
from staircode._tables.wording import AS_DISTANCES, AS_EDGES, AS_POINTS, COLUMNS, confirmed_by

_ROWS_SEEN = 2000
LEAST_UNNAMED_ROWS = 10
_LEAST_COUNTED_ROWS = 5
_MOST_COLUMNS_CHECKED = 100
_NORMS = (None, "euclidean", "manhattan", "cityblock", "chebyshev", "minkowski", "sqeuclidean")
"""A constant coordinate changes no distance under these."""
_DECORATED = re.compile(r"[$€£¥(\[]? ?[-+]?\d[\d,]*(\.\d+)? ?([%°€)\]]|[^\W\d]{1,3})?")
_TOTAL = re.compile(r"(grand |sub)?totale?s?:?|sum(me)?:?|gesamt:?|итого:?|合計|合计")
_CLASS = re.compile(
    r"(\w+ )?(class(es)?|labels?|targets?|clusters?|groups?|category|species|community|outcome|digit"
    r"|truth|gt)( ?(id|no|nr|num|number|index|idx|code|\d+))?|type|y (true|pred)"
)
_WEIGHT = re.compile(r"(dist|dissim|weight|length|cost).*")
_NODE = re.compile(
    r"|[abijuv]|[nv][12]|row|col(umn)?|parent|child|head|tail|origin|destination|start|end"
    r"|(from|to|source|target|src|dst|node|vertex|id|user|point|item).*|.*(id|node|vertex) ?[12]?"
)


def warn_of_kind(
    table: Columns, points: Contents, pairs: Pairs | None, label: int | None, request: Request
) -> bool:
    """Warn if the rows may be no points, and say whether they are like pairs.

    A metric that the user names outweighs the faint signs, but not the structure of a matrix or of pairs.
    """
    (n, width), names = points.data.shape, [_words(table.names[k]) for k in points.used]
    if label is not None and not (request.kind and n > 2 and is_sound(points.data)):
        subject = (table.place(label), " names the other columns")
        subject = subject if table.names[label] else (table.where, " names its rows as it does its columns")
        reading = ", as in a matrix of distances, but the rows are read as points; "
        warn(*subject, reading, AS_DISTANCES, " reads the matrix, and ", AS_POINTS, " confirms the points")
    elif pairs:
        _warn_of_edges(table, pairs.columns[:2], True)
        return True
    elif are_ends(table.names, request):
        _warn_of_edges(table, end_columns(table, []), False)
        return True
    elif request.metric is None:
        warn_of_symmetric_points(table.where, points.data)
        if n == 1 and width > 1 + any(names):
            _warn_of_one_row(table, width)
        has_weight = width == 3 and _WEIGHT.fullmatch(names[2]) and names[0] != "x"
        if n > 2 and 2 <= width <= 4 and (has_weight or all(map(_NODE.fullmatch, names[:2]))):
            first = [_seen(points, k) for k in range(width)]
            if _are_edges(first, n):
                may_be_distances = table.is_text and len(table) == 3 and first[-1].min() >= 0
                _warn_of_edges(table, [*points.used[:2]], may_be_distances)
                return True
    return False


def warn_of_coordinates(table: Columns, points: Contents, request: Request, like_pairs: bool) -> None:
    """Warn of coordinates, which the user did not choose, that may only describe the rows."""
    (n, width), used, names = points.data.shape, points.used, [_words(table.names[k]) for k in points.used]

    def report(suspects: list[int], sign: str) -> None:
        if suspects and len(suspects) < width:
            others = table.choice([own for k, own in enumerate(used) if k not in suspects])
            more = f", as is {table.titles([used[k] for k in suspects[1:]])}" * (len(suspects) > 1)
            fault = f" {sign}, yet is used as a coordinate{more}; choose the others, as with "
            warn(table.place(used[suspects[0]]), fault, others)

    is_vector = table.names[used[0]].endswith("[0]")
    if n >= _LEAST_COUNTED_ROWS and not is_vector and counts_from(table.sample(used[0]), 0, 1):
        report([0], "counts the rows")
    if table.holds_points or like_pairs:
        return
    suspects = [k for k, name in enumerate(names) if name and _CLASS.fullmatch(name)]
    if n > 1 and request.metric not in _NORMS:
        fractions = [k for k in suspects if not are_whole(_seen(points, k))]
        report([k for k in fractions if np.ptp(_seen(points, k)) == 0], "is constant")
    if "y" in names and "x" not in names and width > 2:
        suspects.append(names.index("y"))
    if not any(names) and width > 2 and n >= LEAST_UNNAMED_ROWS and not are_whole(_seen(points, slice(2))):
        suspects += [k for k in (0, width - 1) if np.ptp(_seen(points, k)) > 0]
    classes = [
        k for k in suspects if n and are_whole(own := _seen(points, k)) and _are_few(own, bool(names[k]))
    ]
    report(classes, "has a few whole values, like a class")


def warn_of_unused(table: Columns, coordinates: list[int], used: set[int], request: Request) -> None:
    """Warn of what is left out but may be wanted. Plain text is only remarked on."""
    if table.is_declared:
        return
    known = {*used, *table.identifiers}
    for columns, reason in (
        (table.unreadable, "not holding one real number to a row"),
        (table.booleans, "holding booleans beside numbers"),
        (table.words * (request.metric == "hamming"), "holding text, which counts only if it is numbered"),
    ):
        if left := [k for k in columns if k not in known]:
            usable = [k for k in left if k in (*table.vectors, *table.booleans)]
            what = " adds the booleans" if columns is table.booleans else " adds the vectors"
            adding = (", and ", table.choice(coordinates + usable), what) * bool(usable)
            fact = f": left out, for {reason}: {table.titles(left)}"
            warn(table.where, fact, *confirmed_by(table.choice(coordinates)), *adding)
    last = [] if table.is_typed else table.last_cells()
    for column in [k for k in table.words if k not in known][:_MOST_COLUMNS_CHECKED]:
        filled = [(row, cell) for row, cell in enumerate(table.sample(column)) if not is_missing(cell)]
        words = [(row, cell) for row, cell in filled if not is_number(cell)]
        decorated = sum(bool(_DECORATED.fullmatch(cell)) for _, cell in words)
        place = table.place(column, table.line(words[0][0]) if words else None)
        if words and (len(words) < len(filled) or 2 * decorated > len(words)):
            problem = f"{quoted(words[0][1])} is not a number"
        elif filled and not words:
            problem = "its numbers are stored as text"
        elif not filled and len(last) == len(table) and is_number(last[column]):
            problem = "its first rows are empty"
        else:
            continue
        warn(place, f": {problem}, so the column is not a coordinate; choose the coordinates with ", COLUMNS)


def check_total(table: Columns, points: Contents) -> None:
    """A last row of text is dropped if it both says that it is a total and is one. Any other is kept."""
    if len(points.data) < 3 or (table.is_typed and not any(table.names)):
        return
    word = next((cell for cell in table.last_cells() if _TOTAL.fullmatch(folded(cell))), None)
    blocks = [points.data] if points.f is None else [points.data, points.f[:, None]]
    last = np.concatenate([block[-1] for block in blocks])
    sums = np.concatenate([np.einsum("ij->j", b[:-1], dtype=float, casting="unsafe") for b in blocks])
    adds_up = np.isclose(last, sums, rtol=1e-4, atol=0) & (last != 0)
    if word and adds_up.any() and not table.is_typed:
        warn(table.where, f": the last row, {quoted(word)}, adds up the others and is left out")
        for name in ("data", "f", "names", "rows", "lines"):
            setattr(points, name, None if (own := getattr(points, name)) is None else own[:-1])
        points.extras = tuple(own[:-1] for own in points.extras)
    elif (word and adds_up.any()) or (adds_up.all() and len(points.data) > 5):
        warn(table.where, ": the last row is the sum of the others; remove it if it is not a point")


def _seen(points: Contents, column: int | slice) -> Floats:
    """A coordinate of the first rows, and of some of the others."""
    n = len(points.data)
    rows = np.union1d(np.arange(min(n, _ROWS_SEEN)), np.arange(0, n, n // _ROWS_SEEN + 1))
    return np.asarray(points.data[rows, column], np.float64)


def _words(name: str) -> str:
    return name and folded(re.sub(r"[\W_]+|(?<=[a-z])(?=[A-Z])", " ", name))


def are_whole(values: NDArray[Any]) -> bool:
    return bool((values % 1 == 0).all())


def _are_few(values: Floats, is_named: bool) -> bool:
    distinct = len(np.unique(values))
    if is_named:
        return distinct <= max(10, len(values) / 2)
    return bool(3 * distinct <= len(values) and np.ptp(values) <= distinct and -1 <= values.min() <= 1)


def _are_edges(columns: list[Floats], n: int) -> bool:
    """Whether the first two columns draw on one set of whole numbers, and seldom agree in a row."""
    u, v = columns[:2]
    if not (are_whole(u) and are_whole(v) and min(u.min(), v.min()) >= 0):
        return False
    loops = (u == v) & (columns[2] != 0 if len(columns) == 3 else True)
    nodes, starts, ends = np.union1d(u, v), np.unique(u), np.unique(v)
    if 5 * loops.sum() >= len(u) or len(np.unique(u[loops])) == len(nodes):  # The second is a grid.
        return False
    are_shared = 2 * len(np.intersect1d(starts, ends)) >= min(len(starts), len(ends))
    are_small = nodes[-1] < max(100, 2 * n) and len(nodes) < 2 * len(u)
    return bool(are_shared or are_small or (len(nodes) <= len(u) and len(columns) == 2))


def _warn_of_edges(table: Columns, ends: list[int], may_be_distances: bool) -> None:
    what = "names" if ends[0] in table.words else "whole numbers"
    pairs: tuple[Part, ...] = (AS_DISTANCES, " reads the distances of pairs, ")
    if table.is_text and len(table) == 3:
        pairs = (Option("format", "sparse"), " reads Ripser's sparse distances, ")
    fact = f": {' and '.join(map(table.title, ends))} hold {what} like the two ends of edges"
    others = (*pairs * bool(may_be_distances), AS_EDGES, " reads a graph, and ")
    warn(table.where, fact, ", but the rows are read as points; ", *others, AS_POINTS, " confirms the points")


def _warn_of_one_row(table: Columns, width: int) -> None:
    parts: list[Part] = [" has a single row, which is read as one point", *confirmed_by(AS_POINTS)]
    if table.is_text and not any(table.names):
        parts.append(". Put points of a line one to a row")
        if isqrt(8 * width + 1) ** 2 == 8 * width + 1:
            lower, upper = Option("format", "lower-distance"), Option("format", "upper-distance")
            parts += ["; for distances, pass ", lower, " (Ripser's order) or ", upper, " (SciPy's)"]
    warn(table.where, *parts)
