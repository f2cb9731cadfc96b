"""Spaces, staircodes, staircases and treegrams, on any dissimilarity."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, pairwise, permutations, product
from math import inf
from random import Random
from typing import Any

import staircode_reference as ref
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.checks import definitions, samples
from staircode_proofs._ledger.checks.check import Check, Comparisons, equality, raises
from staircode_proofs._ledger.checks.definitions import around, clusters, conquests, exact, plain, steps
from staircode_proofs._ledger.counting import Grade

MOST_POINTS_PERMUTED = 5


def orders(space: ref.AugmentedSpace) -> list[tuple[int, ...]]:
    return [
        one for one in permutations(space.points) if all(space.f[x] <= space.f[y] for x, y in pairwise(one))
    ]


def another_order(space: ref.AugmentedSpace, rng: Random) -> tuple[int, ...]:
    return tuple(sorted(rng.sample(space.points, len(space.points)), key=space.f.__getitem__))


def spaces(case: Case, rng: Random, one_hop: bool) -> Comparisons:
    n = len(case.space.f)
    lengths, f = samples.dissimilarity(rng, n, case.turn)
    given = dict(zip(combinations(range(n), 2), lengths, strict=True))
    d = tuple(tuple(given.get((min(x, y), max(x, y)), 0) for y in range(n)) for x in range(n))
    first = ref.AugmentedSpace.condensed(lengths, f, check_metric=False)
    by_index = tuple(sorted(range(n), key=f.__getitem__))
    yield "AugmentedSpace.condensed", (first.d, first.f, first.points), (d, tuple(f), by_index)
    order = another_order(first, rng)
    space = ref.AugmentedSpace(d, f, order, check_metric=False)
    yield "AugmentedSpace", (space.d, space.f, space.points), (d, tuple(f), order)
    yield "AugmentedSpace.reordered", first.reordered(order).points, order
    later = ref.AugmentedSpace(d, [value + 1 for value in f], order, check_metric=False)
    yield from equality(space, first.reordered(order), later, *[first] * (order != by_index))

    for some in lengths, rng.choices([2, 2, 3, 4, 4, 5], k=len(lengths)), [0] * len(lengths):
        one = ref.AugmentedSpace.condensed(some, f, check_metric=False)
        is_metric = all(0 < plain(length) < inf for length in some) and all(
            one.d[x][z] <= one.d[x][y] + one.d[y][z] for x, y, z in permutations(range(n), 3)
        )
        yield "AugmentedSpace.broken_axiom", (one, one.broken_axiom() is None), (one, is_metric)
        yield "AugmentedSpace", raises(ref.InputError, ref.AugmentedSpace, one.d, f), not is_metric
    located = samples.entries(rng, n, rng.randint(1, 3))
    found = ref.AugmentedSpace.euclidean(located, f, check_metric=False)
    squares = [sum((a - b) ** 2 for a, b in zip(p, q, strict=True)) for p, q in product(located, repeat=2)]
    yield "AugmentedSpace.euclidean", [length**2 for row in found.d for length in row], squares

    pairs = [(plain(d[x][y]), order.index(y), order.index(x), x, y) for x, y in combinations(order, 2)]
    edges = tuple(pair[3:] for pair in sorted(pairs) if pair[0] < inf)
    finite = [d[x][y] for x, y in edges]
    yield "AugmentedSpace.edges", space.edges, edges
    yield "AugmentedSpace.length", list(map(space.length, given)), lengths
    yield "AugmentedSpace.sigmas", space.sigmas, tuple(sorted(set(f)))
    yield "AugmentedSpace.epsilons", space.epsilons, tuple(sorted({0, *finite}))
    yield "AugmentedSpace.is_injective", space.is_injective, len(set(f)) == n
    is_generic = len(set(f)) == n and len(set(finite) - {0}) == len(finite)
    yield "AugmentedSpace.is_generic", space.is_generic, is_generic
    yield "AugmentedSpace.older_than", list(map(space.older_than, order)), [order[:age] for age in range(n)]
    for sigma in around(f):
        part, points = space.sublevel(sigma), tuple(x for x in order if f[x] <= sigma)
        yield "AugmentedSpace.sublevel", part.points, points
        yield "AugmentedSpace.__len__", len(part), len(points)
        for (x, y), u in definitions.chain_distances(space, sigma).items() if sigma in f else ():
            yield "chain_distance", ref.chain_distance(part, x, y), d[x][y] if one_hop else exact(u)
    if n <= MOST_POINTS_PERMUTED:
        listed = list(ref.compatible_orders(space))
        yield "compatible_orders", (listed[0], sorted(listed)), (order, sorted(orders(space)))
    ranked = ref.z2_indexed(space)
    ranks = {edge: rank for rank, edge in enumerate(edges, 1)}
    yield "z2_indexed", [ranked.space.f[x] for x in order], list(range(1, n + 1))
    for x, y in combinations(order, 2):
        yield "z2_indexed", ranked.space.d[x][y], ranks.get((x, y), ref.oo)
    for (age, x), (rank, length) in product(enumerate(order, 1), enumerate([0, *finite])):
        yield "Z2Indexed.real_grade", ranked.real_grade((age, rank)), (f[x], length)


def staircodes(case: Case, rng: Random, youngest_conquers: bool) -> Comparisons:
    for space in case.space, case.space.reordered(another_order(case.space, rng)):
        table, decorated = conquests(space, space.points), ref.decorated_staircode(space)
        stated = {x: steps(conquest) for x, conquest in table.items()}
        yield "staircases", {x: one.steps for x, one in ref.staircases(space).items()}, stated
        choose, by = max if youngest_conquers else min, dict[int, tuple[int | None, ...]]()
        for x, conquest in table.items():
            by[x] = tuple(
                None if height is ref.oo else choose(conquest[sigma][1], key=space.points.index)
                for sigma, height in stated[x]
            )
            yield "staircase", ref.staircase(space, x).steps, stated[x]
            yield "decorated_staircode", (decorated[x][0].steps, decorated[x][1]), (stated[x], by[x])
            for sigma in around(conquest):
                begun = [y for (start, _), y in zip(stated[x], by[x], strict=True) if start <= sigma]
                yield "DecoratedStaircase.conqueror", decorated[x].conqueror(sigma), [None, *begun][-1]
                if begun:
                    _, some = conquest[max(start for start in conquest if start <= sigma)]
                    yield "conquerors", ref.conquerors(space, x, sigma), some
            constant = set.intersection(*(some for _, some in conquest.values()))
            yield (
                "constant_conquerors",
                ref.constant_conquerors(space, x),
                constant or {x} & {space.points[0]},
            )
        if space is case.space:
            yield "staircode", ref.staircode(space.d, space.f), list(map(list, stated.values()))
            oldest = [[-1 if y is None else y for y in some] for some in by.values()]
            yield "oldest_conquerors", ref.oldest_conquerors(space.d, space.f), oldest
    if len(space) <= MOST_POINTS_PERMUTED:
        codes = [map(steps, conquests(space, order).values()) for order in orders(space)]
        kept = {tuple(sorted(one for one in code if one[0][1] != 0)) for code in codes}
        yield "all_staircodes", {tuple(one.steps for one in code) for code in ref.all_staircodes(space)}, kept


def _holds(given: list[Grade], sigma: Any, epsilon: Any, closed: bool = False) -> bool:
    """A staircase is a quadrant, less the quadrant at each step."""
    cut = any(s <= sigma and plain(h) <= epsilon and not (closed and h == epsilon) for s, h in given)
    return given[0][0] <= sigma and epsilon >= 0 and not cut


def staircases(case: Case, rng: Random, closed: bool) -> Comparisons:
    drawn, line = [samples.staircase_steps(rng) for _ in range(3)], samples.line(rng)
    drawn += [drawn[0], [(2, 0)]]
    slope, intercept, cells = line.slope, line.intercept, list(product(range(-1, 7), repeat=2))
    yield (
        "Line",
        (ref.Line(slope, intercept).at(1), raises(ref.InputError, ref.Line, 0, 1)),
        (line.at(1), True),
    )
    yield "Line.at", line.at(Fraction(7, 3)), (Fraction(7, 3), slope * Fraction(7, 3) + intercept)
    yield "Line.reaches", [line.reaches(slope * 5 + intercept), line.reaches(ref.oo)], [5, ref.oo]
    times = sorted({*range(6), *(Fraction(epsilon - intercept) / slope for epsilon in range(6))})
    yield "Line.crossings", line.crossings(range(6), [ref.oo, *range(6)]), tuple(times)
    bars, gamma = [], [Counter[Grade]() for _ in range(3)]
    for given in drawn:
        one, inside = ref.Staircase(given), {(s, e) for s, e in cells if _holds(given, s, e, closed)}
        yield "Staircase", one.steps, tuple(given)
        yield "Staircase.__contains__", {a for a in cells if a in one}, inside
        yield "Staircase.is_empty", one.is_empty, not inside
        yield "Staircase.birth", one.birth, min(sigma for sigma, _ in given)
        box = set(product(*map(set, zip(*inside, strict=True))))
        yield "Staircase.is_rectangle", (one, one.is_rectangle), (one, box == inside)
        heights = {s: ref.oo if (s, 6) in inside else sum(a[0] == s for a in inside) for s in range(-1, 7)}
        yield "Staircase.height", {sigma: one.height(sigma) for sigma in heights}, heights
        yield "Staircase.under", ref.Staircase.under(a for a in heights.items() if a[0] >= given[0][0]), one
        # The mixed difference of the indicator is 1 at the corners of types 0 and 2, and -1 at the others.
        mixed = {
            (s, e): sum((-1) ** (i + j) for i, j in product((0, 1), repeat=2) if (s - i, e - j) in inside)
            for s, e in cells
        }
        for kind, sign in enumerate([1, -1, 1]):
            corners = [a for a in mixed if mixed[a] == sign and (a in inside) == (kind == 0)]
            gamma[kind].update(corners)
            yield "Staircase.corners", one.corners(kind), corners
        bar, met = one.intersect(line), [t for t in times if _holds(given, t, slope * t + intercept)]
        yield "Bar.is_empty", bar.is_empty, not met
        if met:
            bars.append((met[0], next((t for t in times if t > met[-1]), ref.oo)))
            yield "Staircase.intersect", tuple(bar), bars[-1]
    code = list(map(ref.Staircase, drawn))
    yield "feature_functions", list(ref.feature_functions(code)), gamma
    yield (
        "as_multiset",
        [list(one.steps) for one in ref.as_multiset(code)],
        sorted(g for g in drawn if g[0][1]),
    )
    yield "fibered_barcode", list(map(tuple, ref.fibered_barcode(code, line))), sorted(bars)
    ends = [tuple(rng.choices(range(4), k=2)) for _ in range(8)]
    yield (
        "as_barcode",
        ref.as_barcode(ref.Bar(*bar) for bar in ends),
        sorted((a, b) for a, b in ends if a < b),
    )


def treegrams(case: Case, rng: Random, ignore_sigma: bool) -> Comparisons:
    space, line = case.space, samples.line(rng)
    links = [rng.sample(range(9), rng.randint(1, 3)) for _ in range(4)]
    joined, blocks = ref.SubPartition.components(range(9), links), definitions.components(range(9), links)
    yield "SubPartition.components", set(joined.blocks), blocks
    yield "SubPartition", ref.SubPartition(blocks).blocks, tuple(sorted(blocks, key=min))

    whole, grades = ref.BipersistenceTreegram(space), list(product(around(space.f), around(space.epsilons)))
    yield "BipersistenceTreegram", whole.space, space
    yield "BipersistenceTreegram.grid", whole.grid.axes, (space.sigmas, space.epsilons)
    for a, b in pairwise(rng.choices(grades, k=12)):
        here, blocks = whole.at(a), clusters(space, (inf, a[1]) if ignore_sigma else a)
        yield "BipersistenceTreegram.at", set(here.blocks), blocks
        yield "BipersistenceTreegram.cardinality", whole.cardinality(a), len(blocks)
        yield "BipersistenceTreegram.dendrogram", set(whole.dendrogram(a[0]).at(a[1]).blocks), blocks
        yield "SubPartition.__len__", len(here), len(blocks)
        yield "SubPartition.__iter__", list(here), sorted(blocks, key=min)
        yield "SubPartition.underlying_set", here.underlying_set, set().union(*blocks)
        own = {x: block for block in blocks for x in block}
        yield "SubPartition.block_of", {x: here.block_of(x) for x in space.points if here.block_of(x)}, own
        refines = all(any(block <= larger for larger in clusters(space, b)) for block in blocks)
        yield "SubPartition.__le__", here <= whole.at(b), refines

    times = line.crossings(space.sigmas, space.epsilons)
    history = {t: clusters(space, line.at(t)) for t in around(times)}
    tree = ref.Treegram(history.items())
    changes = tuple(t for s, t in pairwise(history) if history[s] != history[t])
    yield "Treegram", tree.times, changes
    yield "Treegram.at", {t: set(tree.at(t).blocks) for t in history}, history
    yield "Treegram.points", tree.points, sorted(space.points)
    yield "Treegram.of", ref.Treegram.of(ref.rips_bifiltration(space, 1).restrict(line)), tree
    yield "BipersistenceTreegram.restrict", whole.restrict(line), tree
    yield "fibered_treegram", ref.fibered_treegram(ref.decorated_staircode(space), line), tree
    met = {(x, y): t for t in changes[::-1] for block in history[t] for x, y in product(block, repeat=2)}
    for x, y in product(space.points, repeat=2):
        yield "Treegram.merge_time", tree.merge_time(x, y), met.get((x, y), ref.oo)
    births = {x: met[x, x] for x in sorted(space.points)}
    yield "Treegram.birth", {x: tree.birth(x) for x in births}, births
    for given in None, sorted(rng.sample(space.points, len(births)), key=births.__getitem__):
        order = given or sorted(births, key=births.__getitem__)
        leaders = {t: {min(block, key=order.index) for block in history[t]} for t in changes}
        deaths = {x: [t for t in changes if t >= births[x] and x not in leaders[t]] for x in births}
        bars = {x: (births[x], min(deaths[x], default=ref.oo)) for x in births}
        yield "elder_rule_barcode", ref.elder_rule_barcode(tree, given), bars


CHECKS = (
    Check(
        "reference-spaces",
        "brute force",
        spaces,
        "A space keeps its data, and has the right edges, sublevel sets, orders, ranks and chain distances.",
        "The chain distance is the distance.",
    ),
    Check(
        "reference-staircodes",
        "Floyd and Warshall",
        staircodes,
        "Steps and conquerors are those of the definition, with zeros and missing edges too.",
        "The decorations are the youngest conquerors.",
    ),
    Check(
        "reference-staircases",
        "membership, grade by grade",
        staircases,
        "The heights, corners and bars of any staircase are those of the set that it stands for.",
        "A staircase holds the tops of its steps.",
    ),
    Check(
        "reference-treegrams",
        "components of graphs",
        treegrams,
        "Treegrams hold the clusters, between the lines of the grid too, and give the elder rule's bars.",
        "The clusters do not depend on sigma.",
    ),
)
