"""A first line without a header, which may count the rows below it."""

from contextlib import suppress
from math import prod

import numpy as np

from staircode._core.arrays import Floats
from staircode._errors import warn
from staircode._readers.text.table import Table
from staircode._tables.request import Contents
from staircode._tables.suspicions import LEAST_UNNAMED_ROWS, are_whole
from staircode._tables.wording import NO_HEADER


def warn_of_first_line(table: Table, found: Contents) -> None:
    """Whatever the rows are said to be, and whichever columns are chosen, only `header` settles this."""
    cells, n, sizes = table.layout.body[0].cells, len(found.data), []
    with suppress(ValueError):
        sizes = [size for size in map(float, cells) if size >= 0 and size.is_integer()]
    is_count = n > 2 and len(sizes) == len(cells) and n - 1 in (sizes[0], sizes[-1])
    if len(table) == 1:
        is_count = _begins_bitmap(found.data[:, 0])
    elif is_count and n <= LEAST_UNNAMED_ROWS and found.kind == "points":
        is_count = not are_whole(found.data[1:]) and sizes[1:2] in ([0], [len(sizes)])
    elif is_count and n <= LEAST_UNNAMED_ROWS:
        sizes.remove(n - 1)
        is_count = max(sizes, default=0) >= len({node for edge in found.data[1:] for node in edge[:2]})
    if is_count:
        row, others = ("a point", "rows") if found.kind == "points" else ("an edge", "nodes and edges")
        advice = f" is read as {row}, but may count the {others} below it; delete what is no data, or pass "
        warn(table.where.at(table.line(0)), advice, NO_HEADER, " to confirm")


def _begins_bitmap(values: Floats) -> bool:
    """As for Perseus and GUDHI: a dimension, the sizes, and a value for each cell."""
    sizes = np.abs(values[1 : 1 + int(np.clip(values[0], 0, 9))])
    cells = len(values) - 1 - len(sizes)
    return bool(len(values) > 7 and len(sizes) == values[0] > 0 and prod(sizes.tolist()) == cells)
