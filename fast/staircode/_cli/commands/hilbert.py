"""`staircode hilbert`."""

from argparse import ArgumentParser, Namespace

from staircode._cli.destinations import Write
from staircode._cli.flags import parse_numbers
from staircode._tables.wording import counted

PURPOSE = "the number of clusters on a grid of grades"
FORMATS = ("text", "csv", "json")


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--sigma", type=parse_numbers, required=True, metavar="LIST", help="such as 1,2,5 or 0:10:21"
    )
    parser.add_argument("--epsilon", type=parse_numbers, required=True, metavar="LIST", help="as for --sigma")


def run(arguments: Namespace) -> Write:
    import numpy as np

    from staircode._cli.answers import answer
    from staircode._cli.loading import staircode_of

    counts = staircode_of(arguments).hilbert_grid(arguments.sigma, arguments.epsilon)
    sigmas, epsilons = np.meshgrid(arguments.sigma, arguments.epsilon, indexing="ij")
    columns = {"sigma": sigmas.ravel(), "epsilon": epsilons.ravel(), "clusters": counts.ravel()}
    document = {"sigmas": arguments.sigma, "epsilons": arguments.epsilon, "clusters": counts}
    return answer(arguments, f"The number of clusters at {counted(counts.size, 'grade')}", columns, document)
