"""Column names that are numbers, such as years or pandas's 0, 1, 2. They must not pass for a point."""

import re
from itertools import pairwise

from staircode._errors import InputError, Option, warn
from staircode._readers.text.sheet import Row, Sheet
from staircode._tables.cells import counts_from, is_number, is_text
from staircode._tables.column_names import folded
from staircode._tables.wording import NO_HEADER, confirmed_by

_NAMES_OF_NAMES = ("name", "label", "id")
_YEAR = re.compile(r"(1[89]|2[01])[0-9][0-9]")
_WHOLE = re.compile(r"[0-9]{1,18}")


def names_columns(sheet: Sheet, row: Row, body: list[Row], numeric: list[int]) -> bool:
    """Whether the numbers in `row` name the columns of `body`. If that is unclear, the user must say."""
    numbered = [column for column, cell in enumerate(row.cells) if is_number(cell)]
    if not body or not numbered:
        return False
    cells = [row.cells[column] for column in numbered]
    below = [[other.cell(column) for column in numbered] for other in body]
    beside_words = any(is_text(row.cell(column)) for column in numeric)
    is_named = folded(row.cells[0]) in _NAMES_OF_NAMES and max(numeric) < len(row.cells)
    if counts_from(cells, 0) and _is_from_pandas(row, body, len(cells), beside_words):
        return True
    if set(numbered) <= set(numeric) and max(numeric) < len(row.cells) and _are_years(cells):
        years = [sum(bool(_YEAR.fullmatch(cell)) for cell in other) for other in below]
        if is_named or (beside_words and not any(years)):
            return True
        if len(cells) > 1 and not any(years):
            return _accept_with_warning(sheet, row, "years")
        if not any(years) or (len(cells) > 1 and 2 * years.count(len(cells)) < len(body)):
            raise _unclear(sheet, row, "years")
    are_whole = all(map(_WHOLE.fullmatch, cells))
    under_corner = not row.cells[0] and len(cells) == len(row.cells) - 1 > 1 and _has_row_names(body)
    if under_corner or (is_named and are_whole):
        return _accept_with_warning(sheet, row, "numbers")
    rise = are_whole and all(int(a) < int(b) for a, b in pairwise(cells))
    stand_out = len(body) > 1 and not any(
        _WHOLE.fullmatch(cell.lstrip("-")) for other in below for cell in other
    )
    if is_named or (
        rise and stand_out and (len(cells) > 2 or (len(cells) == 2 and counts_from(cells, 0, 1)))
    ):
        raise _unclear(sheet, row, "numbers")
    return False


def _has_row_names(body: list[Row]) -> bool:
    firsts = [below.cells[0] for below in body]
    return counts_from(firsts, 0) or all(map(is_text, firsts))


def _is_from_pandas(row: Row, body: list[Row], count: int, beside_words: bool) -> bool:
    """Whether an index below an empty corner, or a named column, shows that 0, 1, ... is a header."""
    if row.cells[0]:
        return count > 1 and beside_words
    is_indexed = all(below.cells[0].isdecimal() for below in body)
    return _has_row_names(body) or (count > 1 and (beside_words or is_indexed))


def _are_years(cells: list[str]) -> bool:
    in_order = sorted(set(cells))
    return all(map(_YEAR.fullmatch, cells)) and cells in (in_order, in_order[::-1])


def _accept_with_warning(sheet: Sheet, row: Row, what: str) -> bool:
    warn(
        sheet.place(row.line),
        f" is read as {what} that name the columns",
        *confirmed_by(Option("header", row.line), NO_HEADER),
    )
    return True


def _unclear(sheet: Sheet, row: Row, what: str) -> InputError:
    return InputError(
        sheet.place(row.line),
        f" could be a point or {what} that name the columns; pass ",
        Option("header", row.line),
        " for the names, or ",
        NO_HEADER,
        " for a point",
    )
