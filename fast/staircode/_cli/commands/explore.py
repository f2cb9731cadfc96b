"""`staircode explore`."""

from argparse import ArgumentParser, Namespace
from typing import Any

from staircode._cli.destinations import Write, report_written, title_of
from staircode._cli.flags import add_line, line_of, parse_count, parse_number
from staircode._cli.picture_flags import add_positions, staircode_to_draw

PURPOSE = "write an interactive page that works offline"
FORMATS = ()


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--title", metavar="TEXT", help="default: the file's name")
    parser.add_argument(
        "--max-points",
        type=parse_count,
        metavar="K",
        help="keep at most K: the most prominent, and a random sample",
    )
    parser.add_argument(
        "--cursor", type=parse_number, metavar="AT", help="its sigma, or on a vertical line its epsilon"
    )
    add_line(parser)
    add_positions(parser)
    parser.add_argument("--classes", metavar="COLUMN", help="known classes, to colour the points by")


def run(arguments: Namespace) -> Write:
    options: dict[str, Any] = {**line_of(arguments), "title": title_of(arguments), "cursor": arguments.cursor}
    if arguments.max_points:
        options["max_points"] = arguments.max_points
    code, columns = staircode_to_draw(arguments)
    page = code.explore(**options, **columns)

    def write() -> None:
        page.save(arguments.output)
        kept = f", with {page.shown:,} of {page.total:,} points (the most prominent, and a random sample)"
        kept *= page.shown < page.total
        report_written(arguments, f"{kept}; open it in a browser")

    return write
