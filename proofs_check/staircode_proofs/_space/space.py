"""The space that a conjecture is handed. Here the reference answers every question."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache, cached_property
from itertools import combinations, product
from typing import Any, NamedTuple

import staircode_reference as reference
from staircode._base.lazy import pickled_as
from staircode_proofs._errors import ProofError
from staircode_proofs._exact.diagram import Partition, generalized_diagram
from staircode_proofs._exact.distances import gromov_hausdorff, hausdorff_bottleneck
from staircode_proofs._exact.numbers import Code, Multiplicities, Number, Staircase, Table, exact, staircase
from staircode_proofs._space.facts import Questioned, fact, note_reading

Betti = tuple[Mapping[tuple[Number, Number], int], ...]
STRATA = {"ult": "Ult", "rep": "Rep", "er": "ER", "dec": "Dec"}
"""The property that decides each stratum, and the paper's name for it."""
_FOR_SEVERAL_FUNCTIONS = ("ult", "hilbert", "rank")


@pickled_as("staircode_proofs.Summand")
class Summand(NamedTuple):
    """An indecomposable summand of a module. Made by `Space.summands` and `Space.summands_over`.

    Attributes
    ----------
    points : tuple of int
        One point for each generator. With ties in f this is one choice among several.
    generator_grades, relation_grades : tuple of (sigma, epsilon)
        Those of a minimal presentation, sorted.
    is_interval : bool
        Whether it is an interval module.
    indecomposable : bool
        False only where the reference leaves it undecided, which takes ties in f.

    Examples
    --------
    >>> from staircode_proofs import Space
    >>> space = Space([15, 16, 12, 14, 13, 11])
    >>> [(part.points, part.is_interval) for part in space.summands]
    [((0,), True), ((1, 2), False), ((3,), True)]
    """

    points: tuple[int, ...]
    generator_grades: tuple[tuple[Number, Number], ...]
    relation_grades: tuple[tuple[Number, Number], ...]
    is_interval: bool
    indecomposable: bool


@pickled_as("staircode_proofs.Space")
class Space(Questioned):
    """A finite augmented metric space in exact numbers.

    Points are numbered from 0. Small f is old, and ties go to the lower index. Every answer is
    exact: an int, a Fraction, a SymPy square root, or `math.inf`.

    Parameters
    ----------
    d : nested sequences of shape (n, n), or a sequence of n (n - 1) / 2 numbers
        Finite distances: the matrix, or d01, d02, ..., d12, ...
    f : sequence of length n, optional
        By default 1, 2, ..., n. For several functions, give each point a tuple of values.
    metric : bool
        False admits zeros and broken triangles.

    Examples
    --------
    >>> from staircode_proofs import Space
    >>> space = Space([4, 2, 3])
    >>> space.staircode
    (((1, inf),), ((2, 4), (3, 3)), ((3, 2),))
    >>> space.rep, space.er
    (False, True)
    """

    _coordinates: Table | None = None

    def __init__(self, d: Iterable[Any], f: Iterable[Number] | None = None, *, metric: bool = True) -> None:
        super().__init__()
        given = _items(d, "d")
        is_square = bool(given) and all(isinstance(row, Iterable) for row in given)
        n = len(given) if is_square else (1 + math.isqrt(1 + 8 * len(given))) // 2
        build = reference.AugmentedSpace if is_square else reference.AugmentedSpace.condensed
        values = _values(range(1, n + 1) if f is None else f)
        first = [value[0] if isinstance(value, tuple) else value for value in values]
        with _as_proof_errors():
            self._reference = build(given, first, check_metric=False)
        if metric and (failure := self._reference.broken_axiom()):
            raise ProofError(f"d is not a metric: {failure}")
        self._f: tuple[Number, ...] = tuple(map(exact, self._reference.f))
        if values and isinstance(values[0], tuple):
            self._f = tuple(values)
        if not self._f or any(math.inf in row for row in self._d):
            raise ProofError("a space needs at least one point, and finite distances")

    @staticmethod
    def from_points(coordinates: Iterable[Iterable[Number]], f: Iterable[Number] | None = None) -> "Space":
        """Points of Euclidean space whose squared distances are rational.

        Parameters
        ----------
        coordinates : n sequences of exact numbers
            Different points, all of one dimension.
        f : sequence of length n, optional
            As for `Space`.

        Returns
        -------
        Space
            It keeps the `coordinates`.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space.from_points([(0, 0), (1, 0), (0, 1)])
        Space([1, 1, sqrt(2)], [1, 2, 3])
        """
        points = tuple(
            tuple(map(exact, _items(point, "a point"))) for point in _items(coordinates, "coordinates")
        )
        with _as_proof_errors():
            space = Space(
                reference.AugmentedSpace.euclidean(points, [0] * len(points), check_metric=False).d, f
            )
        space._coordinates = points
        return space

    @cached_property
    def _d(self) -> Table:
        return tuple(tuple(map(exact, row)) for row in self._reference.d)

    @property
    def n(self) -> int:
        """The number of points."""
        return len(self._f)

    @property
    def functions(self) -> int:
        """The number of functions. With several, only `ult`, `hilbert` and `rank` can be asked."""
        return len(self._f[0]) if isinstance(self._f[0], tuple) else 1

    @property
    def points(self) -> range:
        """0, 1, ..., n - 1."""
        return range(self.n)

    @property
    def d(self) -> Table:
        """The distances, ``d[x][y]``."""
        note_reading(self, "d")
        return self._d

    @property
    def f(self) -> tuple[Number, ...]:
        """The function values; with several functions, a tuple for each point."""
        note_reading(self, "f")
        return self._f

    @property
    def coordinates(self) -> Table | None:
        """The points, if the space came from `from_points` or from the Euclidean family."""
        note_reading(self, "d")
        return self._coordinates

    def subspace(self, points: Iterable[int]) -> "Space":
        """The space on some of the points.

        Parameters
        ----------
        points : iterable of int
            At least one, and none twice.

        Returns
        -------
        Space
            Its points are numbered again from 0, in the sequence given, and keep their values of f.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space([4, 2, 3]).subspace([2, 0])
        Space([2], [3, 1])
        """
        kept = [self._point(x) for x in points]
        if not kept or len(set(kept)) < len(kept):
            raise ProofError(f"a subspace needs at least one point, and no point twice; it was given {kept}")
        note_reading(self, "d")
        return self._derived(kept, [self._f[x] for x in kept])

    def with_function(self, f: Iterable[Number]) -> "Space":
        """The same distances with another function, or with several.

        Parameters
        ----------
        f : sequence of length n
            As for `Space`.

        Returns
        -------
        Space
            Its points keep their numbers.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space([4, 2, 3]).with_function([3, 2, 1]).staircode
        (((3, 2),), ((2, 3),), ((1, inf),))
        """
        values = [value if isinstance(value, tuple) else exact(value) for value in _values(iter(f))]
        if len(values) != self.n:
            raise ProofError(f"the space has {self.n} points, but f has {len(values)} values")
        note_reading(self, "d")
        return self._derived(self.points, values)

    @property
    @fact
    def ult(self) -> bool:
        """Whether d is an ultrametric."""
        return self._stratum("ult")

    @property
    @fact
    def rep(self) -> bool:
        """Whether the horizontal maps of the module are injective."""
        return self._stratum("rep")

    @property
    @fact
    def er(self) -> bool:
        """Whether every point has a constant conqueror, with ties going to the lower index."""
        return self._stratum("er")

    @property
    @fact
    def dec(self) -> bool:
        """Whether the module is interval decomposable over the rationals."""
        return self._stratum("dec")

    @fact
    def dec_over(self, p: int) -> bool:
        """Whether the module is interval decomposable over GF(p).

        Parameters
        ----------
        p : int
            A prime. 0 stands for Q.

        Returns
        -------
        bool
            With ties in f it can differ from `dec`.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space([4, 2, 3]).dec_over(2), Space([15, 16, 12, 14, 13, 11]).dec_over(2)
        (True, False)
        """
        with _as_proof_errors():
            return bool(reference.is_dec(self._reference, p))

    @fact
    def has_constant_conqueror(self, x: int) -> bool:
        """Whether one point is a conqueror of x at every sigma.

        Parameters
        ----------
        x : int
            A point.

        Returns
        -------
        bool
            True for the oldest point, which is its own.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> space = Space([15, 16, 12, 14, 13, 11])
        >>> [space.has_constant_conqueror(x) for x in space.points]
        [True, True, False, True]
        """
        return bool(reference.constant_conquerors(self._reference, self._point(x)))

    @fact
    def is_summand(self, x: int) -> bool:
        """Whether the staircase of x supports a direct summand of the module, over the rationals.

        Parameters
        ----------
        x : int
            A point.

        Returns
        -------
        bool
            True for an empty staircase.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> space = Space([15, 16, 12, 14, 13, 11])
        >>> [space.is_summand(x) for x in space.points]
        [True, False, False, True]
        """
        return bool(
            reference.is_summand(self._reference, reference.staircase(self._reference, self._point(x)))
        )

    @property
    @fact
    def summands(self) -> tuple[Summand, ...]:
        """The indecomposable summands of the module over the rationals, oldest generator first."""
        return self._summands(0)

    @fact
    def summands_over(self, p: int) -> tuple[Summand, ...]:
        """The indecomposable summands of the module over GF(p).

        Parameters
        ----------
        p : int
            A prime. 0 stands for Q.

        Returns
        -------
        tuple of Summand
            Oldest generator first.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> [part.points for part in Space([15, 16, 12, 14, 13, 11]).summands_over(2)]
        [(0,), (1, 2), (3,)]
        """
        return self._summands(checked_field(p))

    @fact
    def hom_dimension(self, other: "Space", p: int = 0) -> int:
        """The dimension of Hom: the morphisms from this module to that of another space.

        Parameters
        ----------
        other : Space
            It may have another number of points.
        p : int
            A prime. 0 stands for Q.

        Returns
        -------
        int
            It depends on how the numbers of the two spaces compare.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space([5]).hom_dimension(Space([3])), Space([3]).hom_dimension(Space([5]))
        (2, 1)
        """
        as_space(other)._allow("hom_dimension")
        return self._hom_dimension(other, checked_field(p))

    @fact
    def end_dimension(self, p: int = 0) -> int:
        """The dimension of End: the morphisms from the module to itself.

        Parameters
        ----------
        p : int
            A prime. 0 stands for Q.

        Returns
        -------
        int
            At least the number of summands.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space([4, 2, 3]).end_dimension()
        3
        """
        return self.hom_dimension(self, p)

    @fact
    def summand_end_dimensions(self, p: int = 0) -> tuple[int, ...]:
        """The dimension of End for each indecomposable summand.

        Parameters
        ----------
        p : int
            A prime. 0 stands for Q.

        Returns
        -------
        tuple of int
            In the order of ``summands_over(p)``. 1 means that the only endomorphisms are the scalars.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space([15, 16, 12, 14, 13, 11]).summand_end_dimensions()
        (1, 1, 1)
        """
        return self._summand_end_dimensions(checked_field(p))

    @fact
    def hilbert(self, sigma: Number, epsilon: Number, degree: int = 0) -> int:
        """The dimension of the homology over the rationals.

        Parameters
        ----------
        sigma, epsilon : exact number
            The grade. With several functions, sigma is a tuple.
        degree : int
            That of the homology: 0 for clusters, 1 for loops.

        Returns
        -------
        int
            In degree 0, the number of clusters.

        Examples
        --------
        The sides of a square close a loop, which its diagonals fill.

        >>> from staircode_proofs import Space
        >>> [Space([2, 3, 2, 2, 3, 2]).hilbert(4, epsilon, degree=1) for epsilon in (1, 2, 3)]
        [0, 1, 0]
        """
        grade = (*sigma, epsilon) if isinstance(sigma, tuple) else (sigma, epsilon)
        return self.rank(grade, grade, degree)

    @fact
    def rank(self, source: Sequence[Number], target: Sequence[Number], degree: int = 0) -> int:
        """The rank of the map in homology between two grades, over the rationals.

        Parameters
        ----------
        source, target : sequences of exact numbers
            A sigma for each function, then epsilon. The source must be at most the target in each.
        degree : int
            That of the homology: 0 for clusters, 1 for loops.

        Returns
        -------
        int
            In degree 0, how many clusters at the target hold a cluster of the source.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> [Space([4, 2, 3]).rank((2, 0), target) for target in [(2, 3), (3, 3)]]
        [2, 1]
        """
        for grade in source, target:
            if not isinstance(grade, tuple) or len(grade) != self.functions + 1:
                raise ProofError(f"{grade} is no grade; give {self.functions} sigma(s) and an epsilon")
        if any(a > b for a, b in zip(source, target, strict=True)):
            raise ProofError(
                f"there is no map from {source} to {target}; the first must be at most the second"
            )
        if type(degree) is not int or degree < 0:
            raise ProofError(f"degree is {degree}; give an int that is not negative")
        return self._rank(tuple(source), tuple(target), degree)

    @property
    @fact
    def staircode(self) -> Code:
        """For each point its steps (sigma, height)."""
        return tuple(staircase(steps) for steps in reference.staircode(self._d, self._f))

    @property
    @fact
    def betti(self) -> Betti:
        """The three graded Betti numbers, each as grade -> multiplicity."""
        return self._betti(0)

    @fact
    def betti_over(self, p: int) -> Betti:
        """The three graded Betti numbers over GF(p).

        Parameters
        ----------
        p : int
            A prime. 0 stands for Q.

        Returns
        -------
        three mappings
            Each from grade to multiplicity.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space([4, 2, 3]).betti_over(2)[2]
        {(3, 4): 1}
        """
        return self._betti(checked_field(p))

    @fact
    def clusters(self, sigma: Number, epsilon: Number) -> Partition:
        """The clusters at a grade.

        Parameters
        ----------
        sigma, epsilon : exact number
            The grade.

        Returns
        -------
        frozenset of frozensets of int
            They partition the points with f at most sigma. There are none if epsilon is negative.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> sorted(map(sorted, Space([4, 2, 3]).clusters(3, 2)))
        [[0, 2], [1]]
        """
        space = self._reference.sublevel(reference.from_floats(sigma))
        return frozenset(
            frozenset(y for y in space.points if exact(reference.chain_distance(space, x, y)) <= epsilon)
            for x in space.points
            if epsilon >= 0
        )

    @property
    @fact
    def orders(self) -> tuple[tuple[int, ...], ...]:
        """Every order compatible with f, oldest point first."""
        with _as_proof_errors():
            return tuple(reference.compatible_orders(self._reference))

    @fact
    def er_in(self, order: Sequence[int]) -> bool:
        """`er` under a compatible order.

        Parameters
        ----------
        order : sequence of int
            One of `orders`.

        Returns
        -------
        bool
            Whether every point then has a constant conqueror.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> space = Space([15, 16, 12, 14, 13, 11], [1, 2, 2, 4])
        >>> {order: space.er_in(order) for order in space.orders}
        {(0, 1, 2, 3): False, (0, 2, 1, 3): True}
        """
        return self._ordered(order).er

    @fact
    def staircode_in(self, order: Sequence[int]) -> Code:
        """The staircode under a compatible order, as a multiset.

        Parameters
        ----------
        order : sequence of int
            One of `orders`.

        Returns
        -------
        tuple of staircases
            Each as its steps (sigma, height). They are sorted, and none is empty.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> space = Space([15, 16, 12, 14, 13, 11], [1, 2, 2, 4])
        >>> [space.staircode_in(order)[1:3] for order in space.orders]
        [(((2, 14), (4, 12)), ((2, 15), (4, 13))), (((2, 14), (4, 13)), ((2, 15), (4, 12)))]
        """
        return tuple(sorted(steps for steps in self._ordered(order).staircode if steps[0][1] != 0))

    @property
    @fact
    def staircodes(self) -> frozenset[Code]:
        """E(X): the staircodes under all compatible orders."""
        return frozenset(map(self.staircode_in, self.orders))

    @property
    @fact
    def barcode(self) -> Code | None:
        """The sorted summands of the module over the rationals, or None if it is not Dec."""
        verdict = reference.is_dec(self._reference)
        return tuple(sorted(staircase(one.steps) for one in verdict.witness.barcode)) if verdict else None

    @property
    @fact
    def diagram(self) -> Mapping[Staircase, int]:
        """The generalized persistence diagram: staircase -> multiplicity, which can be negative."""
        scales = {height for steps in self.staircode for _, height in steps} - {math.inf}
        return Multiplicities(generalized_diagram(self._f, scales, self.clusters))

    @fact
    def isomorphic(self, other: "Space") -> bool:
        """Whether the two modules are isomorphic over the rationals.

        Parameters
        ----------
        other : Space
            It may have another number of points.

        Returns
        -------
        bool
            Spaces that are not isometric can have isomorphic modules.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space([4, 2, 3]).isomorphic(Space([4, 3, 2]))
        True
        """
        heights = {height for steps in self.staircode + as_space(other).staircode for _, height in steps}
        if 0 in heights:
            raise ProofError("isomorphic needs distinct points to be at a positive distance")
        return sorted(self._f) == sorted(other._f) and self._is_isomorphic(other, heights)

    @fact
    def staircode_distance(self, other: "Space") -> Number:
        """The Hausdorff distance between the two `staircodes`, under the bottleneck distance.

        Parameters
        ----------
        other : Space
            It may have another number of points.

        Returns
        -------
        exact number
            Without ties in f, the `bottleneck_distance` of the two staircodes.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space([4]).staircode_distance(Space([5]))
        1
        """
        return hausdorff_bottleneck(self.staircodes, as_space(other).staircodes)

    @fact
    def gromov_hausdorff(self, other: "Space") -> Number:
        """The least, over correspondences, of max(half the distortion, largest change of f).

        Parameters
        ----------
        other : Space
            It may have another number of points.

        Returns
        -------
        exact number
            Found by branch and bound, which can take exponential time.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> Space([4]).gromov_hausdorff(Space([5]))
        Fraction(1, 2)
        """
        as_space(other)._allow("gromov_hausdorff")
        return gromov_hausdorff(self._d, self._f, other._d, other._f)

    @fact
    def matching_distance(self, other: "Space", aspect: Number = 1) -> Number:
        """The matching distance of the two modules.

        Parameters
        ----------
        other : Space
            The steps of both staircodes must be rational.
        aspect : int or Fraction
            Multiplies epsilon first. It must be positive.

        Returns
        -------
        int or Fraction
            The supremum, over lines of slope m > 0, of min(1, m) times the bottleneck distance of the
            barcodes.

        Examples
        --------
        >>> from staircode_proofs import Space
        >>> [Space([4]).matching_distance(Space([5]), aspect) for aspect in (1, 3)]
        [1, 3]
        """
        first, second = (
            list(map(reference.Staircase, reference.from_floats(one.staircode)))
            for one in (self, as_space(other))
        )
        with _as_proof_errors():
            return exact(reference.matching_distance(first, second, aspect))

    def __repr__(self) -> str:
        distances = ", ".join(repr(self._d[x][y]) for x, y in combinations(self.points, 2))
        return f"Space([{distances}], {list(self._f)})"

    def _allow(self, name: str) -> None:
        if self.functions > 1 and name not in _FOR_SEVERAL_FUNCTIONS:
            raise ProofError(f"{name} needs a space with one function; this has {self.functions}")

    def _is_isomorphic(self, other: "Space", heights: Iterable[Number]) -> bool:
        if any(self.hilbert(*at) != other.hilbert(*at) for at in product(set(self._f), heights)):
            return False
        with reference.limits(points=self.n, generators=self.n, grades=self.n**3 + 1):
            return bool(reference.is_isomorphic(self._reference, other._reference))

    def _betti(self, p: int) -> Betti:
        return tuple(
            Multiplicities(
                {(exact(sigma), exact(epsilon)): count for (sigma, epsilon), count in beta.items()}
            )
            for beta in reference.betti(self._d, self._f, p)
        )

    def _hom_dimension(self, other: "Space", p: int) -> int:
        with _as_proof_errors():
            return len(reference.hom(self._reference, other._reference, p))

    def _summand_end_dimensions(self, p: int) -> tuple[int, ...]:
        return tuple(len(reference.hom(part.module, part.module)) for part in self._parts(p))

    def _parts(self, p: int) -> reference.Summands:
        if p not in self._decompositions:
            with _as_proof_errors():
                self._decompositions[p] = reference.decompose(self._reference, p)
        return self._decompositions[p]

    @cached_property
    def _decompositions(self) -> dict[int, reference.Summands]:
        return {}

    def _summands(self, p: int) -> tuple[Summand, ...]:
        return tuple(
            Summand(
                part.points,
                staircase(part.generator_grades),
                staircase(part.relation_grades),
                part.is_interval,
                part.indecomposable,
            )
            for part in self._parts(p)
        )

    def _rank(self, source: tuple[Number, ...], target: tuple[Number, ...], degree: int) -> int:
        if degree not in self._homology:
            functions = zip(*self._f, strict=True) if self.functions > 1 else [self._f]
            with _as_proof_errors():
                filtration = reference.rips_multifiltration(self._d, functions, degree + 1)
                self._homology[degree] = reference.homology(filtration, degree)
        return self._homology[degree].map(*reference.from_floats([source, target])).rank

    @cached_property
    def _homology(self) -> dict[int, reference.PersistenceModule]:
        return {}

    def _stratum(self, name: str) -> bool:
        return bool(getattr(reference, f"is_{name}")(self._reference))

    def _derived(self, points: Sequence[int], f: Sequence[Number]) -> "Space":
        return Space([[self._d[x][y] for y in points] for x in points], f, metric=False)

    def _ordered(self, order: Sequence[int]) -> "Space":
        f = [self._f[self._point(x)] for x in order]
        if len(set(order)) != self.n or f != sorted(self._f):
            raise ProofError(f"{order} is not an order of the points that is compatible with f")
        return self._derived(order, f)

    def _point(self, x: int) -> int:
        if type(exact(x)) is not int or x not in self.points:
            raise ProofError(f"{x!r} is not a point; the points are 0 to {self.n - 1}")
        return x


def _items(values: object, name: str) -> list[Any]:
    if not isinstance(values, Iterable):
        raise ProofError(f"{name} is {values!r}; give a list")
    return list(values)


def _values(f: object) -> list[Any]:
    """The values of one function, or for several an exact tuple at each point."""
    if isinstance(f, dict | set):
        raise ProofError(f"f is {f!r}; give a list")
    values = _items(f, "f")
    if not any(isinstance(value, Iterable) and not isinstance(value, str) for value in values):
        return values
    rows = [tuple(map(exact, _items(value, "a point's values"))) for value in values]
    if len(set(map(len, rows))) > 1 or not rows[0] or any(math.inf in row for row in rows):
        raise ProofError("f must give each point the same number of values, all finite")
    return rows if len(rows[0]) > 1 else [value for (value,) in rows]


def as_space(other: object) -> Space:
    """`other`, checked to be a Space."""
    if not isinstance(other, Space):
        raise ProofError(f"expected a Space, not {other!r}")
    return other


@cache
def checked_field(p: int) -> int:
    """`p`, checked to be 0 or a prime."""
    with _as_proof_errors():
        return reference.Matrix([], 0, p).field


@contextmanager
def _as_proof_errors() -> Iterator[None]:
    try:
        yield
    except (reference.InputError, reference.LimitError) as error:
        raise ProofError(str(error)) from None
