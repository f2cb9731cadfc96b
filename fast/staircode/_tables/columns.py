"""What a format or a frame yields: columns with their names, their types and any index."""

from abc import ABC, abstractmethod
from collections.abc import Hashable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

from staircode._core.arrays import Offsets
from staircode._errors import FilePlace, InputError, Option, Place, quoted
from staircode._tables.column_names import folded, index_columns
from staircode._tables.wording import COLUMNS, counted, listed

SAMPLE_ROWS = 500


class Records(NamedTuple):
    """The chosen columns of every row that was kept."""

    numbers: Any
    beside: list[Any]
    texts: list[list[str]]
    lines: Offsets
    rows: Offsets | None
    """Which data rows those are, if some were skipped."""
    skipped: int
    notes: list[str]


class Columns(ABC):
    """Columns by name, where "" is no name. Their values are read only when they are asked for."""

    is_typed = True
    """Whether the cells have types of their own, and were not parsed from text."""
    is_text = False
    """Whether the file itself is this text, so that another text format could be named for it."""
    is_declared = False
    """Whether a text format says which columns hold numbers."""
    is_frame = False
    holds_points = False
    """Whether the format leaves no doubt that the rows are points."""
    index: Sequence[int] = ()
    """The levels of an index of pandas. The last names the rows."""
    booleans: Sequence[int] = ()
    """The columns of true and false that do not count as `numeric`."""
    unreadable: Sequence[int] = ()
    """The columns that hold neither text nor one real number to a row."""
    vectors: Sequence[int] = ()

    def __init__(self, where: FilePlace, names: Sequence[str], numeric: Sequence[int]) -> None:
        self.where = where
        self.names = list(names)
        self.numeric = list(numeric)

    def __len__(self) -> int:
        return len(self.names)

    @abstractmethod
    def sample(self, column: int) -> list[str]:
        """The first cells, as text."""

    @abstractmethod
    def last_cells(self) -> list[str]:
        """Roughly the last row, as text."""

    @abstractmethod
    def records(
        self,
        numbers: Sequence[int],
        texts: Sequence[int],
        skip_missing: bool | None,
        *,
        beside: Sequence[int] = (),
        blank_texts: bool = True,
        as_matrix: bool = False,
    ) -> Records:
        """The columns `numbers` as one array, those `beside` as one each, and the columns `texts`.

        `skip_missing` is None where leaving rows out is not on offer. `as_matrix` lets inf through, and NaN.
        """

    def line(self, row: int) -> int:
        """How messages number a row of the sample."""
        return row

    @cached_property
    def identifiers(self) -> list[int]:
        """The columns that only tell the rows apart."""
        return list(dict.fromkeys([*self.index, *index_columns(self.names)]))

    @cached_property
    def measured(self) -> list[int]:
        """The other columns of numbers."""
        identifiers = set(self.identifiers)
        return [k for k in self.numeric if k not in identifiers]

    @cached_property
    def words(self) -> list[int]:
        """The columns of text."""
        return sorted({*range(len(self))}.difference(self.numeric, self.booleans, self.unreadable))

    def named(self, *names: str) -> list[int]:
        """The columns that have any of the folded `names`."""
        return [k for k, name in enumerate(self.names) if name and folded(name) in names]

    def find(self, name: str, option: Option) -> int:
        """The column called `name`, or else the one with that number, counted from 1."""
        found = [k for k, own in enumerate(self.names) if own and own == name] or self.named(folded(name))
        if len(found) > 1:
            raise InputError(
                self.where,
                f": columns {listed([k + 1 for k in found])} are all called {quoted(name)}; give ",
                option,
                " the number of the one you mean",
            )
        if found:
            return found[0]
        if name.strip().isdecimal() and len(name) < 10 and 1 <= int(name) <= len(self):
            return int(name) - 1
        known = [quoted(name) for name in self.names if name]
        have = f"it has {listed(known, 20)}" if known else f"it has {counted(len(self), 'unnamed column')}"
        raise InputError(
            self.where, f" has no column {quoted(name)} for ", option, f"; {have}, numbered from 1"
        )

    def find_all(self, names: Sequence[str]) -> list[int]:
        """The columns that the option `columns` chooses."""
        chosen = [self.find(name, Option("columns")) for name in names]
        if len(set(chosen)) < len(chosen):
            raise InputError(self.where, ": ", COLUMNS, " names one column twice")
        return chosen

    def key(self, column: int) -> Hashable:
        """What the option `columns` calls it."""
        return name if (name := self.names[column]) and self.names.count(name) == 1 else column + 1

    def choice(self, columns: Sequence[int]) -> Option:
        """The option that chooses `columns`, in full if they are few."""
        return Option("columns", [*dict.fromkeys(map(self.key, columns))] if len(columns) <= 12 else ...)

    def title(self, column: int) -> str:
        """Its name, or "column 3"."""
        return self.names[column] or f"column {column + 1}"

    def titles(self, columns: Sequence[int]) -> str:
        return listed([quoted(self.title(column)) for column in columns])

    def place(self, column: int, line: int | None = None) -> FilePlace | Place:
        """The column, or its cell on `line`, for a message."""
        return self.where.at(line, column + 1, self.names[column])

    def skipping_note(self, lines: list[int]) -> list[str]:
        where = f"{self.where.unit}{'s' * (len(lines) > 1)} {listed(lines)}"
        return [f"skipped {counted(len(lines), 'row')} with a missing value ({where})"] * bool(lines)
