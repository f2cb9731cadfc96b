"""What a notebook shows of a staircode, a barcode and a treegram: a few rows, each with a picture."""

from collections.abc import Callable

import numpy as np

from staircode._base import display
from staircode._base.display import HEIGHT, ROWS, WIDTH, Picture
from staircode._core.ages import flip
from staircode._core.arrays import Floats, Indices, Steps
from staircode._core.sorting import largest

MOST_STEPS_RANKED = 2_000_000
"""Ranking reads every step, and a result must show at once."""
_SAMPLES = 50
_ARROW = 14


def staircases(
    title: str, steps: Steps, names: tuple[str, ...] | None, ranking: Callable[[Steps, int], Indices]
) -> str:
    """The most prominent staircases, with sigma measured by rank as `prominence` does."""
    n, ranked = len(steps.order), len(steps.times) <= MOST_STEPS_RANKED
    if not n:
        return display.table(title, (), ())
    points = (ranking(steps, ROWS) if ranked else steps.order[:ROWS]).tolist()
    ages = (np.linspace(0, 1, _SAMPLES) ** 2 * (n - 1) if n > _SAMPLES else np.arange(n)).astype(int)
    arrivals = steps.times[steps.offsets[steps.order[ages]]]
    owned = [slice(steps.offsets[x], steps.offsets[x + 1]) for x in points]
    # The height at each arrival, which is 0 before the point is born.
    reached = [np.searchsorted(steps.times[own], arrivals, "right") for own in owned]
    heights = np.array(
        [np.where(k, steps.heights[own][k - 1], 0) for own, k in zip(owned, reached, strict=True)]
    )
    top = heights.max(initial=0, where=heights < np.inf) or 1.0
    rows = [
        (
            display.name(x, names),
            _outline(np.minimum(sampled, top) / top * np.where(sampled < np.inf, 0.85, 1)),
            float(flip(steps.times[own.start], steps.descending)),
            float(steps.heights[own.start]),
            float(steps.heights[own.stop - 1]),
            int(own.stop - own.start),
        )
        for x, own, sampled in zip(points, owned, heights, strict=True)
    ]
    which = f"The {ROWS} {'most prominent' if ranked else 'oldest'} of {n:,}. " * (n > ROWS)
    note = f"{which}Each is drawn as its height while the points arrive; .explore() shows more."
    return display.table(
        title, ("point", "staircase", "birth", "first height", "last height", "steps"), rows, note
    )


def _outline(shares: Floats) -> Picture:
    floor = HEIGHT - 2
    born = int(np.argmax(shares > 0)) if shares.any() else len(shares)
    treads = (
        f"V{floor - share * (floor - 2):.1f}H{(k + 1) * WIDTH / len(shares):.1f}"
        for k, share in enumerate(shares.tolist())
        if k >= born
    )
    return display.picture(
        f"M{born * WIDTH / len(shares):.1f} {floor}{''.join(treads)}V{floor}Z", filled=True
    )


def bars(
    title: str,
    unit: str,
    descending: bool,
    points: Indices,
    births: Floats,
    deaths: Floats,
    conquerors: Indices | None,
    names: tuple[str, ...] | None,
) -> str:
    """The longest bars. With `conquerors`, each hangs on the bar that it joins."""
    with np.errstate(over="ignore"):
        chosen = largest(np.abs(deaths - births), ROWS).tolist()
    parents: dict[int, int] = {}
    if conquerors is not None:
        place_of = {int(points[k]): k for k in chosen}
        parents = {k: place_of.get(int(conquerors[k]), -1) for k in chosen}
        chosen = _branch_order(-1, parents, {k: float(flip(deaths[k], descending)) for k in chosen})
    ends = flip(np.column_stack([births[chosen], deaths[chosen]]), descending) / 2
    finite = ends[np.isfinite(ends)]
    low, high = (finite.min(), finite.max()) if len(finite) else (0, 0)
    pixels = np.minimum((ends - low) / (high - low or 1) * (WIDTH - _ARROW), WIDTH).tolist()
    middle = HEIGHT // 2
    paths = [
        f"M{left:.1f} {middle}H{max(right, left + 1):.1f}" + "m-6 -4l6 4l-6 4" * (right == WIDTH)
        for left, right in pixels
    ]
    for row, k in enumerate(chosen):
        if parents.get(k, -1) >= 0:
            first = chosen.index(parents[k])
            for passed in range(first, row + 1):
                start, stop = middle if passed == first else -2, middle if passed == row else HEIGHT + 2
                paths[passed] += f"M{pixels[row][1]:.1f} {start}V{stop}"
    header = ["point", unit, "birth", "death"]
    rows = [
        [display.name(points[k], names), display.picture(path), float(births[k]), float(deaths[k])]
        + ([] if conquerors is None else [display.name(conquerors[k], names)])
        for k, path in zip(chosen, paths, strict=True)
    ]
    note = f"The {ROWS} longest of {len(points):,}." * (len(points) > ROWS)
    return display.table(title, header + ["conqueror"] * (conquerors is not None), rows, note)


def _branch_order(root: int, parents: dict[int, int], deaths: dict[int, float]) -> list[int]:
    """The branches under `root` in the order that they merge, so that none cross."""
    children = sorted((k for k in parents if parents[k] == root), key=deaths.__getitem__)
    return [k for child in children for k in (child, *_branch_order(child, parents, deaths))]
