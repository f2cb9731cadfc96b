"""Flags and kinds of value that several commands share."""

import csv
import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable
from contextlib import suppress

from staircode._errors import InputError
from staircode._readers.registry import FORMATS

MAX_GRID_SIDE = 4096


def add_line(parser: ArgumentParser, vertical: bool = True) -> None:
    """The flags that `line_of` reads."""
    group = parser.add_argument_group("the line epsilon = M * sigma + C (one is chosen if none is given)")
    group.add_argument("--slope", type=parse_number, metavar="M", help="0 or more; 0 or less when descending")
    group.add_argument("--intercept", type=parse_number, metavar="C", help="default: 0")
    if vertical:
        group.add_argument(
            "--sigma", type=parse_number, metavar="S", help="in their place, the vertical line at S"
        )


def add_parameters(add: Callable[..., object]) -> None:
    """The flags that tune the metric and the built-in functions. `add` is a group's `add_argument`."""
    add(
        "--metric-param",
        dest="metric_params",
        action="append",
        type=parse_parameter,
        metavar="NAME=VALUE",
        help="p, w, V or VI as in SciPy: a number, numbers between commas, or a file; may be repeated",
    )
    add("--neighbors", dest="n_neighbors", type=parse_count, metavar="K", help="of the codensity (10)")
    add("--bandwidth", type=parse_number, metavar="H", help="for --function density (the median codensity)")


def add_input_format(add: Callable[..., object]) -> None:
    """The flag that names the format of FILE."""
    add("--input-format", choices=FORMATS, metavar="NAME", help=", ".join(FORMATS))


def line_of(arguments: Namespace) -> dict[str, float]:
    """The keywords for the line on the command line; none for the default line."""
    if getattr(arguments, "sigma", None) is not None:
        if arguments.slope is not None or arguments.intercept is not None:
            raise InputError("--sigma is a vertical line, so it does not go with --slope or --intercept")
        return {"sigma": arguments.sigma}
    if arguments.slope is None and arguments.intercept is not None:
        raise InputError("--intercept needs --slope")
    return (
        {} if arguments.slope is None else {"slope": arguments.slope, "intercept": arguments.intercept or 0.0}
    )


def parse_names(text: str) -> tuple[str, ...]:
    return tuple(
        name.strip() for name in next(csv.reader([" ".join(text.split("\n"))], skipinitialspace=True))
    )


def parse_count(text: str) -> int:
    if not text.isdecimal() or not 0 < int(text) < 2**31:
        raise ArgumentTypeError(f'"{text}" is not a whole number from 1 to {2**31 - 1}')
    return int(text)


def parse_number(text: str) -> float:
    try:
        if not math.isnan(number := float(text)):
            return number
    except ValueError:
        pass
    raise ArgumentTypeError(f'"{text}" is not a number')


def parse_numbers(text: str) -> list[float]:
    if text.count(":") != 2:
        return [parse_number(part) for part in text.split(",")]
    first, last, count = text.split(":")
    start, stop, size = parse_number(first), parse_number(last), parse_count(count)
    if not (2 <= size <= MAX_GRID_SIDE and math.isfinite(stop - start)):
        raise ArgumentTypeError(f"FIRST:LAST:COUNT needs finite ends and 2 to {MAX_GRID_SIDE} values")
    return [*(start + (stop - start) * k / (size - 1) for k in range(size - 1)), stop]


def parse_parameter(text: str) -> tuple[str, list[float] | str]:
    """The name, and the numbers or else the path."""
    name, _, value = (part.strip() for part in text.partition("="))
    if not (name and value):
        raise ArgumentTypeError(f'"{text}" is not NAME=VALUE, such as p=3 or w=1,2')
    with suppress(ArgumentTypeError):
        return name, [parse_number(part) for part in value.split(",")]
    return name, value


def parse_grade(text: str) -> list[float]:
    if text.count(",") != 1:
        raise ArgumentTypeError(f'"{text}" is not a grade; write sigma,epsilon')
    return parse_numbers(text)
