"""How far a check has come, and its checkpoint."""

import hashlib
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import ClassVar, NamedTuple

import staircode_reference
from staircode_proofs._errors import ProofError
from staircode_proofs._exact.documents import Document, PathLike, Schema, checked
from staircode_proofs._ledger.claims import CLAIMS
from staircode_proofs._ledger.levels import Part
from staircode_proofs._ledger.tally import Tally
from staircode_proofs._running.checkpoint import Checkpoint

_TALLY_SCHEMA = {"cases": int, "hits": int, "first_hit": object, "faults": int, "first_fault": str}


class Progress(NamedTuple):
    """For each claim, the tallies of its statement and of its wrong variant on the first `spaces` spaces."""

    spaces: int
    tallies: tuple[tuple[Tally, Tally], ...]


class CheckFile(Checkpoint[Progress]):
    KIND = "check-checkpoint"
    SCHEMAS: ClassVar[dict[int, Schema]] = {
        1: {"code": str, "settings": dict, "spaces": int, "tallies": list}
    }

    def __init__(self, path: PathLike | None, names: Sequence[str], parts: Sequence[Part], seed: int) -> None:
        super().__init__(path, Progress(0, ((Tally(), Tally()),) * len(names)))
        self._total = sum(part.size for part in parts)
        self._settings = {
            "claims": list(names),
            "parts": [[part.words, part.size] for part in parts],
            "seed": seed,
        }
        # A checkpoint without the checks of the reference is good too, since their samples come last.
        self._settings_for_the_paper = {
            "claims": [name for name in names if name in CLAIMS],
            "parts": [[part.words, part.size] for part in parts if part.about == "paper"],
            "seed": seed,
        }
        self._names = names
        self._code = _digest_of_code()

    def how_far(self) -> str:
        return f"after {self.progress.spaces:,} of {self._total:,} spaces"

    def _body(self) -> Document:
        tallies = [list(map(asdict, pair)) for pair in self.progress.tallies]
        return {
            "code": self._code,
            "settings": self._settings,
            "spaces": self.progress.spaces,
            "tallies": tallies,
        }

    def _restored(self, document: Document, accept_edits: bool) -> Progress:
        if not document["spaces"]:
            return self.progress
        if document["settings"] not in (self._settings, self._settings_for_the_paper):
            raise ProofError("it belongs to a check of other claims, or with another level or seed")
        if document["code"] != self._code and not accept_edits:
            raise ProofError(
                "the reference or the ledger has changed; pass --resume if the results so far still stand"
            )
        pairs = ((_tally(a), _tally(b)) for a, b in document["tallies"])
        saved = dict(zip(document["settings"]["claims"], pairs, strict=True))
        return Progress(
            document["spaces"], tuple(saved.get(name, (Tally(), Tally())) for name in self._names)
        )


def _tally(written: object) -> Tally:
    fields = checked(written, _TALLY_SCHEMA)
    fields["first_hit"] = fields["first_hit"] and tuple(fields["first_hit"])
    return Tally(**fields)


def _digest_of_code() -> str:
    """A check is about the code that runs it, as a search is about its conjecture."""
    folders = Path(staircode_reference.__file__).parent, Path(__file__).parent
    sources = (path.read_bytes() for folder in folders for path in sorted(folder.rglob("*.py")))
    return hashlib.sha256(b"".join(sources)).hexdigest()
