"""A first line without a header, which may count the rows below it."""

from math import prod

import numpy as np

from staircode._core.arrays import Floats
from staircode._errors import warn
from staircode._readers.text.table import Table
from staircode._tables.doubts import LEAST_UNNAMED_ROWS, are_whole
from staircode._tables.request import Contents
from staircode._tables.wording import NO_HEADER


def doubt_first_line(table: Table, found: Contents) -> None:
    """Whatever the rows are said to be, and whichever columns are chosen, only `header` settles this."""
    cells = table.layout.body[0].cells
    sizes = (
        [float(cell) for cell in cells] if all(cell.replace(".", "", 1).isdecimal() for cell in cells) else []
    )
    if found.kind == "points" and len(table) == 1:
        is_count = _begins_bitmap(found.data[:, 0])
    elif not (sizes and are_whole(np.array(sizes))):
        is_count = False
    elif found.kind == "points":
        n = len(found.data)
        stands_out = n > LEAST_UNNAMED_ROWS or (
            not are_whole(found.data[1:]) and sizes[1:2] in ([0], [len(sizes)])
        )
        is_count = n > 2 and stands_out and n - 1 in (sizes[0], sizes[-1])
    else:
        n, nodes = len(found.data), len({node for edge in found.data[1:] for node in edge[:2]})
        counts_nodes = any(
            size >= nodes and n - 1 in sizes[:k] + sizes[k + 1 :] for k, size in enumerate(sizes)
        )
        is_count = n > 2 and (counts_nodes or (n > LEAST_UNNAMED_ROWS and n - 1 in (sizes[0], sizes[-1])))
    if is_count:
        row, others = ("a point", "rows") if found.kind == "points" else ("an edge", "nodes and edges")
        advice = f" is read as {row}, but may count the {others} below it; delete what is no data, or pass "
        warn(table.where.at(table.line(0)), advice, NO_HEADER, " to confirm")


def _begins_bitmap(values: Floats) -> bool:
    """As for Perseus and GUDHI: a dimension, the sizes, and a value for each cell."""
    sizes = np.abs(values[1 : 1 + int(np.clip(values[0], 0, 9))])
    return (
        len(values) > 7
        and len(sizes) == values[0] > 0
        and prod(sizes.tolist()) == len(values) - 1 - len(sizes)
    )
