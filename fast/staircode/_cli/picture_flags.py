"""The columns that say where the points are drawn, and in which colour."""

from __future__ import annotations

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from staircode._cli.flags import parse_names

if TYPE_CHECKING:
    from staircode._staircode import Staircode


def add_positions(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--positions", type=_two_columns, metavar="X,Y", help="two columns: where to draw the points"
    )


def _two_columns(text: str) -> tuple[str, ...]:
    if len(names := parse_names(text)) != 2 or not all(names):
        raise ArgumentTypeError(f'"{text}" is not two columns with a comma between them')
    return names


def staircode_to_draw(arguments: Namespace) -> tuple[Staircode, dict[str, Any]]:
    """The staircode, and the keywords `positions` and `classes`, where their flags are given."""
    import numpy as np

    from staircode._cli.loading import staircode_and_columns
    from staircode._readers.options import Extra

    extras = [Extra("positions", column, True) for column in arguments.positions or ()]
    if (classes := getattr(arguments, "classes", None)) is not None:
        extras.append(Extra("classes", classes, False))
    code, columns = staircode_and_columns(arguments, extras)
    keywords: dict[str, Any] = {}
    if arguments.positions:
        keywords["positions"] = np.column_stack(columns[:2])
    if classes is not None:
        keywords["classes"] = _labels(columns[-1])
    return code, keywords


def _labels(cells: list[str]) -> list[str | int | None]:
    """An empty cell is no class. Plain whole numbers become numbers, so that 2 comes before 10."""
    with suppress(ValueError):
        if all(str(int(cell)) == cell for cell in set(cells) - {""}):
            return [int(cell) if cell else None for cell in cells]
    return [cell or None for cell in cells]
