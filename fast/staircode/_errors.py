"""The errors and the warning that the library raises on purpose.

A message is a row of parts: plain text, and the places and options that it names. `str` spells it for
someone who writes Python; another front end spells the parts in its own way, and never reads the text.
"""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, replace
from types import FrameType
from typing import Self


@dataclass(frozen=True)
class Place:
    """An argument, or an entry of it: the `place` of an error.

    Attributes
    ----------
    name : str
        The argument, such as "data" or "f".
    index : tuple of int
        The entry, or () for all of it. (None, j) is a whole column.

    Examples
    --------
    >>> import staircode
    >>> print(staircode.Place("data", (0, 1)))
    data[0, 1]
    """

    __module__ = "staircode"
    name: str
    index: tuple[int | None, ...] = ()

    def __str__(self) -> str:
        if self.index[:1] == (None,):
            return f"column {self.index[1]}"
        return f"{self.name}[{', '.join(map(str, self.index))}]" if self.index else self.name


@dataclass(frozen=True)
class FilePlace:
    """A file, or a line, a column or a cell of it: the `place` of an error.

    Attributes
    ----------
    file : str
        The file's name.
    line, column : int or None
        They count from 1.
    title : str
        The column's name.
    within : str
        The part of the file, such as 'sheet "Data"'.
    unit : str
        What `line` counts. A worksheet has the "row", and an array the "point", which counts from 0.
    brief : bool
        Whether the message has named the file already.

    Examples
    --------
    >>> import staircode
    >>> print(staircode.FilePlace("towns.csv", 14, 4, "population"))
    towns.csv, line 14, column "population"
    """

    __module__ = "staircode"
    file: str
    line: int | None = None
    column: int | None = None
    title: str = ""
    within: str = ""
    unit: str = "line"
    brief: bool = field(default=False, compare=False)

    def at(self, line: int | None = None, column: int | None = None, title: str = "") -> Self:
        """Another place in the same file.

        Parameters
        ----------
        line, column, title : optional
            They replace those of this place.

        Returns
        -------
        FilePlace
            With no arguments, the file as a whole.

        Examples
        --------
        >>> import staircode
        >>> print(staircode.FilePlace("towns.csv", 14, 4).at(20))
        towns.csv, line 20
        """
        return replace(self, line=line, column=column, title=title)

    def __str__(self) -> str:
        words = [] if self.brief else [self.file, self.within]
        if self.line is not None:
            words.append(f"{self.unit} {self.line}")
        if self.column is not None:
            words.append(f"column {quoted(self.title) if self.title else self.column}")
        return ", ".join(filter(None, words))


@dataclass(frozen=True)
class Option:
    """A parameter that is at fault, or that settles an error: its `option`.

    Attributes
    ----------
    name : str
        Its name in Python.
    value : object
        The value to give it: None if the message has none, or ``...`` for the user's choice.

    Examples
    --------
    >>> import staircode
    >>> print(staircode.Option("kind", "edges"))
    kind='edges'
    """

    __module__ = "staircode"
    name: str
    value: object = None

    def __str__(self) -> str:
        if self.value is None:
            return self.name
        return f"{self.name}={'...' if self.value is ... else repr(self.value)}"


@dataclass(frozen=True)
class Phrase:
    """Words that make sense in Python only, and what to say to the user of a command."""

    python: str
    command: str

    def __str__(self) -> str:
        return self.python


Part = str | Place | FilePlace | Option | Phrase


def quoted(text: str) -> str:
    """`text` in quotes, cut short if it is long."""
    return f'"{text}"' if len(text) <= 40 else f'"{text[:37]}..."'


class Message(Exception):
    """What errors and warnings share."""

    def __init__(self, *parts: Part) -> None:
        super().__init__("".join(map(str, parts)))
        self._parts = parts

    @property
    def place(self) -> Place | FilePlace | None:
        """Where the fault lies: a `Place` in an argument, a `FilePlace`, or None."""
        places = [part for part in self._parts if isinstance(part, Place | FilePlace)]
        closer = (place for place in places if isinstance(place, Place) or place != place.at())
        return next(closer, places[0] if places else None)

    @property
    def option(self) -> Option | None:
        """The `Option` that is at fault, or that settles it; or None."""
        return next((part for part in self._parts if isinstance(part, Option)), None)

    def _after(self, *parts: Part) -> Self:
        return type(self)(*parts, *self._parts)


class InputError(Message, ValueError):
    """Bad input, as a `ValueError`. The message names the cause, the place and any way out.

    Examples
    --------
    >>> import staircode
    >>> try:
    ...     staircode.compute([0, 1, 2], f=[1, float("nan"), 3])
    ... except staircode.InputError as error:
    ...     error.place
    Place(name='f', index=(1,))
    """

    __module__ = "staircode"


class LimitError(InputError):
    """An `InputError` for input that is past a stated limit.

    Examples
    --------
    >>> import numpy, staircode
    >>> staircode.classify_batch(numpy.zeros((1, 17, 17)))
    Traceback (most recent call last):
    staircode.LimitError: classify_batch takes spaces of at most 16 points, not 17; use classify
    """

    __module__ = "staircode"


class InputWarning(Message, UserWarning):
    """A `UserWarning`: the input was accepted, but may not mean what was intended.

    Examples
    --------
    >>> import staircode, warnings
    >>> with warnings.catch_warnings(action="error", category=staircode.InputWarning):
    ...     staircode.compute([0, 5], f=[1, 2]).clusters(3, sigma=2)
    Traceback (most recent call last):
    staircode.InputWarning: asked for 3 clusters, but ...
    """

    __module__ = "staircode"


Rewording = Callable[[Message], Message | None]
_rewordings: ContextVar[tuple[Rewording, ...]] = ContextVar("rewordings", default=())
_BETWEEN_US_AND_THE_CALLER = ("staircode", "sklearn", "joblib", "contextlib")


@contextmanager
def reworded(change: Rewording) -> Iterator[None]:
    """Errors and warnings from this block go through `change`, which drops a warning by giving None."""
    token = _rewordings.set((change, *_rewordings.get()))
    try:
        yield
    except InputError as error:
        raise change(error) or error from None
    finally:
        _rewordings.reset(token)


def warn(*parts: Part) -> None:
    """Issue an `InputWarning` that points at the caller's line, however deep inside it arises."""
    message: Message | None = InputWarning(*parts)
    for change in _rewordings.get():
        message = message and change(message)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] in _BETWEEN_US_AND_THE_CALLER:
        frame, level = frame.f_back, level + 1
    if isinstance(message, Warning):
        warnings.warn(message, stacklevel=level)
