"""Answers with three values, and their witnesses. Points and sigma are as the user gave them."""

import math
import operator
from dataclasses import dataclass
from functools import cached_property
from typing import Generic, Literal, NamedTuple, TypeVar

import numpy as np

from staircode._base.lazy import pickled_as
from staircode._core.arrays import Floats
from staircode._errors import InputError, LimitError
from staircode._strata.basis import Vector
from staircode._strata.fields import Field
from staircode._strata.sweep import Plan, Sweep

Witness = TypeVar("Witness", covariant=True)


@pickled_as("staircode.Verdict")
@dataclass(frozen=True, eq=False, repr=False)
class Verdict(Generic[Witness]):
    """Whether a space lies in a stratum: a field of `Classification`.

    It is true for yes and false for no. Taking the truth value of an undecided verdict, or comparing
    it with True or False, raises `LimitError`.

    Attributes
    ----------
    answer : {"yes", "no", "undecided"}
        The verdict in a word.
    reason : str
        Why, in a line.
    witness : object or None
        What shows it. `Classification` says which, and `staircode.witnesses` has the types.

    Examples
    --------
    >>> import staircode
    >>> ult = staircode.classify([0, 1, 2], f=[1, 2, 3]).ult
    >>> bool(ult), ult.reason
    (False, 'd(0, 2) = 2.0 exceeds d(0, 1) = 1.0 and d(1, 2) = 1.0')
    """

    answer: Literal["yes", "no", "undecided"]
    reason: str
    witness: Witness | None = None

    @property
    def decided(self) -> bool:
        """Whether the answer is yes or no."""
        return self.answer != "undecided"

    def __bool__(self) -> bool:
        if not self.decided:
            raise LimitError(f"undecided is neither true nor false (test .decided first): {self.reason}")
        return self.answer == "yes"

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Verdict):
            return self.answer == other.answer
        if isinstance(other, str):
            return self.answer == other
        return bool(self) == bool(other) if isinstance(other, bool | np.bool_) else NotImplemented

    def __str__(self) -> str:
        return f"{self.answer}: {self.reason}"

    def __repr__(self) -> str:
        return f"<{self}>"


@pickled_as("staircode.witnesses.Triple")
class Triple(NamedTuple):
    """Three points that break the ultrametric inequality: the witness that a space is not Ult.

    Attributes
    ----------
    x, y, z : int
        The points.
    xy, yz, xz : float
        Their distances, with ``xz > max(xy, yz)``.

    Examples
    --------
    >>> import staircode
    >>> staircode.classify([0, 1, 2], f=[1, 2, 3]).ult.witness
    Triple(x=0, y=1, z=2, xy=1.0, yz=1.0, xz=2.0)
    """

    x: int
    y: int
    z: int
    xy: float
    yz: float
    xz: float


@pickled_as("staircode.witnesses.Staircase")
class Staircase(NamedTuple):
    """A point with several steps, or with no constant conqueror: the witness against Rep or ER.

    Attributes
    ----------
    point : int
        Its row.
    steps : tuple of (sigma, height)
        As from `Staircode.steps`.

    Examples
    --------
    >>> import staircode
    >>> staircode.classify([0, 4, 1], f=[1, 2, 3]).rep.witness
    Staircase(point=1, steps=((2.0, 4.0), (3.0, 3.0)))
    """

    point: int
    steps: tuple[tuple[float, float], ...]


@pickled_as("staircode.witnesses.Obstruction")
class Obstruction(NamedTuple):
    """Points whose system has no solution: the witness that a space is not Dec.

    The system of x asks for a chain x + (older points) that sums to zero on every cluster, at each
    corner of the staircase of x.

    Attributes
    ----------
    point : int
        The row of x.
    sigma, epsilon : float
        The grade at which the system fails. The sublevel set at `sigma` is already not Dec.
    tied : tuple of int
        The points of equal f that are solved for together with `point`.
    earlier : (sigma, epsilon)
        When `tied` is empty, a corner of `point` whose equations already conflict with those of the
        grade: no path through older points, each hop within a cluster of one of the two, leads from
        its conqueror at one to its conqueror at the other.

    Examples
    --------
    >>> import staircode
    >>> staircode.classify([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 3, 2, 4]).dec.witness
    Obstruction(point=1, sigma=4.0, epsilon=2.5, tied=(), earlier=(3.0, 3.0))
    """

    point: int
    sigma: float
    epsilon: float
    tied: tuple[int, ...]
    earlier: tuple[float, float]


@pickled_as("staircode.witnesses.Decomposition")
class Decomposition:
    """An isomorphism with a sum of n interval modules: the witness that a space is Dec.

    Summand i is born with point i. Without ties in f, and for an ER space, it is the staircase of
    point i. Made by `classify`.

    Examples
    --------
    >>> import staircode
    >>> staircode.classify([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4]).dec.witness
    <Decomposition into 4 staircases over Q>
    """

    def __init__(self, plan: Plan, field: Field) -> None:
        self._plan = plan
        self._field = field

    def __len__(self) -> int:
        return len(self._plan.parents)

    def __repr__(self) -> str:
        return f"<Decomposition into {len(self)} staircases over {self._field}>"

    def steps(self, i: int) -> Floats:
        """The staircase of one summand.

        Parameters
        ----------
        i : int
            The row of the point that it is born with.

        Returns
        -------
        ndarray of shape (k, 2)
            (sigma, height) rows, as from `Staircode.steps`.

        Examples
        --------
        >>> import staircode
        >>> staircode.classify([0, 4, 1], f=[1, 2, 3]).dec.witness.steps(1).tolist()
        [[2.0, 4.0], [3.0, 3.0]]
        """
        return np.array(self._plan.steps.in_user_units(self._sweep.corners(self._age(i))))

    def chain(self, i: int) -> Vector:
        """The generator of one summand.

        Parameters
        ----------
        i : int
            The row of the point that it is born with.

        Returns
        -------
        dict
            From points to their coefficients.

        Examples
        --------
        >>> import staircode
        >>> sorted(staircode.classify([0, 4, 1], f=[1, 2, 3]).dec.witness.chain(1).items())
        [(0, -1), (1, 1)]
        """
        rows = self._plan.steps.rows
        return {int(rows[x]): value for x, value in self._sweep.basis.chain(self._age(i)).items()}

    @cached_property
    def _sweep(self) -> Sweep:
        """Built on first use: a yes can be known without it."""
        sweep = Sweep(self._plan, self._field, math.inf)
        sweep.run()
        return sweep

    def _age(self, i: int) -> int:
        if not 0 <= operator.index(i) < len(self):
            raise InputError(f"there is no summand {i}: they are numbered 0 to {len(self) - 1}")
        return int(self._plan.steps.ages[i])
