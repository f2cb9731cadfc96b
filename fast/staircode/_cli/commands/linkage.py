"""`staircode linkage`."""

from argparse import ArgumentParser, Namespace

from staircode._cli.commands.treegram import as_newick
from staircode._cli.destinations import Write
from staircode._cli.flags import parse_number
from staircode._tables.wording import counted

PURPOSE = "the single-linkage dendrogram, as a SciPy linkage matrix or in Newick"
FORMATS = ("text", "csv", "json", "newick")


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--sigma", type=parse_number, metavar="S", help="of the points born by S (all of them)"
    )


def run(arguments: Namespace) -> Write:
    import numpy as np

    from staircode._cli.answers import answer, file_rows
    from staircode._cli.loading import staircode_of

    code = staircode_of(arguments)
    if arguments.format == "newick":
        last = -np.inf if code.descending else np.inf
        return as_newick(
            arguments, code, code.treegram(sigma=last if arguments.sigma is None else arguments.sigma)
        )
    matrix = code.linkage(arguments.sigma)
    leaves = file_rows(
        code.rows, np.arange(len(code)) if arguments.sigma is None else code.sublevel(arguments.sigma)
    )
    left, right, sizes = matrix[:, [0, 1, 3]].astype(np.int64).T
    columns = {"left": left, "right": right, "height": matrix[:, 2], "size": sizes}
    heading = (
        f"{counted(len(matrix), 'merge')}; the leaves are the {len(leaves):,} points born, in order from 0"
    )
    return answer(arguments, heading, columns, {"leaves": leaves, "linkage": matrix})
