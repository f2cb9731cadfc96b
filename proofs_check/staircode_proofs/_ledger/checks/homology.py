"""Complexes and filtrations, their homology in degrees 0 to 2, and the resolutions of H0."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations, product
from random import Random

import staircode_reference as ref
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.checks import definitions, samples
from staircode_proofs._ledger.checks.check import Check, Comparisons, fields_take_turns, raises
from staircode_proofs._ledger.checks.definitions import Module, boundary_of, clusters, composite, precedes
from staircode_proofs._ledger.checks.elimination import identity, kernel, rank, rows_of, times, transposed
from staircode_proofs._ledger.checks.modules import pairs_of_grades
from staircode_proofs._ledger.counting import Grade

Births = Mapping[tuple[int, ...], Grade]
_PROJECTIVE_PLANE = [(i, (i + 1) % 5, last) for i in range(5) for last in (5, (i + 3) % 5)]
"""Its triangles. It has a loop and a void over GF(2), and neither over another field."""


def _functions(case: Case, rng: Random, count: int) -> list[list[int]]:
    return [rng.choices([0, 1], k=len(case.space)) for _ in range(count)]


def complexes(case: Case, rng: Random, graphs_only: bool) -> Comparisons:
    space, field = case.space, rng.choice([0, 2, 3])
    for top in (0, 1, 2, None) if len(space) <= 6 else (2,):
        functions = _functions(case, rng, rng.randint(1, 3))
        births = definitions.rips_births(space.d, functions, 1 if graphs_only else top)
        several = ref.rips_multifiltration(space.d, functions, top)
        yield "rips_multifiltration", several.births, births
        axes = tuple(tuple(sorted(set(axis))) for axis in zip(*births.values(), strict=True))
        yield "Filtration.grid", several.grid.axes, axes
        births = definitions.rips_births(space.d, [space.f], top)
        yield "rips_bifiltration", ref.rips_bifiltration(space, top).births, births
        epsilon = rng.choice([*space.epsilons, *definitions.around(space.epsilons), ref.oo])
        within = {one for one, (_, size) in births.items() if size <= definitions.plain(epsilon)}
        yield "rips_complex", ref.rips_complex(space, epsilon, top).simplices, within

    filtration = ref.Filtration({one[::-1]: grade for one, grade in births.items()})
    yield "Filtration", filtration.births, births
    yield (
        "Filtration",
        raises(ref.InputError, ref.Filtration, {(0,): (0, 1), (1,): (0, 0), (0, 1): (1, 0)}),
        True,
    )
    yield "Filtration.grid", filtration.grid.axes, (space.sigmas, space.epsilons)
    for a, b in pairs_of_grades(rng, filtration.grid.axes, 4):
        early, late = ({one for one, grade in births.items() if precedes(grade, c)} for c in (a, b))
        yield "Filtration.at", filtration.at(b).simplices, late
        small, large = (ref.SimplicialComplex(one[::-1] for one in some) for some in (early, late))
        yield "SimplicialComplex", large.simplices, late
        yield "SimplicialComplex.__le__", (small <= large, large <= small), (True, early == late)
        yield "SimplicialComplex.pi0", set(large.pi0().blocks), clusters(space, b)
    for k in range(4):
        faces, cells = (sorted(one for one in births if len(one) == size) for size in (k, k + 1))
        rows = rows_of(transposed([boundary_of(one, faces) for one in cells], len(faces)), field)
        matrix, graded = ref.Matrix(rows, len(cells), field), filtration.boundary(k, field)
        grades = tuple(births[one] for one in faces), tuple(births[one] for one in cells)
        yield "SimplicialComplex.of_dimension", filtration.complex.of_dimension(k), cells
        yield "SimplicialComplex.boundary", filtration.complex.boundary(k, field), matrix
        yield (
            "Filtration.boundary",
            (graded.row_grades, graded.column_grades, graded.matrix),
            (*grades, matrix),
        )
    line = samples.line(rng)
    crossings = line.crossings(space.sigmas, space.epsilons)
    entries = {one: (next(t for t in crossings if precedes(a, line.at(t))),) for one, a in births.items()}
    yield "Filtration.restrict", filtration.restrict(line).births, entries


def _has_the_ranks(
    name: str, module: Module, births: Births, degree: int, field: int, rng: Random
) -> Comparisons:
    """The rank from a to b counts the cycles at a, modulo the boundaries at b."""
    faces, cells, fillings = (sorted(one for one in births if len(one) == degree + k) for k in range(3))
    down = list(transposed([boundary_of(one, faces) for one in cells], len(faces)))
    up = {one: boundary_of(one, cells) for one in fillings}
    axes = [sorted(set(axis)) for axis in zip(*births.values(), strict=True)]
    grades = list(product(*axes))
    alive = [a for a in grades if definitions.dimension(module, a)]
    pairs = [(a, a) for a in rng.sample(grades, min(len(grades), 12))] + pairs_of_grades(rng, axes, 4)
    pairs += [
        (a, rng.choice([b for b in grades if precedes(a, b)])) for a in rng.sample(alive, min(len(alive), 4))
    ]
    for a, b in pairs:
        unborn = [
            row for one, row in zip(cells, identity(len(cells)), strict=True) if not precedes(births[one], a)
        ]
        boundaries = [row for one, row in up.items() if precedes(births[one], b)]
        expected = rank([*boundaries, *kernel(unborn + down, len(cells), field)], field) - rank(
            boundaries, field
        )
        yield name, (degree, a, b, rank(composite(module, a, b), module.field)), (degree, a, b, expected)
    yield name, (module.field, module.commutes()), (field, True)


def homology(case: Case, rng: Random, over_q: bool) -> Comparisons:
    space, field = case.space, case.field
    births: Births
    if case.turn % 4 == 1:
        late = {tuple(sorted(one)): tuple(rng.choices([0, 1], k=2)) for one in _PROJECTIVE_PLANE}
        births = {one: (0, 0) for size in (1, 2) for one in combinations(range(6), size)} | late
        for degree in 1, 2:
            module = ref.homology(ref.Filtration(births), degree, 0 if over_q else field)
            yield from _has_the_ranks("homology", module, births, degree, field, rng)
    if len(space) > 6 or len(space.epsilons) > 11:
        return
    for degree in range(3 if len(space) == 6 else 2):
        births = definitions.rips_births(space.d, [space.f], degree + 1)
        yield from _has_the_ranks("homology", ref.homology(space, degree, field), births, degree, field, rng)
    functions, degree = _functions(case, rng, 2), rng.randrange(2)
    module = ref.homology(ref.rips_multifiltration(space.d, functions, degree + 1), degree, field)
    births = definitions.rips_births(space.d, functions, degree + 1)
    yield from _has_the_ranks("homology", module, births, degree, field, rng)
    graph = ref.Filtration({tuple(2 * x + 1 for x in one): a for one, a in births.items()}, 3)
    yield from _has_the_ranks("Homology", ref.Homology(graph, field), births, 0, field, rng)


def h0(case: Case, rng: Random, points_are_classes: bool) -> Comparisons:
    """On a sublevel set, whose points need not be the first rows, and on a finer grid."""
    field, space = case.field, case.space.sublevel(rng.choice(case.space.sigmas[-2:]))
    points, grid = sorted(space.points), ref.Grid([-3, *space.sigmas], [*space.epsilons, 50])
    module, tree = ref.h0(space, field, grid), ref.BipersistenceTreegram(space)
    blocks = {a: sorted(clusters(space, a), key=min) for a in grid}
    yield "h0", (module.field, module.dimensions), (field, {a: len(some) for a, some in blocks.items()})
    chain = {x: rng.choice([1, -1, 2]) for x in rng.sample(points, rng.randint(1, len(points)))}
    yield "Homology.vector", module.vector(chain), tuple(chain.get(x, 0) for x in points)
    yield "Homology.chain", module.chain(tuple(chain.get(x, 0) for x in points)), chain
    linear, natural = ref.linearize(tree, field, grid), ref.blocks_to_classes(tree, module)
    for a, b in rng.choices(list(definitions.arrows(grid.axes)), k=8):
        rows, size = module.projection(b).rows, len(blocks[b])
        classes = dict(zip(points, transposed(rows, len(points)), strict=True))
        same = {frozenset(y for y in points if classes[y] == classes[x]) for x in points if any(classes[x])}
        expected = (
            {frozenset([x]) for block in blocks[b] for x in block} if points_are_classes else set(blocks[b])
        )
        yield "Homology.projection", (same, rank(rows, field)), (expected, size)
        yield (
            "Homology.representatives",
            times(rows, module.representatives(b).rows, size, field),
            identity(size),
        )
        moved = times(module.arrows[a, b].rows, module.projection(a).rows, len(points), field)
        present = {x: transposed(moved, len(points))[points.index(x)] for block in blocks[a] for x in block}
        yield "Homology", present, {x: classes[x] for x in present}
        merges = [[int(block <= larger) for block in blocks[a]] for larger in blocks[b]]
        yield "linearize", linear.arrows[a, b], ref.Matrix(merges, len(blocks[a]), field)
        yield (
            "blocks_to_classes",
            natural.components[b].columns,
            tuple(classes[min(one)] for one in blocks[b]),
        )
        sent = ref.morphism_from_chains([({b}, dict.fromkeys(one, 2)) for one in blocks[b]], module)
        sums = rows_of(([2 * len(one) * entry for entry in classes[min(one)]] for one in blocks[b]), field)
        yield "morphism_from_chains", sent.components[b].columns, sums
    along = tree.restrict(samples.line(rng))
    yield (
        "linearize",
        ref.linearize(along, field).barcode(),
        ref.as_barcode(ref.elder_rule_barcode(along).values()),
    )


def _with_cycles(whole: ref.Resolution, kept: list[int]) -> ref.Resolution:
    old = whole.inclusion
    matrix = ref.Matrix([[row[j] for j in kept] for row in old.matrix.rows], len(kept), old.matrix.field)
    return replace(
        whole, inclusion=ref.GradedMatrix(old.row_grades, tuple(old.column_grades[j] for j in kept), matrix)
    )


def resolutions(case: Case, rng: Random, always_exact: bool) -> Comparisons:
    space, field = case.space, case.field
    yield "betti", ref.betti(space.d, space.f, field), tuple(map(dict, case.counted_betti))
    if len(space) > 5:
        return
    grades = list(product(space.sigmas, space.epsilons))
    for edges in rng.sample(space.edges, len(space.edges) * 3 // 4), space.edges:
        sequence, kept = ref.resolution(space, edges, field), sorted(tuple(sorted(edge)) for edge in edges)
        born = definitions.rips_births(space.d, [space.f], 1)
        c0, c1 = tuple(born[x,] for x in sorted(space.points)), tuple(born[edge] for edge in kept)
        yield "resolution", (sequence.edges, sequence.boundary.matrix.field), (tuple(kept), field)
        cycles = sequence.inclusion.column_grades
        yield "Resolution.generators", sequence.generators, (c0, c1, cycles)
        yield "Resolution.betti", sequence.betti(), tuple(map(Counter, (c0, c1, cycles)))
        short = [
            ("C0", a)
            for a in grades
            if clusters(space, a)
            != definitions.components(
                set().union(*clusters(space, a)), (e for e in kept if precedes(born[e], a))
            )
        ]
        yield "Resolution.inexact_at", sequence.inexact_at(), short[0] if short and not always_exact else None
        yield "Resolution.is_exact", sequence.is_exact(), not short
    # An exact sequence is minimal when it has no more generators than the Betti numbers.
    spare = [Counter(some) - beta for some, beta in zip(sequence.generators, case.counted_betti, strict=True)]
    redundant = {("C1", a) for a in spare[0]} or {("Z1", a) for a in spare[2]}
    place = sequence.redundant_at()
    yield "Resolution.redundant_at", place, place if place in redundant else min(redundant, default=None)
    yield "Resolution.is_minimal", sequence.is_minimal(), not any(spare)
    if cycles:
        every = list(range(len(cycles)))
        yield "Resolution.inexact_at", _with_cycles(sequence, every[:-1]).inexact_at(), ("C1", cycles[-1])
        yield "Resolution.inexact_at", _with_cycles(sequence, [*every, 0]).inexact_at(), ("Z1", cycles[0])
    bare = ref.resolution(space, [], field)
    if len(space.sigmas) > 1:
        for sigma in space.sigmas[0], space.sigmas[-1]:
            moved = replace(bare.boundary, row_grades=((sigma, 0),) * len(space))
            yield "Resolution.inexact_at", replace(bare, boundary=moved).inexact_at(), ("H0", grades[0])
    parts = bare.homology, bare.edges, bare.boundary, sequence.inclusion
    yield "Resolution", raises(ref.InputError, ref.Resolution, *parts), bool(space.edges)

    generic = ref.z2_indexed(space).space
    u = {sigma: definitions.chain_distances(generic, sigma) for sigma in generic.f}
    negative = [(x, y) for x, y in generic.edges if u[generic.f[y]][x, y] == generic.d[x][y]]
    yield "negative_edges", ref.negative_edges(generic), negative
    least, counted = ref.minimal_resolution(generic, field), tuple(map(dict, Case(generic).counted_betti))
    yield (
        "minimal_resolution",
        (least.betti(), least.is_exact(), least.homology.field),
        (counted, True, field),
    )
    yield "Resolution.is_minimal", least.is_minimal(), True
    yield "betti_by_resolution", ref.betti_by_resolution(generic, field), counted
    yield "betti_by_corners", ref.betti_by_corners(generic), counted


CHECKS = (
    Check(
        "reference-complexes",
        "every subset of the points",
        complexes,
        "Rips filtrations with up to three functions have the right simplices, grades and boundaries.",
        "They have only vertices and edges.",
    ),
    Check(
        "reference-homology",
        "ranks of boundary matrices",
        homology,
        "Homology in degrees 0 to 2 has the ranks of cycles modulo boundaries, with two functions too.",
        "The field does not matter.",
        over_fields=True,
        hypothesis=fields_take_turns,
    ),
    Check(
        "reference-h0",
        "components of graphs",
        h0,
        "The classes of H0 are the clusters, on sublevel sets and on finer grids too.",
        "They are the points.",
        over_fields=True,
    ),
    Check(
        "reference-resolutions",
        "a count of clusters",
        resolutions,
        "A sequence is called exact or minimal only if it is, and each route gives the Betti numbers.",
        "Any set of edges gives an exact sequence.",
        over_fields=True,
    ),
)
