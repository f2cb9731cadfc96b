"""How far a search has come, and its checkpoint."""

import base64
from dataclasses import asdict, dataclass, field, replace
from typing import ClassVar, NamedTuple

from staircode_proofs._certificate.conjecture import Conjecture
from staircode_proofs._enumeration.settings import Settings
from staircode_proofs._errors import ProofError
from staircode_proofs._exact.documents import Document, PathLike, Schema, checked
from staircode_proofs._exact.numbers import Number, read_number, write_number
from staircode_proofs._running.checkpoint import Checkpoint

_PROGRESS_SCHEMA = {
    "stage": int,
    "tasks": int,
    "cases": int,
    "met": int,
    "read_distances": bool,
    "edited": bool,
}
_VERSION_1 = {"conjecture": str, "settings": dict, "progress": dict, "invariants": str}
_VERSION_2 = _VERSION_1 | {"best": list}
_NEW_SETTINGS: dict[int, Document] = {
    2: {"functions": 1, "generator": 1},
    3: {"births": [], "levels": 0, "conflicts": Settings.conflicts},
}
"""The settings that each version added, with the values that earlier searches had."""


class Best(NamedTuple):
    """The largest value so far, and the first task that reached it."""

    value: Number
    stage: int
    task: int


@dataclass(frozen=True)
class Progress:
    """All earlier stages, and the first `tasks` tasks of this one, held no counterexample."""

    stage: int = 0
    tasks: int = 0
    cases: int = 0
    met: int = 0
    read_distances: bool = False
    edited: bool = False
    """Some of the cases were checked against an earlier text of the conjecture."""
    invariants: list[bytes] = field(default_factory=list)
    """In a search for pairs, the hashed invariants from each task on the current size."""
    best: Best | None = None
    undecided: tuple[tuple[int, tuple[int, ...]], ...] = ()
    """The stage and the function f of each task in which the solver reached its limit."""

    def undecided_in(self, stage: int) -> list[tuple[int, ...]]:
        return [f for when, f in self.undecided if when == stage]


class SearchFile(Checkpoint[Progress]):
    KIND = "checkpoint"
    SCHEMAS: ClassVar[dict[int, Schema]] = {1: _VERSION_1, 2: _VERSION_2, 3: _VERSION_2 | {"undecided": list}}

    def __init__(
        self, path: PathLike | None, conjecture: Conjecture, settings: Settings, any_generator: bool
    ) -> None:
        """With `any_generator`, a search goes on with the generator that it began with."""
        super().__init__(path, Progress())
        self.settings, self._conjecture, self._any_generator = settings, conjecture, any_generator

    def how_far(self) -> str:
        progress, settings = self.progress, self.settings
        if settings.mode == "random":
            done = settings.draws if progress.stage else progress.tasks * settings.draws_per_task
            where = f"{min(done, settings.draws):,} of {settings.draws:,} draws"
        elif settings.mode == "anneal":
            where = f"{progress.tasks:,} runs of annealing"
        elif settings.mode == "sat":
            where = f"{progress.tasks:,} {'second' if progress.stage else 'first'} attempts of the solver"
        else:
            n = min(settings.min_points + progress.stage // self._conjecture.arity, settings.max_points)
            where = f"at {n} of {settings.max_points} points"
        return f"after {progress.cases:,} cases, {where}"

    def _body(self) -> Document:
        best = self.progress.best
        return {
            "conjecture": self._conjecture.source.digest,
            "settings": asdict(self.settings),
            "progress": {name: getattr(self.progress, name) for name in _PROGRESS_SCHEMA},
            "invariants": "".join(f"{base64.b64encode(one).decode()}," for one in self.progress.invariants),
            "best": [] if best is None else [write_number(best.value), best.stage, best.task],
            "undecided": list(self.progress.undecided),
        }

    def _restored(self, document: Document, accept_edits: bool) -> Progress:
        saved = checked(document["progress"], _PROGRESS_SCHEMA)
        written = dict(document["settings"])
        for version, added in _NEW_SETTINGS.items():
            written |= added if document["version"] < version else {}
        checked(written, Settings.__annotations__ | {"births": list})
        written["births"] = tuple(written["births"])
        settings = Settings(**written)
        ours = replace(self.settings, generator=settings.generator) if self._any_generator else self.settings
        edited = document["conjecture"] != self._conjecture.source.digest
        if not (saved["stage"] or saved["tasks"]) and (settings != ours or edited):
            return Progress()
        if settings != ours:
            raise ProofError(
                f"it belongs to a search of {settings}"
                + (_difference(settings, ours) if str(settings) == str(ours) else "")
            )
        self.settings = settings
        if edited:
            if document.get("best") or self._conjecture.maximises:
                raise ProofError("the file has changed, so the values so far may not stand")
            if not accept_edits:
                raise ProofError(
                    "the conjecture has changed; pass --resume if the cases checked so far still stand"
                )
            saved["edited"] = True
        chunks = document["invariants"].split(",")[:-1]
        best = document.get("best")
        return Progress(
            **saved,
            invariants=[base64.b64decode(chunk) for chunk in chunks],
            best=Best(read_number(best[0]), *best[1:]) if best else None,
            undecided=tuple((stage, tuple(f)) for stage, f in document.get("undecided", [])),
        )


def _difference(saved: Settings, ours: Settings) -> str:
    """What the descriptions of two searches leave out."""
    if saved.mode == "sat":
        return f" with --conflicts {saved.conflicts} and --seed {saved.seed}"
    return " by another generator" if saved.generator != ours.generator else " with other OPTIONS"
