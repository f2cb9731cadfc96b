"""`staircode distance`."""

import os
from argparse import ArgumentParser, Namespace

from staircode._cli.destinations import Write
from staircode._cli.flags import parse_number
from staircode._errors import InputError

PURPOSE = "bounds on the matching distance between two data sets"
FORMATS = ("text", "csv", "json")
FILES = "FILE OTHER"


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("other", metavar="OTHER", help="the same for the second; the options for data apply to both")
    add("--rtol", type=parse_number, default=0.05, metavar="R", help="stop at upper <= (1 + R) lower (0.05)")
    add("--atol", type=parse_number, default=0, metavar="T", help="and allow upper to be T higher still (0)")
    add("--aspect", type=parse_number, default=1, metavar="A", help="multiplies epsilon first (1)")
    add("--effort", type=parse_number, default=1, metavar="X", help="a factor on the work limit (1)")
    parser.set_defaults(inputs=(*parser.get_default("inputs"), "other"))


def run(arguments: Namespace) -> Write:
    import numpy as np

    from staircode._cli.answers import answer
    from staircode._cli.loading import staircode_of
    from staircode._compute.distance import matching_distance

    paths = arguments.file, arguments.other
    if paths == ("-", "-"):
        raise InputError("standard input can be only one of the two files")
    # A saved staircode refuses the options for data, unless they are there for the other file.
    saved = [*map(_is_saved, paths)]
    bare = arguments if all(saved) else Namespace(quiet=arguments.quiet)
    a, b = (staircode_of(bare if own else arguments, path) for own, path in zip(saved, paths, strict=True))
    progress = False if arguments.quiet else None
    found = matching_distance(
        a,
        b,
        arguments.rtol,
        arguments.aspect,
        atol=arguments.atol,
        effort=arguments.effort,
        progress=progress,
    )
    fields = {"lower": found.lower, "upper": found.upper, "slope": found.line[0], "intercept": found.line[1]}
    heading = "Bounds on the matching distance, and the line that attains the lower one"
    if found.lower == np.inf:
        heading = "The matching distance is infinite: the two differ in how many clusters never merge"
    columns = {title: np.array([value]) for title, value in fields.items()}
    return answer(arguments, heading, columns, {**fields, "converged": found.converged})


def _is_saved(path: str) -> bool:
    """False for a pipe, which can be read only once."""
    from staircode._readers.source import open_source
    from staircode._storage.archive import is_saved

    if path == "-" or not os.path.isfile(path):
        return False
    with open_source(path) as source:
        return is_saved(source.head())
