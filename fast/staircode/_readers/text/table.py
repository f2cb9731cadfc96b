"""A table with one record to a row: taking columns out of it."""

from array import array
from collections.abc import Sequence
from functools import partial
from itertools import islice
from math import isfinite

import numpy as np

from staircode._errors import InputError, Option, Part, quoted, warn
from staircode._readers import limits
from staircode._readers.options import SEPARATORS
from staircode._readers.text.header import Layout, numeric_columns
from staircode._readers.text.numbers import NotANumberError, is_rounded_integer
from staircode._readers.text.scan import scan_plain_lines
from staircode._readers.text.sheet import Row, Sheet
from staircode._tables.cells import BOOLEANS, is_missing, is_number, is_text
from staircode._tables.columns import Columns, Records
from staircode._tables.wording import SKIP_MISSING, confirmed_by, counted

_BYTES_PER_SCAN = 8 * limits.MIB
_ROWS_BETWEEN_SCANS = 16


class _BadRowError(InputError):
    """A row that `skip_missing` may leave out."""


class Table(Columns):
    """A sheet whose layout is known."""

    is_typed = False

    def __init__(self, sheet: Sheet, layout: Layout) -> None:
        self.sheet, self.layout = sheet, layout
        self.is_text, self.is_declared = sheet.is_text, sheet.numeric is not None
        found = numeric_columns(layout.body) if sheet.numeric is None else sheet.numeric
        super().__init__(
            sheet.where, layout.names, [column for column in found if column < len(layout.names)]
        )
        filled = (
            (k, [own for own in self.sample(k) if not is_missing(own)])
            for k in {*range(len(self))} - {*found}
        )
        self.booleans = sorted(k for k, own in filled if own and {*map(str.lower, own)} <= {*BOOLEANS})
        self.notes = self._layout_notes()

    def sample(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.layout.body]

    def line(self, row: int) -> int:
        return self.layout.body[row].line

    def last_cells(self) -> list[str]:
        return self.sheet.last_line()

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
        """The kernel reads what is plain, and the rest is read here."""
        width, numbers = len(numbers), [*numbers, *beside]
        sheet = self.sheet
        scan = partial(
            scan_plain_lines,
            sheet.data,
            separator=ord(sheet.separator),
            mark=ord(sheet.style.mark),
            ambiguous=sheet.style.ambiguous,
            width=len(self),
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
                    values.extend([self._number(row, k, as_matrix and k not in beside) for k in numbers])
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
        notes = self.notes + [f"skipped {counted(comments, 'comment line')} among the data"] * bool(comments)
        block = np.frombuffer(values).reshape(len(kept), len(numbers))
        return Records(
            np.ascontiguousarray(block[:, :width]),
            [own.copy() for own in block[:, width:].T],
            [words[k :: len(texts)] for k in range(len(texts))],
            lines[kept],
            kept if skipped else None,
            len(skipped),
            notes + self.skipping_note(skipped),
        )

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
        sheet, width = self.sheet, len(self)
        if sheet.separator == " " or len(row.cells) >= width:
            return len(row.cells) < width
        end = sheet.data.find(b"\n", row.start)
        line = sheet.data[row.start : end if end >= 0 else None]
        return sheet.is_text and line.count(sheet.separator.encode()) < width - 1

    def _may_count_rows(self, row: Row) -> bool:
        is_first = self.layout.header_line is None and row.line == self.layout.body[0].line
        return is_first and self._is_short(row) and all(map(str.isdecimal, row.cells))

    def _check_shape(self, row: Row, required: Sequence[int]) -> None:
        sheet, width, filled = self.sheet, len(self), len(row.cells)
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
                raise _BadRowError(self.place(column, row.line), ": the cell is empty")

    def _number(self, row: Row, column: int, may_be_infinite: bool) -> float:
        cell = row.cell(column)
        if cell.lower() in BOOLEANS and column in self.booleans:
            return BOOLEANS[cell.lower()]
        try:
            value = self.sheet.style.parse(cell)
        except NotANumberError as error:
            problem = [self.place(column, row.line), ": ", *error._parts]
            if not error.skippable:
                raise InputError(*problem) from None
            if len(row.cells) == 1 < len(self) and column > 0:
                problem.append(f", and the row is only {quoted(row.cells[0])}")
            raise _BadRowError(*problem) from None
        if not (isfinite(value) or may_be_infinite):
            raise _BadRowError(self.place(column, row.line), f": {quoted(cell)} is not a finite number")
        if is_rounded_integer(cell, value):
            self.sheet.report_rounding(self.place(column, row.line), cell)
        return value

    def warn_of_titles(self) -> None:
        """Warn of bare numbers above a header that the user did not name. They may be data, or counts."""
        line = self.layout.header_line or 0
        for row in self.sheet.sample:
            if row.line < line and all(is_number(cell) for cell in row.cells if cell):
                place = self.sheet.place(row.line)
                warn(
                    place,
                    " holds bare numbers, and is skipped as a title",
                    *confirmed_by(Option("header", line)),
                )
                return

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
