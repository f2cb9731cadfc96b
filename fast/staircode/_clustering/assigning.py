"""The rules that label the points which are members of no chosen cluster. Points are numbered by age.

Each rule links such a point to an older one, whose label it takes.
"""

import numpy as np

from staircode._clustering import scoring
from staircode._clustering.line_search import LineSearch
from staircode._clustering.members import Members
from staircode._core.arrays import Indices
from staircode._queries import merging
from staircode._queries.line import Line


def as_noise(search: LineSearch, line: Line, members: Members) -> Indices:
    """They get -1."""
    return np.where(members.is_member, members.clusters, np.int32(-1))


def to_conqueror(search: LineSearch, line: Line, members: Members) -> Indices:
    """To the conqueror of the step that ends the point on the line, or -1 if none does.

    That is not the treegram's: a late point stays with the cluster beside it, even if that has merged.
    """
    return members.labels(search.by_age(merging.lifetimes(search.steps, line.for_kernel())[2]))


def to_nearest(search: LineSearch, line: Line, members: Members) -> Indices:
    """To the nearest older point, or without one to the conqueror in the line's treegram."""
    steps = search.steps
    assert steps.nearest_older is not None
    links = steps.nearest_older
    if np.count_nonzero(links < 0) > 1:
        _, deaths, conquerors = merging.lifetimes(steps, line.for_kernel())
        merging.promote_to_survivors(steps.order, deaths, conquerors)
        links = np.where(links < 0, conquerors, links)
    return _label_all(search, members, search.by_age(links))


def to_nearest_or_linked(search: LineSearch, line: Line, members: Members) -> Indices:
    """To the nearest older point. Steps that were stored without it have only the youngest conqueror.

    On a thin curve the nearest can lie across a gap. So if single linkage joins the point to older ones
    at a smaller scale, and before two chosen clusters merge there, it goes to its last conqueror.
    """
    steps = search.steps
    if steps.nearest_older is None or steps.nearest_distances is None:
        return _label_all(search, members, search.youngest)
    _, heights, conquerors = search.last_steps
    merges = scoring.first_merges(heights, conquerors, members.leaders())
    linked = heights < np.minimum(steps.nearest_distances[steps.order], merges[conquerors])
    return _label_all(search, members, np.where(linked, conquerors, search.by_age(steps.nearest_older)))


def _label_all(search: LineSearch, members: Members, links: Indices) -> Indices:
    """Labels for all the points of each connected component that has a chosen cluster.

    The oldest point of a component has no link. If it is no member, it is left over, with all that lead to
    it. Those take the label across the shortest gap around them. Each component is one tree of last steps,
    and the gap is the lowest step that joins a point with a label to one without.
    """
    labels = members.labels(np.where(links < 0, search.youngest, links))
    if labels.min(initial=0) >= 0:
        return labels
    times, heights, conquerors = search.last_steps
    ages = np.arange(len(labels), dtype=np.int32)
    components = np.where(conquerors < 0, ages, conquerors)
    gaps = np.flatnonzero((labels < 0) != (labels[components] < 0))
    merging.follow(ages, components)
    gaps = gaps[np.argsort(heights[gaps], kind="stable")]
    roots, lowest = np.unique(components[gaps], return_index=True)
    gaps = gaps[lowest]
    across = np.full(len(labels), -1, np.int32)
    across[roots] = np.maximum(labels[gaps], labels[conquerors[gaps]])

    # A step names only the oldest point on each side, and across a wide gap that side has several clusters.
    # The point that was born at the step's time made the gap so narrow, and is likely to lie beside it.
    narrowed = np.full(len(labels), np.nan)
    narrowed[roots] = times[gaps]
    beside = np.flatnonzero((search.births == narrowed[components]) & (labels >= 0))
    found = np.unique(np.column_stack([components[beside], labels[beside]]), axis=0)
    agreed = found[np.bincount(found[:, 0])[found[:, 0]] == 1]
    across[agreed[:, 0]] = agreed[:, 1]
    return np.where(labels < 0, across[components], labels)
