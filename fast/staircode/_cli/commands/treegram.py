"""`staircode treegram`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from staircode._cli.destinations import Write, write_text
from staircode._cli.flags import add_line, line_of
from staircode._tables.wording import counted

if TYPE_CHECKING:
    from staircode._queries.treegram import Treegram
    from staircode._staircode import Staircode

PURPOSE = "who merges into whom along a line, and when"
FORMATS = ("text", "csv", "json", "newick")


def add_flags(parser: ArgumentParser) -> None:
    add_line(parser)


def run(arguments: Namespace) -> Write:
    from staircode._cli.answers import along, answer, line_fields, point_columns
    from staircode._cli.loading import staircode_of
    from staircode._cli.rendering import records

    line = line_of(arguments)
    code = staircode_of(arguments)
    tree = code.treegram(**line)
    if arguments.format == "newick":
        return as_newick(arguments, code, tree)
    columns = {
        **point_columns(code, tree.points),
        "birth": tree.births,
        "death": tree.deaths,
        **point_columns(code, tree.conquerors, "conqueror"),
    }
    heading = f"{counted(len(tree), 'point')} {along(code, tree)}"
    return answer(arguments, heading, columns, {**line_fields(tree), "points": records(columns)})


def as_newick(arguments: Namespace, code: Staircode, tree: Treegram) -> Write:
    """Write `tree` with the points' names, or else with their rows in the file."""
    from staircode._cli.answers import file_rows
    from staircode._queries.newick import newick

    labels = tree.names or file_rows(code.rows, tree.points).tolist()
    lines = newick(tree.points, tree.births, tree.deaths, tree.conquerors, labels)
    return lambda: write_text(arguments.output, lines, for_people=False)
