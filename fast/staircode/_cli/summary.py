"""A staircode in one screen: its most prominent staircases, and how to read them."""

import math
import textwrap
from collections.abc import Iterator

import numpy as np

from staircode._cli.rendering import aligned, column_widths, shown
from staircode._core.ages import flip
from staircode._core.arrays import Floats
from staircode._staircode import Staircode
from staircode._tables.wording import counted

_BLOCKS = "▁▂▃▄▅▆▇█"
_PLAIN_BLOCKS = "_.-~=+*#"
_SKETCH_WIDTH = 16
_LONGEST_NAME = 22
_PROSE_WIDTH = 96


def summary(code: Staircode, top: int, encoding: str) -> Iterator[str]:
    """The summary, in characters that `encoding` has."""
    steps = len(code.flat.heights)
    first = "large" if code.descending else "small"
    yield f"Staircode of {counted(len(code), 'point')}, with {counted(steps, 'step')}\n"
    yield f"sigma: {shown(code.sigma_label)}, {first} values first.  epsilon: {shown(code.epsilon_label)}.\n"
    points = code.ranking(top).tolist()
    if not points:
        return
    blocks = _BLOCKS if _BLOCKS.encode(encoding, "ignore").decode(encoding) == _BLOCKS else _PLAIN_BLOCKS
    which = "The most prominent staircases" if len(points) < len(code) else "The staircases"
    yield f"\n{which}, each sketched as its height while the points arrive:\n\n"
    yield _table(code, points, blocks)
    example = next((point for point in points if 0 < code.steps(point)[0, 1] < math.inf), None)
    if example is not None:
        yield f"\n{textwrap.fill(_reading(code, example), _PROSE_WIDTH)}\n"


def _table(code: Staircode, points: list[int], blocks: str) -> str:
    rows = [["point", "name", shown(code.sigma_label, 16), "height", "falls to", "staircase", "conquered by"]]
    for point, sketch in zip(points, _sketches(code, points, blocks), strict=True):
        steps = code.steps(point)
        rows.append(
            [
                str(point if code.rows is None else code.rows[point]),
                _name(code, point),
                _rounded(steps[0, 0]),
                _rounded(steps[0, 1]),
                _rounded(steps[-1, 1]) if len(steps) > 1 else "",
                sketch,
                _conquerors(code, point),
            ]
        )
    to_left = [False, True, False, False, False, True, True]
    if code.names is None:
        rows, to_left = [[row[0], *row[2:]] for row in rows], [False, *to_left[2:]]
    return aligned(rows, column_widths(rows), to_left)


def _sketches(code: Staircode, points: list[int], blocks: str) -> list[str]:
    """Each staircase in small. Both axes are logarithmic, since most steps come early and fall far."""
    ages = np.geomspace(1, len(code), _SKETCH_WIDTH).round().astype(np.intp) - 1
    times = flip(code.births[code.order[ages]], code.descending)
    heights = np.full((len(points), _SKETCH_WIDTH), np.nan)
    for row, point in zip(heights, points, strict=True):
        steps = code.steps(point)
        current = np.searchsorted(flip(steps[:, 0], code.descending), times, side="right") - 1
        row[current >= 0] = steps[current[current >= 0], 1]
    return [
        "".join(blocks[level] if level >= 0 else " " for level in row)
        for row in _levels(heights, len(blocks))
    ]


def _levels(heights: Floats, count: int) -> list[list[int]]:
    """-1 for nothing, the top level for inf, and the levels between for the finite heights."""
    levels = np.where(heights == math.inf, count - 1, -1)
    finite = np.isfinite(heights) & (heights > 0)
    if finite.any():
        logs = np.log(heights[finite])
        levels[finite] = (
            np.round((logs - logs.min()) / np.ptp(logs) * (count - 2)) if np.ptp(logs) else count // 2
        )
    return [row.tolist() for row in levels]


def _conquerors(code: Staircode, point: int) -> str:
    """The first and the last."""
    conquerors = [int(conqueror) for conqueror in code.conquerors(point) if conqueror >= 0]
    ends = dict.fromkeys(conquerors[:1] + conquerors[-1:])
    return ", later ".join(_name(code, conqueror) for conqueror in ends) or "nobody"


def _reading(code: Staircode, point: int) -> str:
    steps, conquerors = code.steps(point), code.conquerors(point)
    sigma, unnamed = shown(code.sigma_label), "point " * (code.names is None)
    text = (
        f"For example, {unnamed}{_name(code, point)} is born at {sigma} {_rounded(steps[0, 0])}. "
        f"It is the oldest of its cluster at scales below {_rounded(steps[0, 1])}, "
        f"where {unnamed}{_name(code, conquerors[0])} conquers it."
    )
    if len(steps) > 1:
        text += (
            f" Younger points bridge the gap: from {sigma} {_rounded(steps[-1, 0])} on, "
            f"it leads only below {_rounded(steps[-1, 1])}."
        )
    return text


def _name(code: Staircode, point: int) -> str:
    name = "" if code.names is None else shown(code.names[point], _LONGEST_NAME)
    return name or str(point if code.rows is None else code.rows[point])


def _rounded(value: float) -> str:
    """Four digits, or all those before the point."""
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e15 else f"{value:.4g}"
