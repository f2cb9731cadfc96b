"""Sections 4.2 and 4.3: constant conquerors, decompositions, and the stratification."""

from collections import Counter
from functools import partial
from operator import attrgetter

import staircode_reference as ref
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.claim import Claim, Predicate, Statement, injective, only, tied_function
from staircode_proofs._ledger.examples import EIGHT_POINTS

ult, rep, rec, er, er_for_each_order, dec = map(
    attrgetter, ("ult", "rep", "rec", "er", "er_in_each_order", "dec")
)


def both(first: Predicate, second: Predicate) -> Predicate:
    return lambda case: first(case) and second(case)


def implication(words: str, hypothesis: Predicate, conclusion: Predicate) -> Statement:
    """The conclusion is asked outside the hypothesis too, so that each of its answers is audited."""
    return Statement(words, conclusion, lambda case: (conclusion(case), hypothesis(case))[1])


def fails(predicate: Predicate) -> Predicate:
    return lambda case: not predicate(case)


def alike(first: Predicate, second: Predicate) -> Predicate:
    return lambda case: first(case) == second(case)


def staircode_is_the_barcode(case: Case) -> bool:
    return case.barcode == case.staircode


def some_staircode_is_the_barcode(case: Case) -> bool:
    """The orders are asked for last: a constant f needs none, and has more than the reference will list."""
    return staircode_is_the_barcode(case) or any(
        case.barcode == ref.as_multiset(ref.staircases(case.space.reordered(order)).values())
        for order in ref.compatible_orders(case.space)
    )


def one_staircode(case: Case) -> bool:
    return len(case.staircodes) == 1


def summands_tell_all(case: Case, every_staircase: bool = False) -> bool:
    """The indecomposables come from the endomorphisms, which neither `is_dec` nor `is_summand` uses."""
    parts = ref.decompose(case.space, case.field)
    generators = Counter(grade for part in parts for grade in part.generator_grades)
    relations = Counter(grade for part in parts for grade in part.relation_grades)
    intervals = [
        ref.Staircase(part.relation_grades or [(part.generator_grades[0][0], ref.oo)])
        for part in parts
        if part.is_interval and len(part.points) == 1
    ]
    # With ties a staircase of no point can split off, so try the rectangles at their starts too.
    tried = {ref.Staircase(one.steps[:end]) for one in case.staircode for end in (1, None)}
    return (
        parts.verify()
        and (generators, relations) == case.betti[:2]
        and case.barcode == (ref.as_multiset(intervals) if len(intervals) == len(parts) else None)
        and all(case.splits_off(one) == (every_staircase or one in intervals) for one in tried)
    )


def every_staircase_splits_off(case: Case) -> bool:
    """Whether H0 is the sum of its staircases, decided apart from Dec.

    With f injective they differ, so they split off together if each does, and their dimensions leave no rest.
    """
    return all([case.splits_off(one) for one in case.staircode])  # noqa: C419 (each answer is audited)


def eight_points_decompose_as_stated(case: Case, with_one_conqueror: bool = False) -> bool:
    partners = {1: 0, 2: 0, 3: 2, 4: 3, 5: 4, 6: 2, 7: 5}
    chains = {0: {0: 1}} | {x: {x: 1, y: -1} for x, y in partners.items()}
    if not with_one_conqueror:
        chains[5] |= chains[1] | chains[3]
    morphism = ref.morphism_from_chains([(case.staircases[x], chain) for x, chain in chains.items()], case.h0)
    conquerors = [ref.conquerors(case.space, 5, sigma) for sigma in (6, 7, 8)]
    return conquerors == [{0, 1, 2}, {2, 3, 4}, {4}] and morphism.is_isomorphism()


def inclusion(small: str, inner: Predicate, large: str, outer: Predicate) -> Claim:
    return Claim(
        f"{small}-implies-{large}".lower(),
        "Theorem 4.19",
        implication(f"Every {small} space is {large}.", inner, outer),
        Statement(f"Every {large} space is {small}.", inner, outer),
        over_fields=True,
    )


def strictness(small: str, inner: Predicate, large: str, outer: Predicate) -> Claim:
    """With f injective, so that the witness owes nothing to the choice of an order."""
    return Claim(
        f"{large}-exceeds-{small}".lower(),
        "Theorem 4.19",
        Statement(f"Some {large} space is not {small}.", fails(inner), both(outer, injective)),
        Statement(f"Some {small} space is not {large}.", fails(outer), both(injective, inner)),
        over_fields=True,
        existence=True,
    )


CLAIMS = (
    Claim(
        "constant-conqueror",
        "Theorem 4.10",
        implication(
            "If each point has a constant conqueror, H0 is the sum of the staircases.",
            er,
            staircode_is_the_barcode,
        ),
        Statement("H0 always is.", staircode_is_the_barcode),
        over_fields=True,
    ),
    Claim(
        "footnote-conquerors-ignore-the-order",
        "footnote to Theorem 4.10",
        Statement(
            "Constant conquerors under one compatible order exist under all.",
            er_for_each_order,
            both(er, tied_function),
        ),
        Statement("They exist under every order of every space.", er_for_each_order),
        recorded="refuted",
    ),
    Claim(
        "footnote-staircode-ignores-the-order",
        "footnote to Theorem 4.10",
        Statement(
            "With constant conquerors under one compatible order, all give the same staircode.",
            one_staircode,
            both(er, tied_function),
        ),
        Statement("All orders of every space do.", one_staircode),
        recorded="refuted",
    ),
    Claim(
        "ultrametric",
        "Corollary 4.11",
        implication("H0 of an ultrametric space is a sum of rectangles.", ult, rec),
        Statement("So is H0 of any space with constant conquerors.", rec, er),
        over_fields=True,
    ),
    Claim(
        "eight-point-example",
        "Example 4.12",
        Statement(
            "x6 has the stated conquerors, none constant, and the stated map is an isomorphism.",
            eight_points_decompose_as_stated,
            only(EIGHT_POINTS),
        ),
        Statement(
            "[x6] - [x5] alone generates its summand.",
            partial(eight_points_decompose_as_stated, with_one_conqueror=True),
            only(EIGHT_POINTS),
        ),
        over_fields=True,
    ),
    Claim(
        "only-candidate-barcode",
        "Theorem 4.16",
        Statement(
            "If f is injective and H0 has a barcode, it is the staircode.",
            staircode_is_the_barcode,
            both(dec, injective),
        ),
        Statement("The same with ties in f, for any order.", staircode_is_the_barcode, dec),
        over_fields=True,
    ),
    Claim(
        "abstract-barcode-is-the-staircode",
        "abstract",
        Statement(
            "If H0 has a barcode, it is the staircode, with ties in f too.", staircode_is_the_barcode, dec
        ),
        Statement("Every H0 has that barcode.", staircode_is_the_barcode),
        over_fields=True,
        recorded="refuted",
    ),
    Claim(
        "abstract-barcode-is-some-staircode",
        "abstract, read generously",
        Statement(
            "If H0 has a barcode, it is the staircode under some compatible order.",
            some_staircode_is_the_barcode,
            dec,
        ),
        Statement("It is under every order.", one_staircode, dec),
        over_fields=True,
        recorded="refuted",
    ),
    Claim(
        "unique-summands",
        "Definition 2.2",
        Statement(
            "Outside ER too, the indecomposables decide Dec, beta0, beta1 and which staircases split off.",
            summands_tell_all,
            fails(er),
        ),
        Statement("Every staircase splits off.", partial(summands_tell_all, every_staircase=True), fails(er)),
        over_fields=True,
    ),
    Claim(
        "dec-is-an-isomorphism-test",
        "Remark 4.17",
        Statement(
            "For injective f, H0 is Dec exactly when it is the sum of its staircases.",
            alike(dec, every_staircase_splits_off),
            injective,
        ),
        Statement(
            "Exactly when it has the Betti numbers of that sum.",
            alike(dec, lambda case: case.betti == case.gamma),
            injective,
        ),
        over_fields=True,
    ),
    Claim(
        "rep-equals-rec",
        "Theorem 4.18",
        Statement("Horizontal maps are injective exactly when H0 is a sum of rectangles.", alike(rep, rec)),
        Statement("Exactly when it is a sum of intervals.", alike(rep, dec)),
        over_fields=True,
    ),
    inclusion("Ult", ult, "Rep", rep),
    strictness("Ult", ult, "Rep", rep),
    Claim(
        "rep-implies-er",
        "Theorem 4.19",
        implication("Every Rep space is ER, under each compatible order.", rep, er_for_each_order),
        Statement("Every space that is ER under each order is Rep.", rep, er_for_each_order),
        over_fields=True,
    ),
    strictness("Rep", rep, "ER", er),
    inclusion("ER", er, "Dec", dec),
    strictness("ER", er, "Dec", dec),
    Claim(
        "aug-exceeds-dec",
        "Theorem 4.19",
        implication("Some space is not Dec.", injective, fails(dec)),
        Statement("Some space on three points is not.", fails(dec), lambda case: len(case.space) == 3),
        over_fields=True,
        existence=True,
    ),
)
