"""The command line."""

import argparse
import re
from collections.abc import Sequence
from importlib import import_module

from staircode import __version__
from staircode._base.parser import Parser
from staircode._cli.commands import COMMANDS
from staircode._cli.flags import add_input_format, add_parameters, parse_count, parse_names, parse_number
from staircode._core.choices import GRAPH_FUNCTIONS, GRAPH_METRICS, KINDS, SPACE_FUNCTIONS

_NEGATIVE = re.compile(r"-(\.?\d|inf$)")
_EXAMPLE = """example:
  staircode compute towns.csv --columns latitude,longitude --metric haversine \\
      --function population --descending --label name

`staircode COMMAND --help` lists a command's options."""


def parse(argv: Sequence[str]) -> argparse.Namespace:
    """The arguments. argparse would take the value in "--slope -1e-3" for an option."""
    joined: list[str] = []
    for word in argv:
        if joined and re.fullmatch(r"--[\w-]+", joined[-1]) and _NEGATIVE.match(word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return _parser().parse_args(joined)


def _parser() -> Parser:
    parser = Parser(
        prog="staircode",
        description="Exact elder-rule staircodes: single-linkage clustering of every sublevel set at once.",
        epilog=_EXAMPLE,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"staircode {__version__}")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", required=True)
    for name in COMMANDS:
        command = import_module(f"staircode._cli.commands.{name}")
        purpose, formats = command.PURPOSE, command.FORMATS
        usage = f"%(prog)s {getattr(command, 'FILES', 'FILE')}{'' if formats else ' -o OUT'} [options]"
        sub = commands.add_parser(name, help=purpose, description=purpose, usage=usage, allow_abbrev=False)
        # `inputs` names the arguments that are files to read, which no output may replace.
        sub.set_defaults(run=command.run, formats=formats, format=None, inputs=("file", "function_file"))
        sub.add_argument("file", metavar="FILE", help="data or a saved staircode; - is standard input")
        sub.add_argument("-o", "--output", metavar="OUT", required=not formats, help="write to this file")
        if formats:
            sub.add_argument(
                "--format", choices=formats, help=f"default: by OUT's suffix, or else {formats[0]}"
            )
        sub.add_argument("-q", "--quiet", action="store_true", help="report only warnings and errors")
        if hasattr(command, "add_flags"):
            command.add_flags(sub)
        _add_data_options(sub)
        _add_reading_options(sub)
    return parser


def _add_data_options(parser: Parser) -> None:
    add = parser.add_argument_group("the data (a column is a name, or a number from 1)").add_argument
    add(
        "--columns",
        type=parse_names,
        metavar="A,B",
        help="the coordinates; default: the other columns of numbers",
    )
    add(
        "--function",
        metavar="COLUMN",
        help=f"or one to compute, by default the first: {', '.join(SPACE_FUNCTIONS)}; "
        f"for a graph {', '.join(GRAPH_FUNCTIONS)}",
    )
    add("--function-file", metavar="PATH", help="take the function's values from another file")
    add("--descending", action="store_const", const=True, help="large values of the function are old")
    add("--ascending", dest="descending", action="store_const", const=False, help="small values are old")
    add("--label", metavar="COLUMN", help="the points' names; in GraphML and GML, an attribute")
    add(
        "--metric",
        metavar="NAME",
        help="euclidean (default), manhattan, chebyshev, cosine, haversine, precomputed or one of SciPy's; "
        f"for a graph {', '.join(GRAPH_METRICS)}",
    )
    add_parameters(add)
    add("--max-scale", "--maxdist", type=parse_number, metavar="D", help="longer distances are no edge")
    add("--weights", choices=("lengths", "strengths", "ignore"), help="what a graph's weights are (lengths)")
    add("--diffusion-time", type=parse_number, metavar="T", help="for --metric diffusion (1)")
    add("--method", choices=("auto", "paper", "dense", "tree"), help="all give the same result")
    add("--jobs", type=int, metavar="N", help="threads; default: every core that may be used")


def _add_reading_options(parser: Parser) -> None:
    add = parser.add_argument_group("the file (worked out from the file unless given)").add_argument
    add_input_format(add)
    add("--kind", choices=KINDS, help="what the file holds")
    add("--skip-missing", action="store_true", help="leave out rows that lack a number")
    add("--header", type=parse_count, metavar="LINE", help="the line of the column names")
    add("--no-header", dest="header", action="store_const", const=0, help="there are no column names")
    add("--separator", metavar="NAME", help="comma, semicolon, tab, space or pipe")
    add("--decimal", metavar="MARK", help="point or comma")
    add("--encoding", metavar="NAME", help="such as cp1252, cp1251 or gbk")
    add("--sheet", metavar="NAME", help="the worksheet of an .xlsx file")
    add("--array", metavar="NAME", help="the array of an .npz or .mat file")
