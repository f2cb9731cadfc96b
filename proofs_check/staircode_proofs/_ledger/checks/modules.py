"""Grids, modules in one to four parameters, and their morphisms."""

from collections.abc import Sequence
from itertools import combinations, product
from random import Random

import staircode_reference as ref
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.checks import definitions, samples
from staircode_proofs._ledger.checks.check import Check, Comparisons, equality, fields_take_turns, raises
from staircode_proofs._ledger.checks.definitions import Axes, Module, around, composite, dimension, precedes
from staircode_proofs._ledger.checks.elimination import identity, rank, span, times, transposed
from staircode_proofs._ledger.counting import Grade


def pairs_of_grades(rng: Random, axes: Axes, count: int) -> list[tuple[Grade, Grade]]:
    """Pairs a <= b, on the lines of a grid and off them."""
    values = [[*around(axis), *axis] for axis in axes]
    ends = ([sorted(rng.choices(some, k=2)) for some in values] for _ in range(count))
    return [(tuple(a for a, _ in pair), tuple(b for _, b in pair)) for pair in ends]


def _grids(rng: Random, grid: ref.Grid) -> Comparisons:
    axes = grid.axes
    grades, arrows = list(product(*axes)), list(definitions.arrows(axes))
    shuffled = ref.Grid(*(rng.sample(axis * 2, 2 * len(axis)) for axis in axes))
    yield "Grid", shuffled.axes, tuple(tuple(sorted(axis)) for axis in axes)
    yield from equality(grid, shuffled, ref.Grid(*axes[:-1], [7, *axes[-1][1:]]))
    yield "Grid.__iter__", list(grid), grades
    yield "Grid.__len__", len(grid), len(grades)
    yield "Grid.arrows", list(grid.arrows()), arrows
    for b in grades:
        earlier = [a for a, after in arrows if after == b]
        yield "Grid.predecessors", grid.predecessors(b), earlier
        for i in range(len(axes)):
            yield "Grid.before", grid.before(b, i), next((a for a in earlier if a[i] != b[i]), None)
    for a, b in pairs_of_grades(rng, axes, 4):
        yield "Grid.floor", grid.floor(a), definitions.floor(axes, a)
        finer = tuple(tuple(sorted({*axis, s, t})) for axis, s, t in zip(axes, a, b, strict=True))
        yield "Grid.refined", grid.refined([a, b]).axes, finer


def _cokernels(rng: Random, graded: ref.GradedMatrix, grid: ref.Grid, all_relations: bool) -> Comparisons:
    n, field, module = len(graded.row_grades), graded.matrix.field, ref.Cokernel(graded, grid)
    columns = list(
        zip(graded.column_grades, transposed(graded.matrix.rows, graded.matrix.width), strict=True)
    )
    relations = {a: [column for b, column in columns if all_relations or precedes(b, a)] for a in grid}
    images = {a: image.basis.rows for a, image in graded.images(grid).items()}
    yield "GradedMatrix.images", images, {a: span(some, field) for a, some in relations.items()}
    support = [(a, b) for i, a in enumerate(graded.row_grades) for b, column in columns if column[i]]
    yield "GradedMatrix.support", graded.support(), support
    a, b = rng.choices(list(grid), k=2)
    refused = raises(ref.InputError, ref.GradedMatrix, (a,), (b,), ref.Matrix([[1]], 1))
    yield "GradedMatrix", refused, not precedes(a, b)
    smallest = ref.Cokernel(graded)
    for a, b in product(grid, repeat=2):
        if precedes(a, b):
            born = [row for c, row in zip(graded.row_grades, identity(n), strict=True) if precedes(c, a)]
            survive = rank(born + relations[b], field) - rank(relations[b], field)
            yield "Cokernel", [rank(composite(one, a, b), field) for one in (module, smallest)], [survive] * 2


def _changed(rng: Random, matrix: ref.Matrix) -> ref.Matrix:
    return ref.Matrix(samples.entries(rng, *matrix.shape), matrix.width, matrix.field)


def _commutes(module: Module) -> bool:
    ways = [(a, b, c) for a, b in module.arrows for same, c in module.arrows if same == b]
    return all(
        times(module.arrows[b, c].rows, module.arrows[a, b].rows, module.dimensions[a], module.field)
        == composite(module, a, c)
        for a, b, c in ways
    )


def _bars_have_the_ranks(module: Module, grades: Sequence[Grade], bars: Sequence[ref.Bar]) -> Comparisons:
    """The first coordinate of each grade is its time."""
    for a, b in combinations(grades, 2):
        alive = sum(bar.birth <= a[0] and b[0] < definitions.plain(bar.death) for bar in bars)
        yield "PersistenceModule.barcode", alive, rank(composite(module, a, b), module.field)
    yield "PersistenceModule.barcode", bars, sorted(bar for bar in bars if bar.birth < bar.death)


def modules(case: Case, rng: Random, all_relations: bool) -> Comparisons:
    field, parameters = case.field, samples.parameters_of(case)
    grid = samples.grid(rng, parameters)
    graded = samples.presentation(rng, grid, field)
    yield from _grids(rng, grid)
    yield from _cokernels(rng, graded, grid, all_relations)
    there = samples.rebased(rng, ref.Cokernel(graded, grid))
    source, module = there.source, there.target
    copy = Module(grid, module.dimensions.__getitem__, lambda a, b: module.arrows[a, b], field)
    yield "PersistenceModule", (copy.dimensions, copy.arrows), (source.dimensions, module.arrows)
    low, high = pairs_of_grades(rng, grid.axes, 1)[0]
    box = {a for a in grid if precedes(low, a) and precedes(a, high)}
    interval = ref.interval_module(box, grid, field)
    total = ref.direct_sum([module, interval, source], grid, field)
    for a, b in pairs_of_grades(rng, grid.axes, 8):
        yield "PersistenceModule.dimension", module.dimension(a), dimension(module, a)
        yield "PersistenceModule.map", module.map(a, b).rows, composite(module, a, b)
        here, later = (definitions.floor(grid.axes, grade) in box for grade in (a, b))
        yield "interval_module", composite(interval, a, b), ((1,) * here,) * later
        widths = [dimension(one, a) for one in (module, interval, source)]
        blocks = tuple(
            (0,) * sum(widths[:i]) + row + (0,) * sum(widths[i + 1 :])
            for i, one in enumerate([module, interval, source])
            for row in composite(one, a, b)
        )
        yield "direct_sum", composite(total, a, b), blocks
    for pair in rng.sample(list(module.arrows), 3):
        arrows = {**module.arrows, pair: _changed(rng, module.arrows[pair])}
        other = Module(grid, module.dimensions.__getitem__, lambda *ends, at=arrows: at[ends], field)
        yield "PersistenceModule.commutes", other.commutes(), _commutes(other)

    onward = samples.rebased(rng, module)
    for a, matrix in (onward @ there).components.items():
        first, second = there.components[a], onward.components[a]
        yield "Morphism.__matmul__", matrix.rows, times(second.rows, first.rows, first.width, field)
    zero = {a: ref.Matrix.zero(size, size, field) for a, size in module.dimensions.items()}
    changes = [{a: _changed(rng, zero[a])} for a in rng.sample(list(grid), 3)]
    for components in zero, there.components, *(there.components | change for change in changes):
        one = ref.Morphism(source, module, components.__getitem__)
        yield "Morphism", one.components, components
        yield "Morphism.is_natural", one.is_natural(), definitions.is_natural(one, source, module)
        yield "Morphism.is_isomorphism", one.is_isomorphism(), definitions.is_isomorphism(one, source, module)

    if parameters == 1:
        yield from _bars_have_the_ranks(total, [(t,) for t in around(grid.axes[0])], total.barcode())
    if parameters == 2:
        yield "betti_by_koszul", ref.betti_by_koszul(total), definitions.betti_numbers(total)
        line = samples.line(rng)
        along = module.restrict(line)
        for (s,), (t,) in pairs_of_grades(rng, [line.crossings(*grid.axes)], 8):
            expected = composite(module, line.at(s), line.at(t))
            yield "PersistenceModule.restrict", composite(along, (s,), (t,)), expected


CHECKS = (
    Check(
        "reference-modules",
        "ranks and products of matrices",
        modules,
        "Presented modules in one to four parameters have the right maps, sums, bars and Betti numbers.",
        "A relation holds before its grade.",
        over_fields=True,
        hypothesis=fields_take_turns,
    ),
)
