"""Running a conjecture on a space that has no distances, only answers to `Question`s.

The answers may be those of a real space, or made up. Either way the run shows what the conjecture does on
every space that gives these answers.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, NoReturn

from staircode_proofs._errors import ConjectureError
from staircode_proofs._exact.numbers import Number
from staircode_proofs._search.questions import Question
from staircode_proofs._space.facts import Questioned
from staircode_proofs._space.space import STRATA, Space, checked_field

Reading = dict[Question, int]
"""The questions that one run asked, in order, with their answers."""
YES_OR_NO = frozenset({*STRATA, "dec_over", "has_constant_conqueror", "is_summand", "orders", "er_in"})
"""The facts that come down to questions with two answers."""


class Unanswered(NamedTuple):
    """The result of a run that needed more than the questions give, or that raised."""

    name: str


def trace(
    function: Callable[[Space], Any], f: tuple[Number, ...], answer: Callable[[Question], int], steps: bool
) -> tuple[Reading, Any]:
    """What `function` asks of a space with the function f, and its result. With `steps` it may count them."""
    run = _Run(answer, steps)
    try:
        result = function(TracedSpace(run, tuple(range(len(f))), f))
    except (_Stop, ConjectureError):
        # Made-up answers may be impossible together, so an error counts only once a real space raises it.
        result = Unanswered("")
    # A bare `except` in the conjecture may have caught the stop.
    return run.reading, result if run.missing is None else Unanswered(run.missing)


class _Stop(BaseException):
    """It passes through the conjecture's `except Exception`."""


class _Run:
    def __init__(self, answer: Callable[[Question], int], steps: bool) -> None:
        self.reading: Reading = {}
        self.missing: str | None = None
        self.steps, self._answer = steps, answer

    def ask(self, question: Question) -> int:
        if question not in self.reading and self.missing is None:
            self.reading[question] = self._answer(question)
        return self.reading.get(question, 1)

    def stop(self, name: str) -> NoReturn:
        self.missing = self.missing or name
        raise _Stop


class TracedSpace(Space):
    """Some points of the space under search, under the function f."""

    def __init__(self, run: _Run, points: tuple[int, ...], f: tuple[Number, ...]) -> None:
        Questioned.__init__(self)
        self._run, self._points, self._f = run, points, f

    def _ask(self, name: str, argument: int = 0) -> int:
        if self.functions > 1:
            self._run.stop("several functions")
        return self._run.ask(Question.about(name, self._points, self._f, argument))

    def _allow(self, name: str) -> None:
        if name not in YES_OR_NO:
            self._run.stop(name)

    @property
    def _d(self) -> NoReturn:
        self._run.stop("d")

    @property
    def coordinates(self) -> NoReturn:
        self._run.stop("coordinates")

    @property
    def orders(self) -> tuple[tuple[int, ...], ...]:
        return Space([1] * (self.n * (self.n - 1) // 2), self._f).orders

    @property
    def staircode(self) -> Any:
        if not self._run.steps:
            self._run.stop("staircode")
        return tuple(_Staircase(self._run, self, x) for x in self.points)

    def _stratum(self, name: str) -> bool:
        return bool(self._ask(name))

    def _derived(self, points: Sequence[int], f: Sequence[Number]) -> Space:
        return TracedSpace(self._run, tuple(self._points[x] for x in points), tuple(f))

    def dec_over(self, p: int) -> bool:
        return bool(self._ask("dec", checked_field(p)))

    def has_constant_conqueror(self, x: int) -> bool:
        return bool(self._ask("has_constant_conqueror", self._point(x)))

    def is_summand(self, x: int) -> bool:
        return bool(self._ask("is_summand", self._point(x)))


class _Step:
    """It stands for a step. Any look at it, other than to count it, stops the run."""

    def __init__(self, run: _Run) -> None:
        self._run = run

    def _stop(self, *arguments: object) -> Any:
        self._run.stop("staircode")

    __len__ = __iter__ = __getitem__ = __contains__ = __reversed__ = __getattr__ = __repr__ = _stop
    __eq__ = __ne__ = __hash__ = __lt__ = __le__ = __gt__ = __ge__ = _stop
    __add__ = __radd__ = __mul__ = __rmul__ = __reduce_ex__ = _stop
    __class__ = property(_stop)


class _Staircase(_Step):
    """It stands for a staircase, and knows only its number of steps."""

    def __init__(self, run: _Run, space: TracedSpace, x: int) -> None:
        self._run, self._space, self._x = run, space, x

    def __len__(self) -> int:  # type: ignore[override]
        return self._space._ask("steps", self._x)

    def __iter__(self) -> Iterator[_Step]:  # type: ignore[override]
        return iter([_Step(self._run) for _ in range(len(self))])
