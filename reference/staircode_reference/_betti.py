"""The graded Betti numbers of H0, in three independent ways."""

from collections.abc import Callable, Iterable
from typing import Any

from ._errors import InputError
from ._grids import squares
from ._homology import h0
from ._linear import Matrix, remembered, side_by_side, stacked
from ._modules import PersistenceModule
from ._numbers import Number
from ._resolutions import BettiNumbers, minimal_resolution, require_generic
from ._spaces import AugmentedSpace
from ._staircases import feature_functions
from ._staircodes import staircases


def betti_by_koszul(module: PersistenceModule) -> BettiNumbers:
    """The Betti numbers of any module on the plane, ties or not.

    At the grade d, with neighbours b to the left, c below and a diagonally, they are the dimensions of the
    homology of the Koszul complex M(a) -> M(b) + M(c) -> M(d).

    Parameters
    ----------
    module : PersistenceModule
        In two parameters, such as ``h0(space)``.

    Returns
    -------
    three dicts
        As for `betti`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.betti_by_koszul(ref.h0(ref.AugmentedSpace.condensed([1, 1, 1], [0, 0, 0])))
    ({(0, 0): 3}, {(0, 1): 2}, {})
    """
    if not isinstance(module, PersistenceModule) or len(module.grid.axes) != 2:
        raise InputError("betti_by_koszul takes a module on the plane, such as h0(space)")

    numbers: BettiNumbers = ({}, {}, {})
    arrow: Callable[[Any], Matrix | None] = module.arrows.get
    for a, b, c, d in squares(module.grid):
        maps = arrow((a, b)), arrow((a, c)), arrow((b, d)), arrow((c, d))
        if any(homology := _koszul_homology(*maps, module.dimensions[d], module.field)):
            for beta, dimension in zip(numbers, homology, strict=True):
                if dimension:
                    beta[d] = dimension
    return numbers


@remembered
def _koszul_homology(
    ab: Matrix | None, ac: Matrix | None, bd: Matrix | None, cd: Matrix | None, size: int, field: int
) -> tuple[int, int, int]:
    """From the four maps of a square and the dimension at d. A map from below the grid is None."""
    bd, cd = bd or Matrix.zero(size, 0, field), cd or Matrix.zero(size, 0, field)
    ab, ac = ab or Matrix.zero(bd.width, 0, field), ac or Matrix.zero(cd.width, 0, field)
    into, out = stacked(ab, -ac), side_by_side(bd, cd)
    return size - out.rank, out.width - out.rank - into.rank, into.width - into.rank


def betti_by_resolution(space: AugmentedSpace, field: int = 0) -> BettiNumbers:
    """The Betti numbers of a generic space: the grades of the generators in its minimal resolution.

    Parameters
    ----------
    space : AugmentedSpace
        It must be generic. `z2_indexed` breaks ties.
    field : int
        0 for Q, or a prime.

    Returns
    -------
    three dicts
        As for `betti`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.betti_by_resolution(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
    ({(1, 0): 1, (2, 0): 1, (3, 0): 1}, {(2, 4): 1, (3, 2): 1, (3, 3): 1}, {(3, 4): 1})
    """
    return minimal_resolution(space, field).betti()


def betti_by_corners(space: AugmentedSpace) -> BettiNumbers:
    """The Betti numbers of a generic space: gamma_0, gamma_1 - gamma_2 and gamma_2 - gamma_1, cut at 0.

    Parameters
    ----------
    space : AugmentedSpace
        It must be generic. `z2_indexed` breaks ties.

    Returns
    -------
    three dicts
        As for `betti`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.betti_by_corners(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
    ({(1, 0): 1, (2, 0): 1, (3, 0): 1}, {(2, 4): 1, (3, 3): 1, (3, 2): 1}, {(3, 4): 1})
    """
    require_generic(space, "the corner formula")
    gamma0, gamma1, gamma2 = feature_functions(staircases(space).values())
    return dict(gamma0), dict(gamma1 - gamma2), dict(gamma2 - gamma1)


def betti(d: Iterable[Iterable[Number]], f: Iterable[Number], field: int = 0) -> BettiNumbers:
    """The graded Betti numbers of H0 as given, ties included.

    Parameters
    ----------
    d, f : nested lists and list of exact numbers
        As for `staircode`.
    field : int
        0 for Q, or a prime.

    Returns
    -------
    three dicts
        beta_0, beta_1 and beta_2, each from (sigma, epsilon) to a positive multiplicity.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.betti([[0, 4, 2], [4, 0, 3], [2, 3, 0]], [1, 2, 3])
    ({(1, 0): 1, (2, 0): 1, (3, 0): 1}, {(2, 4): 1, (3, 2): 1, (3, 3): 1}, {(3, 4): 1})
    """
    return betti_by_koszul(h0(AugmentedSpace(d, f, check_metric=False), field))
