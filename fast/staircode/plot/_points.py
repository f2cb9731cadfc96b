"""The data itself, coloured by its clusters at one grade."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection

from staircode._core.ages import ages_of
from staircode._core.arrays import Floats, Indices
from staircode._explorer.layout import layout
from staircode._queries.renumbering import restrict
from staircode._staircode import Staircode
from staircode.plot._style import INK, colour, label_apart, plain

OTHER_CLUSTERS = "#8A8A8A"
UNBORN = "#D9D9D9"
MOST_VECTOR_POINTS = 5000


def _plane(code: Staircode, ax: Axes, positions: Floats | None) -> Floats:
    """Two coordinates for each point. Sets up `ax` for them."""
    if positions is not None:
        ax.set_aspect("equal", adjustable="datalim")
        return positions
    sketch, kind = code._metadata.sketch, code._metadata.sketch_kind
    if sketch is not None and sketch.shape[1] == 1 and code._metadata.edges is None:
        ax.set_ylabel(plain(code.sigma_label))
        return np.column_stack([sketch, code.births])
    ax.set_aspect("equal", adjustable="datalim")
    if sketch is not None and kind == "points" and sketch.shape[1] == 2:
        return sketch
    places, caption = layout(restrict(code._steps, code.order), code._metadata, code.order)
    ax.set(xticks=[], yticks=[], frame_on=False, xlabel="" if kind == "latlon" else caption)
    return places[ages_of(code.order)]


def draw_points(
    ax: Axes, code: Staircode, leaders: Indices, names: list[str], labels: Indices, positions: Floats | None
) -> None:
    """Colour the clusters that `leaders` lead, and name the leaders. Older points are larger."""
    places = _plane(code, ax, positions)
    n = len(code)
    if code._metadata.edges is not None:
        ends = places[code._metadata.edges]
        style = {
            "colors": UNBORN,
            "linewidths": 0.6,
            "zorder": 1,
            "rasterized": len(ends) > MOST_VECTOR_POINTS,
        }
        ax.add_collection(LineCollection(list(ends), **style))  # type: ignore[arg-type]
    size = float(np.clip(9000 / n, 0.6, 30))
    groups = [(labels < 0, UNBORN), ((labels >= 0) & ~np.isin(labels, leaders), OTHER_CLUSTERS)]
    groups += [(labels == point, colour(place)) for place, point in enumerate(leaders)]
    for members, ink in groups:
        style = {"color": ink, "markersize": 1.3 * math.sqrt(size), "markeredgewidth": 0}
        ax.plot(*places[members].T, "o", rasterized=n > MOST_VECTOR_POINTS, **style)  # type: ignore[arg-type]
    inks = [colour(place) for place in range(len(leaders))]
    ink_of = {-1: UNBORN, **dict(zip(leaders.tolist(), inks, strict=True))}
    fills = [ink_of.get(label, OTHER_CLUSTERS) for label in labels[leaders]]
    xs, ys = places[leaders].T
    ax.scatter(xs, ys, s=60, c=fills, edgecolors="black", linewidths=1.1, zorder=4)
    label_apart(ax, [(name, x, y, INK) for name, x, y in zip(names, xs, ys, strict=True)], fontweight="bold")
