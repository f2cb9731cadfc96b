"""Colours and text that all the pictures share."""

import string
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Any

from matplotlib.axes import Axes
from matplotlib.patheffects import withStroke
from matplotlib.text import Annotation
from matplotlib.transforms import Bbox

from staircode._staircode import Staircode

# Okabe and Ito's colours for colour-blind readers, with wine and indigo for their yellow and black.
PALETTE = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#332288", "#56B4E9", "#882255")
INK = "#222222"
MUTED = "#666666"
FAINT = "#C8C8C8"
LONGEST_NAME = 24
HALO = [withStroke(linewidth=2.5, foreground="white")]


def colour(place: int) -> str:
    return PALETTE[place % len(PALETTE)]


def plain(text: str, limit: int = 60) -> str:
    """The user's text on one line, cut to length, and safe from being read as mathematics."""
    text = "".join(letter if letter.isprintable() else " " for letter in text)
    return (text if len(text) <= limit else text[: limit - 1] + "…").replace("$", r"\$")


def names_of(code: Staircode, points: Iterable[int], limit: int = LONGEST_NAME) -> list[str]:
    """Names of `limit` letters for the `points` of one picture. Any that still read alike get their rows."""
    points = list(points)
    rows = points if code.rows is None else code.rows[points].tolist()
    if (known := code.names) is None:
        return [f"point {row}" for row in rows]
    whole = {known[point] for point in points}
    names = [plain(_telling_part(known[point], whole, limit), limit) for point in points]
    bearers = Counter(name for name, _ in set(zip(names, rows, strict=True)))
    return [
        name if bearers[name] == 1 else f"{name} (row {row})" for name, row in zip(names, rows, strict=True)
    ]


def _telling_part(name: str, names: set[str], limit: int) -> str:
    """`name`, without the middle of a start that it shares with another for longer than there is room."""
    shared = max((_common_start(name, other) for other in names - {name}), default=0)
    if len(name) <= limit or shared < limit - 1:
        return name
    head, tail = limit // 3, limit - limit // 3 - 1
    # From the start of the word or number in which they part, if that is near.
    start = max(len(name[:shared].rstrip(string.ascii_letters + string.digits)), shared - tail // 2)
    return f"{name[:head]}…{name[min(start, len(name) - tail) :]}"


def _common_start(a: str, b: str) -> int:
    return next((i for i, (x, y) in enumerate(zip(a, b, strict=False)) if x != y), min(len(a), len(b)))


def numeral(value: float, digits: int = 3) -> str:
    """A few significant digits, with thousands separated."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    form = f",.{max(digits, 9)}g" if 1000 <= abs(rounded) < 1e9 else f".{digits}g"
    return format(rounded, form).replace("-", "\N{MINUS SIGN}")


def brief(value: float) -> str:
    """A tick label for a narrow panel: 10k for 10,000."""
    for unit, suffix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if 1e4 <= abs(value) < 1e12 and abs(value) >= unit:
            return f"{value / unit:.14g}{suffix}"
    return f"{value:.14g}"


def axes_or_new(ax: Axes | None) -> Axes:
    if ax is None:
        # Only here, so that writing a file needs neither pyplot nor a display.
        from matplotlib import pyplot

        ax = pyplot.subplots(layout="constrained")[1]
    ax.spines[["top", "right"]].set_visible(False)
    return ax


def note(ax: Axes, text: str) -> None:
    """Say above the axes what is shown, or left out."""
    ax.set_title(text, loc="right", fontsize="small", color=MUTED)


def label_apart(ax: Axes, labels: Sequence[tuple[str, float, float, str]], **style: Any) -> None:
    """Write each (text, x, y, colour) beside its place, moved as little as keeps it off the others."""
    figure = ax.get_figure(root=True)
    assert figure is not None
    figure.draw_without_rendering()
    room = ax.get_window_extent().padded(8)
    placed: list[Annotation] = []
    dots = [Bbox([centre - 4, centre + 4]) for centre in (ax.transData.transform(one[1:3]) for one in labels)]
    for text, x, y, ink in labels:
        taken = dots + [other.get_window_extent().padded(1) for other in placed]
        label = ax.annotate(text, (x, y), (0, 0), textcoords="offset points", color=ink, va="center", **style)
        label.set(path_effects=HALO, zorder=5, in_layout=False)
        trials = [(side, rise) for rise in (7, -8, 19, -20, 31, -32) for side in (7, -7)]
        # Labels that share one corner stack up below it.
        trials += [(7, -32 - 12 * row) for row in range(1, len(labels))]
        for side, rise in [*trials, trials[0]]:
            label.set(position=(side, rise), horizontalalignment="left" if side > 0 else "right")
            box = label.get_window_extent()
            if room.contains(*box.p0) and room.contains(*box.p1) and not box.count_overlaps(taken):
                break
        if abs(rise) > 8:
            line = {"arrowstyle": "-", "color": ink, "linewidth": 0.6, "shrinkA": 0}
            ax.annotate("", (x, y), (side, rise), textcoords="offset points", arrowprops=line).set_in_layout(
                False
            )
        placed.append(label)
