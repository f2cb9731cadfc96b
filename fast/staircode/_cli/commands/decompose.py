"""`staircode decompose`."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from itertools import pairwise
from typing import TYPE_CHECKING, Any

from staircode._base.guard import printable, say
from staircode._cli.destinations import Write, destination, write_text
from staircode._cli.flags import parse_count
from staircode._cli.summand_flags import add_summand_flags, chosen, decomposed, names_a_summand
from staircode._errors import InputError
from staircode._tables.wording import counted

if TYPE_CHECKING:
    from staircode._decomposition.stored import Sparse
    from staircode._decomposition.summands import Summand, Summands
    from staircode._staircode import Staircode

PURPOSE = "the indecomposable summands of the module"
FORMATS = ("text", "csv", "json", "scc")

_NAMES_SHOWN = 5


def add_flags(parser: ArgumentParser) -> None:
    parser.add_argument("--top", type=parse_count, default=8, metavar="K", help="summands in the summary (8)")
    add_summand_flags(parser, "give only")


def run(arguments: Namespace) -> Write:
    import numpy as np

    from staircode._cli.answers import answer, point_columns
    from staircode._cli.loading import staircode_of

    if arguments.format == "scc" and not names_a_summand(arguments):
        raise InputError("an scc file holds one summand; choose it, as with --summand largest")
    code = staircode_of(arguments)
    parts = decomposed(code, arguments)
    part = chosen(code, parts, arguments) if names_a_summand(arguments) else None
    if part is not None and arguments.format == "scc":
        return _exported(code, part, arguments)
    if part is None and arguments.format == "text":
        return lambda: write_text(arguments.output, _summary(code, parts, arguments), for_people=True)

    points = np.arange(len(code)) if part is None else part.points
    labels = parts.labels[points]
    columns = {
        **point_columns(code, points),
        "birth": code.births[points],
        "summand": labels,
        "generators": np.append(parts.sizes, 0)[labels],
        "indecomposable": np.append(parts.indecomposable, False)[labels].astype(int),
    }
    document = {
        "field": parts.field,
        "complete": parts.complete,
        "summands": (_record(code, one) for one in (parts if part is None else [part])),
    }
    return answer(arguments, "" if part is None else _heading(parts, part), columns, document)


def _exported(code: Staircode, part: Summand, arguments: Namespace) -> Write:
    if code.descending and not arguments.quiet:
        say("the first parameter is minus sigma, because this format knows only rising parameters")

    def write() -> None:
        with destination(arguments.output) as file:
            part._write_scc(file)

    return write


def _heading(parts: Summands, part: Summand) -> str:
    kind = "an interval" if part.is_interval else f"{'not proved ' * (not part.indecomposable)}indecomposable"
    sizes = f"{counted(len(part), 'generator')} and {counted(len(part.relation_grades), 'relation')}"
    return f"Summand {part.index} over GF({parts.field}), {kind}: {sizes}"


def _record(code: Staircode, part: Summand) -> dict[str, Any]:
    from staircode._cli.answers import file_rows

    def terms(rows: Sparse, columns: Any) -> list[list[tuple[int, int]]]:
        pairs = list(zip(columns.tolist(), rows.values.tolist(), strict=True))
        return [sorted(pairs[a:b]) for a, b in pairwise(rows.starts.tolist())]

    beta0, beta1, beta2 = part.betti()
    relations, chains = part._relations(), part._chains()
    return {
        "summand": part.index,
        "points": file_rows(code.rows, part.points).tolist(),
        **({} if code.names is None else {"names": part.names}),
        "is_interval": part.is_interval,
        "indecomposable": part.indecomposable,
        "generator_grades": beta0.tolist(),
        "relation_grades": beta1.tolist(),
        "syzygy_grades": beta2.tolist(),
        "relations": terms(relations, relations.columns),
        "chains": terms(chains, file_rows(code.rows, chains.columns)),
    }


def _summary(code: Staircode, parts: Summands, arguments: Namespace) -> Iterator[str]:
    import numpy as np

    from staircode._cli.answers import file_rows
    from staircode._cli.rendering import aligned, column_widths, shown

    sizes = parts.sizes
    generators, intervals = int(sizes.sum()), int(np.count_nonzero(sizes == 1))
    yield f"{counted(len(parts), 'summand')} over GF({parts.field}), on {counted(generators, 'generator')}\n"
    if intervals == len(parts):
        yield "Every summand is an interval: the module is Dec over this field.\n"
        return
    share = 1000 * intervals // generators / 10
    yield f"intervals: {intervals:,}, which is {share:g}% of the generators\n"
    glued = counted(len(parts) - intervals, "summand")
    yield f"the other {generators - intervals:,} are glued into {glued}\n"
    if not parts.complete:
        more = "--effort 1" if arguments.effort < 1 else "--effort inf"
        yield f"not proved indecomposable (?): {np.count_nonzero(~parts.indecomposable):,}; try {more}\n"

    rows = [("summand", "generators", "relations", "oldest points")]
    for part in parts.largest(min(arguments.top, len(parts) - intervals)):
        oldest = part.points[:_NAMES_SHOWN]
        names = (
            [shown(code.names[x]) for x in oldest] if code.names else map(str, file_rows(code.rows, oldest))
        )
        listed = ", ".join(names) + ", ..." * (len(part) > _NAMES_SHOWN)
        label = f"{'? ' * (not part.indecomposable)}{part.index}"
        rows.append((label, f"{len(part):,}", f"{len(part.relation_grades):,}", printable(listed)))
    yield "\n" + aligned(rows, column_widths(rows), (False, False, False, True))
