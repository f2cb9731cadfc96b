"""A table with one record to a row: taking columns out of it."""

from array import array
from collections.abc import Sequence
from functools import partial
from itertools import islice
from math import isfinite
from typing import NamedTuple

import numpy as np

from staircode._core.arrays import Floats, Offsets
from staircode._errors import FilePlace, InputError, Option, Part, quoted, warn
from staircode._readers import limits
from staircode._readers.columns import Columns
from staircode._readers.options import SEPARATORS
from staircode._readers.origin import Origin
from staircode._readers.text.header import Layout, numeric_columns
from staircode._readers.text.numbers import (
    NotANumberError,
    is_missing,
    is_number,
    is_rounded_integer,
    is_text,
)
from staircode._readers.text.scan import scan_plain_lines
from staircode._readers.text.sheet import Row, Sheet
from staircode._readers.wording import SKIP_MISSING, counted, listed

_BYTES_PER_SCAN = 8 * limits.MIB
_ROWS_BETWEEN_SCANS = 16


class Records(NamedTuple):
    """The chosen columns of every row that was kept."""

    numbers: Floats
    texts: list[list[str]]
    lines: Offsets
    rows: Offsets | None
    """Which data rows those are, if some were skipped."""
    skipped: int


class _BadRowError(InputError):
    """A row that `skip_missing` may leave out."""


class Table:
    """A sheet whose layout is known."""

    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        self.sheet = sheet
        self.layout = layout
        numeric = [column for column in numeric_columns(layout.body) if column < len(layout.names)]
        self.columns = Columns(sheet.where, layout.names, numeric if sheet.numeric is None else sheet.numeric)
        self.notes = self._layout_notes()

    def records(
        self,
        numbers: Sequence[int],
        texts: Sequence[int],
        skip_missing: bool | None,
        *,
        blank_texts: bool = True,
    ) -> Records:
        """The columns `numbers` and `texts`. The kernel reads what is plain and the rest is read here.

        `skip_missing` is None where leaving rows out is not on offer.
        """
        sheet = self.sheet
        scan = partial(
            scan_plain_lines,
            sheet.data,
            separator=ord(sheet.separator),
            mark=ord(sheet.style.mark),
            ambiguous=sheet.style.ambiguous,
            width=len(self.columns),
            number_columns=np.array(numbers, dtype=np.int32),
            text_columns=np.array(texts, dtype=np.int32),
            blank_texts=blank_texts,
            skip_missing=bool(skip_missing),
        )
        signed_lines, values = array("q"), array("d")  # A skipped row's line is negated.
        words: list[str] = []
        comments = 0
        row = self.layout.body[0] if self.layout.body else None
        start, line = (row.start, row.line) if row else (len(sheet.data), 0)
        while start < len(sheet.data):
            start, line, plain_lines, plain_values, plain_words = scan(start, line, start + _BYTES_PER_SCAN)
            signed_lines.frombytes(plain_lines)
            values.frombytes(plain_values)
            words += map(str.strip, plain_words.decode().split("\n")[:-1])
            rest = sheet.rows(start, line)
            # After a plain line, the odd one is likely to be alone.
            for row in islice(rest, 1 if plain_lines else _ROWS_BETWEEN_SCANS):
                if sheet.is_comment(row):
                    comments += 1
                    continue
                try:
                    self._check_shape(row, () if blank_texts else texts)
                    values.extend([self._number(row, column) for column in numbers])
                    words += map(row.cell, texts)
                    signed_lines.append(row.line)
                except _BadRowError as error:
                    if not skip_missing:
                        way_out = self._way_out(row, numbers, () if blank_texts else texts) * (
                            skip_missing is not None
                        )
                        raise InputError(*error._parts, *way_out) from None
                    if self._may_count_rows(row):
                        warn(
                            sheet.place(row.line),
                            " holds bare numbers, and is skipped; delete it if it is no data",
                        )
                    signed_lines.append(-row.line)
            line, start, _ = next(rest, (0, len(sheet.data), None))
        lines = np.frombuffer(signed_lines, np.int64)
        kept, skipped = np.flatnonzero(lines > 0), (-lines[lines < 0]).tolist()
        if comments:
            self.notes.append(f"skipped {counted(comments, 'comment line')} among the data")
        if skipped:
            where = f"{sheet.where.unit}{'s' * (len(skipped) > 1)} {listed(skipped)}"
            self.notes.append(f"skipped {counted(len(skipped), 'row')} with a missing value ({where})")
        return Records(
            np.frombuffer(values).reshape(len(kept), len(numbers)),
            [words[k :: len(texts)] for k in range(len(texts))],
            lines[kept],
            kept if skipped else None,
            len(skipped),
        )

    def origin(self, records: Records, columns: Sequence[int]) -> Origin:
        """Where the `columns` of `records` lie in the file."""
        return Origin.of(self.sheet.where, records.lines, columns, self.columns.names)

    def _way_out(self, row: Row, numbers: Sequence[int], required: Sequence[int]) -> tuple[Part, ...]:
        """Skipping is advised only for a gap in a row of data. Elsewhere it would hide a wrong reading."""
        cells = [row.cell(column) for column in numbers]
        if self._may_count_rows(row):
            return ("; delete the line if it only counts the rows",)
        if self._is_short(row) and (self.sheet.separator == " " or len(row.cells) == 1):
            return ("; fill in the row, or delete it if it is no data",)
        is_near_top = self.sheet.numeric is None and any(
            row.line == own.line for own in self.layout.body[1:3]
        )
        if (
            self.layout.header_line is None
            and is_near_top
            and all(map(is_text, row.cells))
            and len(row.cells) > 1
        ):
            return ("; pass ", Option("header", row.line), " if this line names the columns")
        has_gap = any(map(is_missing, cells)) or not all(map(row.cell, required))
        if any(map(is_text, cells)) or not has_gap:
            return ("; correct the cell, or delete the row if it is no data",)
        return ("; pass ", SKIP_MISSING, " to leave such rows out")

    def _is_short(self, row: Row) -> bool:
        """Whether `row` lacks separators, and not just values."""
        sheet, width = self.sheet, len(self.columns)
        if sheet.separator == " " or len(row.cells) >= width:
            return len(row.cells) < width
        end = sheet.data.find(b"\n", row.start)
        line = sheet.data[row.start : end if end >= 0 else None]
        return sheet.is_text and line.count(sheet.separator.encode()) < width - 1

    def _may_count_rows(self, row: Row) -> bool:
        is_first = self.layout.header_line is None and row.line == self.layout.body[0].line
        return is_first and self._is_short(row) and all(map(str.isdecimal, row.cells))

    def _check_shape(self, row: Row, required: Sequence[int]) -> None:
        sheet, width, filled = self.sheet, len(self.columns), len(row.cells)
        # Between spaces an absent cell leaves no trace, so the others cannot be placed.
        if filled > width or (filled < width and sheet.separator == " "):
            place, problem = (
                sheet.place(row.line),
                f" has {counted(filled, 'cell')} where the table has {width}",
            )
            if filled < width:
                raise _BadRowError(place, problem)
            if sheet.numeric is not None:  # The format fixes the layout, so no option would help.
                raise InputError(place, problem)
            is_first = self.layout.header_line is None and row.line == self.layout.body[0].line
            if is_first and all(map(is_number, row.cells)):
                holds_function = sum(1 for _ in islice(sheet.data_rows(row.line + 1), filled + 1)) == filled
                way_out = "delete the line if it is no point"
                if holds_function:
                    way_out = (
                        "if it holds a function, as in RIVET, put the line --datatype points_fn above it"
                    )
                raise InputError(place, f"{problem}; {way_out}")
            if sheet.separator == " " and all(map(is_number, row.cells)) and self.layout.header_line is None:
                raise InputError(place, f"{problem}; correct the row, or delete it if it is no data")
            name = next((name for name, own in SEPARATORS.items() if own == sheet.separator), "separator")
            raise InputError(
                place,
                f"{problem}; put quotes around a cell that contains a {name}, or correct ",
                Option("separator", ...),
                " or ",
                Option("header", ...),
                " if the table was misunderstood",
            )
        for column in required:
            if not row.cell(column):
                raise _BadRowError(self.place(row, column), ": the cell is empty")

    def _number(self, row: Row, column: int) -> float:
        cell = row.cell(column)
        try:
            value = self.sheet.style.parse(cell)
        except NotANumberError as error:
            problem = [self.place(row, column), ": ", *error._parts]
            if not error.skippable:
                raise InputError(*problem) from None
            if len(row.cells) == 1 < len(self.columns) and column > 0:
                problem.append(f", and the row is only {quoted(row.cells[0])}")
            raise _BadRowError(*problem) from None
        if not isfinite(value):
            raise _BadRowError(self.place(row, column), f": {quoted(cell)} is not a finite number")
        if is_rounded_integer(cell, value):
            self.sheet.report_rounding(self.place(row, column), cell)
        return value

    def doubt_titles(self) -> None:
        """Warn of bare numbers above a header that the user did not name. They may be data, or counts."""
        line = self.layout.header_line or 0
        for row in self.sheet.sample:
            if row.line < line and all(is_number(cell) for cell in row.cells if cell):
                place = self.sheet.place(row.line)
                warn(
                    place,
                    " holds bare numbers, and is skipped as a title; ",
                    Option("header", line),
                    " confirms it",
                )
                return

    def place(self, row: Row, column: int) -> FilePlace:
        """The file, the line and the column, for a message."""
        return self.columns.place(column, row.line)

    def _layout_notes(self) -> list[str]:
        sheet, layout = self.sheet, self.layout
        first = layout.header_line or (layout.body[0].line if layout.body else 0)
        titles = [row for row in sheet.sample if row.line < first]
        notes = []
        if titles:
            text = sheet.separator.join(titles[0].cells)
            notes.append(
                f"skipped {counted(len(titles), sheet.where.unit)} above the table, from {quoted(text)}"
            )
        if sheet.style.mark == ",":
            notes.append("numbers have decimal commas")
        return notes
