"""`staircode compute`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from staircode._cli.destinations import Write, terminal_encoding, write_text
from staircode._cli.flags import parse_count

if TYPE_CHECKING:
    from staircode._staircode import Staircode

PURPOSE = "summarise the staircode, list it or save it"
FORMATS = ("text", "csv", "json", "staircode")


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--top", type=parse_count, default=10, metavar="K", help="staircases in the summary (10)"
    )
    parser.add_argument("--save", metavar="PATH", help="also save the staircode, for any command to read")


def run(arguments: Namespace) -> Write:
    from staircode._cli.loading import staircode_of
    from staircode._cli.rendering import as_csv, as_json
    from staircode._cli.summary import summary

    code = staircode_of(arguments)

    def write() -> None:
        if arguments.save:
            code.save(arguments.save)
        if arguments.format == "staircode":
            code.save(arguments.output)
        elif arguments.format == "text":
            encoding = "utf-8" if arguments.output else terminal_encoding()
            write_text(arguments.output, summary(code, arguments.top, encoding), for_people=True)
        else:
            pieces = as_csv(_step_columns(code)) if arguments.format == "csv" else as_json(_document(code))
            write_text(arguments.output, pieces, for_people=False)

    return write


def _step_columns(code: Staircode) -> dict[str, Any]:
    import numpy as np

    from staircode._cli.answers import point_columns

    offsets, sigmas, heights, conquerors = code.flat
    owners = np.repeat(np.arange(len(code)), np.diff(offsets))
    return {
        **point_columns(code, owners),
        "sigma": sigmas,
        "height": heights,
        **point_columns(code, conquerors, "conqueror"),
    }


def _document(code: Staircode) -> dict[str, Any]:
    axes = {"sigma_label": code.sigma_label, "epsilon_label": code.epsilon_label}
    return {**axes, "descending": code.descending, "points": _staircases(code)}


def _staircases(code: Staircode) -> Iterator[dict[str, Any]]:
    import numpy as np

    from staircode._base.threads import spans
    from staircode._cli.answers import file_rows

    offsets, sigmas, heights, conquerors = code.flat
    rows, conquerors = file_rows(code.rows, np.arange(len(code))), file_rows(code.rows, conquerors)
    for start, stop in spans(0, len(code), 10_000):
        own = slice(offsets[start], offsets[stop])
        steps, own_conquerors = (
            np.column_stack([sigmas[own], heights[own]]).tolist(),
            conquerors[own].tolist(),
        )
        ends = (offsets[start : stop + 1] - offsets[start]).tolist()
        for k, row in enumerate(rows[start:stop].tolist()):
            name = {} if code.names is None else {"name": code.names[start + k]}
            mine = slice(ends[k], ends[k + 1])
            yield {"point": row, **name, "steps": steps[mine], "conquerors": own_conquerors[mine]}
