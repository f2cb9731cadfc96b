"""The rules that choose k clusters along a line. Points are numbered by age."""

import numpy as np

from staircode._clustering.line_search import LineSearch
from staircode._clustering.members import Branches, Members
from staircode._core.arrays import Floats
from staircode._queries import merging
from staircode._queries.line import Line


def by_score(search: LineSearch, line: Line, k: int) -> Members:
    """The highest scores: see `line_search.py`."""
    return search.score(line).members(k)


def by_length(search: LineSearch, line: Line, k: int) -> Members:
    """The longest bars. Ties go to the older."""
    bars, births = _bars(search, line)
    return bars.members(bars.best(k), births)


def by_length_and_size(search: LineSearch, line: Line, k: int) -> Members:
    """A bar counts its length times the root of the size that its cluster reaches. Ties go to the larger."""
    bars, births = _bars(search, line)
    sizes = merging.branch_sizes(bars.top_down, bars.parents)
    with np.errstate(over="ignore"):
        chosen = np.sort(np.lexsort((-sizes, -bars.scores * np.sqrt(sizes)))[:k]).astype(np.int32)
    return bars.members(chosen[bars.scores[chosen] > 0], births)


def _bars(search: LineSearch, line: Line) -> tuple[Branches, Floats]:
    """The branches of the elder rule, each scored by its length; and their births."""
    order = search.steps.order
    births, deaths, conquerors = merging.lifetimes(search.steps, line.for_kernel())
    merging.promote_to_survivors(order, deaths, conquerors)
    births, deaths = births[order], deaths[order]
    with np.errstate(over="ignore"):
        lengths = np.subtract(deaths, births, out=np.zeros(len(order)), where=births < np.inf)
    return Branches(lengths, deaths, search.by_age(conquerors), np.arange(len(order), dtype=np.int32)), births
