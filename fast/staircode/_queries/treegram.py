"""The treegram along a line."""

import math

import numpy as np

from staircode._base.lazy import pickled_as
from staircode._core.arrays import Floats, Indices, Steps
from staircode._core.numbers import count, number
from staircode._core.tabular import Columns, point_columns
from staircode._errors import InputError
from staircode._kernels.ordering import stable_order
from staircode._queries import arguments, condensing, merging, slices
from staircode._queries.barcode import Lifetimes
from staircode._queries.line import Line
from staircode._queries.newick import newick


@pickled_as("staircode.Treegram")
class Treegram(Lifetimes):
    """Who merges into whom along one line, and when. Made by `Staircode.treegram`.

    As a frame it has the columns of a `Barcode`, then conqueror and conqueror_name (if any).

    Attributes
    ----------
    points : ndarray of shape (k,)
        The rows that are born somewhere on the line, in rising order. For a line that is neither
        vertical nor horizontal these are all the rows.
    births, deaths : ndarray of shape (k,)
        As in `Barcode`, except that a point born into an older cluster is kept, and dies at birth.
    conquerors : ndarray of shape (k,)
        The oldest point of the cluster that each point is in at its death; -1 if it never dies.

    Examples
    --------
    Point 3 is born into a cluster that has just merged with the oldest.

    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 2, 3, 4])
    >>> tree = code.treegram(slope=1, intercept=-1)
    >>> tree.births.tolist(), tree.deaths.tolist(), tree.conquerors.tolist()
    ([1.0, 2.0, 3.0, 4.0], [inf, 4.0, 4.0, 4.0], [-1, 0, 0, 0])
    """

    def __init__(
        self,
        line: Line,
        points: Indices,
        births: Floats,
        deaths: Floats,
        conquerors: Indices,
        order: Indices,
        names: tuple[str, ...] | None,
    ) -> None:
        super().__init__(line, points, births, deaths, names)
        self.conquerors = conquerors
        self._order = order

    def __repr__(self) -> str:
        merges = np.count_nonzero(self.conquerors >= 0)
        return f"<Treegram along {self._line}; points: {len(self):,}, merges: {merges:,}>"

    def _repr_html_(self) -> str:
        return self._preview(self.conquerors)

    def _columns(self) -> Columns:
        return super()._columns() | point_columns("conqueror", self.conquerors, self._all_names)

    def labels(self, at: float) -> Indices:
        """The clusters at one place on the line.

        Parameters
        ----------
        at : float
            The place, in the unit of `births`.

        Returns
        -------
        ndarray of shape (n,)
            The oldest point of each point's cluster, or -1 where it is not yet born.

        Examples
        --------
        >>> import staircode
        >>> staircode.compute([0, 1, 4], f=[1, 2, 3]).treegram(sigma=3).labels(2).tolist()
        [0, 0, 2]
        """
        flip = self._line.flip
        position = min(flip(number(at, "at")), arguments.LARGEST)
        links = np.full(len(self._order), -1, np.int32)
        merged = np.where(flip(self.deaths) <= position, self.conquerors, self.points)
        links[self.points] = np.where(flip(self.births) <= position, merged, -1)
        self._check_rows(links)
        merging.follow(self._order, links)
        return links

    def linkage(self, *, top: float = math.inf) -> Floats:
        """The merges as a SciPy linkage matrix. Leaf j is ``points[j]``.

        Heights are in the unit of `births`, or minus that where it falls along the line. SciPy allows no
        negative height, so if the first birth is negative they count from there.

        Parameters
        ----------
        top : float, default inf
            The height at which clusters that never merge are joined, as in `Staircode.linkage`.

        Returns
        -------
        ndarray of shape (k - 1, 4)
            A row for each merge: the two clusters, the height, and the size of their union.

        Examples
        --------
        Along epsilon = sigma this is HDBSCAN's hierarchy.

        >>> import staircode
        >>> staircode.compute([0, 1, 3, 9], n_neighbors=2).treegram(1, 0).linkage()[:, 2].tolist()
        [3.0, 3.0, 8.0]
        """
        if len(self) == 0:
            return np.empty((0, 4))
        self._check_rows(self.conquerors)
        leaves = np.zeros(len(self._order) + 1, np.int32)
        leaves[self.points] = np.arange(len(self))
        with np.errstate(over="ignore"):
            heights = self._line.flip(self.deaths) - min(self._line.flip(self.births).min(), 0.0)
        return slices.linkage_of(heights, leaves[self.conquerors], leaves[self._order[0]], number(top, "top"))

    def select(self, min_cluster_size: int = 5) -> Indices:
        """Flat clusters by excess of mass, as HDBSCAN chooses them.

        The density level is 1 / epsilon. On a horizontal line it falls evenly as sigma goes on, up to the
        last birth. Merges at one place count as one, so the order of the rows changes no cluster. As in
        HDBSCAN, the cluster of all the points is never chosen.

        Parameters
        ----------
        min_cluster_size : int
            The fewest points of a cluster, 2 or more.

        Returns
        -------
        ndarray of shape (n,)
            The oldest point of each point's cluster, or -1 for noise.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([0, 1, 2, 10, 11, 12, 40], n_neighbors=2)
        >>> code.treegram(1, 0).select(3).tolist()
        [1, 1, 1, 4, 4, 4, -1]
        """
        n, min_size = len(self._order), count(min_cluster_size, "min_cluster_size", 2)
        if len(self) < min_size:
            return np.full(n, -1, np.int32)
        self._check_rows(self.points, least=0)
        self._check_rows(self.conquerors)
        deaths, oldest = self._line.flip(self.deaths), self._order[0]
        merges = stable_order(deaths)
        merges = merges[self.points[merges] != oldest]
        points, conquerors, deaths = self.points[merges], self.conquerors[merges], deaths[merges]
        conquerors[conquerors < 0] = oldest
        return condensing.excess_of_mass(points, conquerors, deaths, self._levels(deaths), n, min_size)

    def to_newick(self) -> str:
        """The tree as Newick text.

        A leaf has its point's name or row, in quotes, and lies at its birth. Branch lengths are in the
        unit of `births`, so a vertical slice gives the single-linkage dendrogram.

        Returns
        -------
        str
            One line for each cluster that never merges.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([0, 1, 4], f=[1, 2, 3], names=["a", "b", "c"])
        >>> print(code.treegram(sigma=3).to_newick(), end="")
        (('a':1.0,'b':1.0):2.0,'c':3.0);
        """
        labels = self.names or self.points.tolist()
        return "".join(newick(self.points, self.births, self.deaths, self.conquerors, labels))

    def _levels(self, positions: Floats) -> Floats:
        """The density levels at these positions on the line."""
        path = self._line.for_kernel()
        with np.errstate(all="ignore"):
            if path["vertical"]:
                return 1 / np.abs(positions)
            if path["slope"] == 0:  # 1 / epsilon tends to this, but for a factor and a shift
                return -positions.clip(max=float(self._line.flip(self.births).max()))
            return 1 / np.abs(np.maximum(path["slope"] * positions + path["intercept"], 0))

    def _check_rows(self, rows: Indices, least: int = -1) -> None:
        """The kernels trust them, and the user may have written to them."""
        if rows.max(initial=-1) >= len(self._order) or rows.min(initial=0) < least:
            raise InputError("this treegram's arrays were changed; make it again")


def treegram(steps: Steps, line: Line, names: tuple[str, ...] | None) -> Treegram:
    births, deaths, conquerors = merging.lifetimes(steps, line.for_kernel())
    merging.promote_to_survivors(steps.order, deaths, conquerors)
    born = np.flatnonzero(births < np.inf)
    return Treegram(
        line, born.astype(np.int32), births[born], deaths[born], conquerors[born], steps.order, names
    )
