"""The barcode along a line."""

import math
import operator
from collections.abc import Iterator
from typing import Any, Literal, SupportsIndex, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from staircode._base.lazy import pickled_as
from staircode._base.threads import spans, thread_count, thread_map
from staircode._core import previews
from staircode._core.arrays import Floats, Indices
from staircode._core.numbers import broadcast_shape, numbers
from staircode._core.tabular import Columns, Tabular, point_columns
from staircode._errors import InputError, Option
from staircode._queries import arguments
from staircode._queries.bar_index import BarIndex
from staircode._queries.line import Line, checked_line


class Lifetimes(Tabular):
    """Points, each with a birth and a death on one line."""

    def __init__(
        self, line: Line, points: Indices, births: Floats, deaths: Floats, names: tuple[str, ...] | None
    ) -> None:
        self._line = line
        self._all_names = names
        self.points = points
        self.births = line.flip(births)
        self.deaths = line.flip(deaths)

    def __len__(self) -> int:
        return len(self.points)

    def _columns(self) -> Columns:
        return point_columns("point", self.points, self._all_names) | {
            "birth": self.births,
            "death": self.deaths,
        }

    def _preview(self, conquerors: Indices | None) -> str:
        unit, falls = ("sigma", self._line.descending) if self.sigma is None else ("epsilon", False)
        lifetimes = self.points, self.births, self.deaths
        return previews.bars(repr(self)[1:-1], unit, falls, *lifetimes, conquerors, self._all_names)

    @property
    def names(self) -> tuple[str, ...] | None:
        """The name of each of `points`, if the staircode has names."""
        return arguments.names_of(self.points, self._all_names)

    @property
    def slope(self) -> float | None:
        """The line's slope; None for a vertical slice."""
        return self._line.slope

    @property
    def intercept(self) -> float | None:
        """The line's epsilon at sigma = 0; None for a vertical slice."""
        return self._line.intercept

    @property
    def sigma(self) -> float | None:
        """Where a vertical slice stands; None for any other line."""
        return self._line.sigma


@pickled_as("staircode.Barcode")
class Barcode(Lifetimes):
    """The bars along one line, oldest point first. Made by `Staircode.barcode`.

    An index or a loop gives (point, birth, death) tuples. A slice, a mask or a list of indices gives a
    barcode of those bars. As a frame it has the columns point, name (if any), birth and death.

    Attributes
    ----------
    points : ndarray of shape (k,)
        Each bar's point: the oldest of its cluster for as long as the bar lasts.
    births, deaths : ndarray of shape (k,)
        In sigma, or in epsilon for a vertical slice. A bar holds its birth and not its death, and
        none is empty. Sigma falls along a descending staircode's line, so there each death is below
        its birth and a bar that never ends dies at -inf.

    Examples
    --------
    >>> import staircode
    >>> bars = staircode.compute([0, 1, 5], [1, 2, 3]).barcode(sigma=3)
    >>> bars[-1]
    (2, 0.0, 4.0)
    >>> list(bars[bars.lengths > 2])
    [(0, 0.0, inf), (2, 0.0, 4.0)]
    """

    def __repr__(self) -> str:
        return f"<Barcode: {len(self):,} bar{'s' * (len(self) != 1)} along {self._line}>"

    def _repr_html_(self) -> str:
        return self._preview(None)

    def __iter__(self) -> Iterator[tuple[int, float, float]]:
        return zip(self.points.tolist(), self.births.tolist(), self.deaths.tolist(), strict=True)

    @overload
    def __getitem__(self, index: slice | list[int] | NDArray[Any]) -> "Barcode": ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, index: SupportsIndex) -> tuple[int, float, float]: ...
    def __getitem__(self, index: Any) -> "Barcode | tuple[int, float, float]":
        if isinstance(index, slice) or (np.ndim(index) == 1 and not isinstance(index, tuple)):
            births, deaths = self._line.flip(self.births[index]), self._line.flip(self.deaths[index])
            return Barcode(self._line, self.points[index], births, deaths, self._all_names)
        k = operator.index(index)
        if not -len(self) <= k < len(self):
            raise IndexError(f"bar {k} is out of range: there are {len(self):,}")
        return int(self.points[k]), float(self.births[k]), float(self.deaths[k])

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        """To NumPy a barcode is one object, so that `barcodes` can be put in an array and reshaped."""
        if dtype is not None and np.dtype(dtype) != object:
            raise TypeError("a barcode is no array of numbers; its .diagram() is")
        return np.fromiter([self], object).reshape(())

    @property
    def lengths(self) -> Floats:
        """(k,) the distance from each birth to its death."""
        return np.abs(self.deaths - self.births)

    def diagram(self, unit: Literal["sigma", "epsilon", "length"] | None = None) -> Floats:
        """The bars as (birth, death) rows, the form that GUDHI and persim take.

        Parameters
        ----------
        unit : {"sigma", "epsilon", "length"}, optional
            What measures the line; by default the unit of `births`. Arc length is counted from
            where the line crosses sigma = 0, or for a vertical slice from epsilon = 0.

        Returns
        -------
        ndarray of shape (k, 2)
            Births are below deaths, as those libraries require. So for a descending staircode
            "sigma" gives minus sigma.

        Examples
        --------
        >>> import staircode
        >>> bars = staircode.compute([0, 6], f=[1, 2]).barcode(slope=2, intercept=0)
        >>> bars.diagram().tolist(), bars.diagram("epsilon").tolist()
        ([[1.0, inf], [2.0, 3.0]], [[2.0, inf], [4.0, 6.0]])
        """
        line = self._line
        own_unit = "sigma" if line.sigma is None else "epsilon"
        positions = line.flip(np.column_stack([self.births, self.deaths]))
        if unit is None or unit == own_unit:
            return positions
        if unit not in ("sigma", "epsilon", "length"):
            raise InputError(Option("unit"), f' must be "sigma", "epsilon" or "length", not {unit!r}')
        if unit == "length":
            return positions * math.hypot(1.0, line.slope or 0.0)
        if not line.slope or line.intercept is None:
            raise InputError(f"{unit} is constant along {line}; pass ", Option("unit", own_unit))
        return np.maximum(abs(line.slope) * positions + line.intercept, 0.0)


def barcode(index: BarIndex, line: Line, names: tuple[str, ...] | None) -> Barcode:
    return Barcode(line, *index.bars(line.for_kernel()), names)


def checked_lines(slopes: ArrayLike, intercepts: ArrayLike, descending: bool) -> list[Line]:
    given = {
        "slopes": numbers(slopes, "slopes"),
        "intercepts": numbers(intercepts, "intercepts"),
    }
    shape = broadcast_shape(**given)
    lines: list[Line] = []
    for slope, intercept in zip(*(np.broadcast_to(a, shape).flat for a in given.values()), strict=True):
        try:
            lines.append(checked_line(slope, intercept, None, descending))
        except InputError as error:
            raise error._after(f"line {len(lines)}: ") from None
    return lines


def barcodes(
    index: BarIndex, n: int, lines: list[Line], names: tuple[str, ...] | None, n_jobs: int | None
) -> list[Barcode]:
    threads = thread_count(n_jobs)
    # A task is short enough for Ctrl-C even if each of its lines meets every staircase.
    size = max(1, min(2**21 // (n + 1000), len(lines) // threads))
    tasks = spans(0, len(lines), size)

    def work(span: tuple[int, int]) -> list[Barcode]:
        return [barcode(index, line, names) for line in lines[slice(*span)]]

    with thread_map(threads if len(tasks) > 1 else 1) as run:
        return [bars for batch in run(work, tasks) for bars in batch]
