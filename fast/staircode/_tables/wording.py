"""Pieces of messages."""

from collections.abc import Sequence
from typing import Self

from staircode._errors import Option, Part

COLUMNS = Option("columns", ...)
FUNCTION = Option("function", ...)
NO_HEADER = Option("header", 0)
SKIP_MISSING = Option("skip_missing", True)
AS_POINTS = Option("kind", "points")
AS_DISTANCES = Option("kind", "distances")
AS_EDGES = Option("kind", "edges")


def confirmed_by(option: Option, other: Option | None = None) -> tuple[Part, ...]:
    """The end of a warning: the option that confirms a reading, and the one that overrules it."""
    return ("; ", option, " confirms it", *((" and ", other, " overrules it") if other else ()))


class Note(str):
    """A remark that names an option. It is text as Python spells it, and keeps its parts for the command."""

    parts: tuple[Part, ...]

    def __new__(cls, *parts: Part) -> Self:
        note = super().__new__(cls, "".join(map(str, parts)))
        note.parts = parts
        return note

    def __reduce__(self) -> tuple[type[str], tuple[str]]:
        return str, (str(self),)


def counted(count: int, noun: str) -> str:
    """Such as "1 row" or "1,200 rows"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(items: Sequence[object], most: int = 8) -> str:
    """The first few items, and how many more there are."""
    shown = ", ".join(str(item) for item in items[:most])
    return shown if len(items) <= most else f"{shown} and {len(items) - most:,} more"
