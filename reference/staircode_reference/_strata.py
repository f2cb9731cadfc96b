"""The strata Ult, Rep, Rec, ER and Dec. Each is decided from its own definition, never from an inclusion."""

from collections.abc import Iterable
from itertools import combinations, product
from typing import NamedTuple

from sympy import oo

from ._decomposition import is_dec
from ._grids import Index
from ._homology import Chain, h0
from ._numbers import Number, less, show
from ._spaces import AugmentedSpace, Point, compatible_orders
from ._staircodes import conquerors, lifetime
from ._treegrams import BipersistenceTreegram
from ._verdicts import Verdict


def is_ult(space: AugmentedSpace) -> Verdict:
    """Whether d(x, z) <= max(d(x, y), d(y, z)) for all points.

    Parameters
    ----------
    space : AugmentedSpace
        Its function plays no part.

    Returns
    -------
    Verdict
        The witness is a `Treegram` in which each pair merges at its distance, or a failing (x, y, z).

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.is_ult(ref.AugmentedSpace.condensed([2, 3, 3], [1, 2, 3])).witness
    <Treegram 0: {0 | 1 | 2}, 2: {0 1 | 2}, 3: {0 1 2}>
    """
    d = space.d
    for (x, z), y in product(combinations(sorted(space.points), 2), space.points):
        if less(d[x][y], d[x][z]) and less(d[y][z], d[x][z]):
            return Verdict(False, (x, y, z), f"d[{x}][{z}] exceeds both d[{x}][{y}] and d[{y}][{z}]")
    dendrogram = BipersistenceTreegram(space).dendrogram(oo)
    return Verdict(True, dendrogram, "the distances are the merge heights of a dendrogram")


class HorizontalKernel(NamedTuple):
    """A chain whose class is not zero at `source` but is zero at `target`, on the same horizontal.

    Made by `is_rep`.

    Attributes
    ----------
    source, target : (sigma, epsilon)
        Neighbours on the grid.
    chain : {point: coefficient}
        On the points present at the source.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.is_rep(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])).witness
    HorizontalKernel(source=(2, 3), target=(3, 3), chain={0: 1, 1: -1})
    """

    source: Index
    target: Index
    chain: Chain


def is_rep(space: AugmentedSpace, field: int = 0) -> Verdict:
    """Whether every horizontal internal map of H0 is injective.

    Parameters
    ----------
    space : AugmentedSpace
        Ties are allowed.
    field : int
        0 for Q, or a prime.

    Returns
    -------
    Verdict
        The witness is a dict with a left inverse of the map between each two horizontal neighbours of the
        grid, or a `HorizontalKernel`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.is_rep(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
    no: the map from (2, 3) to (3, 3) has a kernel
    """
    homology = h0(space, field)
    horizontal = {(a, b): arrow for (a, b), arrow in homology.arrows.items() if a[1] == b[1]}
    for (a, b), arrow in horizontal.items():
        if arrow.kernel().dimension:
            lost = (homology.representatives(a) @ arrow.kernel().basis.transposed).columns[0]
            witness = HorizontalKernel(a, b, homology.chain(lost))
            return Verdict(False, witness, f"the map from {show(a)} to {show(b)} has a kernel")
    inverses = {arrow: arrow.left_inverse() for arrow in set(horizontal.values())}
    witnesses = {pair: inverses[arrow] for pair, arrow in horizontal.items()}
    return Verdict(True, witnesses, "every horizontal map has a left inverse")


def is_rec(space: AugmentedSpace, field: int = 0) -> Verdict:
    """Whether H0 is a direct sum of rectangles.

    Summands are unique, so one that is not a rectangle settles the matter.

    Parameters
    ----------
    space : AugmentedSpace
        Ties are allowed.
    field : int
        0 for Q, or a prime.

    Returns
    -------
    Verdict
        The witness is that of `is_dec`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.is_rec(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
    no: the summand <Staircase (2, 4) (3, 3)> is not a rectangle
    """
    return _into_rectangles(is_dec(space, field))


def _into_rectangles(dec: Verdict) -> Verdict:
    if not dec:
        return Verdict(False, dec.witness, "H0 is not a sum of intervals at all")
    for summand in dec.witness.barcode:
        if not summand.is_rectangle:
            return Verdict(False, dec.witness, f"the summand {summand} is not a rectangle")
    return Verdict(True, dec.witness, "every summand is a rectangle")


def constant_conquerors(space: AugmentedSpace, x: Point) -> set[Point]:
    """The points that conquer x at every sigma from f(x) on.

    Parameters
    ----------
    space : AugmentedSpace
        Its order says which points are older.
    x : int
        A point.

    Returns
    -------
    set of int
        The oldest point counts as its own.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
    >>> [ref.constant_conquerors(space, x) for x in space.points]
    [{0}, {0}, set(), {2}]
    """
    if not space.older_than(x):
        return {x}
    return set.intersection(*(conquerors(space, x, sigma) for sigma in lifetime(space, x)))


class ChangingConquerors(NamedTuple):
    """A point without a constant conqueror. Made by `is_er`.

    Attributes
    ----------
    point : int
        The oldest such point.
    conquerors : dict from sigma to set of int
        Its conquerors at each value of f from its own on. No point is in all of these sets.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 3, 4])
    >>> ref.is_er(space).witness
    ChangingConquerors(point=2, conquerors={3: {1}, 4: {0}})
    """

    point: Point
    conquerors: dict[Number, set[Point]]


def is_er(space: AugmentedSpace) -> Verdict:
    """Whether every point has a constant conqueror, under the order of the space.

    Parameters
    ----------
    space : AugmentedSpace
        Its order says which points are older.

    Returns
    -------
    Verdict
        The witness is a dict with the oldest constant conqueror of each point, or a `ChangingConquerors`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> verdict = ref.is_er(ref.AugmentedSpace.condensed([4, 3, 2], [1, 2, 3]))
    >>> verdict.holds, verdict.witness
    (True, {0: 0, 1: 0, 2: 1})
    """
    constant = {}
    for x in space.points:
        candidates = constant_conquerors(space, x)
        if not candidates:
            witness = ChangingConquerors(
                x, {sigma: conquerors(space, x, sigma) for sigma in lifetime(space, x)}
            )
            return Verdict(False, witness, f"point {x} has no constant conqueror")
        constant[x] = min(candidates, key=space.points.index)
    return Verdict(True, constant, "every point has a constant conqueror")


def _er_until(space: AugmentedSpace, answer: bool) -> Verdict:
    """Go through the compatible orders until `is_er` gives this answer."""
    tried = {}
    for order in compatible_orders(space):
        tried[order] = verdict = is_er(space.reordered(order))
        if verdict.holds == answer:
            return Verdict(answer, {order: verdict}, f"under the order {order}, {verdict.reason}")
    return Verdict(
        not answer, tried, f"{'not ER' if answer else 'ER'} under every order, {len(tried)} in all"
    )


def is_er_for_some_order(space: AugmentedSpace) -> Verdict:
    """Whether some compatible order is ER.

    Parameters
    ----------
    space : AugmentedSpace
        The `limits` bound its number of compatible orders.

    Returns
    -------
    Verdict
        The witness is a dict from that order, or else from each, to its verdict.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 2, 4])
    >>> ref.is_er_for_some_order(space)
    yes: under the order (0, 2, 1, 3), every point has a constant conqueror
    """
    return _er_until(space, True)


def is_er_for_all_orders(space: AugmentedSpace) -> Verdict:
    """Whether every compatible order is ER.

    Parameters
    ----------
    space : AugmentedSpace
        The `limits` bound its number of compatible orders.

    Returns
    -------
    Verdict
        The witness is a dict from each order, or from one that fails, to its verdict.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([15, 16, 12, 14, 13, 11], [1, 2, 2, 4])
    >>> ref.is_er_for_all_orders(space)
    no: under the order (0, 1, 2, 3), point 2 has no constant conqueror
    """
    return _er_until(space, False)


class Classification(NamedTuple):
    """The verdict for each stratum. Made by `classify`.

    Attributes
    ----------
    ult, rep, rec, er, dec : Verdict
        As from `is_ult`, `is_rep`, `is_rec`, `is_er` and `is_dec`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> list(map(bool, ref.classify([[0, 4, 2], [4, 0, 3], [2, 3, 0]], [1, 2, 3])))
    [False, False, False, True, True]
    """

    ult: Verdict
    rep: Verdict
    rec: Verdict
    er: Verdict
    dec: Verdict

    def __repr__(self) -> str:
        names = ("Ult", "Rep", "Rec", "ER", "Dec")
        return "\n".join(f"{name:3} {verdict}" for name, verdict in zip(names, self, strict=True))


def classify(d: Iterable[Iterable[Number]], f: Iterable[Number], field: int = 0) -> Classification:
    """Decide each stratum of the paper, with witnesses.

    Parameters
    ----------
    d, f : nested lists and list of exact numbers
        As for `staircode`. ER is for the order in which ties in f go to the lower index.
    field : int
        0 for Q, or a prime.

    Returns
    -------
    Classification
        ``.ult``, ``.rep``, ``.rec``, ``.er`` and ``.dec``: each a true or false `Verdict` with a witness.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> strata = ref.classify([[0, 4, 2], [4, 0, 3], [2, 3, 0]], [1, 2, 3])
    >>> strata.rep
    no: the map from (2, 3) to (3, 3) has a kernel
    >>> strata.er.holds, strata.er.witness
    (True, {0: 0, 1: 0, 2: 0})
    """
    space = AugmentedSpace(d, f, check_metric=False)
    dec = is_dec(space, field)
    return Classification(is_ult(space), is_rep(space, field), _into_rectangles(dec), is_er(space), dec)
