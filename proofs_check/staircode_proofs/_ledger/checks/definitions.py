"""The reference's objects by brute force, on rational numbers. Only their stored attributes are read."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, product
from math import inf
from operator import le
from typing import Any

import staircode_reference as ref
from staircode_proofs._ledger.checks.elimination import Row, Rows, identity, kernel, rank, times
from staircode_proofs._ledger.counting import Grade

Axes = Sequence[Sequence[Any]]
Module = ref.PersistenceModule


def plain(value: Any) -> Any:
    return inf if value is ref.oo else value


def exact(value: Any) -> Any:
    return ref.oo if value == inf else value


def precedes(a: Grade, b: Grade) -> bool:
    return all(map(le, a, b))


def around(values: Iterable[Any]) -> list[Any]:
    """The finite values, and a number a little to either side of each."""
    return sorted({value + Fraction(k, 97) for value in values if plain(value) != inf for k in (-1, 0, 1)})


def chain_distances(space: ref.AugmentedSpace, sigma: Any) -> dict[tuple[int, int], Any]:
    """Within the sublevel set, by the method of Floyd and Warshall."""
    points = [x for x in space.points if space.f[x] <= sigma]
    u = {(x, y): plain(space.d[x][y]) for x, y in product(points, repeat=2)}
    for z, x, y in product(points, repeat=3):
        u[x, y] = min(u[x, y], max(u[x, z], u[z, y]))
    return u


def components(points: Iterable[int], links: Iterable[Iterable[int]]) -> set[frozenset[int]]:
    blocks = {frozenset([x]) for x in points}
    for link in links:
        touched = {block for block in blocks if not block.isdisjoint(link)}
        blocks = blocks - touched | {frozenset[int]().union(*touched)}
    return blocks


def clusters(space: ref.AugmentedSpace, grade: Grade) -> set[frozenset[int]]:
    sigma, epsilon = grade
    points = [x for x in space.points if space.f[x] <= sigma and epsilon >= 0]
    return components(points, ((x, y) for x, y in combinations(points, 2) if plain(space.d[x][y]) <= epsilon))


def conquests(space: ref.AugmentedSpace, order: Sequence[int]) -> dict[int, dict[Any, tuple[Any, set[int]]]]:
    """For each point, at each value of f from its own on, its height and its conquerors."""
    found: dict[int, dict[Any, tuple[Any, set[int]]]] = {x: {} for x in sorted(order)}
    for sigma in sorted(set(space.f)):
        u = chain_distances(space, sigma)
        for age, x in enumerate(order):
            if space.f[x] <= sigma:
                height = min((u[x, y] for y in order[:age]), default=inf)
                found[x][sigma] = exact(height), {y for y in order[:age] if u[x, y] == height}
    return found


def steps(conquest: Mapping[Any, tuple[Any, set[int]]]) -> tuple[Grade, ...]:
    starts = {height: sigma for sigma, (height, _) in reversed(list(conquest.items()))}
    return tuple(sorted((sigma, height) for height, sigma in starts.items()))


def rips_births(d: Any, functions: Sequence[Any], top: int | None) -> dict[tuple[int, ...], Grade]:
    """The grade of each simplex up to the dimension `top`."""
    sizes = range(1, 1 + (len(d) if top is None else top + 1))
    births = {
        one: (*(max(f[x] for x in one) for f in functions), max(plain(d[x][y]) for x in one for y in one))
        for size in sizes
        for one in combinations(range(len(d)), size)
    }
    return {one: grade for one, grade in births.items() if grade[-1] != inf}


def boundary_of(simplex: tuple[int, ...], faces: Sequence[tuple[int, ...]]) -> Row:
    missing = (set(simplex) - set(face) for face in faces)
    return tuple((-1) ** simplex.index(*gone) if len(gone) == 1 else 0 for gone in missing)


def floor(axes: Axes, grade: Grade) -> Grade | None:
    below = [[value for value in axis if value <= bound] for axis, bound in zip(axes, grade, strict=True)]
    return tuple(map(max, below)) if all(below) else None


def arrows(axes: Axes) -> Iterator[tuple[Grade, Grade]]:
    for b in product(*axes):
        for i, axis in enumerate(axes):
            if place := axis.index(b[i]):
                yield (*b[:i], axis[place - 1], *b[i + 1 :]), b


def dimension(module: Module, grade: Grade) -> int:
    place = floor(module.grid.axes, grade)
    return 0 if place is None else module.dimensions[place]


def composite(module: Module, a: Grade, b: Grade) -> Rows:
    """The map between any two grades, by a walk up the grid."""
    axes = module.grid.axes
    here, end, width = floor(axes, a), floor(axes, b), dimension(module, a)
    if here is None or end is None:
        return ((),) * dimension(module, b)
    rows = identity(width)
    for i, axis in enumerate(axes):
        for value in axis[axis.index(here[i]) + 1 : axis.index(end[i]) + 1]:
            later: Grade = (*here[:i], value, *here[i + 1 :])
            rows, here = times(module.arrows[here, later].rows, rows, width, module.field), later
    return rows


def common_axes(*modules: Module) -> Axes:
    return [sorted(set().union(*axes)) for axes in zip(*(one.grid.axes for one in modules), strict=True)]


def is_natural(morphism: ref.Morphism, source: Module, target: Module) -> bool:
    """Whether its components form a morphism between these two modules."""
    axes, at, field = common_axes(source, target, morphism.source), morphism.components, source.field
    return all(
        a in at and at[a].shape == (dimension(target, a), dimension(source, a)) for a in product(*axes)
    ) and all(
        times(at[b].rows, composite(source, a, b), at[a].width, field)
        == times(composite(target, a, b), at[a].rows, at[a].width, field)
        for a, b in arrows(axes)
        if at[a].width and at[b].rows
    )


def is_isomorphism(morphism: ref.Morphism, source: Module, target: Module) -> bool:
    return is_natural(morphism, source, target) and all(
        rank(one.rows, one.field) == len(one.rows) == one.width for one in morphism.components.values()
    )


def natural_maps(source: Module, target: Module) -> list[dict[Grade, Rows]]:
    """A basis of Hom. Each entry of each component is an unknown, and each arrow gives equations."""
    axes = common_axes(source, target)
    shapes = {a: (range(dimension(target, a)), range(dimension(source, a))) for a in product(*axes)}
    unknowns = [(a, i, j) for a, shape in shapes.items() for i, j in product(*shape)]
    place, equations = {unknown: k for k, unknown in enumerate(unknowns)}, []
    for a, b in arrows(axes):
        ours, theirs = composite(source, a, b), composite(target, a, b)
        for i, j in product(shapes[b][0], shapes[a][1]):
            equation = [0] * len(unknowns)
            for k in shapes[b][1]:
                equation[place[b, i, k]] = ours[k][j]
            for k in shapes[a][0]:
                equation[place[a, k, j]] = -theirs[i][k]
            equations.append(equation)
    return [
        {
            a: tuple(tuple(one[place[a, i, j]] for j in wide) for i in high)
            for a, (high, wide) in shapes.items()
        }
        for one in kernel(equations, len(unknowns), source.field)
    ]


def betti_numbers(module: Module) -> tuple[dict[Grade, int], ...]:
    """In the plane. beta_1 is what the Euler characteristic of a square leaves to it."""
    numbers: tuple[dict[Grade, int], ...] = ({}, {}, {})
    for d in product(*module.grid.axes):
        s, e = (value - Fraction(1, 97) for value in d)
        a, b, c = (s, e), (s, d[1]), (d[0], e)
        into = map(tuple.__add__, composite(module, b, d), composite(module, c, d))
        new = dimension(module, d) - rank(into, module.field)
        lost = dimension(module, a) - rank(composite(module, a, b) + composite(module, a, c), module.field)
        euler = dimension(module, a) - dimension(module, b) - dimension(module, c) + dimension(module, d)
        for beta, count in zip(numbers, (new, new + lost - euler, lost), strict=True):
            if count:
                beta[d] = count
    return numbers
