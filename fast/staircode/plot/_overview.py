"""The points beside their staircases."""

import math
import os
from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter
from numpy.typing import ArrayLike

from staircode._core.arrays import Indices
from staircode._core.numbers import count
from staircode._errors import InputError, LimitError, Option
from staircode._explorer.choices import checked_positions
from staircode._staircode import Staircode
from staircode.plot._figures import figure_or_new, save
from staircode.plot._grade import telling_grade
from staircode.plot._points import OTHER_CLUSTERS, UNBORN, draw_points
from staircode.plot._staircases import fill_staircase
from staircode.plot._style import INK, LONGEST_NAME, MUTED, brief, colour, names_of, numeral, plain
from staircode.plot._window import Window, epsilon_span, heights_of, sigma_span

MOST_PANELS = 24
LETTERS_ACROSS = 66
LONGEST_LEVEL_TICK = 6
LOWEST_CROSS = 0.08
"""The scale axis turns logarithmic rather than put the cross below this share of its height."""


def overview(
    code: Staircode,
    *,
    top: int = 8,
    grade: tuple[float, float] | None = None,
    positions: ArrayLike | Mapping[Any, ArrayLike] | None = None,
    title: str | None = None,
    log_sigma: bool | None = None,
    log_scale: bool | None = None,
    figure: Figure | None = None,
) -> Figure:
    """Draw the points beside their most prominent staircases, one panel each.

    A cross marks one grade in every panel, and the points are coloured by their clusters there: a
    point leads a cluster exactly when the cross is in its staircase.

    Parameters
    ----------
    code : Staircode
        What to draw.
    top : int
        How many staircases, at most 24.
    grade : (sigma, epsilon), optional
        Where the cross is. By default, where many of these points lead large clusters.
    positions : array_like of shape (n, 2), or mapping from names to pairs, optional
        Where to draw the points, such as an embedding or a layout of NetworkX's.
    title : str, optional
        The figure's heading.
    log_sigma, log_scale : bool, optional
        As in `staircode.plot.staircode`.
    figure : matplotlib.figure.Figure, optional
        An empty figure with ``layout="constrained"``. By default a new pyplot figure.

    Returns
    -------
    matplotlib.figure.Figure
        The figure drawn on.

    Examples
    --------
    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4], names=list("abcd"))
    >>> figure = staircode.plot.overview(code, grade=(4, 2.5), title="Four points")
    """
    count(top, "top", 1)
    if min(top, len(code)) > MOST_PANELS:
        raise LimitError(
            Option("top"), f" is {top}, but the picture has room for {MOST_PANELS} staircases; ask for fewer"
        )
    if grade is not None and np.shape(grade) != (2,):
        raise InputError(Option("grade"), f" must be (sigma, epsilon), not {grade!r:.60}")
    places = checked_positions(positions, len(code), code.names)
    figure = figure_or_new(figure, title)
    if len(code) == 0:
        figure.text(0.5, 0.5, "no points", ha="center", color=MUTED)
        return figure
    leaders = code.ranking(min(top, len(code)))
    grade = telling_grade(code, leaders) if grade is None else grade
    labels = code.labels(*grade)
    heights = np.append(heights_of(code, leaders), grade[1])
    if log_scale is None:
        log_scale = LOWEST_CROSS * heights.max(initial=0, where=heights < np.inf) > grade[1] > 0
    frame = Window(
        sigma_span(code, np.append(code.births, grade[0]), log_sigma), epsilon_span(code, heights, log_scale)
    )
    left, right = figure.subfigures(1, 2, squeeze=False, width_ratios=(2, 3), wspace=0.03)[0]
    names = _names(code, leaders)
    _draw_panels(right, code, frame, leaders, names, grade)
    ax = left.subplots()
    _explain_points(left, ax, code, grade)
    draw_points(ax, code, leaders, [names[point] for point in leaders], labels, places)
    return figure


def save_overview(
    code: Staircode,
    path: str | os.PathLike[str],
    *,
    top: int = 8,
    grade: tuple[float, float] | None = None,
    positions: ArrayLike | Mapping[Any, ArrayLike] | None = None,
    title: str | None = None,
    log_sigma: bool | None = None,
    log_scale: bool | None = None,
) -> None:
    """Write `overview` to a file, whole or not at all. Needs no display.

    Parameters
    ----------
    code, top, grade, positions, title, log_sigma, log_scale
        As in `overview`.
    path : path-like
        Ends in .png, .svg or .pdf.

    Examples
    --------
    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4], names=list("abcd"))
    >>> staircode.plot.save_overview(code, "four.svg", top=2)
    """
    draw = partial(overview, code, top=top, grade=grade, positions=positions, title=title)
    save(partial(draw, log_sigma=log_sigma, log_scale=log_scale), path)


def _explain_points(part: SubFigure, ax: Axes, code: Staircode, grade: tuple[float, float]) -> None:
    sigma, epsilon = grade
    function, scale = plain(code.sigma_label, 30), plain(code.epsilon_label, 30)
    part.suptitle("The clusters at the cross \N{HEAVY GREEK CROSS}", fontweight="bold")
    kept, unborn = ("≥", "<") if code.descending else ("≤", ">")
    ax.set_title(
        f"keep {function} {kept} {sigma:,.12g}\nlink where {scale} ≤ {epsilon:,.12g}", fontsize="medium"
    )
    ax.spines[["top", "right"]].set_visible(False)
    dots = [Line2D([], [], marker="o", linestyle="", color=ink) for ink in (OTHER_CLUSTERS, UNBORN)]
    texts = ["in other clusters", f"{function} {unborn} {sigma:,.12g}"]
    part.legend(dots, texts, loc="outside lower center", ncols=2, frameon=False, handletextpad=0.1)


def _grid(panels: int) -> tuple[int, int]:
    rows = math.ceil(math.sqrt(panels / 2))
    return rows, math.ceil(panels / rows)


def _names(code: Staircode, leaders: Indices) -> dict[int, str]:
    """Names that fit over a panel, for the leaders and the conquerors that may be named."""
    points = [*leaders, *(one for point in leaders for one in _conquerors(code, point)[:3])]
    limit = min(LONGEST_NAME, LETTERS_ACROSS // _grid(len(leaders))[1])
    return dict(zip(points, names_of(code, points, limit), strict=True))


def _draw_panels(
    part: SubFigure,
    code: Staircode,
    frame: Window,
    leaders: Indices,
    names: dict[int, str],
    grade: tuple[float, float],
) -> None:
    rows, columns = _grid(len(leaders))
    panels = part.subplots(rows, columns, sharex=True, sharey=True, squeeze=False).ravel()
    for ax in panels[len(leaders) :]:
        ax.remove()
    for place, (ax, point) in enumerate(zip(panels, leaders, strict=False)):
        frame.apply(ax)
        ax.set(xlabel="", ylabel="")
        ax.spines[["top", "right"]].set_visible(False)
        ax.tick_params(labelsize="small")
        ax.tick_params(axis="x", labelbottom=place + columns >= len(leaders))
        ax.xaxis.set_major_formatter(FuncFormatter(lambda value, _: brief(value)))
        if not frame.sigma.log:
            ax.locator_params(axis="x", nbins=4)
            if max(len(brief(tick)) for tick in ax.get_xticks()) > LONGEST_LEVEL_TICK:
                ax.tick_params(axis="x", labelrotation=90)
        if not frame.epsilon.log:  # Matplotlib's common factor would land on the panel's title.
            ax.yaxis.set_major_formatter(FuncFormatter(lambda value, _: numeral(value, 6)))
        fill_staircase(ax, frame, code.steps(point), colour(place), 0.4)
        ax.plot(*grade, "+", color=INK, markersize=10, markeredgewidth=1.8, zorder=4)
        ax.set_title(names[point], color=colour(place), fontweight="bold", fontsize="medium", pad=15)
        ax.annotate(
            _fate(code, point, names),
            (0.5, 1),
            (0, 4),
            xycoords="axes fraction",
            textcoords="offset points",
            ha="center",
            fontsize="small",
            color=MUTED,
            in_layout=False,
        )
    function = plain(code.sigma_label, 30)
    older, arrivals = ("larger", "smaller") if code.descending else ("smaller", "larger")
    which = (
        "The staircases"
        if len(leaders) == len(code)
        else f"The {len(leaders)} most prominent of {len(code):,} staircases"
    )
    part.suptitle(f"{which}\nshaded where the point leads its cluster: no member has {older} {function}")
    part.supxlabel(f"{function} threshold (to the right, {arrivals} ones join in)", fontsize="medium")
    part.supylabel(f"longest link: {frame.epsilon.label}", fontsize="medium")


def _conquerors(code: Staircode, point: int) -> list[int]:
    return list(dict.fromkeys(one for one in code.conquerors(point) if one >= 0))


def _fate(code: Staircode, point: int, names: dict[int, str]) -> str:
    """What happens above the staircase."""
    conquerors = _conquerors(code, point)
    if not conquerors:
        return "leads at every scale"
    listed = ", ".join(names[one] for one in conquerors[:3])
    fits = len(conquerors) == 1 or (len(conquerors) <= 3 and len(listed) <= 15)
    return f"yields to {listed}" if fits else f"yields to {len(conquerors)} others"
