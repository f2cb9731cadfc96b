"""The result of `compute`, and every question that it answers."""

import math
import os
from collections.abc import Mapping
from typing import Any, BinaryIO, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from staircode._base.atomic import atomic_write
from staircode._base.lazy import pickled_as
from staircode._clustering import counts, labelling
from staircode._clustering.labelling import RuleName
from staircode._clustering.line_search import LineSearch, count_or_auto
from staircode._core import previews
from staircode._core.ages import birth_times, flip
from staircode._core.arrays import Floats, Indices, Metadata, Offsets, Steps
from staircode._core.numbers import count, number, numbers
from staircode._core.tabular import Columns, Tabular, point_columns
from staircode._decomposition.summands import Summands
from staircode._errors import InputError
from staircode._explorer.choices import checked_classes, checked_cursor, checked_positions
from staircode._explorer.page import MAX_POINTS, Page, explore
from staircode._queries import barcode, betti, features, hilbert, indexed, prominence, slices, treegram
from staircode._queries.arguments import point, read_only, time_of
from staircode._queries.bar_index import BarIndex
from staircode._queries.barcode import Barcode
from staircode._queries.betti import Grades, Presentation
from staircode._queries.hilbert import Counts
from staircode._queries.indexed import IndexedBetti
from staircode._queries.line import Line, checked_line
from staircode._queries.treegram import Treegram
from staircode._storage import archive, export, untrusted


@pickled_as("staircode.FlatSteps")
class FlatSteps(NamedTuple):
    """All the steps of a staircode. Made by `Staircode.flat`.

    Attributes
    ----------
    offsets : ndarray of shape (n + 1,)
        Point i owns the entries ``offsets[i]:offsets[i + 1]`` of the other three.
    sigmas, heights, conquerors : ndarray of shape (steps,)
        As from `Staircode.steps` and `Staircode.conquerors`.

    Examples
    --------
    >>> import staircode
    >>> flat = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4]).flat
    >>> flat.offsets.tolist(), flat.heights.tolist()
    ([0, 1, 2, 4, 5], [inf, 3.0, 4.0, 2.5, 1.5])
    """

    offsets: Offsets
    sigmas: Floats
    heights: Floats
    conquerors: Indices


@pickled_as("staircode.Staircode")
class Staircode(Tabular):
    """A decorated elder-rule staircode: one staircase per point. Made by `compute` or `load`.

    A grade is (sigma, epsilon): a value of the function, then a scale. A point's staircase is the
    set of grades at which it is the oldest of its cluster. Points are rows of the data, and sigma is
    in the data's units, also when descending. A staircode never changes, so threads may share it.

    As a frame it has one row for each step, with the columns point, sigma, height and conqueror. If the
    points have names, name and conqueror_name follow their columns.

    Examples
    --------
    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], [1, 2, 3, 4])
    >>> code.steps(2).tolist()
    [[3.0, 4.0], [4.0, 2.5]]
    >>> code.labels(4, 2.5).tolist()
    [0, 1, 1, 1]
    """

    # Built on first use. Two threads may both build one, which does no harm; a lock could hang a fork.
    _index: BarIndex | None = None
    _default: Line | None = None

    def __init__(self, steps: Steps, metadata: Metadata) -> None:
        self._steps = steps
        self._metadata = metadata

    def __len__(self) -> int:
        return len(self._steps.order)

    def __repr__(self) -> str:
        n, steps = len(self), len(self._steps.times)
        sizes = f"{n:,} point{'s' * (n != 1)}, {steps:,} step{'s' * (steps != 1)}"
        sigma = f"{self.sigma_label}{' (descending)' * self.descending}"
        return f"<Staircode: {sizes}; sigma: {sigma}, epsilon: {self.epsilon_label}>"

    def _repr_html_(self) -> str:
        return previews.staircases(repr(self)[1:-1], self._steps, self.names, prominence.ranking)

    def _columns(self) -> Columns:
        offsets, sigmas, heights, conquerors = self.flat
        owners = point_columns("point", np.repeat(np.arange(len(self)), np.diff(offsets)), self.names)
        return (
            owners | {"sigma": sigmas, "height": heights} | point_columns("conqueror", conquerors, self.names)
        )

    def __getstate__(self) -> tuple[dict[str, Any], untrusted.Arrays]:
        return untrusted.pack(self._steps, self._metadata)

    def __setstate__(self, state: tuple[dict[str, Any], untrusted.Arrays]) -> None:
        try:
            self._steps, self._metadata = untrusted.unpack(*state)
        except InputError as error:
            raise error._after("cannot unpickle the staircode: ") from None

    @property
    def descending(self) -> bool:
        """Whether large values of the function are the old ones."""
        return self._steps.descending

    @property
    def names(self) -> tuple[str, ...] | None:
        """Each point's name, as a tuple of n strings; None if the points have no names."""
        return self._metadata.names

    @property
    def rows(self) -> Offsets | None:
        """(n,) each point's data row in its file; None unless some rows of the file were skipped."""
        return None if self._metadata.rows is None else read_only(self._metadata.rows)

    @property
    def sigma_label(self) -> str:
        """What the function is called."""
        return self._metadata.sigma_label

    @property
    def epsilon_label(self) -> str:
        """What the scale is called."""
        return self._metadata.epsilon_label

    @property
    def births(self) -> Floats:
        """(n,) each point's value of the function."""
        return flip(birth_times(self._steps), self.descending)

    @property
    def order(self) -> Indices:
        """(n,) the points from oldest to youngest, read-only. Ties go to the lower row."""
        return read_only(self._steps.order)

    @property
    def nearest_older(self) -> Indices | None:
        """(n,) each point's nearest older point, read-only; -1 if it has an edge to none.

        Ties go to the oldest. None if the staircode was stored by a release before 0.2.
        """
        return None if self._steps.nearest_older is None else read_only(self._steps.nearest_older)

    @property
    def flat(self) -> FlatSteps:
        """Every point's steps at once, as read-only `FlatSteps`."""
        steps = self._steps
        arrays = steps.offsets, flip(steps.times, self.descending), steps.heights, steps.conquerors
        return FlatSteps(*[read_only(array) for array in arrays])

    def steps(self, i: int | str) -> Floats:
        """One point's staircase.

        Parameters
        ----------
        i : int or str
            The point's row or name.

        Returns
        -------
        ndarray of shape (k, 2)
            (sigma, height) rows. From each sigma on, the point is the oldest of its cluster for
            0 <= epsilon < height.

        Examples
        --------
        Point 2 is 4 from the older points, until point 3 bridges the gap.

        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> code.steps(2).tolist()
        [[3.0, 4.0], [4.0, 2.5]]
        """
        own = self._own(i)
        return np.column_stack([flip(self._steps.times[own], self.descending), self._steps.heights[own]])

    def conquerors(self, i: int | str) -> Indices:
        """Whom a point joins at each of its `steps`.

        Parameters
        ----------
        i : int or str
            The point's row or name.

        Returns
        -------
        ndarray of shape (k,)
            The oldest point of the cluster that it joins; -1 at height inf.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> code.conquerors(2).tolist(), code.conquerors(0).tolist()
        ([0, 1], [-1])
        """
        return self._steps.conquerors[self._own(i)].copy()

    def corners(self, i: int | str) -> Grades:
        """The corners of one point's staircase. None is at infinity, and an empty staircase has none.

        Parameters
        ----------
        i : int or str
            The point's row or name.

        Returns
        -------
        type0, type1, type2 : ndarray of shape (m, 2)
            (sigma, epsilon) rows: the lower left corner, the left end of each step, and the right ends.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> [grades.tolist() for grades in code.corners(2)]
        [[[3.0, 0.0]], [[3.0, 4.0], [4.0, 2.5]], [[4.0, 4.0]]]
        """
        return betti.in_sigma(betti.corners(self._steps, self._own(i)), self.descending)

    def prominence(self) -> Floats:
        """The area of each point's staircase, with sigma measured by rank.

        Sigma is replaced by the square root of the share of the points that are older, from 0 to 1.
        So the area is a mean height, in the unit of epsilon, and an increasing change of the function
        leaves it alone. A height of inf counts as the staircode's largest finite one (or 1 if that is 0).

        Returns
        -------
        ndarray of shape (n,)
            The areas, all finite.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> code.prominence().round(2).tolist()
        [4.0, 1.5, 0.97, 0.2]
        """
        return prominence.prominence(self._steps)

    def ranking(self, k: int | None = None) -> Indices:
        """The points of greatest `prominence`.

        Parameters
        ----------
        k : int, optional
            How many at most. By default, all.

        Returns
        -------
        ndarray of shape (min(k, n),)
            Rows, the most prominent first. Ties go to the older.

        Examples
        --------
        The oldest point of each group comes before the others.

        >>> import staircode
        >>> staircode.compute([0, 1, 10, 11], f=[1, 2, 3, 4]).ranking(2).tolist()
        [0, 2]
        """
        return prominence.ranking(self._steps, len(self) if k is None else count(k, "k", 0))

    def default_line(self, k: int | Literal["auto"] = 1) -> tuple[float, float]:
        """The line used when none is given: the best one for `k` clusters.

        Several lines, from steep to flat, each find their `k` best clusters. The line that agrees most
        with the others is chosen, and those whose clusters stand out clearly count most. The rule
        is a heuristic, which later releases may improve; pass a line to fix it.

        Parameters
        ----------
        k : int or "auto"
            With 1 or "auto", the number of clusters is chosen too.

        Returns
        -------
        slope, intercept : float
            The line epsilon = slope * sigma + intercept.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([0, 1, 2, 10, 11, 12], n_neighbors=2)
        >>> code.barcode(*code.default_line(2)).points.tolist()
        [1, 4]
        """
        slope, intercept = self._default_line(count_or_auto(k, "k") or 1)[:2]
        assert slope is not None
        assert intercept is not None
        return slope, intercept

    def barcode(
        self, slope: float | None = None, intercept: float | None = None, *, sigma: float | None = None
    ) -> Barcode:
        """The barcode along a line: one bar for each staircase that it meets.

        The first call builds an index in O(n log n). From then on k bars cost O((k + 1) log² n).

        Parameters
        ----------
        slope, intercept : float, optional
            The line epsilon = slope * sigma + intercept; by default `default_line`. Epsilon must not
            fall as points arrive, so the slope is 0 or more, and 0 or less when descending.
        sigma : float, optional
            In place of both: the vertical slice at this value, with bars in epsilon.

        Returns
        -------
        Barcode
            The bars, oldest point first.

        See Also
        --------
        barcodes : Many lines at once.
        treegram : Who merges into whom.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> list(code.barcode(slope=1, intercept=-1))
        [(0, 1.0, inf), (1, 2.0, 4.0), (2, 3.0, 4.0)]
        >>> code.barcode(sigma=3).deaths.tolist()
        [inf, 3.0, 4.0]
        """
        line = self._line(slope, intercept, sigma)
        return barcode.barcode(self._bar_index(), line, self.names)

    def barcodes(self, slopes: ArrayLike, intercepts: ArrayLike, n_jobs: int | None = None) -> list[Barcode]:
        """`barcode` for many lines.

        Parameters
        ----------
        slopes, intercepts : array_like
            They broadcast against each other.
        n_jobs : int, optional
            Threads, as in `compute`.

        Returns
        -------
        list of Barcode
            One for each line, row by row.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> [len(bars) for bars in code.barcodes(1, [-4, 0, 4])]
        [4, 3, 1]
        """
        lines = barcode.checked_lines(slopes, intercepts, self.descending)
        return barcode.barcodes(self._bar_index(), len(self), lines, self.names, n_jobs)

    def treegram(
        self, slope: float | None = None, intercept: float | None = None, *, sigma: float | None = None
    ) -> Treegram:
        """Who merges into whom along a line, and when.

        Parameters
        ----------
        slope, intercept, sigma : float, optional
            The line, as in `barcode`.

        Returns
        -------
        Treegram
            Every point that is born on the line, with its death and its conqueror.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> tree = code.treegram(sigma=4)
        >>> tree.deaths.tolist(), tree.conquerors.tolist()
        ([inf, 3.0, 2.5, 1.5], [-1, 0, 1, 1])
        """
        return treegram.treegram(self._steps, self._line(slope, intercept, sigma), self.names)

    def clusters(
        self,
        k: int | Literal["auto"] = "auto",
        slope: float | None = None,
        intercept: float | None = None,
        *,
        sigma: float | None = None,
        rule: RuleName | None = None,
    ) -> Indices:
        """`k` clusters along ``default_line(k)``, or along a given line.

        If there are fewer than `k`, all are kept and an `InputWarning` says so.

        Parameters
        ----------
        k : int or "auto"
            With "auto", the first of `cluster_counts`.
        slope, intercept, sigma : float, optional
            The line, as in `barcode`.
        rule : {"score", "length"}, optional
            "score" keeps the clusters that are largest for longest, and the other points go with their
            nearest older point. "length" keeps the longest bars, however few points they hold, and every
            other point goes with the conqueror of the step that ends it. The default is "score" without
            a line, and "length" with one.

        Returns
        -------
        ndarray of shape (n,)
            The oldest point of each point's cluster. -1 is a point that missing edges cut off from every
            cluster, or with "length" one that joins none on the line.

        See Also
        --------
        labels : The clusters at one grade.
        staircode.sklearn.StaircodeClustering : The same clusters, with noise, stabilities and `predict`.

        Examples
        --------
        >>> import staircode
        >>> staircode.compute([0, 1, 2, 10, 11, 12, 20, 21, 22], n_neighbors=2).clusters().tolist()
        [1, 1, 1, 4, 4, 4, 7, 7, 7]

        The outlier has the second longest bar, but a low score.

        >>> code = staircode.compute([0, 1, 2, 10, 11, 12, 40], n_neighbors=2)
        >>> code.clusters(2, 0.5, 0).tolist(), code.clusters(2, 0.5, 0, rule="score").tolist()
        ([1, 1, 1, 1, 1, 1, 6], [1, 1, 1, 4, 4, 4, 4])
        """
        wanted = count_or_auto(k, "k")
        line = None if slope is intercept is sigma is None else self._line(slope, intercept, sigma)
        return labelling.clusters(LineSearch(self._steps), wanted, line, rule).leader_labels()

    def cluster_counts(self, most: int = 5) -> list[tuple[int, float]]:
        """The likeliest numbers of clusters. Data with clusters within clusters has several.

        Like `default_line`, this is a heuristic that later releases may improve.

        Parameters
        ----------
        most : int
            How many to list at most.

        Returns
        -------
        list of (int, float)
            Each k with its evidence, which never rises along the list. The first is what "auto" takes.
            The evidence is 0 or more, and no probability: it says how far the k best clusters stand out.

        Examples
        --------
        Four clusters, in two groups.

        >>> import staircode
        >>> points = [start + step for start in (0, 20, 200, 220) for step in range(8)]
        >>> [k for k, evidence in staircode.compute(points, n_neighbors=3).cluster_counts(2)]
        [2, 4]
        """
        return counts.cluster_counts(LineSearch(self._steps), count(most, "most", 1))

    def labels(self, sigma: float, epsilon: float) -> Indices:
        """The clusters at one grade.

        Parameters
        ----------
        sigma : float
            Keep the points with f <= sigma, or f >= sigma when descending.
        epsilon : float
            Link those that are at most this far apart.

        Returns
        -------
        ndarray of shape (n,)
            The oldest point of each point's cluster, or -1 where it is not yet born.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> code.labels(3, 2.5).tolist(), code.labels(4, 2.5).tolist()
        ([0, 1, 2, -1], [0, 1, 1, 1])
        """
        return slices.labels(self._steps, time_of(sigma, self._steps), number(epsilon, "epsilon"))

    def sublevel(self, sigma: float) -> Indices:
        """The points born by `sigma`.

        Parameters
        ----------
        sigma : float
            A value of the function.

        Returns
        -------
        ndarray of shape (m,)
            Their rows, in rising order.

        Examples
        --------
        >>> import staircode
        >>> staircode.compute([0, 1, 2], f=[5, 9, 7]).sublevel(7).tolist()
        [0, 2]
        """
        return np.flatnonzero(birth_times(self._steps) <= time_of(sigma, self._steps)).astype(np.int32)

    def linkage(self, sigma: float | None = None, *, top: float = math.inf) -> Floats:
        """The single-linkage dendrogram as a SciPy linkage matrix.

        Parameters
        ----------
        sigma : float, optional
            Cluster only the points born by then. Leaf j is ``sublevel(sigma)[j]``.
        top : float, default inf
            SciPy wants one tree, so clusters that never merge are joined at this height. Drawing a
            dendrogram needs a finite one.

        Returns
        -------
        ndarray of shape (m - 1, 4)
            For m leaves, a row for each merge: the two clusters, the scale, and the size of their union.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> code.linkage(3).tolist()
        [[0.0, 1.0, 3.0, 2.0], [2.0, 3.0, 4.0, 3.0]]
        """
        time = math.inf if sigma is None else time_of(sigma, self._steps)
        return slices.linkage(self._steps, time, number(top, "top"))

    def hilbert(self, sigma: ArrayLike, epsilon: ArrayLike) -> Counts:
        """The number of clusters at each grade. A call reads every step once, so pass many grades together.

        Parameters
        ----------
        sigma, epsilon : array_like
            The grades, as in `labels`. They broadcast against each other.

        Returns
        -------
        int or ndarray
            The counts, in the broadcast shape.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> code.hilbert(4, [0, 2, 3]).tolist()
        [4, 3, 1]
        """
        return hilbert.hilbert(self._steps, numbers(sigma, "sigma"), numbers(epsilon, "epsilon"))[()]

    def hilbert_grid(self, sigmas: ArrayLike, epsilons: ArrayLike) -> Counts:
        """`hilbert` on a grid.

        Parameters
        ----------
        sigmas, epsilons : 1-D array_like
            The two axes.

        Returns
        -------
        ndarray of shape (len(sigmas), len(epsilons))
            The number of clusters at each grade.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> code.hilbert_grid([3, 4], [0, 2, 3]).tolist()
        [[3, 3, 2], [4, 3, 1]]
        """
        return hilbert.hilbert_grid(self._steps, numbers(sigmas, "sigmas"), numbers(epsilons, "epsilons"))

    def rank(self, source: ArrayLike, target: ArrayLike) -> Counts:
        """The rank of the map between two grades.

        Parameters
        ----------
        source, target : array_like of shape (2,) or (m, 2)
            (sigma, epsilon) pairs, which broadcast. No source may lie after its target on either axis.
            Each pair costs a pass over the steps.

        Returns
        -------
        int or ndarray of shape (m,)
            How many clusters at `target` hold a point that is born by `source`.

        Examples
        --------
        Of the three clusters at (4, 2), one holds neither of the two oldest points.

        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> int(code.rank((2, 0), (4, 2)))
        2
        """
        return hilbert.rank(self._steps, source, target)[()]

    def feature_functions(self, n_jobs: int | None = None) -> Grades:
        """The `corners` of all the staircases.

        Parameters
        ----------
        n_jobs : int, optional
            Threads, as in `compute`.

        Returns
        -------
        gamma0, gamma1, gamma2 : ndarray of shape (m, 2)
            The corners of each type, in the form of `betti`.

        Examples
        --------
        At (4, 3) a corner of type 2 cancels one of type 1, so it is no Betti point.

        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 3, 2, 4])
        >>> code.feature_functions()[2].tolist(), code.betti()[2].tolist()
        ([[3.0, 5.0], [4.0, 3.0], [4.0, 4.0]], [[3.0, 5.0], [4.0, 4.0]])
        """
        return betti.in_sigma(betti.resolve(self._steps, n_jobs, cancel=False).grades(), self.descending)

    def betti(self, n_jobs: int | None = None) -> Grades:
        """The graded Betti numbers of the module as given, ties included, over any field.

        Parameters
        ----------
        n_jobs : int, optional
            Threads, as in `compute`.

        Returns
        -------
        beta0, beta1, beta2 : ndarray of shape (m, 2)
            One (sigma, epsilon) row for each unit of multiplicity, old to young and then by epsilon.

        See Also
        --------
        z2_betti : The paper's, with all ties broken.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> beta0, beta1, beta2 = code.betti()
        >>> beta1.tolist(), beta2.tolist()
        ([[2.0, 3.0], [3.0, 4.0], [4.0, 1.5], [4.0, 2.5]], [[4.0, 4.0]])
        """
        return betti.in_sigma(betti.resolve(self._steps, n_jobs).grades(), self.descending)

    def z2_betti(self, n_jobs: int | None = None) -> IndexedBetti:
        """The Betti numbers of the Z²-indexed filtration, if no two points have equal f.

        The i-th oldest point has column i. The edges that ever merge two clusters have the levels
        1, 2, ... by length, and at equal length the earlier edge is lower. A staircode lacks the
        clusters between tied points, so ties raise `InputError`; `staircode.z2_betti` takes the data.

        Parameters
        ----------
        n_jobs : int, optional
            Threads, as in `compute`.

        Returns
        -------
        IndexedBetti
            Integer (column, level) rows, and the values that they stand for.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> code.z2_betti().beta1.tolist()
        [[2, 3], [3, 4], [4, 1], [4, 2]]
        """
        return indexed.z2_betti(self._steps, n_jobs)

    def presentation(self, n_jobs: int | None = None) -> Presentation:
        """A minimal presentation of the module, over any field.

        Parameters
        ----------
        n_jobs : int, optional
            Threads, as in `compute`.

        Returns
        -------
        Presentation
            Points as generators, and relations that each make two of them equal.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
        >>> code.presentation().relations.tolist()
        [[0, 1], [0, 2], [1, 3], [1, 2]]
        """
        result = betti.presentation(self._steps, n_jobs)
        betti.in_sigma((result.generator_grades, result.relation_grades), self.descending)
        return result

    def signed_measure(self, n_jobs: int | None = None) -> tuple[Floats, NDArray[np.int32]]:
        """beta0 - beta1 + beta2, as multipers takes it. Summed up to a grade, it gives `hilbert`.

        Parameters
        ----------
        n_jobs : int, optional
            Threads, as in `compute`.

        Returns
        -------
        points : ndarray of shape (m, 2)
            Distinct grades. multipers knows only rising parameters, so when descending sigma is negated.
        weights : ndarray of shape (m,)
            Integers, none of them zero.

        Examples
        --------
        >>> import staircode
        >>> points, weights = staircode.compute([0, 5], f=[1, 2]).signed_measure()
        >>> points.tolist(), weights.tolist()
        ([[1.0, 0.0], [2.0, 0.0], [2.0, 5.0]], [1, 1, -1])
        """
        return betti.signed_measure(self._steps, n_jobs)

    def signed_barcode(self) -> tuple[Floats, NDArray[np.int32]]:
        """The rank invariant as signed rectangles, in the form that multipers takes.

        The rank between two grades is the sum of the weights of the rectangles that hold both.

        Returns
        -------
        rectangles : ndarray of shape (m, 4)
            Distinct (sigma, epsilon, sigma, epsilon) rows in rising order: the lower left corner, which
            the rectangle holds, and the upper right, which it does not, and which may be infinite.
            As in `signed_measure`, sigma is negated when descending.
        weights : ndarray of shape (m,)
            Integers, none of them zero.

        Examples
        --------
        >>> import staircode
        >>> rectangles, weights = staircode.compute([0, 5], [1, 2]).signed_barcode()
        >>> rectangles.tolist(), weights.tolist()
        ([[1.0, 0.0, inf, inf], [2.0, 0.0, inf, 5.0]], [1, 1])
        """
        return features.signed_barcode(self._steps)

    def landscapes(self, sigmas: ArrayLike, epsilons: ArrayLike, k: int = 3, aspect: float = 1) -> Floats:
        """The first `k` of Vipond's multiparameter landscapes, on a grid.

        The j-th landscape at a grade is the greatest h, in the unit of sigma, such that j clusters
        last from h before the grade to h after it, on both axes. No value changes by more than the
        matching distance with the same `aspect`.

        Parameters
        ----------
        sigmas, epsilons : 1-D array_like
            The two axes of the grid.
        k : int
            How many landscapes.
        aspect : float
            How many units of sigma one unit of epsilon is worth.

        Returns
        -------
        ndarray of shape (k, len(sigmas), len(epsilons))
            The landscapes, the highest first.

        Examples
        --------
        >>> import staircode
        >>> staircode.compute([0, 5], [1, 2]).landscapes([9], [1, 2, 4], k=2).tolist()
        [[[1.0, 2.0, 4.0]], [[1.0, 2.0, 1.0]]]
        """
        return features.landscapes(self._steps, sigmas, epsilons, k, aspect)

    def decompose(self, field: int = 2, effort: float = 1, *, progress: bool | None = None) -> Summands:
        """The module as a direct sum of indecomposable summands. The same call always gives the same result.

        Parameters
        ----------
        field : int, default 2
            The prime p of GF(p). The summands can depend on it.
        effort : float, default 1
            A limit on the work, counted in operations: 1 is about a minute's, and inf is no limit. When it
            runs out the result is still a direct sum, but not `complete`. 0 gives the cheap split.
        progress : bool, optional
            Whether to show a progress bar; by default on a terminal, after a second.

        Returns
        -------
        Summands
            A sequence of `Summand`, oldest generator first.

        See Also
        --------
        classify : Only whether the summands are all intervals.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], [1, 3, 2, 4])
        >>> [part.points.tolist() for part in code.decompose()]
        [[0], [2, 1], [3]]
        """
        from staircode._decomposition.decompose import decompose  # SciPy is slow to load

        return Summands(self._steps, self.names, decompose(self._steps, field, effort, progress))

    def export_scc(self, path: str | os.PathLike[str]) -> None:
        """Write `presentation` in the scc2020 format of mpfree, multipers and AIDA.

        That format knows only rising parameters, so when descending the first one is minus sigma.

        Parameters
        ----------
        path : path-like
            The file to write.

        Examples
        --------
        >>> import pathlib, staircode
        >>> staircode.compute([0, 5], f=[1, 2]).export_scc("two.scc")
        >>> pathlib.Path("two.scc").read_text().splitlines()
        ['scc2020', '2', '1 2 0', '2.0 5.0 ; 0 1', '1.0 0.0 ;', '2.0 0.0 ;']
        """
        with atomic_write(path) as file:
            export.write_scc(self._steps, file)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write one file for `staircode.load`. If the write fails, a file already there stays whole.

        Parameters
        ----------
        path : path-like
            The file to write. It holds a sketch of the data too: in few dimensions, the coordinates.

        Examples
        --------
        >>> import staircode
        >>> staircode.compute([0, 5], f=[1, 2]).save("two.staircode")
        >>> len(staircode.load("two.staircode"))
        2
        """
        archive.save(self._steps, self._metadata, path)

    def explore(
        self,
        *,
        title: str | None = None,
        slope: float | None = None,
        intercept: float | None = None,
        sigma: float | None = None,
        cursor: float | None = None,
        positions: ArrayLike | Mapping[Any, ArrayLike] | None = None,
        classes: ArrayLike | Mapping[Any, object] | None = None,
        max_points: int = MAX_POINTS,
    ) -> Page:
        """An interactive page, which a notebook shows, and which can be saved as one offline HTML file.

        Parameters
        ----------
        title : str, optional
            The page's heading.
        slope, intercept, sigma : float, optional
            The line to open with, as in `barcode`; by default `default_line`.
        cursor : float, optional
            Where on the line the clusters are shown: a sigma, or on a vertical line an epsilon.
        positions : array_like of shape (n, 2), or mapping from names to pairs, optional
            Where to draw the points, such as an embedding or a layout of NetworkX's.
        classes : array_like of shape (n,), or mapping from names to labels, optional
            Known classes to colour the points by. None and NaN mean that a class is not known.
        max_points : int, default 20_000
            The most staircases to put in the page. It also limits the data to 400 bytes a point, or
            8 MB if that is more. Past either limit the page keeps the most prominent and a random
            sample of the rest, and says so.

        Returns
        -------
        Page
            `Page.save` writes it.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([0, 1, 5], [1, 2, 3])
        >>> code.explore(sigma=3, cursor=2, classes=["near", "near", "far"]).shown
        3
        """
        return explore(
            self._steps,
            self._metadata,
            title=title,
            line=self._line(slope, intercept, sigma),
            cursor=checked_cursor(cursor),
            positions=checked_positions(positions, len(self), self.names),
            classes=checked_classes(classes, len(self), self.names),
            max_points=count(max_points, "max_points", 1),
            default=self._default_line(1),
        )

    def _own(self, i: int | str) -> slice:
        row = point(i, self._steps, self._metadata)
        return slice(self._steps.offsets[row], self._steps.offsets[row + 1])

    def _line(self, slope: float | None, intercept: float | None, sigma: float | None) -> Line:
        if slope is None and intercept is None and sigma is None:
            return self._default_line(1)
        return checked_line(slope, intercept, sigma, self.descending)

    def _default_line(self, k: int) -> Line:
        if k > 1:
            return LineSearch(self._steps).choose(k)
        if self._default is None:
            self._default = LineSearch(self._steps).choose(1)
        return self._default

    def _bar_index(self) -> BarIndex:
        if self._index is None:
            self._index = BarIndex(self._steps)
        return self._index


def load(path: str | os.PathLike[str] | BinaryIO) -> Staircode:
    """Read a staircode that `Staircode.save` wrote.

    Parameters
    ----------
    path : path-like or binary file
        An open file is read from where it stands.

    Returns
    -------
    Staircode
        It answers everything as the saved one did.

    Raises
    ------
    InputError
        If the file is no staircode, or is truncated, altered or of a newer format. The file is not
        trusted: it holds no pickle, and every offset and index in it is checked.

    Examples
    --------
    >>> import staircode
    >>> staircode.compute([0, 5], f=[1, 2], names=["a", "b"]).save("two.staircode")
    >>> staircode.load("two.staircode").steps("b").tolist()
    [[2.0, 5.0]]
    """
    return Staircode(*archive.load(path))
