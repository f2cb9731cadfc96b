"""`staircode classify`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING, Any

from staircode._base.guard import printable
from staircode._cli.destinations import Write, write_text
from staircode._cli.flags import parse_number

if TYPE_CHECKING:
    from staircode._core.arrays import Offsets
    from staircode._readers.dataset import Dataset
    from staircode._staircode import Staircode

PURPOSE = "decide whether the space is Ult, Rep, ER and Dec"
FORMATS = ("text", "json")

_POINT_KEYS = {"point", "x", "y", "z", "tied", "constant_points", "undecided_points"}


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--field", type=int, default=0, metavar="P", help="a prime, or 0 for the rationals (0)"
    )
    parser.add_argument(
        "--effort", type=parse_number, default=1.0, metavar="X", help="a factor on the work limits"
    )


def run(arguments: Namespace) -> Write:
    from staircode._cli.loading import computed, computing_options, load_input
    from staircode._cli.rendering import as_json
    from staircode._staircode import Staircode
    from staircode._strata.classify import classify as decide

    data = load_input(arguments)
    limits = {"field": arguments.field, "effort": arguments.effort}
    # The verdicts' sentences name points, and must name them as the file does.
    names = data.names or (None if data.rows is None else tuple(map(str, data.rows.tolist())))
    if isinstance(data, Staircode):
        result = decide(Staircode(data._steps, data._metadata._replace(names=names)), **limits)
    else:
        code = computed(data, arguments) if data.kind == "edges" else None
        options = computing_options(arguments)
        with data._origin.blamed():
            if code is None:
                result = decide(data.data, **data._arguments(), names=names, **options, **limits)
            else:
                result = decide(**_as_matrix(data, code, options), names=names, **limits)
    if arguments.format == "json":
        pieces = list(as_json(_in_file_rows(result.to_dict(), data.rows)))
    else:
        pieces = [printable(line) + "\n" for line in str(result).split("\n")]
    return lambda: write_text(arguments.output, pieces, for_people=arguments.format == "text")


def _as_matrix(graph: Dataset, code: Staircode, options: dict[str, Any]) -> dict[str, Any]:
    """Ult needs the distances themselves, and not only the staircode."""
    from staircode import graphs

    meaning = {name: options[name] for name in ("weights", "diffusion_time") if name in options}
    return {
        "data": graphs.distances(graph.data, graph.metric, nodes=graph.names, **meaning),
        "f": code.births,
        "metric": "precomputed",
        "descending": code.descending,
        "max_scale": graph.max_scale,
        "n_jobs": options["n_jobs"],
    }


def _in_file_rows(value: Any, rows: Offsets | None, key: str = "") -> Any:
    """The report with the file's row numbers."""
    import numpy as np

    if isinstance(value, dict):
        return {name: _in_file_rows(item, rows, name) for name, item in value.items()}
    if key in _POINT_KEYS:
        return value if rows is None else rows[np.array(value, dtype=np.intp)].tolist()
    return value
