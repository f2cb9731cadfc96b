"""The clusters that last longest along a given line."""

from staircode._core.arrays import Indices, Steps
from staircode._core.sorting import largest
from staircode._errors import warn
from staircode._queries import merging
from staircode._queries.line import Line


def persistent_clusters(steps: Steps, k: int, line: Line) -> Indices:
    births, deaths, links = merging.lifetimes(steps, line.for_kernel())
    bars = steps.order[(births < deaths)[steps.order]]
    if len(bars) < k:
        found = f"the barcode along {line} has only {len(bars)}"
        warn(f"asked for {k} clusters, but {found}; a lower line may have more")
    kept = bars[largest(deaths[bars] - births[bars], k)]
    # The steps' own conquerors, not the treegram's: a late point stays with the cluster that it
    # is close to, even when that cluster has already merged into an older one.
    links[kept] = kept
    merging.follow(steps.order, links)
    return links
