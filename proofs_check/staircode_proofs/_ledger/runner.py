"""Run claims and their wrong variants over the spaces of a level, which are numbered through its parts."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from tqdm import tqdm

from staircode._base.threads import spans
from staircode_proofs._exact.documents import PathLike
from staircode_proofs._ledger import remembering
from staircode_proofs._ledger.audit import Unfounded
from staircode_proofs._ledger.case import Case
from staircode_proofs._ledger.claim import Claim, Statement
from staircode_proofs._ledger.entries import ENTRIES
from staircode_proofs._ledger.levels import Part
from staircode_proofs._ledger.progress import CheckFile, Progress
from staircode_proofs._ledger.tally import Result, Tally
from staircode_proofs._running.workers import workers

FIELDS = {0: "Q", 2: "GF(2)", 3: "GF(3)"}
SPACES_PER_TASK = 12
_NOTHING, _NO_HIT = Tally(), Tally(cases=1)


def _tried(claim: Claim, statement: Statement, case: Case, number: int) -> Tally:
    try:
        if not statement.hypothesis(case):
            return _NOTHING
        return Tally(1, 1, (number, case.field)) if statement.conclusion(case) == claim.existence else _NO_HIT
    except Unfounded as fault:
        return Tally(faults=1, first_fault=f"{fault}, on {case.space} over {FIELDS[case.field]}")
    except Exception as error:
        error.add_note(f"while checking {claim.name} on {case.space} over {FIELDS[case.field]}")
        raise


def examine(
    claims: Sequence[Claim], cases: Sequence[Case], first: int = 0, settled: frozenset[str] = frozenset()
) -> list[tuple[Tally, Tally]]:
    """Check each claim on each case. A wrong variant runs until its first hit, or not at all if `settled`."""
    right, wrong = [_NOTHING] * len(claims), [_NOTHING] * len(claims)
    for number, case in enumerate(cases, first):
        for field in FIELDS:
            case = case.over(field)
            for index, claim in enumerate(claims):
                if claim.over_fields or not field:
                    right[index] += _tried(claim, claim.statement, case, number)
                    if not wrong[index].hits and claim.name not in settled:
                        wrong[index] += _tried(claim, claim.wrong, case, number)
    return list(zip(right, wrong, strict=True))


class _Task(NamedTuple):
    """Claims travel by name, because their predicates cannot be pickled."""

    names: Sequence[str]
    settled: frozenset[str]
    part: Part
    offset: int
    """The number of the part's first space."""
    span: tuple[int, int]
    seed: int


def _case(part: Part, position: int, seed: int) -> Case:
    return replace(part.case(position), seed=f"{seed} {position}")


def _work(task: _Task) -> tuple[int, dict[str, tuple[Tally, Tally]]]:
    claims = [ENTRIES[name] for name in task.names if task.part.is_for(ENTRIES[name])]
    if not claims:
        return task.span[1] - task.span[0], {}
    cases = [_case(task.part, position, task.seed) for position in range(*task.span)]
    tallies = examine(claims, cases, task.offset + task.span[0], task.settled)
    return len(cases), {claim.name: pair for claim, pair in zip(claims, tallies, strict=True)}


def _tasks(names: Sequence[str], parts: Sequence[Part], seed: int, store: CheckFile) -> Iterator[_Task]:
    offset, done = 0, store.progress.spaces
    for part in parts:
        for span in spans(max(0, done - offset), part.size, SPACES_PER_TASK):
            tallies = zip(names, store.progress.tallies, strict=True)
            yield _Task(
                names, frozenset(name for name, (_, wrong) in tallies if wrong.hits), part, offset, span, seed
            )
        offset += part.size


def _hit(tally: Tally, parts: Sequence[Part], seed: int) -> Case | None:
    if tally.first_hit is not None:
        position, field = tally.first_hit
        for part in parts:
            if position < part.size:
                return _case(part, position, seed).over(field)
            position -= part.size
    return None


def _has_failed(claim: Claim, right: Tally, wrong: Tally) -> bool:
    """Whether the check fails whatever the spaces still to come."""
    unwanted = wrong if claim.existence else right if claim.recorded == "holds" else _NOTHING
    return bool(unwanted.hits or right.faults or wrong.faults)


def check(
    names: Sequence[str],
    parts: Sequence[Part],
    seed: int = 0,
    n_jobs: int | None = 1,
    *,
    dask: str | None = None,
    checkpoint: PathLike | None = None,
    resume_edited: bool = False,
    restart: bool = False,
    fail_fast: bool = False,
) -> list[Result]:
    """Check the named claims on all spaces of the parts. The report does not depend on how it is run.

    With `fail_fast` it ends with the task in which a claim fails, and returns the claims that have.
    """
    remembering.forget()
    store, shown = CheckFile(checkpoint, names, parts, seed), names
    if not restart:
        store.load(resume_edited)
    total, done = sum(part.size for part in parts), store.progress.spaces
    with (
        store.kept(),
        tqdm(total=total, initial=done, unit=" spaces", leave=False, disable=None) as bar,
        workers(n_jobs, dask) as mapper,
    ):
        for count, found in mapper(_work, _tasks(names, parts, seed, store)):
            sums = {}
            for name, (right, wrong) in zip(names, store.progress.tallies, strict=True):
                more, more_wrong = found.get(name, (_NOTHING, _NOTHING))
                sums[name] = right + more, wrong if wrong.hits else wrong + more_wrong
            store.advance(Progress(store.progress.spaces + count, tuple(sums.values())))
            bar.update(count)
            if fail_fast and (failed := [name for name in names if _has_failed(ENTRIES[name], *sums[name])]):
                shown = failed
                break
    return [
        Result(ENTRIES[name], right, wrong, _hit(right, parts, seed), _hit(wrong, parts, seed))
        for name, (right, wrong) in zip(names, store.progress.tallies, strict=True)
        if name in shown
    ]
