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
_SETTINGS_OF_VERSION_1 = {"functions": 1, "generator": 1}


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


class SearchFile(Checkpoint[Progress]):
    KIND = "checkpoint"
    SCHEMAS: ClassVar[dict[int, Schema]] = {1: _VERSION_1, 2: _VERSION_1 | {"best": list}}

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
        }

    def _restored(self, document: Document, accept_edits: bool) -> Progress:
        saved = checked(document["progress"], _PROGRESS_SCHEMA)
        written = document["settings"] | (_SETTINGS_OF_VERSION_1 if document["version"] == 1 else {})
        settings = Settings(**checked(written, Settings.__annotations__))
        ours = replace(self.settings, generator=settings.generator) if self._any_generator else self.settings
        edited = document["conjecture"] != self._conjecture.source.digest
        if not (saved["stage"] or saved["tasks"]) and (settings != ours or edited):
            return Progress()
        if settings != ours:
            raise ProofError(
                f"it belongs to a search of {settings}"
                + " by another generator" * (str(settings) == str(ours))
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
        )
