"""The columns of a table: finding one by name or number, and naming one in a message."""

from collections.abc import Sequence

from staircode._errors import FilePlace, InputError, Option, quoted
from staircode._readers.wording import counted, listed
from staircode._tables.column_names import folded


class Columns:
    """Columns by name, where "" is no name, and which of them hold numbers."""

    def __init__(self, where: FilePlace, names: Sequence[str], numeric: Sequence[int]) -> None:
        self.where = where
        self.names = list(names)
        self.numeric = list(numeric)

    def __len__(self) -> int:
        return len(self.names)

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

    def choice(self, columns: Sequence[int]) -> Option:
        """The option that chooses `columns`, in full if they are few."""
        keys = [
            name if self.names.count(name := self.names[k]) == 1 and name else k + 1 for k in columns[:12]
        ]
        return Option("columns", keys if len(keys) == len(columns) else ...)

    def title(self, column: int) -> str:
        """Its name, or "column 3"."""
        return self.names[column] or f"column {column + 1}"

    def place(self, column: int, line: int | None = None) -> FilePlace:
        """The column, or its cell on `line`, for a message."""
        return self.where.at(line, column + 1, self.names[column])
