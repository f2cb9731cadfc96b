"""Results as aligned text, CSV and JSON, a piece at a time so that none is ever held whole."""

import csv
import io
import json
import math
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._base.guard import printable

Columns = Mapping[str, NDArray[Any]]
"""Arrays of one length: of integers, of floats, or of str objects."""

_ROWS_PER_PIECE = 10_000
_LONGEST_NAME = 30
# Where the list separator is a semicolon, a spreadsheet starts a new cell after each one.
# The explorer's csv.js has the same rule.
_FORMULA = re.compile(r"(^|[;\t\r\n])(?=[\s\ufeff\"]*[=+\-@\uff1d\uff0b\uff0d\uff20])")
_PLAIN_NUMBER = re.compile(r"[+-][0-9]+(\.[0-9]+)?")


def as_csv(columns: Columns) -> Iterator[str]:
    """A header and the rows. Floats have every digit, so that they read back the same."""
    yield ",".join(columns) + "\n"
    for piece in _pieces(columns):
        text = io.StringIO()
        cells = [map(_inert, part) if part.dtype == object else part.tolist() for part in piece]
        csv.writer(text, lineterminator="\n").writerows(zip(*cells, strict=True))
        yield text.getvalue()


def as_json(document: Mapping[str, Any]) -> Iterator[str]:
    """One object. An iterator or an array in it becomes a list, and an infinity "inf" or "-inf"."""
    yield "{"
    for k, (key, value) in enumerate(document.items()):
        yield f"{', ' * (k > 0)}{json.dumps(key)}: "
        if isinstance(value, np.ndarray):
            value = (item for (part,) in _pieces({key: value}) for item in part.tolist())
        if not isinstance(value, Iterator):
            yield _dumps(value)
            continue
        yield "["
        separator = ""
        while items := list(islice(value, _ROWS_PER_PIECE)):
            yield separator + _dumps(items)[1:-1]
            separator = ", "
        yield "]"
    yield "}\n"


def records(columns: Columns) -> Iterator[dict[str, Any]]:
    """The rows as objects, for `as_json`."""
    for piece in _pieces(columns):
        for row in zip(*(part.tolist() for part in piece), strict=True):
            yield dict(zip(columns, row, strict=True))


def as_text(columns: Columns) -> Iterator[str]:
    """An aligned table. The first rows set the widths."""
    is_text = [column.dtype == object for column in columns.values()]
    titles = [title.replace("_", " ") for title in columns]
    widths: list[int] = []
    for piece in _pieces(columns):
        cells = [
            [*map(shown if text else number, part.tolist())]
            for text, part in zip(is_text, piece, strict=True)
        ]
        rows = list(zip(*cells, strict=True))
        if not widths:
            rows.insert(0, tuple(titles))
            widths = column_widths(rows)
        yield aligned(rows, widths, is_text)


def column_widths(rows: Sequence[Sequence[str]]) -> list[int]:
    """The width of each column on a terminal."""
    return [max(map(_width, column)) for column in zip(*rows, strict=True)]


def aligned(rows: Sequence[Sequence[str]], widths: Sequence[int], to_left: Sequence[bool]) -> str:
    """`rows` as lines, two spaces between the columns."""

    def padded(cell: str, width: int, left: bool) -> str:
        padding = " " * (width - _width(cell))
        return cell + padding if left else padding + cell

    return "".join("  ".join(map(padded, row, widths, to_left)).rstrip() + "\n" for row in rows)


def number(value: float) -> str:
    """A whole number in full, and any other to six digits."""
    return f"{value:.0f}" if abs(value) < 1e15 and value == int(value) else f"{value:.6g}"


def shown(name: str, longest: int = _LONGEST_NAME) -> str:
    """`name` as a table can show it."""
    name = printable(name)
    return name if len(name) <= longest else name[: longest - 3] + "..."


def _width(cell: str) -> int:
    if cell.isascii():
        return len(cell)
    return sum(0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF") for c in cell)


def _pieces(columns: Columns) -> Iterator[list[NDArray[Any]]]:
    for start in range(0, len(next(iter(columns.values()))), _ROWS_PER_PIECE):
        yield [column[start : start + _ROWS_PER_PIECE] for column in columns.values()]


def _inert(label: str) -> str:
    """`label`, with an apostrophe before whatever a spreadsheet would run as a formula."""
    # The csv module leaves a lone carriage return unquoted.
    return label if _PLAIN_NUMBER.fullmatch(label) else _FORMULA.sub(r"\1'", label).replace("\r", "\n")


def _dumps(value: Any) -> str:
    try:
        return json.dumps(value, ensure_ascii=False, allow_nan=False)
    except ValueError:
        return json.dumps(_spelled_out(value), ensure_ascii=False, allow_nan=False)


def _spelled_out(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _spelled_out(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_spelled_out(item) for item in value]
    return str(value) if isinstance(value, float) and math.isinf(value) else value
