"""The barcode and the treegram along a line."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from staircode._core.ages import ages_of
from staircode._core.arrays import Floats, Indices, Offsets
from staircode._core.numbers import count
from staircode._queries.barcode import Lifetimes
from staircode._staircode import Staircode
from staircode.plot._style import MUTED, PALETTE, axes_or_new, names_of, note, numeral, plain
from staircode.plot._window import epsilon_span, sigma_span

MAX_NAMES = 40


def barcode(
    code: Staircode,
    slope: float | None = None,
    intercept: float | None = None,
    *,
    sigma: float | None = None,
    top: int = 25,
    ax: Axes | None = None,
) -> Axes:
    """Draw the longest bars along a line, oldest at the top, each named by its point.

    Parameters
    ----------
    code : Staircode
        What to draw.
    slope, intercept, sigma : float, optional
        The line, as in `Staircode.barcode`.
    top : int
        The most bars drawn. The picture says so when some are left out. Beyond 40 they go unnamed.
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
    >>> ax = staircode.plot.barcode(code, slope=1, intercept=-1)
    >>> [label.get_text() for label in ax.get_yticklabels()]
    ['a', 'b', 'c']
    """
    bars = code.barcode(slope, intercept, sigma=sigma)
    kept = _longest(code, bars, top)
    ax = _draw_lives(ax, code, bars, kept, thickness=0.55)
    _describe(ax, code, bars, len(kept), "bars")
    return ax


def treegram(
    code: Staircode,
    slope: float | None = None,
    intercept: float | None = None,
    *,
    sigma: float | None = None,
    top: int = 25,
    ax: Axes | None = None,
) -> Axes:
    """Draw who merges into whom along a line: the longest branches, each joined to its conqueror.

    Parameters
    ----------
    code, slope, intercept, sigma, top, ax
        As in `barcode`.

    Returns
    -------
    matplotlib.axes.Axes
        The axes drawn on.

    Examples
    --------
    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4], names=list("abcd"))
    >>> staircode.plot.treegram(code, sigma=4).figure.savefig("dendrogram.svg")
    """
    tree = code.treegram(slope, intercept, sigma=sigma)
    # A conqueror outlives and predates what it conquers, so the longest branches form a forest.
    kept = _longest(code, tree, top)
    kept = kept[_planar_order(tree.points[kept], tree.conquerors[kept], tree._line.flip(tree.deaths[kept]))]
    ax = _draw_lives(ax, code, tree, kept, thickness=0.14)
    lane_of = {point: lane for lane, point in enumerate(tree.points[kept])}
    joined = np.flatnonzero(tree.conquerors[kept] >= 0)
    targets = [lane_of[conqueror] for conqueror in tree.conquerors[kept[joined]]]
    ax.vlines(tree.deaths[kept[joined]], joined, targets, color=MUTED, linewidth=0.9)
    if len(kept) <= MAX_NAMES:
        ax.plot(tree.births[kept], range(len(kept)), "o", color=PALETTE[0], markersize=3.5, clip_on=False)
    _describe(ax, code, tree, len(kept), "branches")
    return ax


def _longest(code: Staircode, lives: Lifetimes, top: int) -> Offsets:
    """The places in `lives` of the `top` longest, oldest first."""
    count(top, "top", 1)
    ages = ages_of(code.order)[lives.points]
    kept = np.lexsort((ages, -np.abs(lives.deaths - lives.births)))[:top]
    return kept[np.argsort(ages[kept])]


def _planar_order(points: Indices, conquerors: Indices, deaths: Floats) -> list[int]:
    """Each branch, then those that it conquers, earliest first: a join passes only ended branches."""
    conquered: dict[int, list[int]] = {}
    for place in np.argsort(deaths, kind="stable")[::-1]:
        conquered.setdefault(conquerors[place], []).append(place)
    order, waiting = [], conquered.get(-1, [])
    while waiting:
        order.append(waiting.pop())
        waiting += conquered.get(points[order[-1]], [])
    return order


def _draw_lives(ax: Axes | None, code: Staircode, lives: Lifetimes, kept: Offsets, thickness: float) -> Axes:
    """One lane for each of `kept`, from birth to death; an arrow for what never dies."""
    births, deaths, lanes = lives.births[kept], lives.deaths[kept], np.arange(len(kept))
    span = (
        epsilon_span(code, deaths)
        if lives.sigma is not None
        else sigma_span(code, np.concatenate([births, deaths, code.births]))
    )
    endless = np.isinf(deaths)
    ax = axes_or_new(ax)
    span.apply(ax, "x")
    ax.set_ylim(max(len(kept), 1) - 0.3, -0.7)
    room = 0.8 * 72 * ax.bbox.height / ax.figure.dpi
    width = max(thickness * room / max(len(kept), 25), 0.5)
    ax.hlines(lanes, births, np.where(endless, span.end, deaths), color=PALETTE[0], linewidth=width)
    ax.plot(
        np.full(endless.sum(), span.end),
        lanes[endless],
        ">",
        color=PALETTE[0],
        markersize=3 + width,
        clip_on=False,
    )
    named = lanes if len(kept) <= MAX_NAMES else lanes[:0]
    ax.set_yticks(named, names_of(code, lives.points[kept[named]]), fontsize="small")
    ax.tick_params(axis="y", length=0)
    ax.spines["left"].set_visible(False)
    ax.grid(axis="y", color="#EEEEEE", linewidth=0.6)
    ax.set_axisbelow(True)
    return ax


def _describe(ax: Axes, code: Staircode, lives: Lifetimes, shown: int, what: str) -> None:
    sigma, total = lives.sigma, len(lives)
    function, scale = plain(code.sigma_label, 30), plain(code.epsilon_label, 30)
    if sigma is not None:
        where = f"at {function} {'≥' if code.descending else '≤'} {numeral(sigma, 12)}"
    else:
        slope, intercept = lives.slope or 0.0, lives.intercept or 0.0
        # Far from sigma = 0 the two terms nearly cancel, and three digits would give another line.
        reach = max(abs(slope * end + intercept) for end in ax.get_xlim())
        digits = 3 + int(np.log10(np.clip(abs(intercept) / (reach or 1), 1, 1e12)))
        rise = f"{numeral(slope, digits)} \N{MULTIPLICATION SIGN} {function}"
        offset = f" {'+' if intercept >= 0 else chr(0x2212)} {numeral(abs(intercept), digits)}"
        if slope and ax.get_xscale() == "linear":
            both_ways = (lambda s: slope * s + intercept, lambda e: (e - intercept) / slope)
            ax.secondary_xaxis("top", functions=both_ways).set_xlabel(scale)
            _end_sigma_at_last_birth(ax, code)
        where = f"along {scale} = {rise + offset if slope else numeral(intercept, 12)}"
    drawn = f"the {shown:,} longest of {total:,} {what}" if shown < total else f"{what}: {total:,}"
    note(ax, f"{drawn}\n{where}")


def _end_sigma_at_last_birth(ax: Axes, code: Staircode) -> None:
    """Past the last birth only the scale matters, and sigma may be no value that the function can take."""
    if not len(code):
        return
    first, last = code.births[code.order[[0, -1]]]
    start, end = ax.get_xlim()
    if (share := (last - start) / (end - start)) > 0.9:
        return
    low, high = sorted([first, last])
    ticks = MaxNLocator(max(1, round(6 * share))).tick_values(low, high)
    ticks = [tick for tick in ticks if low <= tick <= high] or [first]
    ticks = ticks if share > 0.25 else ticks[:1]
    ax.set_xticks(ticks, [numeral(tick, 12) for tick in ticks])
    ax.axvspan(last, end, color="#F4F4F4", zorder=0)
    ax.set_xlabel(f"{ax.get_xlabel()} (shaded: every point is born)")
