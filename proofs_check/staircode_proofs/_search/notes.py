"""What a search has and has not shown, beyond the range that it set out to cover."""

from collections.abc import Iterator
from itertools import groupby

from staircode_proofs._certificate.conjecture import Conjecture
from staircode_proofs._enumeration.settings import OWN, Settings, births_of
from staircode_proofs._search.anneal.chains import runs
from staircode_proofs._search.progress import Progress

_MOST_NAMED = 8


def notes(
    progress: Progress, settings: Settings, conjecture: Conjecture, refuted_on: int | None
) -> Iterator[str]:
    """`refuted_on` is the number of points on which a counterexample was found, before it was shrunk."""
    if settings.mode == "sat":
        yield from _of_the_solver(progress, settings, conjecture, refuted_on)
    if settings.mode == "anneal" and not refuted_on:
        reached = len({run.f for run in runs(settings)})
        if reached < (patterns := sum(len(settings.patterns(n)) for n in settings.sizes)):
            yield f"The draws reached {reached:,} of {patterns:,} patterns of ties; --births chooses one."
    listed = progress.read_distances and settings.family != OWN
    if listed and settings.mode == "exhaustive":
        yield "The conjecture reads more of the distances than a type fixes; --mode orders covers more."
    is_wide = settings.mode == "random" or (
        settings.mode == "anneal" and settings.family in ("euclidean", "graph")
    )
    if listed and not is_wide and not refuted_on:
        yield "The distances tried are integers within a factor of two; --mode random tries other sizes."
    if conjecture.arity == 2:
        yield "Only spaces with the same number of points were paired."
    if progress.edited:
        yield "Some cases were checked against an earlier text of the conjecture."


def _of_the_solver(
    progress: Progress, settings: Settings, conjecture: Conjecture, refuted_on: int | None
) -> Iterator[str]:
    # A counterexample ends the search, perhaps before the second attempts.
    undecided = progress.undecided_in(min(progress.stage, 1))
    sizes = [n for n in settings.sizes if refuted_on is None or n < refuted_on]
    none = "No larger value" if conjecture.maximises and progress.met else "None"
    if settled := [n for n in sizes if n not in map(len, undecided)]:
        yield f"{none} on {_in_words(settled)} points, {settings.ties_in_words()}."
    for n in sorted(set(sizes) - set(settled)):
        births = [",".join(map(str, births_of(f))) for f in undecided if len(f) == n]
        more = f" and {len(births) - _MOST_NAMED:,} more" if len(births) > _MOST_NAMED else ""
        which = f" with births {' / '.join(births[:_MOST_NAMED])}{more}" if settings.tied_function else ""
        if refuted_on:
            yield f"Not ruled out on {n} points{which}; search with --max-points {n} for that."
        else:
            yield (
                f"Undecided on {n} points{which}, at the limit of {settings.conflicts:,} conflicts; "
                "raise --conflicts, or narrow the search with --levels."
            )
    if not progress.met and not undecided:
        yield "No space in this range meets the hypothesis."
    if settings.family != "metric":
        yield f"The solver covers all metric spaces, and not only the file's {settings.family} family."


def _in_words(sizes: list[int]) -> str:
    """Such as "1 to 6 and 8"."""
    spans = [[n for _, n in span] for _, span in groupby(enumerate(sizes), lambda pair: pair[1] - pair[0])]
    return " and ".join(f"{span[0]} to {span[-1]}" if len(span) > 1 else str(span[0]) for span in spans)
