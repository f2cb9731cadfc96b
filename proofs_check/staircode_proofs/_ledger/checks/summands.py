"""Hom, isomorphism and indecomposable summands, against all natural maps and against modules made by hand."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import chain, product
from random import Random

import staircode_reference as ref
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.checks import definitions, samples
from staircode_proofs._ledger.checks.check import Check, Comparisons, fields_take_turns
from staircode_proofs._ledger.checks.definitions import Module, natural_maps, precedes
from staircode_proofs._ledger.checks.elimination import rank, rows_of, scalar, times

_MOST_ENDOMORPHISMS = 81


def _small(case: Case) -> bool:
    return len(case.space) <= 4


def _sum(rng: Random, *parts: Module) -> Module:
    """In a random basis, so that the parts cannot be read off."""
    return samples.rebased(rng, ref.direct_sum(parts, parts[0].grid, parts[0].field)).target


def hom(case: Case, rng: Random, symmetric: bool) -> Comparisons:
    field, parameters = case.field, samples.parameters_of(case)
    first, second = (samples.module(rng, parameters, field) for _ in range(2))
    crowns = [samples.crown(twist, field) for twist in rng.sample(samples.twists(field), 2)]
    pairs = [(first, second), (first, first), (crowns[0], _sum(rng, crowns[case.turn % 2]))]
    for source, target in pairs:
        basis = ref.hom(source, target)
        size = len(natural_maps(target, source) if symmetric else natural_maps(source, target))
        entries = [
            [*chain.from_iterable(chain(*part.rows) for part in one.components.values())] for one in basis
        ]
        natural = sum(definitions.is_natural(one, source, target) for one in basis)
        yield "hom", (len(basis), rank(entries, field), natural), (size, size, size)
    if _small(case):
        other = ref.AugmentedSpace.condensed(*samples.dissimilarity(rng, 3, case.turn), check_metric=False)
        yield "hom", len(ref.hom(case.space, other, field)), len(natural_maps(case.h0, ref.h0(other, field)))
        yield "hom", {one.source.field for one in ref.hom(case.space, case.space, field)}, {field}

    finer = first.grid.refined([(1,) * parameters])
    copy = _sum(rng, Module(finer, first.dimension, first.map, field))
    common = ref.interval_module({(0, 0, 1), (0, 1, 1)}, crowns[0].grid, field)
    for one, same in (first, copy), (_sum(rng, common, crowns[0]), _sum(rng, crowns[0], common)):
        verdict = ref.is_isomorphic(one, same)
        yield "is_isomorphic", verdict.holds and definitions.is_isomorphism(verdict.witness, one, same), True
    # The crowns of twists of one size have the same dimensions; those of invertible ones the same ranks too.
    alike = (2, 3) if case.turn % 4 == 0 else (0, 1 if field == 2 else 4)
    ours, theirs = (samples.crown(samples.twists(field)[k], field) for k in alike)
    verdict = ref.is_isomorphic(_sum(rng, common, ours), _sum(rng, theirs, common))
    rests = verdict.holds or [rest.dimensions for rest in verdict.witness]
    yield "is_isomorphic", rests, [ours.dimensions, theirs.dimensions]
    twice = _sum(rng, common, common)
    answers = ref.is_isomorphic(common, twice).holds, ref.is_isomorphic(twice, common).holds
    yield "is_isomorphic", answers, (False, False)


def is_interval(module: Module, any_maps: bool) -> bool:
    """Of dimension 1 on a convex and connected set, where a choice of bases makes each map the identity."""
    support, field = {a for a, size in module.dimensions.items() if size}, module.field
    between = (
        b
        for b in module.dimensions
        if any(precedes(a, b) for a in support) and any(precedes(b, c) for c in support)
    )
    if max(module.dimensions.values()) != 1 or not support.issuperset(between):
        return False
    maps = {pair: arrow.rows[0][0] for pair, arrow in module.arrows.items() if support.issuperset(pair)}
    if not all(maps.values()):
        return False
    basis = {min(support): Fraction(1)}
    for _, ((a, b), factor) in product(support, maps.items()):
        if a in basis:
            basis.setdefault(b, basis[a] * factor)
        elif b in basis:
            basis[a] = basis[b] / factor
    return set(basis) == support and (
        any_maps or all(scalar(basis[a] * factor - basis[b], field) == 0 for (a, b), factor in maps.items())
    )


def _idempotents(module: Module) -> int | None:
    """How many endomorphisms are their own squares, if that can be counted. An indecomposable has two."""
    basis, field = natural_maps(module, module), module.field
    if len(basis) <= 1:
        return 1 + len(basis)
    if not 0 < field ** len(basis) <= _MOST_ENDOMORPHISMS:
        return None
    count = 0
    for weights in product(range(field), repeat=len(basis)):
        sums = (
            [times([weights], [one[a][i] for one in basis], size, field)[0] for i in range(size)]
            for a, size in module.dimensions.items()
        )
        count += all(times(rows, rows, len(rows), field) == rows_of(rows, field) for rows in sums)
    return count


def _is_a_decomposition(parts: ref.Summands, module: Module, any_maps: bool) -> Comparisons:
    total = ref.direct_sum([part.module for part in parts], module.grid, module.field)
    yield "Summands.isomorphism", definitions.is_isomorphism(parts.isomorphism, total, module), True
    yield "Summands.verify", parts.verify(), True
    yield "Summands.__len__", len(parts), len(parts.parts)
    yield "Summands.__getitem__", [parts[i] for i in range(len(parts.parts))], list(parts.parts)
    oldest = [part.presentation.row_grades[0] for part in parts]
    yield "decompose", (oldest, parts.complete or not module.field), (sorted(oldest), True)
    for part in parts:
        yield "Summand.module", part.module.arrows, ref.Cokernel(part.presentation, module.grid).arrows
        yield "Summand.is_interval", (part, part.is_interval), (part, is_interval(part.module, any_maps))
        yield "decompose", _idempotents(part.module) or 2, 2
        if len(module.grid.axes) == 2:
            generators, relations, _ = definitions.betti_numbers(part.module)
            yield (
                "Summand.generator_grades",
                list(part.generator_grades),
                sorted(Counter(generators).elements()),
            )
            yield "Summand.relation_grades", list(part.relation_grades), sorted(Counter(relations).elements())


def _false_proofs(field: int) -> Comparisons:
    """Each fails in one way only. The first module is the sum of two free ones, and the last is zero."""
    two = ref.GradedMatrix(((0, 1), (1, 0)), (), ref.Matrix([[], []], 0, field))
    one, half = ref.Matrix([[1, 0], [0, 1]], 2, field), ref.Matrix([[0, 0], [0, 1]], 2, field)
    unit = ref.Matrix([[1]], 1, field)
    for proof in (
        ref.Locality(two, (), half, (1, -1, 0)),
        ref.Locality(two, (), one, (1, -1)),
        ref.Locality(two, (half,), one, (1, -1)),
        ref.Locality(two, (), half, samples.irreducible_quadratic(field)),
        ref.Locality(ref.GradedMatrix(((0, 0),), ((0, 0),), unit), (), unit, (1, -1)),
    ):
        yield "Locality.verify", (proof, proof.verify()), (proof, False)


def summands(case: Case, rng: Random, any_maps: bool) -> Comparisons:
    field, twists = case.field, samples.twists(case.field)
    drawn = samples.module(rng, samples.parameters_of(case), field)
    for module in drawn, *[_sum(rng, samples.broken_crown(field))] * (case.turn % 8 == 0):
        yield from _is_a_decomposition(ref.decompose(module), module, any_maps)
    if len(case.space) <= 5:
        parts = ref.decompose(case.space, field)
        yield from _is_a_decomposition(parts, case.h0, any_maps)
        named = [
            pair for part in parts for pair in zip(part.points, part.presentation.row_grades, strict=True)
        ]
        yield "decompose", sorted(named), [(x, (case.space.f[x], 0)) for x in sorted(dict(named))]

    # By Krull and Schmidt the summands are the crowns that went in. Over Q equal ones may be left undecided.
    first = twists[case.turn % len(twists)]
    second = rng.choice([twist for twist in twists if field or twist != first])
    crowns = [samples.crown(twist, field) for twist in (first, second)]
    module = _sum(rng, *crowns)
    parts = ref.decompose(module)
    yield from _is_a_decomposition(parts, module, any_maps)
    yield "decompose", sorted(len(part.points) for part in parts), sorted([3 * len(first), 3 * len(second)])
    yield "Summands.complete", parts.complete, True
    for part in parts:
        yield (
            "Summand.indecomposable",
            [part.indecomposable, replace(part, locality=None).indecomposable],
            [True, False],
        )
        yield "Locality.verify", part.locality and part.locality.verify(), True
    ours, theirs = parts
    yield "Summands.complete", replace(parts, parts=(ours, replace(theirs, locality=None))).complete, False
    free = ref.decompose(ref.AugmentedSpace([[0]], [0]), field)[0].locality
    for false in free, theirs.locality and replace(theirs.locality, polynomial=(1, 0, 0)):
        yield "Summands.verify", replace(parts, parts=(ours, replace(theirs, locality=false))).verify(), False
    yield "Summands.verify", replace(parts, parts=(ours, ours)).verify(), False
    yield from _false_proofs(field)


CHECKS = (
    Check(
        "reference-hom",
        "all natural maps",
        hom,
        "`hom` gives a basis of the natural maps, and `is_isomorphic` tells modules with equal ranks apart.",
        "Hom is as large in one direction as in the other.",
        over_fields=True,
        hypothesis=fields_take_turns,
    ),
    Check(
        "reference-summands",
        "Krull and Schmidt",
        summands,
        "The summands add up, have no idempotents, and are intervals only if they are; false proofs fail.",
        "Dimension 1 on a convex set, with maps that are not zero, makes an interval.",
        over_fields=True,
        hypothesis=fields_take_turns,
    ),
)
