"""`staircode ranking`."""

from argparse import ArgumentParser, Namespace

from staircode._cli.destinations import Write
from staircode._cli.flags import parse_count
from staircode._tables.wording import counted

PURPOSE = "the staircases by prominence"
FORMATS = ("text", "csv", "json")


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--top", type=parse_count, metavar="K", help="only the first K")


def run(arguments: Namespace) -> Write:
    from staircode._cli.answers import answer, point_columns
    from staircode._cli.loading import staircode_of
    from staircode._cli.rendering import records

    code = staircode_of(arguments)
    points = code.ranking(arguments.top)
    columns = {**point_columns(code, points), "prominence": code.prominence()[points]}
    heading = f"{counted(len(points), 'staircase')}, the most prominent first"
    return answer(arguments, heading, columns, {"points": records(columns)})
