"""The strata on any dissimilarity, and the witnesses, whose own checks must reject false ones."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import permutations, product
from random import Random

import staircode_reference as ref
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.checks import definitions, samples
from staircode_proofs._ledger.checks.check import Check, Comparisons
from staircode_proofs._ledger.checks.definitions import clusters, plain
from staircode_proofs._ledger.checks.elimination import Row, Rows, identity, meet, span, spans
from staircode_proofs._ledger.checks.spaces import MOST_POINTS_PERMUTED, orders
from staircode_proofs._ledger.examples import THREE_PAIRINGS


def _is_er(space: ref.AugmentedSpace, order: Sequence[int]) -> bool:
    table = definitions.conquests(space, order)
    return all(set.intersection(*(some for _, some in table[x].values())) for x in order[1:])


def _staircase(part: ref.Summand) -> ref.Staircase:
    """That of a summand with one generator. It is endless until its first relation."""
    grades = [(part.generator_grades[0][0], ref.oo), *part.relation_grades]
    return ref.Staircase({grade[0]: grade[1] for grade in grades}.items())


def _subspace(case: Case, members: Iterable[ref.Member]) -> Rows:
    """The intersection of those that the members name."""
    n = len(case.space)
    rows = identity(n)
    for sigma, epsilon in members:
        if epsilon is None:
            named = [row for x, row in enumerate(identity(n)) if case.space.f[x] <= sigma]
        else:
            pairs = ((min(block), x) for block in clusters(case.space, (sigma, epsilon)) for x in block)
            named = [tuple((z == x) - (z == y) for z in range(n)) for x, y in pairs]
        rows = meet(rows, named, n, case.field)
    return rows


def _obstructions(case: Case, found: ref.Obstruction) -> Comparisons:
    n, field = len(case.space), case.field
    w, u = _subspace(case, found.w), _subspace(case, [found.u])
    s = tuple(row for members in found.s for row in _subspace(case, members))
    large, small = meet(w, u + s, n, field), meet(w, u, n, field) + meet(w, s, n, field)

    def breaks_the_law(vector: Row) -> bool:
        return spans(large, vector, field) and not spans(small, vector, field)

    yield "is_dec", breaks_the_law(case.h0.vector(found.chain)), True
    for vector in (0,) * n, *w, *u, *s, *large, *small:
        yield (
            "Obstruction.verify",
            replace(found, chain=dict(enumerate(vector))).verify(),
            breaks_the_law(vector),
        )


def _decompositions(case: Case, rng: Random, found: ref.Decomposition) -> Comparisons:
    def adds_up(offered: ref.Decomposition) -> bool:
        morphism = offered.isomorphism
        grid = morphism.source.grid
        parts = [ref.interval_module(one, grid, case.field) for one, _ in offered.summands]
        return definitions.is_isomorphism(morphism, ref.direct_sum(parts, grid, case.field), case.h0)

    yield "Decomposition.isomorphism", adds_up(found), True
    *others, (last, chain) = found.summands
    # The last change is seen only between the lines of the space's own grid.
    lowered = ref.Staircase((s, h - samples.HALF / 9 if h else h) for s, h in last.steps)
    for change in [(last, chain)], [], [(last, {case.space.points[0]: 1})], [(lowered, chain)]:
        offered = replace(found, summands=(*others, *change))
        same = not change or change[0][0] == last
        yield "Decomposition.verify", offered.verify(), same and adds_up(offered)
    shuffled = replace(found, summands=tuple(rng.sample(found.summands, len(found.summands))))
    yield "Decomposition.barcode", shuffled.barcode, ref.as_multiset(one for one, _ in found.summands)


def _splittings(rng: Random, found: ref.Splitting) -> Comparisons:
    def changed(one: ref.Morphism, at: object) -> ref.Morphism:
        return ref.Morphism(
            one.source, one.target, lambda a: -one.components[a] if a == at else one.components[a]
        )

    into, back = found
    grade = rng.choice([a for a, size in into.source.dimensions.items() if size])
    for offered in found, ref.Splitting(changed(into, grade), changed(back, grade)):
        natural = all(definitions.is_natural(one, one.source, one.target) for one in offered)
        yield "Splitting.verify", offered.verify(), natural
    zero = ref.Morphism(
        back.source, back.target, lambda a: ref.Matrix.zero(*back.components[a].shape, back.source.field)
    )
    yield "Splitting.verify", ref.Splitting(into, zero).verify(), False
    yield "is_summand", found.verify(), True


def strata(case: Case, rng: Random, rec_is_rep: bool) -> Comparisons:
    space, field, d = case.space, case.field, case.space.d
    if space == THREE_PAIRINGS:
        yield "classify", ref.classify(d, space.f, field).dec.holds, field != 2
    if len(space) > MOST_POINTS_PERMUTED:
        return
    ult = all(
        plain(d[x][z]) <= max(plain(d[x][y]), plain(d[y][z])) for x, y, z in permutations(space.points, 3)
    )
    rep = all(
        len({later for later in clusters(space, (space.sigmas[-1], e)) if later & set().union(*blocks)})
        == len(blocks)
        for s, e in product(space.sigmas, space.epsilons)
        for blocks in [clusters(space, (s, e))]
    )
    parts = ref.decompose(space, field)
    intervals = [_staircase(part) for part in parts if len(part.points) == 1]
    dec, er = len(intervals) == len(parts), _is_er(space, space.points)
    rec = rep if rec_is_rep else dec and all(one.is_rectangle for one in intervals)
    yield "is_ult", case.ult, ult
    yield "is_rep", case.rep, rep
    yield "is_rec", ref.is_rec(space, field).holds, rec
    yield "is_er", ref.is_er(space).holds, er
    yield "is_dec", case.barcode, ref.as_multiset(intervals) if dec else None
    yield "classify", [one.holds for one in ref.classify(d, space.f, field)], [ult, rep, rec, er, dec]
    if not field:
        answers = {order: _is_er(space, order) for order in orders(space)}
        for decide, combine in (ref.is_er_for_some_order, any), (ref.is_er_for_all_orders, all):
            verdict = decide(space)
            told = {order: one.holds for order, one in verdict.witness.items()}
            expected = combine(answers.values()), {order: answers[order] for order in told}, verdict.holds
            yield decide.__name__, (verdict.holds, told, combine(told.values())), expected

    for _ in range(3):
        sigma, epsilon = rng.choice(definitions.around(space.f)), rng.choice([None, *space.epsilons])
        member = ref.Member(sigma, epsilon)
        yield "Member.subspace", member.subspace(case.h0).basis.rows, span(_subspace(case, [member]), field)
    witness = ref.is_dec(space, field).witness
    yield from _decompositions(case, rng, witness) if dec else _obstructions(case, witness)
    some = rng.choice(intervals)
    nearly = ref.Staircase((s + samples.HALF / 9, h) for s, h in some.steps)
    for one in some, nearly, rng.choice(case.staircode), ref.Staircase(samples.staircase_steps(rng)):
        verdict = ref.is_summand(space, one, field)
        yield "is_summand", (one, verdict.holds), (one, one.is_empty or one in intervals)
        if one is some:
            yield from _splittings(rng, verdict.witness)


CHECKS = (
    Check(
        "reference-strata",
        "the definitions, and the summands",
        strata,
        "Each stratum is decided rightly with zeros and missing edges too, and false witnesses fail.",
        "Rec is Rep there too.",
        over_fields=True,
    ),
)
