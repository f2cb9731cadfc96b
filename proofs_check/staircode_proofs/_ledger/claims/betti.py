"""Sections 2.2 and 5: the minimal resolution and the graded Betti numbers.

The paper states Section 5 for the Z²-indexed filtration, so those claims go through `on_z2`.
"""

from collections import Counter
from functools import partial
from itertools import combinations

import staircode_reference as ref
from staircode_proofs._ledger.case import TIE_BREAKS, Case, koszul
from staircode_proofs._ledger.claim import Claim, Statement, alternating_sums, only
from staircode_proofs._ledger.counting import Grade
from staircode_proofs._ledger.examples import FOUR_POINTS_SWAPPED
from staircode_proofs._ledger.remembering import on_each_graph, on_z2


def generic(case: Case) -> bool:
    return case.space.is_generic


def tied(case: Case) -> bool:
    return not case.space.is_generic


def betti_numbers_add(case: Case, take_maximum: bool = False) -> bool:
    youngest = case.interval_modules[-1]
    total = koszul(ref.direct_sum([case.h0, youngest], case.h0.grid, case.field))
    return total == tuple(
        a | b if take_maximum else a + b for a, b in zip(case.betti, koszul(youngest), strict=True)
    )


def betti_numbers_sum_to_dimensions(case: Case, terms: int = 3) -> bool:
    """The sum is the same whatever the ranks, so it is `case.betti`, checked by counting, that tests them."""
    sums = alternating_sums(case.betti[:terms], case.h0.grid.axes)
    return all(sums[a] == size == len(case.clusters[a]) for a, size in case.h0.dimensions.items())


def ranks_break_a_triangle(case: Case) -> bool:
    return case.space.broken_axiom() is not None


def sequence_is_exact(case: Case, without_last_edge: bool = False) -> bool:
    if without_last_edge:
        return ref.resolution(case.space, case.resolution.edges[:-1], case.field).is_exact()
    return case.resolution.is_exact()


def sequence_is_minimal(case: Case, with_positive_edges: bool = False) -> bool:
    if with_positive_edges:
        return ref.resolution(case.space, case.space.edges, case.field).is_minimal()
    return case.resolution.is_minimal() and case.resolution.betti() == case.betti


def supports_are_disjoint(case: Case) -> bool:
    return all(count == 1 for count in sum(case.betti, start=Counter()).values())


def corners_give_betti_numbers(case: Case, cancel: bool = True) -> bool:
    gamma0, gamma1, gamma2 = case.gamma
    return case.betti == ((gamma0, gamma1 - gamma2, gamma2 - gamma1) if cancel else case.gamma)


def corner_formula_holds(case: Case) -> bool:
    ways = ref.betti_by_corners(case.space), ref.betti(case.space.d, case.space.f, case.field)
    return corners_give_betti_numbers(case) and all(way == case.betti for way in ways)


def corners_cancel_at(case: Case, grade: tuple[int, int] = (4, 3)) -> bool:
    of_staircases = koszul(ref.direct_sum(case.interval_modules, case.h0.grid, case.field))
    cancelled = (Counter[Grade](), Counter[Grade]([grade]), Counter[Grade]([grade]))
    return not case.dec and of_staircases == tuple(a + b for a, b in zip(case.betti, cancelled, strict=True))


def negative_edges_suffice(case: Case, final_tree_only: bool = False) -> bool:
    edges = case.resolution.edges
    if final_tree_only:
        edges = tuple(e for e in edges if ref.chain_distance(case.space, *e) == case.space.d[e[0]][e[1]])
    graph = ref.Filtration({one: a for one, a in case.graph.births.items() if len(one) == 1 or one in edges})
    # Both are quotients of the same chains, so equal boundaries make the identity an isomorphism.
    return ref.Homology(graph, case.field, case.h0.grid).boundaries == case.h0.boundaries


def graph_is_exact(graph: ref.SimplicialComplex, field: int, signs: bool = True) -> bool:
    """The cycles are a kernel by definition, so what is left to check is exactness at C0 and at H0."""
    boundary, components, n = graph.boundary(1), graph.pi0(), len(graph.of_dimension(0))
    columns = [[entry if signs else entry * entry for entry in column] for column in boundary.columns]
    p = ref.Matrix([[int(x in block) for x in range(n)] for block in components], n, field)
    return ref.Subspace.span(columns, n, field) == p.kernel() and p.rank == len(components)


def kernel_is_free(case: Case) -> bool:
    return ref.resolution(case.space, combinations(case.space.points, 2), case.field).is_exact()


CLAIMS = (
    Claim(
        "betti-numbers-add",
        "Remark 2.4 (i)",
        Statement(
            "The Betti numbers of a direct sum are the sums of those of its summands.", betti_numbers_add
        ),
        Statement("They are the maxima.", partial(betti_numbers_add, take_maximum=True)),
        over_fields=True,
    ),
    Claim(
        "dimension-from-betti-numbers",
        "Theorem 2.5, Remark 2.4 (ii)",
        Statement(
            "The sum of beta0 - beta1 + beta2 up to a grade is the dimension there.",
            betti_numbers_sum_to_dimensions,
        ),
        Statement("beta2 can be left out.", partial(betti_numbers_sum_to_dimensions, terms=2)),
        over_fields=True,
    ),
    Claim(
        "ranks-need-not-be-a-metric",
        "footnote to Definition 5.1",
        Statement(
            "The ranks of the distances of some space break the triangle inequality.",
            on_z2(ranks_break_a_triangle),
        ),
        Statement(
            "That happens on three points.", on_z2(ranks_break_a_triangle), lambda case: len(case.space) == 3
        ),
        existence=True,
    ),
    Claim(
        "resolution-is-exact",
        "Theorem 5.2 (i)",
        Statement(
            "On Z², the negative edges make 0 -> Z1 -> C1 -> C0 -> H0 -> 0 exact.", on_z2(sequence_is_exact)
        ),
        Statement("One of them can be dropped.", on_z2(partial(sequence_is_exact, without_last_edge=True))),
        over_fields=True,
    ),
    Claim(
        "resolution-is-minimal",
        "Theorem 5.2 (ii)",
        Statement(
            "That resolution is minimal, and its generators are the Betti numbers.",
            on_z2(sequence_is_minimal),
        ),
        Statement(
            "It stays minimal with the positive edges.",
            on_z2(partial(sequence_is_minimal, with_positive_edges=True)),
        ),
        over_fields=True,
    ),
    Claim(
        "disjoint-supports",
        "Lemma 5.3",
        Statement(
            "On Z², Betti numbers are at most 1 and no two share a grade.",
            on_z2(supports_are_disjoint),
        ),
        Statement("The same in real grades, with ties.", supports_are_disjoint),
        over_fields=True,
    ),
    Claim(
        "betti-formula",
        "Theorem 5.4",
        Statement(
            "Without ties the Betti numbers are the corners, once types 1 and 2 cancel.",
            corner_formula_holds,
            generic,
        ),
        Statement("Nothing cancels.", partial(corners_give_betti_numbers, cancel=False), generic),
        over_fields=True,
    ),
    Claim(
        "non-decomposable-example",
        "Example 5.5",
        Statement(
            "With x3 older than x2, corners cancel at (4, 3) and H0 is not Dec.",
            corners_cancel_at,
            only(FOUR_POINTS_SWAPPED),
        ),
        Statement(
            "They cancel at (4, 4).", partial(corners_cancel_at, grade=(4, 4)), only(FOUR_POINTS_SWAPPED)
        ),
        over_fields=True,
    ),
    Claim(
        "betti-formula-with-ties",
        "Remark 5.6",
        Statement(
            "With ties the formula holds on Z², however they are broken.",
            on_z2(corners_give_betti_numbers, TIE_BREAKS),
            tied,
        ),
        Statement("It holds in real grades, with the ties left in.", corners_give_betti_numbers, tied),
        over_fields=True,
    ),
    Claim(
        "positive-edges-are-idle",
        "Lemma 5.7",
        Statement("On Z², removing the positive edges leaves H0 as it is.", on_z2(negative_edges_suffice)),
        Statement(
            "So does keeping only the last spanning tree.",
            on_z2(partial(negative_edges_suffice, final_tree_only=True)),
        ),
        over_fields=True,
    ),
    Claim(
        "graphs-are-exact",
        "Lemma 5.8",
        Statement("For a graph, 0 -> Z1 -> C1 -> C0 -> H0 -> 0 is exact.", on_each_graph(graph_is_exact)),
        Statement("The boundary needs no signs.", on_each_graph(partial(graph_is_exact, signs=False))),
        over_fields=True,
    ),
    Claim(
        "kernels-are-free",
        "footnote in the proof of Theorem 5.2",
        Statement(
            "The kernel of the boundary map between free modules is free, ties or not.", kernel_is_free
        ),
        Statement("So is its cokernel.", lambda case: not case.betti[1]),
        over_fields=True,
    ),
)
