"""The points by summand, beside one summand's Hilbert function."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from staircode._core.arrays import Floats, Steps
from staircode._core.numbers import count
from staircode._decomposition.summands import Summand, Summands
from staircode._errors import InputError, Option
from staircode._explorer.choices import checked_positions
from staircode._staircode import Staircode
from staircode.plot._figures import figure_or_new
from staircode.plot._hilbert import shade
from staircode.plot._points import OTHER_CLUSTERS, UNBORN, draw_points
from staircode.plot._style import MUTED, PALETTE, colour, names_of
from staircode.plot._window import Window, epsilon_span, sigma_span


def summands(
    code: Staircode,
    parts: Summands | None = None,
    summand: Summand | int | None = None,
    *,
    top: int = 8,
    positions: ArrayLike | Mapping[Any, ArrayLike] | None = None,
    title: str | None = None,
    log_sigma: bool | None = None,
    log_scale: bool | None = None,
    figure: Figure | None = None,
) -> Figure:
    """Colour the points by summand, and draw one summand's Hilbert function and Betti points beside them.

    Parameters
    ----------
    code : Staircode
        What to draw.
    parts : Summands, optional
        By default ``code.decompose()``.
    summand : Summand or int, optional
        The one on the right, or its index. By default the largest.
    top : int
        How many summands have a colour, at most 8: that one, and the largest of those that are no intervals.
    positions, title, log_sigma, log_scale, figure
        As in `overview`.

    Returns
    -------
    matplotlib.figure.Figure
        The figure drawn on.

    Examples
    --------
    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 3, 2, 4])
    >>> staircode.plot.summands(code).axes[1].get_title(loc="left")
    'The summand of point 2: 2 generators'
    """
    top = min(count(top, "top", 1), len(PALETTE))
    places = checked_positions(positions, len(code), code.names)
    parts = code.decompose() if parts is None else parts
    if not (isinstance(parts, Summands) and _same(parts._steps, code._steps)):
        raise InputError(Option("parts"), " must be what this staircode's decompose gave")
    if isinstance(summand, Summand) and summand._whole is not parts:
        raise InputError(Option("summand"), " must be one of ", Option("parts"), ", so pass those too")
    if not isinstance(summand, Summand | None) and count(summand, "summand", 0) >= len(parts):
        raise InputError(Option("summand"), f" is {summand}, but there are only {len(parts):,}")
    figure = figure_or_new(figure, title)
    if not parts:
        figure.text(0.5, 0.5, "no points", ha="center", color=MUTED)
        return figure
    chosen = (
        parts.largest(1)[0]
        if summand is None
        else summand
        if isinstance(summand, Summand)
        else parts[summand]
    )
    others = [part for part in parts.largest(top) if part != chosen and not part.is_interval]
    left, right = figure.subplots(1, 2, width_ratios=(2, 3))
    _draw_summand(right, code, chosen, log_sigma, log_scale)
    _draw_members(left, code, parts, [chosen, *others][:top], places)
    return figure


def _same(a: Steps, b: Steps) -> bool:
    """The nearest older points do not count, since a stored staircode may lack them."""
    fields = [name for name in Steps._fields if name not in Steps._field_defaults]
    return all(np.array_equal(getattr(a, name), getattr(b, name)) for name in fields)


def _draw_summand(
    ax: Axes, code: Staircode, part: Summand, log_sigma: bool | None, log_scale: bool | None
) -> None:
    betti = part.betti()
    sigmas, epsilons = np.concatenate(betti).T
    Window(sigma_span(code, sigmas, log_sigma), epsilon_span(code, epsilons, log_scale)).apply(ax)
    ax.spines[["top", "right"]].set_visible(False)
    shade(ax, lambda across, up: part.hilbert(across[:, None], up), "dimension", betti, 150)
    kind = "an interval" if part.is_interval else f"{len(part):,} generators"
    kind += "" if part.indecomposable else ", not proved indecomposable"
    heading = f"The summand of {names_of(code, part.points[:1])[0]}: {kind}"
    ax.set_title(heading, loc="left", color=colour(0), fontweight="bold", pad=18)


def _draw_members(
    ax: Axes, code: Staircode, parts: Summands, coloured: list[Summand], positions: Floats | None
) -> None:
    sizes = np.append(parts.sizes, 0)[parts.labels]
    leaders = np.where(sizes > 1, len(code), -1).astype(np.int32)
    for part in coloured:
        leaders[part.points] = part.points[0]
    ax.spines[["top", "right"]].set_visible(False)
    ax.set_title(f"{len(parts):,} summands over GF({parts.field}),\nnamed after their oldest points")
    for ink, text in (OTHER_CLUSTERS, "in other summands"), (UNBORN, "intervals"):
        ax.plot([], [], "o", color=ink, label=text)
    ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.05), ncols=2, frameon=False, handletextpad=0.1)
    oldest = np.array([part.points[0] for part in coloured])
    draw_points(ax, code, oldest, names_of(code, oldest), leaders, positions)
