"""The staircode, and one decorated staircase."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import Patch

from staircode._core.arrays import Floats
from staircode._core.numbers import count
from staircode._queries import arguments
from staircode._staircode import Staircode
from staircode.plot._style import FAINT, PALETTE, axes_or_new, colour, label_apart, names_of, note
from staircode.plot._window import Window, heights_of, window


def fill_staircase(ax: Axes, frame: Window, steps: Floats, ink: str, opacity: float) -> None:
    sigmas, heights = frame.outline(steps).T
    ax.fill_between(sigmas, heights, color=ink, alpha=opacity, linewidth=0, zorder=0)
    ax.plot(sigmas, heights, color=ink, linewidth=1.6, solid_joinstyle="miter", zorder=3)


def staircode(
    code: Staircode,
    *,
    top: int = 8,
    limit: int = 200,
    log_sigma: bool | None = None,
    log_scale: bool | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw the staircases over one another, the most prominent in colour and by name.

    Parameters
    ----------
    code : Staircode
        What to draw.
    top : int
        How many staircases get a colour and a name.
    limit : int
        How many are drawn at all. The picture says so when some are left out.
    log_sigma, log_scale : bool, optional
        Whether that axis is logarithmic. By default it is when the values are very skewed. The
        sigma axis can be only if f is positive and varies by a factor of 3 or more.
    ax : matplotlib.axes.Axes, optional
        Where to draw. By default, on a new pyplot figure.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4], names=list("abcd"))
    >>> staircode.plot.staircode(code, top=3).figure.savefig("staircode.svg")
    """
    count(top, "top", 1)
    count(limit, "limit", 1)
    drawn = code.ranking(limit)
    frame = window(code, heights_of(code, drawn), log_sigma, log_scale)
    ax = axes_or_new(ax)
    frame.apply(ax)
    outlines = [frame.outline(code.steps(point)) for point in drawn[top:]]
    ax.add_collection(LineCollection(outlines, colors=FAINT, linewidths=0.6, zorder=1), autolim=False)
    labels, names = [], names_of(code, drawn[:top])
    for place, point in enumerate(drawn[:top]):
        steps = code.steps(point)
        fill_staircase(ax, frame, steps, colour(place), 0.05)
        labels.append((names[place], steps[0, 0], min(steps[0, 1], frame.epsilon.end), colour(place)))
    if len(drawn) < len(code):
        note(ax, f"the {len(drawn):,} most prominent of {len(code):,} staircases")
    label_apart(ax, labels, fontsize="small", fontweight="bold")
    return ax


def staircase(
    code: Staircode,
    point: int | str,
    *,
    log_sigma: bool | None = None,
    log_scale: bool | None = None,
    ax: Axes | None = None,
) -> Axes:
    """Draw one staircase, each step in the colour of the point that conquers it there.

    Parameters
    ----------
    code : Staircode
        What to draw.
    point : int or str
        A row, or a name.
    log_sigma, log_scale, ax
        As in `staircode.plot.staircode`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    The legend names the conquerors.

    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4], names=list("abcd"))
    >>> [text.get_text() for text in staircode.plot.staircase(code, "c").get_legend().get_texts()]
    ['a', 'b']
    """
    row = arguments.point(point, code._steps, code._metadata)
    steps, conquerors = code.steps(row), code.conquerors(row)
    frame = window(code, steps[:, 1], log_sigma, log_scale)
    ax = axes_or_new(ax)
    frame.apply(ax)
    outline = frame.outline(steps)
    treads = outline[1:].reshape(-1, 2, 2)
    on_screen = ax.transData.transform(outline[1:]).reshape(-1, 2, 2)
    widths = np.abs(on_screen[:, 1, 0] - on_screen[:, 0, 0])
    # When the colours run out, those go without who conquer over the shortest stretch.
    distinct = list(dict.fromkeys(conquerors.tolist()))
    named = set(sorted(distinct, key=lambda one: -widths[conquerors == one].sum())[: len(PALETTE)])
    inks = {one: colour(place) for place, one in enumerate(one for one in distinct if one in named)}
    fills = [inks.get(one, FAINT) for one in conquerors]
    ax.bar(steps[:, 0], treads[:, 0, 1], treads[:, 1, 0] - steps[:, 0], align="edge", color=fills, alpha=0.45)
    ax.plot(*outline.T, color="black", linewidth=1.2, solid_joinstyle="miter")
    points = [row, *(one for one in inks if one >= 0)]
    names = dict(zip(points, names_of(code, points), strict=True))
    keys = [(names.get(one, "nobody"), ink) for one, ink in inks.items()]
    if len(distinct) > len(inks):
        keys.append((f"{len(distinct) - len(inks):,} others", FAINT))
    handles = [Patch(color=ink, alpha=0.45, linewidth=0) for _, ink in keys]
    ax.legend(handles, [text for text, _ in keys], title="conquered by", loc="best", fontsize="small")
    empty = " (empty: it duplicates an older point)" if steps[0, 1] == 0 else ""
    ax.set_title(names[row] + empty, loc="left")
    return ax
