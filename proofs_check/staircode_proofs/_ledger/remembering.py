"""Claims about what many spaces share: a Z²-indexed filtration, a staircase, a graph. Verdicts are kept."""

from collections.abc import Callable
from functools import lru_cache
from math import isqrt
from typing import Any

import staircode_reference as ref
from staircode_proofs._ledger import audit, counting
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.claim import Predicate


def on_z2(predicate: Predicate, tie_breaks: int = 1) -> Predicate:
    """The predicate, asked of the space once its ties are broken, in so many ways."""
    return lambda case: all(_verdict(predicate, ranks, case.field) for ranks in case.tie_breaks[:tie_breaks])


def on_each_staircase(predicate: Callable[[ref.Staircase, ref.Grid, int], bool]) -> Predicate:
    """The predicate, asked of each staircase, a grid that starts below the space's, and the field."""

    def on_all(case: Case) -> bool:
        grid = ref.Grid(*counting.axes(case.space))
        return all(_called(predicate, one, grid, case.field) for one in case.staircode)

    return on_all


def on_each_graph(predicate: Callable[[ref.SimplicialComplex, int], bool]) -> Predicate:
    """The predicate, asked of the graph at each scale, and the field."""
    return lambda case: all(_called(predicate, graph, case.field) for graph in case.graphs)


def forget() -> None:
    """Drop the verdicts, so that a new check owes nothing to an earlier one."""
    _verdict.cache_clear()
    _case.cache_clear()
    _called.cache_clear()
    audit.indicator_on.cache_clear()


@lru_cache(maxsize=1 << 16)
def _called(predicate: Callable[..., bool], *arguments: Any) -> bool:
    return predicate(*arguments)


@lru_cache(maxsize=1 << 16)
def _verdict(predicate: Predicate, ranks: tuple[int, ...], field: int) -> bool:
    return predicate(_case(ranks, field))


@lru_cache(maxsize=32)
def _case(ranks: tuple[int, ...], field: int) -> Case:
    if field:
        return _case(ranks, 0).over(field)
    n = (1 + isqrt(1 + 8 * len(ranks))) // 2
    return Case(ref.AugmentedSpace.condensed(ranks, range(1, n + 1), check_metric=False))
