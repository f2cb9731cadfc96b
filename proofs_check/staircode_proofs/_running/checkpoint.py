"""The file that lets a long run resume. A search and a check each say what goes in it."""

import time
from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import ClassVar, Generic, TypeVar

from staircode_proofs._errors import ProofError
from staircode_proofs._exact.documents import (
    Document,
    PathLike,
    Schema,
    digest,
    read_document,
    sealed,
    write_document,
)

Progress = TypeVar("Progress")

_SECONDS_BETWEEN_SAVES = 1.0


class Checkpoint(ABC, Generic[Progress]):
    """The progress of one run, and its file. Without a path it keeps nothing.

    `progress` is replaced whole, so Ctrl-C can never leave it half updated.
    """

    KIND: ClassVar[str]
    SCHEMAS: ClassVar[Mapping[int, Schema]]
    """The fields of each version. The last is the one that is written."""

    def __init__(self, path: PathLike | None, start: Progress) -> None:
        self.path = None if path is None else Path(path)
        self.progress = self._start = start
        self._due = 0.0

    @abstractmethod
    def _body(self) -> Document:
        """The fields of the file."""

    @abstractmethod
    def _restored(self, document: Document, accept_edits: bool) -> Progress:
        """The progress in a file, or a ProofError if it belongs to another run."""

    @abstractmethod
    def how_far(self) -> str:
        """Such as "after 1,024 cases"."""

    def load(self, accept_edits: bool) -> None:
        """Take up the saved progress, if there is a file."""
        if self.path is None or not self.path.exists():
            return
        try:
            document = read_document(self.path, self.KIND, self.SCHEMAS)
            if document["digest"] != digest(document):
                raise ProofError("it is damaged or was edited")
            self.progress = self._restored(document, accept_edits)
        except ValueError as error:
            raise ProofError(f"{self.path}: {error}; to start again, pass --restart") from None

    def advance(self, progress: Progress) -> None:
        self.progress = progress
        if time.monotonic() >= self._due:
            self._save()

    @contextmanager
    def kept(self) -> Iterator[None]:
        """If the block is left early, save the progress and say where it is. Otherwise remove the file."""
        self._save()
        try:
            yield
        except BaseException as error:
            resumable = self.path is not None and self.progress != self._start
            self._save() if resumable else self._remove()
            if isinstance(error, KeyboardInterrupt):
                way_back = f"run the same command to resume from {self.path}"
                error.add_note(f"stopped {self.how_far()}; {way_back if resumable else 'nothing was saved'}")
            elif isinstance(error, ProofError) and resumable:
                raise type(error)(f"{error}; the progress so far is in {self.path}") from error.__cause__
            raise
        self._remove()

    def _save(self) -> None:
        """Write the file, and put off the next routine save so that saving takes under 5% of the time."""
        if self.path is not None:
            start = time.monotonic()
            write_document(self.path, sealed(self.KIND, self._body(), max(self.SCHEMAS)))
            self._due = start + max(_SECONDS_BETWEEN_SAVES, 20 * (time.monotonic() - start))

    def _remove(self) -> None:
        if self.path is not None:
            self.path.unlink(missing_ok=True)
