"""`staircode plot`."""

from argparse import ArgumentParser, BooleanOptionalAction, Namespace
from functools import partial

from staircode._base.extras import require
from staircode._cli.destinations import Write, report_written, title_of
from staircode._cli.flags import parse_count
from staircode._cli.picture_flags import add_positions, staircode_to_draw
from staircode._cli.summand_flags import add_summand_flags, chosen, decomposed, names_a_summand
from staircode._errors import InputError

PURPOSE = "draw the points beside their staircases, as PNG, SVG or PDF"
FORMATS = ()


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--top", type=parse_count, default=8, metavar="K", help="staircases to name and colour (8)"
    )
    parser.add_argument("--title", metavar="TEXT", help="default: the file's name")
    parser.add_argument("--log-scale", action=BooleanOptionalAction, help="a logarithmic epsilon axis")
    add_positions(parser)
    add_summand_flags(parser, "in place of the staircases, draw")


def run(arguments: Namespace) -> Write:
    if not arguments.output.lower().endswith((".png", ".svg", ".pdf")):
        raise InputError(f"{arguments.output}: the picture's name must end in .png, .svg or .pdf")
    require("matplotlib", "matplotlib", "Drawing a picture")
    from staircode.plot import overview, summands
    from staircode.plot._figures import save

    code, columns = staircode_to_draw(arguments)
    draw = partial(overview, code)
    if names_a_summand(arguments):
        parts = decomposed(code, arguments)
        draw = partial(summands, code, parts, chosen(code, parts, arguments))

    def write() -> None:
        options = {"top": arguments.top, "title": title_of(arguments), "log_scale": arguments.log_scale}
        save(partial(draw, **options, **columns), arguments.output)
        report_written(arguments)

    return write
