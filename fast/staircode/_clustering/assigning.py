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
    lasts = steps.offsets[1:] - 1
    heights, conquerors = steps.heights[lasts[steps.order]], search.by_age(steps.conquerors[lasts])
    merges = scoring.first_merges(heights, conquerors, members.leaders())
    linked = heights < np.minimum(steps.nearest_distances[steps.order], merges[conquerors])
    return _label_all(search, members, np.where(linked, conquerors, search.by_age(steps.nearest_older)))


def _label_all(search: LineSearch, members: Members, links: Indices) -> Indices:
    """Labels for all the points of each connected component that has a chosen cluster.

    The oldest point of a component has no link. If it is no member, it is left over, with all that lead to
    it. Those join the cluster that they touch first along a steep line: the one across the densest saddle.
    """
    labels = members.labels(np.where(links < 0, search.youngest, links))
    if labels.min(initial=0) >= 0:
        return labels
    steps, ages = search.steps, np.arange(len(labels), dtype=np.int32)
    components = np.where(search.youngest < 0, ages, search.youngest)
    merging.follow(ages, components)

    owners, conquerors = np.repeat(search.ages, np.diff(steps.offsets)), search.ages[steps.conquerors]
    crossing = np.flatnonzero((steps.conquerors >= 0) & ((labels[owners] < 0) != (labels[conquerors] < 0)))
    owners, conquerors, times = owners[crossing], conquerors[crossing], steps.times[crossing]
    with np.errstate(all="ignore"):
        positions = np.maximum(times - search.origin, steps.heights[crossing] / search.slopes[0])

    # A step names only the oldest point on each side, and one side may hold several clusters. The point that
    # is born at its time lies at the contact. Two mutual neighbours often tie in codensity; more say nothing.
    first, last = np.searchsorted(search.births, times), np.searchsorted(search.births, times, "right") - 1
    born = np.where(labels[last] >= 0, last, first.clip(max=last))
    is_known = (last - first <= 1) & (components[born] == components[owners])
    named = np.maximum(labels[owners], labels[conquerors])
    beside = np.where(is_known, labels[born], named)

    earliest = np.lexsort((positions, beside < 0))
    roots, firsts = np.unique(components[owners[earliest]], return_index=True)
    joined = np.full(len(labels), -1, np.int32)
    joined[roots] = np.where(beside < 0, named, beside)[earliest[firsts]]
    return np.where(labels < 0, joined[components], labels)
