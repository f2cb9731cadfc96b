"""How far apart two staircodes are."""

import math

from staircode._core.numbers import number
from staircode._errors import InputError, Option, Phrase, Place
from staircode._matching import distance
from staircode._matching.distance import MatchingDistance
from staircode._queries.features import checked_aspect
from staircode._staircode import Staircode


def matching_distance(
    a: Staircode,
    b: Staircode,
    rtol: float = 0.05,
    aspect: float = 1,
    *,
    atol: float = 0,
    effort: float = 1,
    progress: bool | None = None,
) -> MatchingDistance:
    """Certified bounds on the matching distance of two staircodes.

    It is the supremum, over the lines of positive slope m, of min(1, m) times the bottleneck distance
    between the two barcodes, with bars measured in sigma. If no value of f and no distance changes by
    more than d, it is at most d. It is inf if the numbers of endless bars differ.

    Parameters
    ----------
    a, b : Staircode
        Both ascending or both descending. The default f shrinks as a sample grows, so give samples of
        different sizes a function that does not.
    rtol, atol : float
        The search ends when ``upper <= (1 + rtol) * lower + atol``. Give `atol`, in units of sigma,
        where the two may be nearly equal.
    aspect : float
        Multiplies epsilon first: how many units of sigma one unit of epsilon is worth.
    effort : float
        A factor on the work limit; `inf` removes it. At the limit the bounds reached are returned,
        with an `InputWarning`.
    progress : bool, optional
        Whether to show a bar of the work spent. By default, for long work on a terminal.

    Returns
    -------
    MatchingDistance
        `lower`, `upper`, the `line` that attains `lower`, and whether they `converged`.

    Examples
    --------
    >>> import staircode
    >>> near, far = staircode.compute([0, 5], [0, 1]), staircode.compute([0, 7], [0, 1])
    >>> found = staircode.matching_distance(near, far)
    >>> round(found.lower, 6), round(found.upper, 6)
    (2.0, 2.0)
    >>> near.barcode(*found.line).deaths.tolist(), far.barcode(*found.line).deaths.tolist()
    ([inf, 5.0], [inf, 7.0])
    """
    for name, code in ("a", a), ("b", b):
        if not isinstance(code, Staircode):
            kind = type(code).__name__
            raise InputError(Place(name), f" must be a Staircode, not {kind}; pass staircode.compute({name})")
    if a.descending != b.descending:
        first, second = ("descending", "ascending") if a.descending else ("ascending", "descending")
        raise InputError(
            f"the first staircode is {first} and the second {second}, so no line serves both; compute both ",
            Phrase("with the same descending=", "with --descending, or both with --ascending"),
        )
    rtol, atol, effort = number(rtol, "rtol"), number(atol, "atol"), number(effort, "effort")
    for name, tolerance in ("rtol", rtol), ("atol", atol):
        if not 0 <= tolerance < math.inf:
            raise InputError(Option(name), f" must be a finite number of at least 0, not {tolerance:g}")
    if effort <= 0:
        raise InputError(Option("effort"), f" must be a positive number or inf, not {effort:g}")
    return distance.matching_distance(
        a._steps, b._steps, rtol, atol, checked_aspect(aspect), effort, progress
    )
