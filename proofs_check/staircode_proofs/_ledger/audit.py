"""Each decision of the reference, accepted only once its witness has been checked.

An implication still holds if its hypothesis is wrongly false, or its conclusion wrongly true. So no claim
takes a yes or a no on trust.
"""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import combinations, islice, pairwise, product
from math import factorial, prod
from typing import Any

import staircode_reference as ref
from staircode_proofs._ledger import counting
from staircode_proofs._ledger.counting import Clusters, Grade

Order = tuple[int, ...]
_MOST_ORDERS_LISTED = 720


class Unfounded(Exception):
    """The reference gave an answer that its witness, or the definition, does not bear out."""


def require(holds: object, fault: str) -> None:
    if not holds:
        raise Unfounded(fault)


def orders(space: ref.AugmentedSpace) -> list[Order] | None:
    """The compatible orders, or None if there are too many to list."""
    count = prod(map(factorial, Counter(space.f).values()))
    if count > _MOST_ORDERS_LISTED:
        return None
    listed = list(islice(ref.compatible_orders(space), count + 1))
    require(len(listed) == len(set(listed)) == count, f"compatible_orders does not yield {count} orders")
    require(listed[0] == space.points, "compatible_orders does not start with the order of the space")
    require(
        all(sorted(one) == sorted(space.points) and counting.is_ordered_by(one, space.f) for one in listed),
        "compatible_orders yields an order that is not compatible",
    )
    return listed


def ranks(space: ref.AugmentedSpace, edges: Sequence[tuple[int, int]]) -> tuple[int, ...]:
    """The distances of the Z²-indexed space with this order of the edges, its points numbered by age."""
    indexed = ref.z2_indexed(space, edges)
    d, f = indexed.space.d, indexed.space.f
    require(
        [f[x] for x in space.points] == list(range(1, len(space) + 1))
        and [d[x][y] for x, y in edges] == list(range(1, len(edges) + 1))
        and all(indexed.real_grade((f[y], d[x][y])) == (space.f[y], space.d[x][y]) for x, y in edges),
        "z2_indexed does not give the ranks of the values, with the ties broken as it was told",
    )
    return tuple(int(d[x][y]) for x, y in combinations(space.points, 2))


def ult(space: ref.AugmentedSpace) -> bool:
    verdict, d = ref.is_ult(space), space.d
    if verdict:
        # The merge heights of any dendrogram are an ultrametric.
        right = all(verdict.witness.merge_time(x, y) == d[x][y] for x, y in combinations(space.points, 2))
    else:
        x, y, z = verdict.witness
        right = ref.sort_key(d[x][z]) > max(ref.sort_key(d[x][y]), ref.sort_key(d[y][z]))
    require(right, "the witness of is_ult does not bear it out")
    return verdict.holds


def rep(space: ref.AugmentedSpace, clusters: Clusters, h0: ref.Homology) -> bool:
    verdict = ref.is_rep(space, h0.field)
    if verdict:
        pairs = [((r, e), (s, e)) for (r, s), e in product(pairwise(space.sigmas), space.epsilons)]
        right = set(pairs) == set(verdict.witness) and all(
            verdict.witness[a, b] @ h0.arrows[a, b] == ref.Matrix.identity(len(clusters[a]), h0.field)
            for a, b in pairs
        )
    else:
        a, b, chain = verdict.witness
        right = (
            a[1] == b[1]
            and chain.keys() <= clusters[a].underlying_set
            and _is_boundary(chain, clusters[b], h0.field)
            and not _is_boundary(chain, clusters[a], h0.field)
        )
    require(right, "the witness of is_rep does not bear it out")
    return verdict.holds


def _is_boundary(chain: Mapping[int, Any], clusters: ref.SubPartition, field: int) -> bool:
    sums = [sum(chain.get(x, 0) for x in block) for block in clusters]
    return not any(total % field if field else total for total in sums)


def er(space: ref.AugmentedSpace, clusters: Clusters) -> bool:
    constant, conquerors = {space.points[0]: {space.points[0]}}, {}
    for x in space.points[1:]:
        conquerors[x] = {sigma: some for sigma, (_, some) in counting.conquests(space, clusters, x).items()}
        constant[x] = set.intersection(*conquerors[x].values())
        require(
            all(ref.conquerors(space, x, sigma) == some for sigma, some in conquerors[x].items()),
            f"conquerors is wrong about point {x}",
        )
    for x, some in constant.items():
        require(ref.constant_conquerors(space, x) == some, f"constant_conquerors is wrong about point {x}")
    verdict = ref.is_er(space)
    require(verdict.holds == all(constant.values()), "is_er disagrees with the conquerors")
    if verdict:
        right = verdict.witness == {x: min(some, key=space.points.index) for x, some in constant.items()}
    else:
        x = verdict.witness.point
        right = not constant[x] and verdict.witness.conquerors == conquerors[x]
    require(right, "the witness of is_er does not bear it out")
    return verdict.holds


def dec(space: ref.AugmentedSpace, h0: ref.Homology) -> tuple[ref.Staircase, ...] | None:
    """The barcode, or None outside Dec."""
    verdict = ref.is_dec(space, h0.field)
    witness = verdict.witness
    require(
        isinstance(witness, ref.Decomposition if verdict else ref.Obstruction)
        and (witness.space, witness.field) == (space, h0.field),
        "the witness of is_dec is for another answer, space or field",
    )
    require(witness.verify(), "the witness of is_dec does not verify")
    return ref.as_multiset(staircase for staircase, _ in witness.summands) if verdict else None


def rec(space: ref.AugmentedSpace, field: int, barcode: Sequence[ref.Staircase] | None) -> bool:
    holds = barcode is not None and all(len(one.steps) == 1 for one in barcode)
    require(ref.is_rec(space, field).holds == holds, "is_rec disagrees with the barcode")
    return holds


def summand(space: ref.AugmentedSpace, clusters: Clusters, h0: ref.Homology, one: ref.Staircase) -> bool:
    """Whether a staircase with its corners on the grid splits off."""
    verdict = ref.is_summand(space, one, h0.field)
    if verdict:
        into, back = verdict.witness
        right = (
            into.target.arrows == h0.arrows
            and into.source.dimensions == indicator_on(one, h0.grid)
            and all(arrow.rank == min(arrow.shape) for arrow in into.source.arrows.values())
            and back.target.arrows == into.source.arrows
            and verdict.witness.verify()
        )
    else:
        right = _never_returns(space, clusters, h0, one)
    require(right, f"is_summand says {'yes' if verdict else 'no'} to {one}, which is not borne out")
    return verdict.holds


@lru_cache(maxsize=1 << 10)
def indicator_on(one: ref.Staircase, grid: ref.Grid) -> dict[Grade, int]:
    return {a: int(a in one) for a in grid}


def _never_returns(
    space: ref.AugmentedSpace, clusters: Clusters, h0: ref.Homology, one: ref.Staircase
) -> bool:
    """Whether each map from H0 to the staircase kills the image of each map from it.

    A map to it is a function on the points that is constant on the clusters inside it and zero on earlier
    points. It kills those images if, on the points of its birth, it is a sum of clusters at its corners.
    """
    before, born = (clusters[sigma, 0].underlying_set for sigma in _around(space, one.birth))
    inside = {block for a, size in indicator_on(one, h0.grid).items() if size for block in clusters[a]}

    def indicator(block: frozenset[int]) -> tuple[int, ...]:
        return tuple(int(x in block) for x in sorted(born))

    at_corners = (indicator(block) for corner in one.steps for block in clusters.get(corner, ()))
    sums = ref.Subspace.span(at_corners, len(born), h0.field)
    joined = ref.SubPartition.components(space.points, inside)
    return all(indicator(block) in sums for block in joined if not block & before)


def _around(space: ref.AugmentedSpace, sigma: object) -> Grade:
    return next(pair for pair in pairwise(counting.axes(space)[0]) if pair[1] == sigma)
