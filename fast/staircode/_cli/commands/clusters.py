"""`staircode clusters`."""

from __future__ import annotations

import math
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from typing import TYPE_CHECKING, Any

from staircode._cli.destinations import Write
from staircode._cli.flags import add_line, line_of, parse_count, parse_number
from staircode._errors import InputError
from staircode._tables.wording import counted

if TYPE_CHECKING:
    from staircode._clustering.labelling import Partition
    from staircode._core.arrays import Floats, Indices, Steps
    from staircode._readers.dataset import Dataset
    from staircode._staircode import Staircode

PURPOSE = "each point's cluster: of K clusters along a line, or at a grade"
FORMATS = ("text", "csv", "json")


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--count", "-k", type=_count_or_auto, metavar="K", help="the number of clusters; default: auto")
    add("--rule", choices=("score", "length"), help="which clusters; default: score, and with a line length")
    add("--resamples", type=parse_count, metavar="N", help="add each cluster's stability in N random halves")
    add("--seed", type=_seed, metavar="S", help="of those halves (0)")
    add("--alternatives", type=parse_count, metavar="N", help="in place of clusters: the N likeliest K")
    add("--epsilon", type=parse_number, metavar="E", help="in place of K: the scale, at --sigma")
    add_line(parser)


def _count_or_auto(text: str) -> int | str:
    return text if text == "auto" else parse_count(text)


def _seed(text: str) -> int:
    if not text.isdecimal() or int(text) >= 2**32:
        raise ArgumentTypeError(f'"{text}" is not a whole number from 0 to {2**32 - 1}')
    return int(text)


def run(arguments: Namespace) -> Write:
    line = line_of(arguments)
    if arguments.epsilon is not None and (arguments.count is not None or "slope" in line):
        raise InputError(
            "give --count K for clusters along a line, or --epsilon E and perhaps --sigma S for a grade"
        )
    if arguments.seed is not None and arguments.resamples is None:
        raise InputError("--seed needs --resamples")
    if arguments.alternatives is not None:
        _refuse(arguments, "alternatives", "count", "rule", "resamples", "epsilon", "slope", "sigma")
        return _alternatives(arguments)
    if arguments.epsilon is not None:
        _refuse(arguments, "epsilon", "rule", "resamples")
        return _at_grade(arguments, line)
    return _along_line(arguments, line)


def _refuse(arguments: Namespace, given: str, *others: str) -> None:
    for other in others:
        if getattr(arguments, other) is not None:
            raise InputError(f"--{given} does not go with --{other}")


def _alternatives(arguments: Namespace) -> Write:
    import numpy as np

    from staircode._cli.answers import answer
    from staircode._cli.loading import staircode_of
    from staircode._cli.rendering import records
    from staircode._clustering.counts import cluster_counts
    from staircode._clustering.line_search import LineSearch

    search = LineSearch(staircode_of(arguments)._steps, n_jobs=arguments.jobs)
    counts, evidence = map(np.array, zip(*cluster_counts(search, arguments.alternatives), strict=True))
    columns = {"count": counts, "evidence": evidence}
    return answer(
        arguments, "numbers of clusters, the likeliest first", columns, {"counts": records(columns)}
    )


def _at_grade(arguments: Namespace, line: dict[str, float]) -> Write:
    from staircode._cli.loading import staircode_of
    from staircode._cli.rendering import number
    from staircode._core.ages import flip

    code, epsilon = staircode_of(arguments), arguments.epsilon
    sigma = line.get("sigma", flip(math.inf, code.descending))
    where = f"at sigma = {number(sigma)}, epsilon = {number(epsilon)}"
    return _answer(arguments, code, code.labels(sigma, epsilon), where, {"sigma": sigma, "epsilon": epsilon})


def _along_line(arguments: Namespace, line: dict[str, float]) -> Write:
    import numpy as np

    from staircode._base.guard import say
    from staircode._cli.answers import equation
    from staircode._cli.loading import computed, load_input
    from staircode._clustering import counts, labelling
    from staircode._clustering.line_search import LineSearch, count_or_auto
    from staircode._staircode import Staircode

    data = load_input(arguments)
    if isinstance(data, Staircode) and arguments.resamples:
        raise InputError("--resamples needs the data, which a saved staircode does not hold")
    code = data if isinstance(data, Staircode) else computed(data, arguments)
    search, k = LineSearch(code._steps, n_jobs=arguments.jobs), count_or_auto(arguments.count or "auto", "k")
    given = code._line(*map(line.get, ("slope", "intercept", "sigma"))) if line else None
    found = labelling.clusters(search, k, given, arguments.rule)
    if k is None and not arguments.quiet and (others := counts.cluster_counts(search, 4)[1:]):
        say(f"the next likeliest values of --count: {', '.join(str(other) for other, _ in others)}")
    fields: dict[str, Any] = line or {"slope": found.line.slope, "intercept": found.line.intercept}
    stabilities = None
    if arguments.resamples and not isinstance(data, Staircode):
        stabilities = np.append(_stabilities(arguments, data, code, found), 0.0)[found.labels]
    return _answer(arguments, code, found.leader_labels(), f"along {equation(**fields)}", fields, stabilities)


def _stabilities(arguments: Namespace, dataset: Dataset, code: Staircode, found: Partition) -> Floats:
    import numpy as np

    from staircode import graphs
    from staircode._cli.loading import computing_options
    from staircode._clustering.stability import stabilities
    from staircode._compute.compute import compute

    options: dict[str, Any] = computing_options(arguments) | {"progress": False}
    data, metric = dataset.data, dataset.metric
    built_in = "codensity" if dataset.f is None else dataset.f if isinstance(dataset.f, str) else None
    if dataset.kind == "edges":  # paths run through the other half too, so the halves are of the distances
        for_graph = {name: options.pop(name) for name in ("weights", "diffusion_time") if name in options}
        data = graphs.distances(data, metric, nodes=dataset.names, n_jobs=arguments.jobs, **for_graph)
        metric, built_in = "precomputed", None

    def steps_of(half: Any, f: str | Floats) -> Steps:
        used = options if isinstance(f, str) else options | {"bandwidth": None, "n_neighbors": None}
        return compute(half, f, metric, code.descending, dataset.max_scale, **used)._steps

    random = np.random.RandomState(arguments.seed or 0)
    return stabilities(found, data, dataset.kind != "points", built_in, steps_of, arguments.resamples, random)


def _answer(
    arguments: Namespace,
    code: Staircode,
    labels: Indices,
    where: str,
    fields: dict[str, Any],
    stabilities: Floats | None = None,
) -> Write:
    import numpy as np

    from staircode._cli.answers import answer, point_columns
    from staircode._cli.rendering import records

    columns = {**point_columns(code, np.arange(len(code))), **point_columns(code, labels, "cluster")}
    if stabilities is not None:
        columns["stability"] = stabilities
    found = np.count_nonzero(labels == np.arange(len(code)))
    heading = f"{counted(int(found), 'cluster')} {where}, each named by its oldest point; -1 is no cluster"
    return answer(arguments, heading, columns, {**fields, "points": records(columns)})
