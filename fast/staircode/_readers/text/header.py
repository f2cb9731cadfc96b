"""Telling a table's title, its column names and its data apart."""

import re
from collections import Counter
from typing import NamedTuple

from staircode._errors import InputError, Option
from staircode._readers.options import Options
from staircode._readers.text.numbered_header import names_columns
from staircode._readers.text.sheet import Row, Sheet
from staircode._tables.cells import BOOLEANS, counts_from, is_missing, is_number, is_text
from staircode._tables.column_names import folded
from staircode._tables.wording import NO_HEADER

_MOST_TITLE_ROWS = 100


class Layout(NamedTuple):
    """The column names, "" where there is none, and the first rows of data."""

    names: list[str]
    body: list[Row]
    header_line: int | None = None


def find_layout(sheet: Sheet, options: Options) -> Layout:
    """The layout of `sheet`. Only rows without numbers in their place are ever taken for a title."""
    rows = sheet.sample
    if options.header:
        header = next((row for row in sheet.rows() if row.line >= options.header), None)
        if header is None or header.line != options.header:
            raise InputError(
                sheet.place(options.header), ": there are no column names here for ", Option("header", ...)
            )
        return layout_under(sheet, header, sheet.sample_from(header.line + 1))
    numeric = numeric_columns(rows[len(rows) // 2 :]) or numeric_columns(rows)
    widest = usual_width([row for row in rows if any(map(is_number, row.cells))])
    numeric = [column for column in numeric if column < widest] or numeric
    filled = [sum(is_number(row.cell(column)) for column in numeric) for row in rows[:_MOST_TITLE_ROWS]]
    first = filled.index(max(filled)) if filled else 0
    if options.header is None:
        if not numeric and rows and not all(cell.lower() in BOOLEANS for cell in rows[0].cells):
            return layout_under(sheet, rows[0], rows[1:])
        for k, row in enumerate(rows[: first + 1]):
            if names_columns(sheet, row, rows[k + 1 :], numeric):
                return layout_under(sheet, row, rows[k + 1 :])
        if (best := _best_header(sheet, rows, first, numeric, options)) is not None:
            return layout_under(sheet, rows[best], rows[best + 1 :])
    width = usual_width(rows[first:])
    start = next((k for k, row in enumerate(rows[:first]) if not _is_title(row, numeric, width)), first)
    if options.header is None and start > 0:
        _check_not_a_short_header(sheet, rows[start - 1], rows[start:])
    return headless_layout(sheet, rows[start:], options)


def layout_under(sheet: Sheet, header: Row, body: list[Row]) -> Layout:
    """The layout in which `header` names the columns of `body`."""
    names = _uncommented(header.cells) if sheet.is_comment(header) else header.cells
    if _lacks_index_name(sheet, header, names, body):
        names = ["", *names]
    elif names and not names[0]:
        # The empty cells at a header's end were dropped, so it may be short of unnamed columns.
        names = names + [""] * (usual_width(body) - len(names))
    return Layout(names, body, header.line)


def headless_layout(sheet: Sheet, body: list[Row], options: Options) -> Layout:
    """The layout without a header row. A comment above the data can still name the columns."""
    width = usual_width(body)
    if sheet.last_comment and options.header is None and body and body[0] is sheet.sample[0]:
        names = _uncommented(sheet.last_comment.cells)
        if len(names) == width and not any(map(is_number, names)):
            return Layout(names, body, sheet.last_comment.line)
    return Layout([""] * width, body)


def numeric_columns(rows: list[Row]) -> list[int]:
    """The columns in which at least half of the filled cells are numbers."""
    numbers: Counter[int] = Counter()
    words: Counter[int] = Counter()
    for row in rows:
        for column, cell in enumerate(row.cells):
            if is_number(cell):
                numbers[column] += 1
            elif not is_missing(cell):
                words[column] += 1
    return sorted(column for column, count in numbers.items() if count >= words[column])


def usual_width(rows: list[Row]) -> int:
    """The commonest number of cells; the larger in a tie."""
    counts = Counter(len(row.cells) for row in rows)
    return max(counts, key=lambda width: (counts[width], width), default=0)


def _uncommented(cells: list[str]) -> list[str]:
    first = cells[0].lstrip("# ")
    return [first, *cells[1:]] if first else cells[1:]


def _best_header(
    sheet: Sheet, rows: list[Row], first: int, numeric: list[int], options: Options
) -> int | None:
    """Of the rows above `first` that could name the numeric columns, the one that does it best."""
    wanted = {folded(name) for name in (*(options.columns or ()), options.function, options.label) if name}
    body = rows[first:]
    width = usual_width(body)
    merits = {}
    for k, row in enumerate(rows[:first]):
        cells = ["", *row.cells] if _lacks_index_name(sheet, row, row.cells, body) else row.cells
        above = [cells[c] if c < len(cells) else "" for c in numeric]
        words = sum(map(is_text, above))
        if any(map(is_number, above)):
            if row.line + 1 == body[0].line and wanted & {folded(c) for c in cells if is_text(c)}:
                merits[k] = (len(wanted), True, 0)
            continue
        fits = len(cells) == width if sheet.separator == " " else len(cells) >= min(width, numeric[-1] + 1)
        if words and fits and 2 * words >= len(above):
            touches_data = body[0].line - row.line == first - k
            merits[k] = (len(wanted & {*map(folded, cells)}), touches_data, len({*filter(None, cells)}))
    return max(merits, key=merits.__getitem__, default=None)


def _lacks_index_name(sheet: Sheet, header: Row, names: list[str], body: list[Row]) -> bool:
    """R's write.table leaves the row names out of the header, which is then one cell short."""
    if len(names) + 1 != usual_width(body) or not all(names) or len(names) < 2:
        return False
    # A bare 421,878 also makes the rows one cell longer. R puts quotes around its names.
    if sheet.separator == "," and not (sheet.is_quoted(header) and sheet.is_quoted(body[0])):
        return False
    firsts = [row.cells[0] for row in body]
    if all(cell.isdecimal() for cell in firsts):
        return sheet.is_quoted(body[0]) or (len(firsts) > 1 and counts_from(firsts, 0, 1))
    return not any(map(is_number, firsts))


def _is_title(row: Row, numeric: list[int], width: int) -> bool:
    """A row of the data's own shape is data, however bad: it must be reported, not dropped."""
    if all(map(is_missing, row.cells)):
        return False
    if len(row.cells) == width:
        return width == 1 and is_text(row.cells[0])
    return is_text(row.cells[0]) and not (
        len(row.cells) < width and any(is_number(row.cell(c)) for c in numeric)
    )


def _check_not_a_short_header(sheet: Sheet, above: Row, body: list[Row]) -> None:
    """Names over wider rows are less often a title than a sign that the commas do two jobs."""
    if sheet.separator == " " or above.line + 1 != body[0].line:
        return
    if 1 < len(above.cells) < usual_width(body):
        raise InputError(
            sheet.place(above.line),
            f" has {len(above.cells)} cells, but the rows below it have {usual_width(body)}; put quotes "
            "around numbers and names that contain the separator, or pass ",
            NO_HEADER,
            " if this line is a title",
        )
    if sheet.separator == "," and all(re.fullmatch(r"-?\d+(,\d+)?", ",".join(row.cells)) for row in body):
        raise InputError(
            sheet.place(above.line),
            " is a title over two columns, or the name of one column with decimal commas; pass ",
            NO_HEADER,
            " for the first, or ",
            Option("decimal", "comma"),
            " for the second",
        )
