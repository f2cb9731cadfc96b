"""A conjecture: a Python file with a docstring and a few functions."""

import hashlib
import inspect
import math
import random
import sys
import tokenize
import traceback
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import lru_cache
from itertools import islice
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from staircode_proofs._errors import ConjectureError, ProofError
from staircode_proofs._exact.documents import PathLike, canonical
from staircode_proofs._exact.numbers import Number, as_float, exact, to_json
from staircode_proofs._space.facts import Fact, recording
from staircode_proofs._space.space import Space

_MOST_LISTED = 10**6


class Source(NamedTuple):
    """The text of a conjecture. Workers receive this, so they need no shared file system."""

    path: str
    text: str

    @classmethod
    def read(cls, path: PathLike) -> "Source":
        try:
            with tokenize.open(path) as file:
                return cls(str(path), file.read())
        except (SyntaxError, UnicodeError) as error:
            raise ConjectureError(f"{path}: not a Python file: {error}") from None

    @property
    def digest(self) -> str:
        return hashlib.sha256(self.text.encode()).hexdigest()


class Conjecture:
    """A loaded conjecture, about one space (`arity` 1) or about a pair with equal invariants (2)."""

    def __init__(self, source: Source) -> None:
        self.source = source
        module = ModuleType(f"_conjecture_{source.digest}")
        module.__file__ = source.path
        # Dataclasses look their module up here.
        sys.modules[module.__name__] = module
        # As for a script, the modules beside the file can be imported.
        if (folder := str(Path(source.path).resolve().parent)) not in sys.path:
            sys.path.append(folder)
        self._call(lambda: exec(compile(source.text, source.path, "exec"), vars(module)))
        self.arity = 2 if hasattr(module, "invariant") else 1
        self.maximises = hasattr(module, "maximise") and not hasattr(module, "conjecture")
        if self.maximises and self.arity == 2:
            raise ConjectureError(f"{source.path}: maximise takes one space, and no invariant")
        self._conclusion = self._function(module, "maximise" if self.maximises else "conjecture", self.arity)
        self._hypothesis = self._function(module, "hypothesis", self.arity, lambda *_: True)
        self._invariant = self._function(module, "invariant", 1, lambda _: None)
        # Only annealing calls it. To the other modes, a file's `score` can be anything.
        self._score: Any = getattr(module, "score", None)
        self.has_score = callable(self._score) and not self.maximises
        prose = inspect.getdoc(module) or inspect.getdoc(self._conclusion) or Path(source.path).stem
        self.statement = " ".join(prose.split("\n\n")[0].split())
        self.options: dict[str, Any] = getattr(module, "OPTIONS", {})
        if not isinstance(self.options, dict):
            raise ConjectureError(f'{source.path}: OPTIONS must be a dict, such as {{"ties": "both"}}')
        self._family: Any = self.options.get("family")
        self._lists: dict[int, list[Space]] = {}
        self.family_mode: str | None = None
        if callable(self._family):
            self.options = {name: value for name, value in self.options.items() if name != "family"}
            self.family_mode = "exhaustive" if _takes(self._family, 1) else "random"
            if self.family_mode == "random" and not _takes(self._family, 2):
                raise ConjectureError(
                    f"{source.path}: a family takes n and yields spaces, or takes n and rng and gives one"
                )

    def listed(self, n: int) -> list[Space]:
        """The spaces on n points of the file's own family."""

        def first() -> object:
            spaces = self._family(n)
            return list(islice(spaces, _MOST_LISTED + 1)) if isinstance(spaces, Iterable) else None

        if n not in self._lists:
            spaces = self._call(first)
            if not isinstance(spaces, list) or len(spaces) > _MOST_LISTED:
                raise ConjectureError(
                    f"{self.source.path}: a family must yield spaces, at most {_MOST_LISTED:,} of a size; "
                    "to return one at a time, let it take n and rng"
                )
            self._lists[n] = [self._member(space, n) for space in spaces]
        return self._lists[n]

    def drawn(self, n: int, rng: random.Random) -> Space | None:
        """A space on n points from the file's own family, which may drop a draw."""
        space = self._call(lambda: self._family(n, rng))
        return None if space is None else self._member(space, n)

    def _member(self, space: object, n: int) -> Space:
        if not isinstance(space, Space) or space.n != n:
            raise ConjectureError(
                f"{self.source.path}: the family must give a Space on {n} points, not {space!r:.90}"
            )
        return space

    def applies(self, space: Space) -> bool:
        """Whether the hypothesis holds."""
        return self._truth("hypothesis", self._hypothesis, (space,))

    def score(self, space: Space) -> float | None:
        """How near the space is to a counterexample. None if `score` raises outside the hypothesis."""
        try:
            score = self._call(self._score, space)
        except ConjectureError:
            if self.applies(space):
                raise
            return None
        with suppress(TypeError, ValueError):
            if not isinstance(score, str) and not math.isnan(number := as_float(score)):
                return number
        raise ConjectureError(
            f"{self.source.path}: score must return a real number, but gave {score!r:.60}{_on((space,))}"
        )

    def value(self, space: Space) -> Number | None:
        """What there is to maximise, or None if the hypothesis does not hold."""
        if not self.applies(space):
            return None
        value = self._call(self._conclusion, space)
        try:
            return exact(value)
        except ProofError as error:
            raise ConjectureError(
                f"{self.source.path}: in the value of maximise, {error}{_on((space,))}"
            ) from None

    def invariant(self, space: Space) -> str:
        """The invariant of `space`, as text that every process writes alike."""
        value = self._call(self._invariant, space)
        try:
            return canonical(to_json(value))
        except ProofError as error:
            raise ConjectureError(f"{self.source.path}: in the value of invariant, {error}") from None

    def verdict(self, *spaces: Space) -> bool | None:
        """Whether the conclusion holds, or None if the hypothesis does not. Pairs have equal invariants."""
        if not self._truth("hypothesis", self._hypothesis, spaces):
            return None
        return self._truth("conjecture", self._conclusion, spaces)

    def is_refuted_by(self, *spaces: Space) -> bool:
        """Whether these spaces are a counterexample."""
        if self.arity == 2 and self.invariant(spaces[0]) != self.invariant(spaces[1]):
            return False
        return self.verdict(*spaces) is False

    def refutation(self, *spaces: Space) -> list[Fact] | None:
        """The facts that make these spaces a counterexample, or None if they are not one."""
        with recording() as facts:
            return facts if self.is_refuted_by(*spaces) else None

    def _truth(self, name: str, function: Callable[..., object], spaces: tuple[Space, ...]) -> bool:
        answer = self._call(function, *spaces)
        if answer is True or answer is False:
            return answer
        # NumPy's and SymPy's booleans pass. None from a forgotten return, or a generator, must not.
        if type(answer).__name__ in ("bool", "BooleanTrue", "BooleanFalse"):
            return bool(answer)
        raise ConjectureError(
            f"{self.source.path}: {name} must return True or False, but gave {answer!r:.60}{_on(spaces)}"
        )

    def _function(
        self, module: ModuleType, name: str, arity: int, default: Callable[..., object] | None = None
    ) -> Callable[..., object]:
        function: Any = getattr(module, name, default)
        if not _takes(function, arity):
            form = f"def {name}({'space' if arity == 1 else 'a, b'})"
            pairs = "" if self.arity == 2 else "; a conjecture about pairs also needs `def invariant(space)`"
            raise ConjectureError(f"{self.source.path}: expected a function `{form}`{pairs}")
        return function  # type: ignore[no-any-return]

    def _call(self, function: Callable[..., object], *spaces: Space) -> object:
        try:
            return function(*spaces)
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            lines = [frame.lineno for frame in frames if frame.filename == self.source.path]
            message = str(error)
            if isinstance(error, SyntaxError) and error.filename == self.source.path:
                lines, message = [error.lineno], error.msg
            place = f"{self.source.path}, line {lines[-1]}" if lines else self.source.path
            raise ConjectureError(f"{place}: {type(error).__name__}: {message}{_on(spaces)}") from error


def _takes(function: Any, count: int) -> bool:
    try:
        inspect.signature(function).bind(*[None] * count)
    except (TypeError, ValueError):
        return False
    return True


def _on(spaces: tuple[Space, ...]) -> str:
    return f", on {' and '.join(map(repr, spaces))}" if spaces else ""


@lru_cache(maxsize=8)
def load(source: Source) -> Conjecture:
    """The conjecture in `source`, run once in each process."""
    return Conjecture(source)
