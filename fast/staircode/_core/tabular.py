"""Results as pandas and Polars frames."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._base.extras import require

Columns = dict[str, NDArray[Any]]
"""An array of objects holds strings and None."""


class Tabular:
    """A result that is a table. Its own docstring gives the columns."""

    def _columns(self) -> Columns:
        raise NotImplementedError

    def to_pandas(self) -> Any:
        """A copy as a pandas frame.

        Returns
        -------
        pandas.DataFrame
            With the rows and columns that the class lists.

        Examples
        --------
        >>> import staircode
        >>> staircode.compute([0, 5], [1, 2], names=["a", "b"]).barcode(sigma=2).to_pandas()
           point name  birth  death
        0      0    a    0.0    inf
        1      1    b    0.0    5.0
        """
        return require("pandas", "pandas", "to_pandas").DataFrame(self._columns(), copy=True)

    def to_polars(self) -> Any:
        """A copy as a Polars frame.

        Returns
        -------
        polars.DataFrame
            With the rows and columns that the class lists.

        Examples
        --------
        >>> import staircode
        >>> staircode.compute([0, 5], [1, 2]).barcode(sigma=2).to_polars().rows()
        [(0, 0.0, inf), (1, 0.0, 5.0)]
        """
        polars = require("polars", "polars", "to_polars")
        return polars.DataFrame(
            [
                polars.Series(title, values.tolist(), polars.String)
                if values.dtype == object
                else polars.Series(title, values.copy())
                for title, values in self._columns().items()
            ]
        )


def point_columns(title: str, points: NDArray[np.integer[Any]], names: Sequence[str] | None) -> Columns:
    """A column of rows, and after it their names if there are any. The row -1 has none."""
    columns: Columns = {title: points.astype(np.int64)}
    if names is not None:
        named = (None if point < 0 else names[point] for point in points.tolist())
        columns["name" if title == "point" else f"{title}_name"] = np.fromiter(named, object, len(points))
    return columns
