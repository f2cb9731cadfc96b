"""What a file holds, ready for `compute`."""

from dataclasses import dataclass, field
from math import inf
from typing import Any

from staircode._base.lazy import pickled_as
from staircode._compute.compute import compute
from staircode._core.arrays import Floats, Offsets
from staircode._core.choices import Kind
from staircode._readers.origin import Origin
from staircode._spaces.matrix import points_in_condensed
from staircode._staircode import Staircode
from staircode._tables.columns import Columns
from staircode._tables.request import Contents, Request


@pickled_as("staircode.Dataset")
@dataclass
class Dataset:
    """The data in a file, and what was understood about it. Made by `read`.

    Attributes
    ----------
    kind : {"points", "distances", "edges"}
        What `data` holds.
    data : ndarray, sparse matrix or list
        (n, d) points; a square, condensed or sparse matrix; or a list of (u, v) or (u, v, weight).
    f : ndarray of shape (n,), str or None
        The function's values, the name of a function to compute, or None for the default.
    metric : str
        As in `staircode.compute`, or for edges in `staircode.graphs.compute`.
    names : tuple of str or None
        The points' labels, or a graph's nodes.
    rows : ndarray of shape (n,) or None
        Each point's data row in the file, from 0, when some rows were skipped.
    skipped : int
        How many rows were skipped.
    columns : tuple of str
        The names of the coordinates' columns.
    function_name, scale_name : str or None
        What the file calls the two axes.
    descending : bool or None
        Whether large values are old, if the file says.
    max_scale : float
        The longest distance that is an edge, if the file says; otherwise inf.
    notes : list of str
        What was skipped or worked out on the way.

    Examples
    --------
    >>> import staircode
    >>> towns = staircode.read("examples/italian_towns.csv", function="population", metric="haversine")
    >>> towns.kind, towns.data.shape, towns.columns
    ('points', (2030, 2), ('latitude', 'longitude'))
    """

    kind: Kind
    data: Any = field(repr=False)
    f: Floats | str | None = field(default=None, repr=False)
    metric: str = "euclidean"
    names: tuple[str, ...] | None = field(default=None, repr=False)
    rows: Offsets | None = field(default=None, repr=False)
    skipped: int = 0
    columns: tuple[str, ...] = ()
    function_name: str | None = None
    scale_name: str | None = None
    descending: bool | None = None
    max_scale: float = inf
    notes: list[str] = field(default_factory=list)
    _origin: Origin = field(default_factory=Origin, repr=False)
    _extras: tuple[Any, ...] = field(default=(), repr=False)

    def __len__(self) -> int:
        """The number of points."""
        if self.names is not None:
            return len(self.names)
        if self.kind == "distances" and self.data.ndim == 1:
            return points_in_condensed(len(self.data))
        return int(self.data.shape[0])

    def compute(self, **options: Any) -> Staircode:
        """The staircode of the data. An error names the file's line and column.

        Parameters
        ----------
        **options
            They go to `staircode.compute`, or for edges to `staircode.graphs.compute`, and override
            what the file says.

        Returns
        -------
        Staircode
            With the file's names and axis labels.

        Examples
        --------
        >>> import staircode
        >>> towns = staircode.read("examples/italian_towns.csv", function="population", metric="haversine")
        >>> towns.compute(descending=True).steps("Milan")[0].round().tolist()
        [1371498.0, 479.0]
        """
        arguments = {**self._arguments(), **options}
        with self._origin.blamed():
            if self.kind == "edges":
                import staircode.graphs as graphs

                code = graphs.compute(self.data, nodes=self.names, **arguments)
            else:
                code = compute(self.data, **{"names": self.names, **arguments})
        sigma_label = None if "f" in options else self.function_name
        metadata = code._metadata._replace(
            rows=self.rows,
            sigma_label=sigma_label or code.sigma_label,
            epsilon_label=self.scale_name or code.epsilon_label,
        )
        return Staircode(code._steps, metadata)

    def _arguments(self) -> dict[str, Any]:
        f = "degree" if self.f is None and self.kind == "edges" else self.f
        return {"f": f, "metric": self.metric, "descending": self.descending, "max_scale": self.max_scale}


def as_dataset(table: Columns, found: Contents, request: Request) -> Dataset:
    """What was `found` in the `table` of a file."""
    metrics = {"points": request.metric or "euclidean", "edges": request.metric or "shortest_path"}
    return Dataset(
        found.kind,
        found.data,
        metric=metrics.get(found.kind, "precomputed"),
        **{
            name: getattr(found, name)
            for name in ("f", "names", "rows", "skipped", "columns", "function_name")
        },
        notes=found.notes,
        _origin=Origin.of(table.where, found.lines, found.used, table.names),
        _extras=found.extras,
    )
