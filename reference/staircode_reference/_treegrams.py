"""Treegrams in one and two parameters, and the elder rule."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Self

from sympy import oo

from ._complexes import Filtration, rips_graph
from ._errors import InputError
from ._grids import Grid, Index, exact_grade
from ._lines import Bar, Line
from ._numbers import Number, at_most, by_value, count_at_most, exact, less, same_values, smallest
from ._partitions import SubPartition
from ._spaces import AugmentedSpace, Point
from ._staircodes import DecoratedStaircase


@dataclass(frozen=True, init=False, eq=False)
class Treegram:
    """A sub-partition that starts empty and coarsens with time.

    Parameters
    ----------
    history : sequence of (time, SubPartition)
        At rising times; each holds until the next. Only the changes are kept. Several blocks may be left at
        the end, as they are when edges are missing.

    Attributes
    ----------
    times : tuple of numbers
        When it changes.
    partitions : tuple of SubPartition
        What it changes to at each of those times.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.Treegram([(1, [[0], [1]]), (2, [[0], [1]]), (5, [[0, 1]])])
    <Treegram 1: {0 | 1}, 5: {0 1}>
    """

    times: tuple[Number, ...]
    partitions: tuple[SubPartition, ...]

    def __init__(self, history: Iterable[tuple[Number, Iterable[Iterable[Point]]]]) -> None:
        given = [
            (exact(time, "a time"), blocks if isinstance(blocks, SubPartition) else SubPartition(blocks))
            for time, blocks in history
        ]
        for (s, before), (t, after) in pairwise(given):
            if not (less(s, t) and before <= after):
                raise InputError(
                    f"{after} at {t} follows {before} at {s}; time must rise and blocks only grow"
                )
        earlier = [SubPartition(), *(partition for _, partition in given)]
        changes = [(time, now) for (time, now), before in zip(given, earlier, strict=False) if now != before]
        object.__setattr__(self, "times", tuple(time for time, _ in changes))
        object.__setattr__(self, "partitions", tuple(partition for _, partition in changes))

    @classmethod
    def of(cls, filtration: Filtration) -> Self:
        """pi_0 of a one-parameter filtration.

        Parameters
        ----------
        filtration : Filtration
            In one parameter, as from `Filtration.restrict`.

        Returns
        -------
        Treegram
            The connected components at each time.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> ref.Treegram.of(ref.Filtration({(0,): (1,), (1,): (2,), (0, 1): (5,)}, 1))
        <Treegram 1: {0}, 2: {0 | 1}, 5: {0 1}>
        """
        if filtration.parameters != 1:
            raise InputError("a treegram has one parameter; restrict the filtration to a line first")
        return cls((grade[0], filtration.at(grade).pi0()) for grade in filtration.grid)

    @property
    def points(self) -> list[Point]:
        """Every point that is ever born."""
        return sorted(self.partitions[-1].underlying_set) if self.partitions else []

    def at(self, time: Number) -> SubPartition:
        """The sub-partition at a time.

        Parameters
        ----------
        time : number
            It may be ``oo``.

        Returns
        -------
        SubPartition
            Empty before the first birth.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> tree = ref.Treegram([(1, [[0]]), (2, [[0], [1]]), (5, [[0, 1]])])
        >>> tree.at(0), tree.at(4), tree.at(5)
        ({}, {0 | 1}, {0 1})
        """
        passed = count_at_most(self.times, exact(time, "the time", infinite=True))
        return self.partitions[passed - 1] if passed else SubPartition()

    def birth(self, x: Point) -> Number:
        """b(x): the first time at which x is in a block.

        Parameters
        ----------
        x : int
            A point.

        Returns
        -------
        number
            ``oo`` if it never is.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> tree = ref.Treegram([(1, [[0]]), (2, [[0], [1]]), (5, [[0, 1]])])
        >>> tree.birth(1)
        2
        """
        return self.merge_time(x, x)

    def merge_time(self, x: Point, y: Point) -> Number:
        """The first time at which x and y share a block.

        Parameters
        ----------
        x, y : int
            Two points.

        Returns
        -------
        number
            ``oo`` if they never do.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> tree = ref.Treegram([(1, [[0]]), (2, [[0], [1]]), (5, [[0, 1]])])
        >>> tree.merge_time(0, 1)
        5
        """
        history = zip(self.times, self.partitions, strict=True)
        return next((time for time, now in history if y in now.block_of(x)), oo)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Treegram):
            return NotImplemented
        return self.partitions == other.partitions and same_values(self.times, other.times)

    def __hash__(self) -> int:
        return hash(self.partitions)

    def __repr__(self) -> str:
        history = zip(self.times, self.partitions, strict=True)
        return f"<Treegram {', '.join(f'{time}: {partition}' for time, partition in history) or 'empty'}>"


def elder_rule_barcode(treegram: Treegram, order: Iterable[Point] | None = None) -> dict[Point, Bar]:
    """The bar of each point: from its birth until it shares a block with an older point.

    Parameters
    ----------
    treegram : Treegram
        It may end in several blocks.
    order : sequence of points, optional
        Oldest first, compatible with the birth times. By default ties go to the lower index.

    Returns
    -------
    dict from int to Bar
        A point that is born into the block of an older one has an empty bar.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> tree = ref.Treegram([(1, [[0]]), (2, [[0], [1]]), (5, [[0, 1]])])
    >>> ref.elder_rule_barcode(tree)
    {0: [1, oo), 1: [2, 5)}
    """
    birth = {x: treegram.birth(x) for x in treegram.points}
    points = sorted(birth, key=lambda x: by_value(birth[x])) if order is None else list(order)
    if sorted(points) != treegram.points or any(less(birth[y], birth[x]) for x, y in pairwise(points)):
        raise InputError(f"the order {points} must list the points {treegram.points} by their birth times")
    death = {x: smallest(treegram.merge_time(x, y) for y in points[:age]) for age, x in enumerate(points)}
    return {x: Bar(birth[x], death[x]) for x in birth}


class BipersistenceTreegram:
    """The Rips bipersistence treegram of a space: (sigma, epsilon) -> pi_0 of the Rips complex there.

    Parameters
    ----------
    space : AugmentedSpace
        Kept as an attribute.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> ref.BipersistenceTreegram(ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3]))
    BipersistenceTreegram
    sigma 1: <Treegram 0: {0}>
    sigma 2: <Treegram 0: {0 | 1}, 4: {0 1}>
    sigma 3: <Treegram 0: {0 | 1 | 2}, 2: {0 2 | 1}, 3: {0 1 2}>
    """

    def __init__(self, space: AugmentedSpace) -> None:
        self.space = space
        self._filtration = rips_graph(space)

    @property
    def grid(self) -> Grid:
        """The grades at which it can change."""
        return self._filtration.grid

    def at(self, grade: Index) -> SubPartition:
        """The clusters at a grade.

        Parameters
        ----------
        grade : (sigma, epsilon)
            Any grade.

        Returns
        -------
        SubPartition
            Of the sublevel set at sigma; empty if epsilon is negative.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> ref.BipersistenceTreegram(space).at((3, 2))
        {0 2 | 1}
        """
        grade = exact_grade(grade, 2)
        if grade not in self._seen:
            self._seen[grade] = self._filtration.at(grade).pi0()
        return self._seen[grade]

    @cached_property
    def _seen(self) -> dict[Index, SubPartition]:
        return {}

    def cardinality(self, grade: Index) -> int:
        """The cardinality function.

        Parameters
        ----------
        grade : (sigma, epsilon)
            Any grade.

        Returns
        -------
        int
            The number of clusters there.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> [ref.BipersistenceTreegram(space).cardinality((sigma, 3)) for sigma in (1, 2, 3)]
        [1, 2, 1]
        """
        return len(self.at(grade))

    def restrict(self, line: Line) -> Treegram:
        """The fibered treegram along a line.

        Parameters
        ----------
        line : Line
            Its parameter is sigma.

        Returns
        -------
        Treegram
            Indexed by sigma.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> ref.BipersistenceTreegram(space).restrict(ref.Line(1, -2))
        <Treegram 2: {0 | 1}, 3: {0 | 1 | 2}, 4: {0 2 | 1}, 5: {0 1 2}>
        """
        return Treegram(
            (t, self.at(line.at(t))) for t in line.crossings(self.space.sigmas, self.space.epsilons)
        )

    def dendrogram(self, sigma: Number) -> Treegram:
        """The treegram of the sublevel set at sigma.

        Parameters
        ----------
        sigma : number
            ``oo`` gives that of the whole space.

        Returns
        -------
        Treegram
            Indexed by epsilon.

        Examples
        --------
        >>> import staircode_reference as ref
        >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
        >>> ref.BipersistenceTreegram(space).dendrogram(2)
        <Treegram 0: {0 | 1}, 4: {0 1}>
        """
        return Treegram(
            (epsilon, self.at((sigma, epsilon))) for epsilon in self.space.sublevel(sigma).epsilons
        )

    def __repr__(self) -> str:
        return "\n".join(
            ["BipersistenceTreegram", *(f"sigma {s}: {self.dendrogram(s)}" for s in self.space.sigmas)]
        )


def fibered_treegram(decorated: Mapping[Point, DecoratedStaircase], line: Line) -> Treegram:
    """The treegram along a line, from a decorated staircode alone.

    Outside its staircase a point is in the cluster of its conqueror.

    Parameters
    ----------
    decorated : mapping from int to DecoratedStaircase
        As from `decorated_staircode`.
    line : Line
        Its parameter is sigma.

    Returns
    -------
    Treegram
        Indexed by sigma.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> space = ref.AugmentedSpace.condensed([4, 2, 3], [1, 2, 3])
    >>> ref.fibered_treegram(ref.decorated_staircode(space), ref.Line(1, -2))
    <Treegram 2: {0 | 1}, 3: {0 | 1 | 2}, 4: {0 2 | 1}, 5: {0 1 2}>
    """

    def clusters(sigma: Number, epsilon: Number) -> SubPartition:
        present = {
            x: one
            for x, one in decorated.items()
            if at_most(one.staircase.birth, sigma) and at_most(0, epsilon)
        }
        conquered = {
            x: one.conqueror(sigma) for x, one in present.items() if (sigma, epsilon) not in one.staircase
        }
        return SubPartition.components(present, [(x, y) for x, y in conquered.items() if y is not None])

    steps = [step for one in decorated.values() for step in one.staircase.steps]
    times = line.crossings([sigma for sigma, _ in steps], [0, *(height for _, height in steps)])
    return Treegram((t, clusters(*line.at(t))) for t in times)
