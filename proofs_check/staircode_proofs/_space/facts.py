"""Recording what a conjecture reads about its spaces. A certificate is that record."""

import inspect
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, NamedTuple, TypeVar, cast

from staircode._base.lazy import pickled_as
from staircode_proofs._exact.numbers import exact

Method = TypeVar("Method", bound=Callable[..., Any])


@pickled_as("staircode_proofs.Fact")
class Fact(NamedTuple):
    """One question put to a space, and the answer. Made by a `Certificate`, as its ``facts``.

    Attributes
    ----------
    space : Space
        The space that was asked.
    name : str
        One of its properties or methods.
    arguments : tuple
        All of the method's, defaults included; empty for a property.
    value : object
        The answer.

    Examples
    --------
    >>> from staircode_proofs import Space, witness
    >>> witness("Two points are ultrametric.", Space([4])).facts[2]
    Fact(space=Space([4], [1, 2]), name='ult', arguments=(), value=True)
    """

    space: Any
    name: str
    arguments: tuple[Any, ...]
    value: Any


FACT_NAMES: set[str] = set()
_BEYOND_THE_TYPE = frozenset(
    {"d", "ult", "gromov_hausdorff", "staircode_distance", "matching_distance", "hom_dimension"}
)
_record: ContextVar[list[Fact] | None] = ContextVar("record", default=None)


class Questioned:
    """Something with `fact` methods. It never changes, so it keeps its answers."""

    def __init__(self) -> None:
        self._answers: dict[tuple[Any, ...], Any] = {}

    def _allow(self, name: str) -> None:
        """Refuse a question that means nothing here."""


@contextmanager
def recording() -> Iterator[list[Fact]]:
    """Collect the facts read inside the block, but not those read in order to answer them."""
    facts: list[Fact] = []
    token = _record.set(facts)
    try:
        yield facts
    finally:
        _record.reset(token)


@contextmanager
def off_the_record() -> Iterator[None]:
    """Keep what a conjecture reads inside the block out of its certificate.

    Look for the telling grades or points here, then ask about them again outside.

    Returns
    -------
    context manager
        For a ``with`` block inside a conjecture.

    Examples
    --------
    All four points are asked about, and the certificate keeps one.

    >>> from pathlib import Path
    >>> from staircode_proofs import Space, certify
    >>> _ = Path("all_split.py").write_text('''
    ... from staircode_proofs import off_the_record
    ... def conjecture(space):
    ...     with off_the_record():
    ...         suspects = [x for x in space.points if not space.is_summand(x)]
    ...     return not suspects or space.is_summand(suspects[0])
    ... ''')
    >>> facts = certify("all_split.py", Space([15, 16, 12, 14, 13, 11])).facts
    >>> [(fact.arguments, fact.value) for fact in facts if fact.name == "is_summand"]
    [((1,), False)]
    """
    with recording() as facts:
        yield
    if facts:
        # The search must still know that more than the strata was read, and perhaps more than the type.
        note_reading(facts[0].space, "d" if any(map(is_beyond_the_type, facts)) else "f")


def is_beyond_the_type(fact: Fact) -> bool:
    """Whether spaces of one combinatorial type can answer differently, in more than their numbers."""
    return fact.name in _BEYOND_THE_TYPE or (fact.name in ("hilbert", "rank") and fact.arguments[-1] > 0)


def note_reading(space: Questioned, name: str) -> None:
    """Record a look at the space's own numbers, which need no recomputing."""
    if (record := _record.get()) is not None:
        record.append(Fact(space, name, (), None))


def fact(method: Method) -> Method:
    """Make a method's answers cached, recorded, and fit to be stated in a certificate."""
    name, signature = method.__name__, inspect.signature(method)
    FACT_NAMES.add(name)

    @wraps(method)
    def ask(space: Questioned, *arguments: Any, **keywords: Any) -> Any:
        if keywords or len(arguments) < len(signature.parameters) - 1:
            bound = signature.bind(space, *arguments, **keywords)
            bound.apply_defaults()
            arguments = bound.args[1:]
        arguments = tuple(map(_argument, arguments))
        question, record = (name, *arguments), _record.get()
        if question not in space._answers:
            space._allow(name)
            token = _record.set(None)
            try:
                space._answers[question] = method(space, *arguments)
            finally:
                _record.reset(token)
        if record is not None:
            record.append(Fact(space, name, arguments, space._answers[question]))
        return space._answers[question]

    return cast(Method, ask)


def _argument(value: object) -> Any:
    if type(value) is int or isinstance(value, Questioned):
        return value
    return (
        tuple(map(exact, value))
        if isinstance(value, Iterable) and not isinstance(value, str)
        else exact(value)
    )
