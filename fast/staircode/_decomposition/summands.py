"""What `Staircode.decompose` gives."""

import operator
import os
from collections.abc import Sequence
from functools import cached_property
from typing import Any, BinaryIO, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from staircode._base import display
from staircode._base.atomic import atomic_write
from staircode._base.lazy import pickled_as
from staircode._core.arrays import Floats, Indices, Metadata, Offsets, Steps
from staircode._core.numbers import count, numbers
from staircode._core.scc import write_scc
from staircode._core.sorting import largest
from staircode._core.tabular import Columns, Tabular, point_columns
from staircode._decomposition.stored import Matrix, Sparse, Stored
from staircode._errors import InputError, Option
from staircode._queries.arguments import names_of, point, read_only
from staircode._queries.betti import Grades, in_sigma
from staircode._queries.hilbert import Counts, of_betti

_PICKLE_VERSION = 1


@pickled_as("staircode.Summand")
class Summand:
    """One direct summand of a staircode's module. Made by indexing `Summands`.

    It has k generators and r relations. Grades are (sigma, epsilon) rows, old to young and then by epsilon.

    Attributes
    ----------
    index : int
        Its place in the decomposition, which is its label.

    Examples
    --------
    >>> import staircode
    >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], [1, 3, 2, 4])
    >>> part = code.decompose()[1]
    >>> part.points.tolist(), part.is_interval
    ([2, 1], False)
    >>> part.hilbert(3, [2, 3, 4]).tolist()
    [2, 1, 0]
    """

    def __init__(self, whole: "Summands", index: int) -> None:
        self._whole, self.index = whole, index

    def __len__(self) -> int:
        return len(self.points)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Summand) and other._whole is self._whole and other.index == self.index

    def __hash__(self) -> int:
        return hash((id(self._whole), self.index))

    def __repr__(self) -> str:
        return f"<Summand {self.index}, {self._kind()}: {self._first_points()}>"

    def _kind(self) -> str:
        return "an interval" if self.is_interval else "indecomposable" if self.indecomposable else "unproved"

    def _first_points(self) -> str:
        shown = (display.name(point, self._whole._names) for point in self.points[:5])
        return ", ".join(shown) + f" and {len(self) - 5:,} more" * (len(self) > 5)

    @property
    def points(self) -> Indices:
        """(k,) one point for each generator, born at its grade, oldest first.

        Without ties in f the summands partition the points in just one way. With ties this is one choice.
        """
        return read_only(self._stored.points[self._own(self._stored.offsets)])

    @property
    def names(self) -> tuple[str, ...] | None:
        """The name of each of `points`, if the staircode has names."""
        return names_of(self.points, self._whole._names)

    @property
    def is_interval(self) -> bool:
        """Whether it is an interval module. In H0 those are the summands with one generator."""
        return len(self) == 1

    @property
    def indecomposable(self) -> bool:
        """Whether it is proved indecomposable. False means that the effort ran out, not that it splits."""
        return bool(self._stored.proved[self.index])

    @property
    def generator_grades(self) -> Floats:
        """(k, 2) the grades of the generators: beta0."""
        return self.betti()[0]

    @property
    def relation_grades(self) -> Floats:
        """(r, 2) the grades of the relations of a minimal presentation: beta1."""
        return self.betti()[1]

    @property
    def matrix(self) -> Matrix:
        """(r, k) that presentation, as a SciPy sparse array over GF(p): each row is a relation."""
        return self._relations().matrix(len(self))

    @property
    def chains(self) -> Matrix:
        """(k, n) the generators, as a SciPy sparse array over GF(p): each row is a sum of points."""
        return self._chains().matrix(len(self._whole._steps.order))

    def betti(self) -> Grades:
        """The graded Betti numbers.

        Returns
        -------
        beta0, beta1, beta2 : ndarray of shape (m, 2)
            One row for each unit of multiplicity.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 3, 2, 4])
        >>> [len(grades) for grades in code.decompose()[1].betti()]
        [2, 4, 2]
        """
        return in_sigma(self._grades(), self._whole._steps.descending)

    def hilbert(self, sigma: ArrayLike, epsilon: ArrayLike) -> Counts:
        """The dimension at each grade.

        Parameters
        ----------
        sigma, epsilon : array_like
            The grades. They broadcast against each other.

        Returns
        -------
        int or ndarray
            The dimensions, in the broadcast shape. Over all summands they add up to `Staircode.hilbert`.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 3, 2, 4])
        >>> [int(part.hilbert(4, 2)) for part in code.decompose()], int(code.hilbert(4, 2))
        ([1, 2, 0], 3)
        """
        sigmas, epsilons = numbers(sigma, "sigma"), numbers(epsilon, "epsilon")
        return of_betti(self._grades(), self._whole._steps.descending, sigmas, epsilons)[()]

    def export_scc(self, path: str | os.PathLike[str]) -> None:
        """Write the minimal presentation as `Staircode.export_scc` does, over GF(2).

        Parameters
        ----------
        path : path-like
            The file to write.

        Raises
        ------
        InputError
            Over another field, unless it is an interval: the file holds no coefficients.

        Examples
        --------
        >>> import pathlib, staircode
        >>> staircode.compute([0, 5], f=[1, 2]).decompose()[1].export_scc("part.scc")
        >>> pathlib.Path("part.scc").read_text().splitlines()
        ['scc2020', '2', '1 1 0', '2.0 5.0 ; 0', '2.0 0.0 ;']
        """
        with atomic_write(path) as file:
            self._write_scc(file)

    def _write_scc(self, file: BinaryIO) -> None:
        if self._stored.p != 2 and not self.is_interval:
            raise InputError(
                f"the export has no coefficients, and this summand is over GF({self._stored.p}); pass ",
                Option("field", 2),
            )
        generator_grades, relation_grades, _ = self._grades()
        matrix = self.matrix
        write_scc(file, generator_grades[:, 0], relation_grades, matrix.indptr, matrix.indices)

    @property
    def _stored(self) -> Stored:
        return self._whole._stored

    def _own(self, offsets: Offsets) -> slice:
        return slice(offsets[self.index], offsets[self.index + 1])

    def _relations(self) -> Sparse:
        rows = self._stored.relations.rows(self._own(self._stored.relation_offsets))
        return rows._replace(columns=rows.columns - int(self._stored.offsets[self.index]))

    def _chains(self) -> Sparse:
        return self._stored.chains.rows(self._own(self._stored.offsets))

    def _grades(self) -> Grades:
        stored, steps = self._stored, self._whole._steps
        syzygies = stored.syzygy_grades[self._own(stored.syzygy_offsets)]
        return (
            np.column_stack([steps.times[steps.offsets[self.points]], np.zeros(len(self))]),
            stored.relation_grades[self._own(stored.relation_offsets)].copy(),
            syzygies[np.lexsort(syzygies.T[::-1])],
        )


@pickled_as("staircode.Summands")
class Summands(Sequence[Summand], Tabular):
    """A module as a direct sum: its summands, oldest generator first. Made by `Staircode.decompose`.

    It is kept in flat arrays, and a `Summand` is made when it is asked for. As a frame it has one
    row for each point, with the columns point, name (if any), summand (as in `labels`), and that summand's
    size and indecomposable; they are 0 and False for a point that is no generator.

    Examples
    --------
    >>> import staircode
    >>> parts = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], [1, 3, 2, 4]).decompose()
    >>> parts.labels.tolist(), parts.complete, parts.verify()
    ([0, 1, 1, 2], True, True)
    """

    def __init__(self, steps: Steps, names: tuple[str, ...] | None, stored: Stored) -> None:
        self._steps, self._names, self._stored = steps, names, stored

    def __len__(self) -> int:
        return len(self._stored.proved)

    @overload
    def __getitem__(self, index: int) -> Summand: ...
    @overload
    def __getitem__(self, index: slice) -> list[Summand]: ...
    def __getitem__(self, index: int | slice) -> Summand | list[Summand]:
        if isinstance(index, slice):
            return [Summand(self, k) for k in range(len(self))[index]]
        if not -len(self) <= operator.index(index) < len(self):
            raise IndexError(f"summand {index} is out of range: there are {len(self):,}")
        return Summand(self, operator.index(index) % len(self))

    def __repr__(self) -> str:
        sizes, unproved = self.sizes, np.count_nonzero(~self.indecomposable)
        intervals = np.count_nonzero(sizes == 1)
        words = f"{len(self):,} over GF({self.field}), {intervals:,} of them intervals"
        if intervals < len(self):
            words += f"; the largest has {sizes.max():,} generators"
        return f"<Summands: {words}{f'; {unproved:,} not proved indecomposable' if unproved else ''}>"

    def _repr_html_(self) -> str:
        parts = [self[k] for k in largest(self.sizes.astype(np.float64), display.ROWS).tolist()]
        relations = np.diff(self._stored.relation_offsets)
        rows = [
            (part.index, part._kind(), len(part), int(relations[part.index]), part._first_points())
            for part in parts
        ]
        note = f"The {len(parts)} largest of {len(self):,}." * (len(parts) < len(self))
        return display.table(
            repr(self)[1:-1], ("summand", "kind", "generators", "relations", "points"), rows, note
        )

    def _columns(self) -> Columns:
        labels = self._labels
        return point_columns("point", np.arange(len(labels)), self._names) | {
            "summand": labels.astype(np.int64),
            "size": np.append(self.sizes, 0)[labels],
            "indecomposable": np.append(self.indecomposable, False)[labels],
        }

    def __getstate__(self) -> dict[str, Any]:
        fields = {k: tuple(v) if isinstance(v, Sparse) else v for k, v in self._stored._asdict().items()}
        return {"version": _PICKLE_VERSION, "steps": self._steps._asdict(), "names": self._names, **fields}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] != _PICKLE_VERSION:
            raise InputError(f"these summands are of version {state['version']}; upgrade staircode")
        self._steps, self._names = Steps(**state["steps"]), state["names"]
        stored = Stored(*[state[name] for name in Stored._fields])
        self._stored = stored._replace(chains=Sparse(*stored.chains), relations=Sparse(*stored.relations))

    @property
    def field(self) -> int:
        """The prime p of GF(p)."""
        return self._stored.p

    @property
    def complete(self) -> bool:
        """Whether every summand is proved indecomposable."""
        return bool(self._stored.proved.all())

    @property
    def indecomposable(self) -> NDArray[np.bool_]:
        """(len,) whether each summand is proved indecomposable."""
        return read_only(self._stored.proved)

    @property
    def sizes(self) -> Offsets:
        """(len,) the number of generators of each summand. It is 1 for the intervals."""
        return np.diff(self._stored.offsets)

    @property
    def labels(self) -> Indices:
        """(n,) the summand of each point; -1 for a duplicate of an older point, which is no generator."""
        return read_only(self._labels)

    def of(self, i: int | str) -> Summand | None:
        """The summand of a point.

        Parameters
        ----------
        i : int or str
            The point's row or name.

        Returns
        -------
        Summand or None
            None for a duplicate of an older point, which is no generator.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 3, 2, 4])
        >>> code.decompose().of(1).points.tolist()
        [2, 1]
        """
        label = int(self._labels[point(i, self._steps, Metadata(self._names))])
        return None if label < 0 else self[label]

    def largest(self, k: int) -> list[Summand]:
        """The summands with the most generators.

        Parameters
        ----------
        k : int
            How many at most.

        Returns
        -------
        list of Summand
            The largest first. Ties go to the older.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 3, 2, 4])
        >>> code.decompose().largest(2)
        [<Summand 1, indecomposable: 2, 1>, <Summand 0, an interval: 0>]
        """
        return [self[index] for index in np.argsort(-self.sizes, kind="stable")[: count(k, "k", 0)]]

    def verify(self) -> bool:
        """Check, by code that the solver does not use, that the summands add up to the module.

        That the summands are indecomposable is not checked again.

        Returns
        -------
        bool
            Whether sending each generator to its chain is an isomorphism, each presentation is minimal,
            and its beta2 is right.

        Examples
        --------
        >>> import staircode
        >>> code = staircode.compute([[0, 0], [3, 0], [3, 4], [3, 1.5]], f=[1, 3, 2, 4])
        >>> code.decompose(field=3).verify()
        True
        """
        from staircode._decomposition.verification import verify

        return verify(self._steps, self._stored)

    @cached_property
    def _labels(self) -> Indices:
        labels = np.full(len(self._steps.order), -1, np.int32)
        labels[self._stored.points] = np.repeat(np.arange(len(self)), self.sizes)
        return labels
