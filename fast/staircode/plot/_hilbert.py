"""The Hilbert function with the Betti points."""

from collections.abc import Callable
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import BoundaryNorm, ListedColormap, LogNorm, Normalize
from matplotlib.ticker import FuncFormatter

from staircode._core.arrays import Floats
from staircode._core.numbers import count
from staircode._queries.betti import Grades
from staircode._queries.hilbert import Counts
from staircode._staircode import Staircode
from staircode.plot._style import INK, axes_or_new, note, numeral
from staircode.plot._window import window

CELLS = 400
PATCHES = 40
FEW_CLUSTERS = 12
LEGEND_PLACES = {"upper right": (0.75, 0.85), "upper left": (0.25, 0.85), "center left": (0.25, 0.5)}
BETTI_MARKS = (("β₀", "o", "white"), ("β₁", "v", "#D55E00"), ("β₂", "s", "#332288"))


def hilbert(
    code: Staircode,
    *,
    betti: bool = True,
    limit: int = 150,
    log_sigma: bool | None = None,
    log_scale: bool | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Shade each grade by its number of clusters, and mark the Betti points.

    Parameters
    ----------
    code : Staircode
        What to draw.
    betti : bool
        Whether to mark the Betti points. A mark's area grows with the multiplicity.
    limit : int
        The most marks of each degree. Beyond it, those at the largest scales are kept, one in each
        small patch of the picture, and the legend says how many.
    log_sigma, log_scale, ax
        As in `staircode.plot.staircode`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4], names=list("abcd"))
    >>> ax = staircode.plot.hilbert(code)
    >>> [text.get_text() for text in ax.get_legend().get_texts()]
    ['β₀', 'β₁', 'β₂']
    """
    count(limit, "limit", 1)
    ax = axes_or_new(ax)
    window(code, code.flat.heights, log_sigma, log_scale).apply(ax)
    shade(ax, code.hilbert_grid, "clusters", code.betti() if betti and len(code) else None, limit)
    return ax


def shade(
    ax: Axes, on_grid: Callable[[Floats, Floats], Counts], unit: str, betti: Grades | None, limit: int
) -> None:
    """Fill the axes, whose limits are set, with a Hilbert function."""
    ax.set_autoscale_on(False)
    # Cell edges and centres in turn, evenly spaced on the screen whatever the axes' scales.
    diagonal = np.linspace(0, 1, 2 * CELLS + 1).repeat(2).reshape(-1, 2)
    sigmas, epsilons = (ax.transAxes - ax.transData).transform(diagonal).T
    counts = on_grid(sigmas[1::2], epsilons[1::2])
    most = max(int(counts.max()), 1)
    few = most <= FEW_CLUSTERS
    shades = ListedColormap(colormaps["YlGnBu"](np.linspace(0.04, 1, 256)))
    norm: Normalize = BoundaryNorm(np.arange(most + 1) + 0.5, shades.N) if few else LogNorm(1, most)
    cells = np.ma.masked_equal(counts.T, 0)
    mesh = ax.pcolormesh(sigmas[::2], epsilons[::2], cells, cmap=shades, norm=norm, rasterized=True)
    ticks = range(1, most + 1) if few else None
    bar = ax.figure.colorbar(
        mesh, ax=ax, label=unit, ticks=ticks, format=FuncFormatter(lambda x, _: numeral(x))
    )
    bar.minorticks_off()
    if betti is not None:
        left_out = [
            _mark(ax, grades, limit, *marks) for grades, marks in zip(betti, BETTI_MARKS, strict=True)
        ]
        ax.legend(loc=_emptiest_place(ax, len(BETTI_MARKS)), fontsize="small")
        if any(left_out):
            note(ax, "Betti points thinned, the largest scales first")


def _emptiest_place(ax: Axes, layers: int) -> Any:
    """Judged by the last `layers` of marks. Matplotlib's "best" would visit every cell of the shading."""
    marks = np.concatenate([np.asarray(layer.get_offsets()) for layer in ax.collections[-layers:]])
    marks = (ax.transData - ax.transAxes).transform(marks)
    return min(LEGEND_PLACES, key=lambda name: (abs(marks - LEGEND_PLACES[name]) < (0.25, 0.15)).all(1).sum())


def _mark(ax: Axes, grades: Floats, limit: int, label: str, marker: str, ink: str) -> bool:
    """Mark the Betti points of one degree, which come sorted. Return whether some were left out."""
    firsts = np.flatnonzero(np.diff(grades, axis=0, prepend=np.nan).any(axis=1))
    multiplicities = np.diff(firsts, append=len(grades))
    kept = np.argsort(-grades[firsts, 1], kind="stable")
    if len(kept) > limit:
        patches = (ax.transData - ax.transAxes).transform(grades[firsts[kept]]) * PATCHES // 1
        kept = kept[np.sort(np.unique(patches @ [2 * PATCHES, 1], return_index=True)[1])[:limit]]
    if len(kept) < len(firsts):
        label += f" ({len(kept):,} of {len(firsts):,})"
    sizes = (40 if len(firsts) <= 30 else 12) * np.sqrt(multiplicities[kept]).clip(max=4)
    sigmas, epsilons = grades[firsts[kept]].T
    ax.scatter(
        sigmas,
        epsilons,
        sizes,
        ink,
        marker=marker,
        edgecolors=INK,
        linewidths=0.5,
        label=label,
        clip_on=False,
        zorder=3,
    )
    return len(kept) < len(firsts)
