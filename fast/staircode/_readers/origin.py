"""Where data lay in its file, so that a fault which `compute` finds can be shown there."""

from collections.abc import Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import NamedTuple, Self

from staircode._base.lazy import pickled_as
from staircode._core.arrays import Offsets
from staircode._errors import FilePlace, InputWarning, Message, Option, Part, Place, reworded


@pickled_as("staircode._Origin")
class Origin(NamedTuple):
    """Without `rows` the file's layout is not the array's, and a place stays an index.

    Pickles hold these fields by position, so a new one goes last.
    """

    name: str = "data"
    row_word: str = "line"
    rows: Sequence[int] | Offsets | None = None
    """Each row's number in the file, counted as `row_word` is."""
    titles: Sequence[str] = ()
    """The name of each column of the data, or "" if it has none."""
    columns: Sequence[int] = ()
    """Where each column of the data lies in the file, from 0."""
    within: str = ""
    kind_is_given: bool = False
    half: str = ""
    """Which triangle of a matrix the file holds, "lower" or "upper", if only one."""
    shifts: Sequence[int] = ()
    """By how many columns each row of the triangle is moved."""

    @classmethod
    def of(
        cls,
        where: FilePlace,
        rows: Sequence[int] | Offsets | None = None,
        columns: Sequence[int] = (),
        names: Sequence[str] = (),
    ) -> Self:
        """For data from the `rows` and `columns` of a table whose columns have `names`."""
        titles = [names[column] for column in columns] if names else ()
        return cls(where.file, where.unit, rows, titles, columns, where.within)

    @property
    def where(self) -> FilePlace:
        return FilePlace(self.name, within=self.within, unit=self.row_word)

    def blamed(self) -> AbstractContextManager[None]:
        """Messages from this block name the file, and its lines and columns in place of indices."""
        return reworded(self._told)

    def _told(self, message: Message) -> Message | None:
        questions_kind = isinstance(message, InputWarning) and message.option == Option(
            "metric", "precomputed"
        )
        if questions_kind and self.kind_is_given:
            return None
        parts = (own for part in message._parts for own in self._placed(part))
        return type(message)(self.where, ": ", *parts)

    def _placed(self, part: Part) -> list[Part]:
        if not (isinstance(part, Place) and part.name in ("data", "f") and part.index):
            return [part]
        row, column = (*part.index, None)[:2]
        if self.rows is None or (self.half and column is None):
            return [f"entry {list(part.index)}"] if part.name == "data" and row is not None else [part]
        if self.half and row is not None and column is not None:
            row, column = sorted((row, column), reverse=self.half == "lower")
            return [replace(self.where, brief=True).at(int(self.rows[row]), self.shifts[row] + column + 1)]
        place = replace(self.where, brief=True, line=None if row is None else int(self.rows[row]))
        if column is not None and self.columns:
            place = place.at(place.line, self.columns[column] + 1, self.titles[column] if self.titles else "")
        elif row is None:
            return [part]
        return ["the function at ", place] if part.name == "f" else [place]
