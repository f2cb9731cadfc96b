"""`staircode barcode`."""

from argparse import ArgumentParser, Namespace

from staircode._cli.destinations import Write
from staircode._cli.flags import add_line, line_of
from staircode._tables.wording import counted

PURPOSE = "the barcode along a line"
FORMATS = ("text", "csv", "json")


def add_flags(parser: ArgumentParser) -> None:
    add_line(parser)


def run(arguments: Namespace) -> Write:
    from staircode._cli.answers import along, answer, line_fields, point_columns
    from staircode._cli.loading import staircode_of
    from staircode._cli.rendering import records

    line = line_of(arguments)
    code = staircode_of(arguments)
    bars = code.barcode(**line)
    columns = {**point_columns(code, bars.points), "birth": bars.births, "death": bars.deaths}
    heading = f"{counted(len(bars), 'bar')} {along(code, bars)}"
    return answer(arguments, heading, columns, {**line_fields(bars), "bars": records(columns)})
