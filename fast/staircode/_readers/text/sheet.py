"""A text table as rows of cells, before anything is known about what they mean."""

import csv
import io
import re
from collections import deque
from collections.abc import Iterator
from contextlib import suppress
from itertools import chain, takewhile
from typing import NamedTuple

import numpy as np

from staircode._core.arrays import Floats
from staircode._errors import FilePlace, InputError, LimitError, Part, quoted, warn
from staircode._readers import limits
from staircode._readers.options import Options
from staircode._readers.text.numbers import NotANumberError, NumberStyle, is_rounded_integer, number_style
from staircode._readers.text.separators import find_separator
from staircode._tables.cells import is_missing, is_number
from staircode._tables.columns import SAMPLE_ROWS

_SAMPLE_CELLS = 20_000
_FEWEST_SAMPLE_ROWS = 8
_EXCEL_SEPARATOR_LINE = re.compile(rb'"?sep=([ -/:-@|\t])"?[,;\t]*(?=\n)')
_BLANK_LINES = re.compile(rb"\n+")
_RULE = re.compile(r"[-:+| ]+")
_NOT_PLAIN = re.compile(r"[^0-9eE+.\-]")


class Row(NamedTuple):
    """The cells of a line that is not blank, without padding or empty cells at its end."""

    line: int
    start: int
    cells: list[str]

    def cell(self, column: int) -> str:
        """The cell in `column`, which is empty past the row's end."""
        return self.cells[column] if column < len(self.cells) else ""


class Sheet:
    """UTF-8 text with its separator, its style of numbers and a sample of its first rows."""

    def __init__(
        self,
        where: FilePlace,
        data: bytes,
        options: Options,
        *,
        hash_is_comment: bool = False,
        numeric: list[int] | None = None,
    ) -> None:
        self.numeric = numeric
        """The columns of numbers, if the format declares them."""
        self.is_text = numeric is None and where.unit == "line"
        """Whether the file itself is this text, so that another text format could be named for it."""
        declared = _EXCEL_SEPARATOR_LINE.match(data)
        if declared:
            data = data[declared.end() :]
        self.where = where
        separator = options.separator or (declared[1].decode() if declared else None)
        self.separator = separator or find_separator(data, options.decimal)
        self.data = data.replace(b"\t", b" ") if self.separator == " " else data
        self._hash_is_comment = hash_is_comment
        self._rounding_reported = False
        self.sample = self.sample_from(1)
        comments = deque(takewhile(self.is_comment, self.rows()), maxlen=1)
        self.last_comment = comments[0] if comments else None
        """The comment just above the first row. NumPy writes column names there."""
        cells = (cell for row in self.sample for cell in row.cells)
        self.style = (
            NumberStyle(options.decimal, "") if options.decimal else number_style(cells, self.separator)
        )

    def place(self, line: int) -> FilePlace:
        """The file and the line, for a message."""
        return self.where.at(line)

    def rows(self, start: int = 0, line: int = 1) -> Iterator[Row]:
        """The rows from byte `start` on, which lies on `line`. Comments are among them."""
        stream = io.BytesIO(self.data)
        stream.seek(start)
        while raw := stream.readline():
            if raw == b"\n" and (blank := _BLANK_LINES.match(self.data, start)):
                stream.seek(blank.end())
            cells = self._split(raw.decode(), stream, line)
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield Row(line, start, cells)
            end = stream.tell()
            start, line = end, line + self.data.count(b"\n", start, end)

    def data_rows(self, first_line: int) -> Iterator[Row]:
        """The rows from `first_line` on that are not comments."""
        return (row for row in self.rows() if row.line >= first_line and not self.is_comment(row))

    def sample_from(self, first_line: int) -> list[Row]:
        """Enough of the rows from `first_line` on to judge the table by."""
        sample, cells = [], 0
        for row in self.data_rows(first_line):
            sample.append(row)
            cells += len(row.cells)
            if len(sample) >= (SAMPLE_ROWS if cells < _SAMPLE_CELLS else _FEWEST_SAMPLE_ROWS):
                break
        return sample

    def last_line(self) -> list[str]:
        """Roughly the cells of the last row, without reading the others."""
        tail = self.data[-limits.MIB :].rstrip(b" \t\n" + self.separator.encode())
        line = tail[tail.rfind(b"\n") + 1 :].decode(errors="replace")
        return [cell.strip(' "') for cell in line.split(self.separator)]

    def is_comment(self, row: Row) -> bool:
        """Whether `row` is a remark or a ruled line. "#1 shop,3,4" and "#N/A,3,4" are not."""
        first = row.cells[0]
        if first.startswith("```"):  # The fence of a table copied from Markdown.
            return True
        if "---" in row.cells[-1] and _RULE.fullmatch("".join(row.cells)):
            return True
        if not first.startswith("#") or self._hash_is_comment:
            return first.startswith("#")
        if is_missing(first) or self.is_quoted(row):
            return False
        if first == "#" and self.separator != " " and len(row.cells) > 1:
            return False
        return first[1:2] in ("", " ", "#") or not any(map(is_number, row.cells[1:]))

    def is_quoted(self, row: Row) -> bool:
        """Whether the first cell of `row` is in quotes."""
        return self.data.startswith(b'"', row.start)

    def numbers(self, row: Row, first: int = 0, way_out: str = "") -> Floats:
        """The numbers in a long row from column `first` on."""
        cells = row.cells[first:]
        if (
            self.style.mark == "."
            and "." not in self.style.ambiguous
            and not _NOT_PLAIN.search("".join(cells))
        ):
            with suppress(ValueError):
                values = np.array(list(map(float, cells)))
                if np.abs(values).max(initial=0) < 2**53:
                    return values
        values = np.empty(len(cells))
        for k, cell in enumerate(cells):
            try:
                values[k] = self.style.parse(cell)
            except NotANumberError as error:
                place = self.where.at(row.line, first + k + 1)
                raise InputError(place, ": ", *error._parts, way_out * error.skippable) from None
            if is_rounded_integer(cell, values[k]):
                self.report_rounding(self.where.at(row.line, first + k + 1), cell)
        return values

    def report_rounding(self, place: Part, cell: str) -> None:
        """Warn of the first integer in the file that float64 cannot hold."""
        if not self._rounding_reported:
            self._rounding_reported = True
            warn(place, f": {quoted(cell)} is above 2^53 and is rounded; subtract an offset to keep it whole")

    def _split(self, text: str, rest: io.BytesIO, line: int) -> list[str]:
        """The cells of the row that begins with `text`. A quoted cell may go on into `rest`."""
        if self.separator == " ":
            text = text.lstrip(" ")
        elif len(text) > limits.MAX_COLUMNS and text.count(self.separator) >= limits.MAX_COLUMNS:
            raise LimitError(self.place(line), f" has more than the limit of {limits.MAX_COLUMNS:,} cells")
        if '"' not in text or text.startswith("# "):
            cells = text.split(self.separator)
            return [cell.strip() for cell in (filter(None, cells) if self.separator == " " else cells)]
        # A strict reader is the one that notices a quote left open.
        is_open = text.count('"') % 2 == 1
        lines = chain([text], map(bytes.decode, rest)) if is_open else iter([text.rstrip("\n")])
        try:
            reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=is_open)
            return [cell.strip() for cell in next(reader)]
        except csv.Error:
            raise InputError(
                self.place(line),
                f": a quotation mark is not closed within {csv.field_size_limit():,} characters; a "
                'quotation mark inside a quoted cell is written ""',
            ) from None
