"""`staircode clusters`."""

import math
from argparse import ArgumentParser, Namespace
from typing import Any

from staircode._cli.destinations import Write
from staircode._cli.flags import add_line, line_of, parse_count, parse_number
from staircode._errors import InputError
from staircode._readers.wording import counted

PURPOSE = "each point's cluster: of K clusters along a line, or at a grade"
FORMATS = ("text", "csv", "json")


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--count", "-k", type=_count_or_auto, metavar="K", help="the number of clusters; default: auto"
    )
    parser.add_argument(
        "--epsilon", type=parse_number, metavar="E", help="in place of K: the scale, at --sigma"
    )
    add_line(parser)


def _count_or_auto(text: str) -> int | str:
    return text if text == "auto" else parse_count(text)


def run(arguments: Namespace) -> Write:
    import numpy as np

    from staircode._cli.answers import answer, equation, point_columns
    from staircode._cli.loading import staircode_of
    from staircode._cli.rendering import number, records
    from staircode._clustering.line_search import LineSearch, count_or_auto
    from staircode._core.ages import flip

    line = line_of(arguments)
    if arguments.epsilon is not None and (arguments.count is not None or "slope" in line):
        raise InputError(
            "give --count K for clusters along a line, or --epsilon E and perhaps --sigma S for a grade"
        )
    code = staircode_of(arguments)
    fields: dict[str, Any]
    if arguments.epsilon is not None:
        sigma = line.get("sigma", flip(math.inf, code.descending))
        labels = code.labels(sigma, arguments.epsilon)
        where = f"at sigma = {number(sigma)}, epsilon = {number(arguments.epsilon)}"
        fields = {"sigma": sigma, "epsilon": arguments.epsilon}
    else:
        k: Any = arguments.count or "auto"
        if line:
            fields, labels = line, code.clusters(k, **line)
        else:
            chosen, labels = LineSearch(code._steps, n_jobs=arguments.jobs).clusters(count_or_auto(k, "k"))
            fields = {"slope": chosen.slope, "intercept": chosen.intercept}
        where = f"along {equation(**fields)}"
    columns = {**point_columns(code, np.arange(len(code))), **point_columns(code, labels, "cluster")}
    found = np.count_nonzero(labels == np.arange(len(code)))
    heading = f"{counted(int(found), 'cluster')} {where}, each named by its oldest point; -1 is no cluster"
    return answer(arguments, heading, columns, {**fields, "points": records(columns)})
