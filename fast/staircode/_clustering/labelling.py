"""The one way from a line to labels: a rule chooses the clusters, and a rule assigns the other points."""

from collections.abc import Callable
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from staircode._clustering import assigning, choosing
from staircode._clustering.line_search import LineSearch
from staircode._clustering.members import Members, oldest_of
from staircode._core.arrays import Floats, Indices
from staircode._errors import InputError, Option, warn
from staircode._queries.line import Line

Labels = NDArray[np.intp]
RuleName = Literal["score", "length"]


class Rules(NamedTuple):
    choose: Callable[[LineSearch, Line, int], Members]
    assign: Callable[[LineSearch, Line, Members], Indices]


RULES = {
    "score": Rules(choosing.by_score, assigning.to_nearest_or_linked),
    "length": Rules(choosing.by_length, assigning.to_conqueror),
}


def named_rules(rule: object) -> Rules | None:
    """What the user's `rule` stands for. None stays."""
    if rule is None:
        return None
    if not (isinstance(rule, str) and rule in RULES):
        raise InputError(Option("rule"), f' must be "score", "length" or None, not {rule!r:.60}')
    return RULES[rule]


class Partition:
    """At most `k` clusters along `line`, or else along the best line for `k`. The oldest cluster is 0."""

    def __init__(self, search: LineSearch, k: int, line: Line | None, rules: Rules) -> None:
        self.search, self.given_line, self.rules = search, line, rules
        self.line = line or search.choose(k)
        self._members = rules.choose(search, self.line, k)
        labels = rules.assign(search, self.line, self._members)
        leaders = oldest_of(labels, len(self._members.merge_times))
        self._oldest_first = np.argsort(leaders)
        self.leaders: Indices = search.steps.order[leaders[self._oldest_first]]
        """(k,) The row of each cluster's oldest point."""
        self.labels: Labels = np.append(np.argsort(self._oldest_first), -1)[labels[search.ages]]
        """(n,) Each row's cluster, or -1."""

    def leader_labels(self) -> Indices:
        """(n,) The oldest point of each row's cluster, or -1."""
        return np.append(self.leaders, np.int32(-1))[self.labels]

    def cluster_strengths(self) -> Floats:
        """(k,) The share of the time up to its first merge for which a cluster has half of its members."""
        with np.errstate(all="ignore"):
            merges = self._members.merge_times[self._oldest_first] - self.search.origin
            shares: Floats = np.nan_to_num(1 - self._joins[0] / merges)
        return shares.clip(0, 1)

    def strengths(self) -> Floats:
        """(n,) 1 for the earlier half of the members, less in proportion for later points; 0 for label -1."""
        with np.errstate(all="ignore"):
            joins = self._members.join_times[self.search.ages] - self.search.origin
            shares = np.fmin(np.append(self._joins[0], 0)[self.labels] / joins, 1.0)
        return np.where(self.labels < 0, 0.0, shares)

    def largest_scales(self) -> Floats:
        """(k,) The line's epsilon at each cluster's first merge, or else where its last member joins."""
        path, origin = self.line.for_kernel(), self.search.origin
        merges = self._members.merge_times[self._oldest_first]
        with np.errstate(all="ignore"):
            ends = np.where(merges < np.inf, merges - origin, self._joins[1]) + origin
            heights = path["slope"] * ends + path["intercept"]
        if path["slope"] > 0:  # where no point has a bar that ends, the line is all but vertical
            steps = self.search.steps.heights
            highest = steps.max(initial=0, where=steps < np.inf)
            heights = np.where(merges < np.inf, heights, np.fmin(heights, highest))
        return np.fmax(heights, max(path["intercept"], 0) if path["slope"] == 0 else 0)

    @cached_property
    def _joins(self) -> Floats:
        """(2, k) When the median and the last member of each cluster join it, from the lines' origin."""
        clusters, times, _, is_member = self._members
        k, members = len(self.leaders), np.flatnonzero(is_member)
        members = members[np.argsort(clusters[members].astype(np.min_scalar_type(k)), kind="stable")]
        groups = np.split(times[members], np.cumsum(np.bincount(clusters[members], minlength=k)))[:k]
        found = [(np.partition(own, len(own) // 2)[len(own) // 2], own.max()) for own in groups]
        with np.errstate(over="ignore"):
            return np.reshape(found, (k, 2))[self._oldest_first].T - self.search.origin


def clusters(search: LineSearch, k: int | None, line: Line | None, rule: object) -> Partition:
    """`Staircode.clusters`, where None is "auto" or the default."""
    rules = named_rules(rule) or RULES["length" if line else "score"]
    wanted = k or search.count()
    found = Partition(search, wanted, line, rules)
    if len(found.leaders) < wanted and line:
        only = f"the barcode along {line} has only {len(found.leaders)}"
        warn(f"asked for {wanted} clusters, but {only}; a lower line may have more")
    elif k and len(found.leaders) < k:
        warn(f"asked for {k} clusters, but found only {len(found.leaders)}: too few points are distinct")
    return found
