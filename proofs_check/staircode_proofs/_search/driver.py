"""Running a search from its checkpoint to its result."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from tqdm import tqdm

from staircode._base.lazy import pickled_as
from staircode._base.threads import Mapper
from staircode_proofs._certificate.certificate import Certificate, certificate_of, with_value
from staircode_proofs._certificate.conjecture import Conjecture, Source, load
from staircode_proofs._enumeration.cases import Cases
from staircode_proofs._enumeration.listing import Listing, check_size
from staircode_proofs._enumeration.settings import DRAWING_MODES, Settings, births_of
from staircode_proofs._errors import ProofError
from staircode_proofs._exact.documents import PathLike
from staircode_proofs._exact.numbers import Number
from staircode_proofs._running.workers import workers
from staircode_proofs._search import tasks
from staircode_proofs._search.anneal.chains import default_draws
from staircode_proofs._search.notes import notes
from staircode_proofs._search.progress import Best, Progress, SearchFile
from staircode_proofs._search.sat.circuit import solver_module
from staircode_proofs._search.shrinking import shrink
from staircode_proofs._search.stages import stages
from staircode_proofs._space.space import Space


@pickled_as("staircode_proofs.SearchResult")
@dataclass(frozen=True)
class SearchResult:
    """What a search found. Made by `search`.

    Attributes
    ----------
    statement : str
        The first paragraph of the conjecture's docstring, or else the name of its file.
    certificate : Certificate or None
        The first counterexample, confirmed by the reference. None proves nothing beyond `covered`.
        Under `maximise`, a witness for the largest value.
    covered : str
        The spaces that the search set out to try.
    cases, met : int
        How many spaces or pairs it tried, and how many of those met the hypothesis.
    notes : tuple of str
        Reasons why it covers less than `covered` suggests.
    value : exact number or None
        Under `maximise`, the largest value.
    undecided : tuple of tuples of int
        In the sat mode, the births of each problem on which the solver reached its limit. Without ties in f,
        n points have the births (1,) * n. If this is empty and there is no certificate, `covered` has none.

    Examples
    --------
    >>> from pathlib import Path
    >>> from staircode_proofs import search
    >>> _ = Path("all_er.py").write_text("def conjecture(space): return space.er")
    >>> result = search("all_er.py", max_points=3, n_jobs=1)
    >>> result.certificate, result.cases, result.covered
    (None, 8, 'every combinatorial type on 1 to 3 points, without ties')
    """

    statement: str
    certificate: Certificate | None
    covered: str
    cases: int
    met: int
    notes: tuple[str, ...]
    value: Number | None = None
    undecided: tuple[tuple[int, ...], ...] = ()


def search(
    conjecture: PathLike,
    *,
    output: PathLike | None = None,
    checkpoint: PathLike | None = None,
    resume_edited: bool = False,
    restart: bool = False,
    n_jobs: int | None = None,
    dask: str | None = None,
    progress: bool | None = None,
    **options: Any,
) -> SearchResult:
    """Look for a counterexample or a largest value.

    The result does not depend on `n_jobs`, `dask` or interruptions.

    Parameters
    ----------
    conjecture : path
        The conjecture's Python file. It is run.
    output : path, optional
        Where to save the certificate, if one is found.
    checkpoint : path, optional
        A file that keeps the progress. A search resumes from it, and removes it when done.
    resume_edited : bool
        Resume although the conjecture's text has changed.
    restart : bool
        Discard the progress in `checkpoint`.
    n_jobs : int, optional
        Processes; by default one for each core. A script that uses more than one must call this
        under ``if __name__ == "__main__":``.
    dask : str, optional
        The address of a Dask scheduler, whose workers then do the screening.
    progress : bool, optional
        Show a bar. By default it shows on a terminal.
    **options
        mode, ties, births, levels, min_points, max_points, family, dimension, draws, seed, functions,
        generator and conflicts, as for the command. They override the file's ``OPTIONS``.

    Returns
    -------
    SearchResult
        Its ``certificate`` is None if there was no counterexample.

    Raises
    ------
    ProofError
        If the conjecture cannot be loaded or raises, if no case meets its hypothesis, or if it reads
        something that the sat mode does not cover.

    Examples
    --------
    The smallest space outside ER has four points.

    >>> from pathlib import Path
    >>> from staircode_proofs import search
    >>> _ = Path("all_er.py").write_text("def conjecture(space): return space.er")
    >>> (space,) = search("all_er.py", n_jobs=1).certificate.spaces
    >>> space.n, space.er
    (4, False)
    """
    loaded = load(Source.read(conjecture))
    settings = _settings_for(loaded, options)
    store = SearchFile(
        checkpoint, loaded, settings, any_generator="generator" not in loaded.options | options
    )
    if not restart:
        store.load(resume_edited)
    settings = store.settings
    with store.kept():
        with workers(n_jobs, dask) as mapper:
            last = _to_first_hit(loaded, store, mapper, progress)
        certificate = None if last.hit is None else _confirmed(loaded, last.hit, last.value, settings)
        if certificate is not None and output is not None:
            certificate.save(output)
    final = store.progress if loaded.maximises else _counted(store.progress, last)
    # The solver has tested a hypothesis that nothing meets: it has shown just that.
    if not final.met and settings.mode != "sat":
        reason = (
            f"none of {final.cases:,} cases met the hypothesis"
            if final.cases
            else f"there was no {'usable space' if loaded.arity == 1 else 'pair with equal invariants'}"
        )
        more = "draws" if settings.mode in DRAWING_MODES else "points"
        raise ProofError(f"nothing was tested: {reason} in {settings}; try other --ties or more {more}")
    refuted_on = last.hit.f.shape[1] if last.hit is not None and not loaded.maximises else None
    undecided = [] if refuted_on else final.undecided_in(1)
    return SearchResult(
        loaded.statement,
        certificate,
        str(settings),
        final.cases,
        final.met,
        tuple(notes(final, settings, loaded, refuted_on)),
        last.value,
        tuple(map(births_of, undecided)),
    )


def spaces(n: int, ties: str = "none") -> Iterator[Space]:
    """One metric space of each combinatorial type on n points, answered by the fast path.

    Parameters
    ----------
    n : int
        The number of points, at most 7.
    ties : "none", "function", "distances" or "both"
        Where ties are allowed.

    Returns
    -------
    iterator of Space
        Their points are numbered by age. Without ties there are 6, 192 and 39,236 on 3, 4 and 5 points.

    Examples
    --------
    >>> from staircode_proofs import spaces
    >>> sorted(space.rep for space in spaces(3))
    [False, False, True, True, True, True]
    """
    settings = Settings.choose({}, {"min_points": n, "max_points": n, "ties": ties})
    check_size(settings)
    listing, size = Listing.of(n, settings), 4096
    batches = (listing.cases(start, start + size) for start in range(0, listing.total, size))
    return (space for cases in batches for space in cases.all_screened())


def _settings_for(conjecture: Conjecture, options: dict[str, Any]) -> Settings:
    settings = Settings.choose(conjecture.options, options, conjecture.family_mode)
    check_size(settings)
    if conjecture.arity == 2 and settings.mode in ("anneal", "sat"):
        raise ProofError(
            f"{conjecture.source.path} has an invariant, and the {settings.mode} mode takes no conjecture "
            "about pairs; use --mode exhaustive or random"
        )
    if settings.mode == "sat":
        solver_module()
    if settings.mode == "anneal" and "draws" not in conjecture.options | options:
        return replace(settings, draws=default_draws(conjecture, settings))
    return settings


def _to_first_hit(
    conjecture: Conjecture, store: SearchFile, mapper: Mapper, show: bool | None
) -> tasks.Outcome:
    """The progress stays before the task with the hit, so a search stopped while shrinking finds it again."""
    plan, best = stages(store.settings, conjecture), None
    for stage in plan[store.progress.stage :]:
        work = stage(store.progress)
        with tqdm(
            desc=work.label,
            total=work.total,
            initial=min(store.progress.tasks * work.size, work.total),
            unit=f" {work.unit}",
            unit_scale=work.total > 9999,
            leave=False,
            disable=None if show is None else not show,
        ) as bar:
            for outcome in mapper(partial(tasks.run, conjecture.source), work.tasks):
                if outcome.hit is not None and not conjecture.maximises:
                    return outcome
                after = _counted(store.progress, outcome)
                best = outcome if after.best is not store.progress.best else best
                store.advance(after)
                bar.update(min(work.size, work.total - bar.n))
        invariants = [] if work.unit == "pairs" else store.progress.invariants
        store.advance(replace(store.progress, stage=store.progress.stage + 1, tasks=0, invariants=invariants))
    if best is None and (saved := store.progress.best) is not None:
        work = plan[saved.stage](replace(store.progress, tasks=saved.task))
        return tasks.run(conjecture.source, next(work.tasks))
    return best or tasks.Outcome()


def _counted(progress: Progress, outcome: tasks.Outcome) -> Progress:
    best = progress.best
    if outcome.value is not None and (best is None or outcome.value > best.value):
        best = Best(outcome.value, progress.stage, progress.tasks)
    undecided = progress.undecided
    if outcome.undecided is not None:
        undecided += ((progress.stage, outcome.undecided),)
    return replace(
        progress,
        best=best,
        undecided=undecided,
        tasks=progress.tasks + 1,
        cases=progress.cases + outcome.cases,
        met=progress.met + outcome.met,
        read_distances=progress.read_distances or outcome.read_distances,
        invariants=[*progress.invariants, outcome.invariants] if outcome.invariants else progress.invariants,
    )


def _confirmed(conjecture: Conjecture, hit: Cases, value: Number | None, settings: Settings) -> Certificate:
    def reaches_it(space: Space) -> bool:
        return space.n >= settings.min_points and conjecture.value(space) == value

    if hit.parameters is not None:
        # The solver's spaces are metric ones, whatever family the file names for the other modes.
        settings = replace(settings, family="metric") if settings.mode == "sat" else settings
        hit = shrink(reaches_it if conjecture.maximises else conjecture.is_refuted_by, hit, settings)
    found = [hit.exact(index) for index in range(len(hit))]
    certificate = certificate_of(conjecture.source, found)
    claimed = conjecture.statement if value is None else with_value(conjecture.statement, value)
    if certificate is None or certificate.statement != claimed:
        outcome = "fails" if value is None else f"has the value {value}"
        raise ProofError(
            f"{conjecture.source.path} {outcome} on the fast path but not on the reference, on "
            f"{' and '.join(map(repr, found))}: either its answer varies, or staircode has a bug"
        )
    return certificate
