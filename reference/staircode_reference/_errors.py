"""What the reference raises, and the sizes that it refuses."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from types import MappingProxyType
from typing import TypeVar

_Value = TypeVar("_Value")


class InputError(ValueError):
    """The input is not what the definition asks for.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> try:
    ...     ref.Line(slope=0, intercept=1)
    ... except ref.InputError as error:
    ...     print(error)
    the slope is 0; it must be positive
    """


class LimitError(ValueError):
    """The input is valid, but so large that the answer could take hours. See `limits`.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> try:
    ...     ref.all_staircodes(ref.AugmentedSpace.condensed([1] * 36, [0] * 9))
    ... except ref.LimitError as error:
    ...     print(error)
    this needs 362,880 orders, over the limit of 50,000 orders; to go on anyway, ...
    """


_DEFAULT_LIMITS = MappingProxyType(
    {"points": 300, "orders": 50_000, "simplices": 10**6, "grades": 100_000, "generators": 40}
)
_limits = ContextVar("limits", default=_DEFAULT_LIMITS)


@contextmanager
def limits(**sizes: int) -> Iterator[None]:
    """Change the size limits inside a ``with`` block.

    Parameters
    ----------
    **sizes : int
        Any of ``points`` of a space (300 by default), compatible ``orders`` to go through (50,000),
        ``simplices`` that a Rips complex could have (a million), ``grades`` of a grid (100,000) and
        ``generators`` of a module whose morphisms are solved for (40).

    Returns
    -------
    context manager
        It restores the old limits at the end of the block.

    Examples
    --------
    >>> import staircode_reference as ref
    >>> with ref.limits(orders=10**6):
    ...     next(ref.compatible_orders(ref.AugmentedSpace.condensed([1] * 36, [0] * 9)))
    (0, 1, 2, 3, 4, 5, 6, 7, 8)
    """
    for name, size in sizes.items():
        if name not in _DEFAULT_LIMITS:
            raise InputError(f"there is no limit called {name!r}; choose from {', '.join(_DEFAULT_LIMITS)}")
        if not isinstance(size, int) or size < 0:
            raise InputError(f"the limit on {name} is {size!r}; give a non-negative int")
    token = _limits.set(MappingProxyType({**_limits.get(), **sizes}))
    try:
        yield
    finally:
        _limits.reset(token)


def not_by_point(values: Iterable[_Value]) -> Iterable[_Value]:
    """Refuse a dict by point, as `staircases` gives, where its values are meant."""
    if isinstance(values, Mapping) and any(isinstance(key, int) for key in values):
        raise InputError("got a dict by point; pass its .values()")
    return values


def check_limit(name: str, size: int, weight: int = 1) -> None:
    """Refuse work on `size` of the things that the limit `name` counts, each `weight` times, if too many."""
    limit = _limits.get()[name]
    if size * weight > limit:
        weighed = f", each counted {weight:,} times in so large a space" if weight > 1 else ""
        raise LimitError(
            f"this needs {size:,} {name}{weighed}, over the limit of {limit:,} {name}; "
            f"to go on anyway, run it inside `with staircode_reference.limits({name}={size * weight}):`"
        )
