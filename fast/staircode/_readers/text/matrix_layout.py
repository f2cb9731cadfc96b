"""Where the names and the numbers of a distance matrix lie in a sheet."""

from math import isqrt
from typing import NamedTuple

from staircode._errors import InputError, Option
from staircode._readers.options import Options
from staircode._readers.text.sheet import Row, Sheet
from staircode._tables.cells import counts_from, is_missing, is_number, is_text
from staircode._tables.wording import AS_POINTS, counted, listed


class Margins(NamedTuple):
    """What surrounds the numbers."""

    header: list[str]
    first_line: int
    row_names: bool
    name_above: str
    """A lone cell above the numbers: in a lower triangle, the first point's row."""


class Span(NamedTuple):
    """Where the numbers of one row lie."""

    line: int
    name: str
    first: int
    stop: int


def find_margins(sheet: Sheet, options: Options) -> Margins:
    """The header and the row names, judged by the first rows."""
    rows = [row for row in sheet.sample if row.line >= (options.header or 0)]
    k = 1 if options.header else next((k for k, row in enumerate(rows) if _has_values(row)), len(rows))
    if k >= len(rows):
        return Margins([], rows[-1].line + 1 if rows else 1, False, "")
    header: list[str] = []
    if options.header:
        header = rows[0].cells
    elif options.header is None and _is_numeric_header(rows[k], rows[k + 1 :]):
        header, k = rows[k].cells, k + 1
    elif options.header is None:
        header = next((row.cells for row in reversed(rows[:k]) if any(map(is_text, row.cells[1:]))), [])
    firsts = [row.cells[0] for row in rows[k:]]
    row_names = (
        2 * sum(map(is_text, firsts)) > len(firsts)
        or (bool(header) and not header[0] and all(firsts))
        or (len(firsts) > 1 and _names_rows(header, firsts) and header != rows[k].cells)
    )
    above = rows[k - 1].cells[0] if k > 0 and all(map(is_missing, rows[k - 1].cells[1:])) else ""
    return Margins(header, rows[k].line, row_names, above)


def _has_values(row: Row) -> bool:
    """More numbers than words, but for a name: "Distances in 2024" is a title."""
    numbers = sum(map(is_number, row.cells))
    return numbers > 0 and numbers > sum(map(is_text, row.cells[1:]))


def _names_rows(header: list[str], firsts: list[str]) -> bool:
    return firsts in (header[: len(firsts)], header[1 : 1 + len(firsts)]) or is_shuffled(header, firsts)


def is_shuffled(header: list[str], firsts: list[str]) -> bool:
    """Whether a corner is followed by the rows' names in another order."""
    return len(set(firsts)) == len(firsts) and firsts != header[1:] and sorted(firsts) == sorted(header[1:])


def _is_numeric_header(row: Row, below: list[Row]) -> bool:
    """A symmetric matrix's first row also equals its first column, so more is needed than that."""
    if len(below) < 2:
        return False
    corner, second = row.cells[0], below[0]
    if not corner and counts_from(row.cells[1:], 0) and second.cells[0] == "0":
        return True
    if counts_from(row.cells, 0) and len(second.cells) == len(row.cells):
        return is_number(second.cells[0]) and not second.cells[0].strip("0.,")
    firsts = [other.cells[0] for other in below]
    if is_number(corner):
        return len(second.cells) == len(row.cells) + 1 and firsts == row.cells[: len(firsts)]
    names_rows = firsts == row.cells[1 : 1 + len(firsts)] or is_shuffled(row.cells, firsts)
    return names_rows and not is_missing(second.cell(1))


def find_spans(sheet: Sheet, margins: Margins) -> list[Span]:
    """One span for each row of the matrix."""
    spans = []
    for line, _, cells in sheet.data_rows(margins.first_line):
        first, stop = int(margins.row_names), len(cells)
        while first < stop and is_missing(cells[first]):
            first += 1
        while first < stop and is_missing(cells[stop - 1]):
            stop -= 1
        spans.append(Span(line, cells[0] if margins.row_names else "", first, stop))
    return spans


def find_shape(spans: list[Span], margins: Margins) -> str | None:
    """Which of "lower", "upper", "square" and "condensed" the spans make, if any."""
    lengths = [span.stop - span.first for span in spans]
    if not any(lengths):
        return None
    # The empty row of a triangle without its diagonal may or may not have been written.
    for shape, rising in (("lower", lengths), ("upper", lengths[::-1])):
        if rising in (list(range(len(rising))), list(range(1, len(rising) + 1))):
            return shape
    if (
        max(span.stop for span in spans) - margins.row_names == len(spans)
        and sorted(lengths)[len(lengths) // 3] >= len(spans) - 1
    ):
        return "square"
    is_vector = (len(spans) == 1 or max(lengths) == 1) and not margins.row_names
    return "condensed" if is_vector and isqrt(8 * sum(lengths) + 1) ** 2 == 8 * sum(lengths) + 1 else None


def why_no_matrix(sheet: Sheet, spans: list[Span], margins: Margins) -> InputError:
    """The error for spans that make no shape."""
    if not any(span.first < span.stop for span in spans):
        return InputError(sheet.where, " has no distances")
    lengths = [span.stop - span.first for span in spans]
    if lengths[0] < 3 and find_shape(spans[1:], margins) in ("square", "lower", "upper"):
        return InputError(
            sheet.place(spans[0].line),
            " does not fit the matrix below it; delete the line if it only counts the rows",
        )
    step = lengths[1] - lengths[0] if len(lengths) > 1 else 0
    for k, span in enumerate(spans):
        if abs(step) <= 1 and lengths[k] != lengths[0] + k * step:
            return InputError(
                sheet.place(span.line),
                f" has {counted(lengths[k], 'distance')}, which fits neither a square nor a triangle; "
                "write inf where two points have no distance",
            )
    return InputError(
        sheet.where,
        f" is neither a square nor a triangle: its {counted(len(spans), 'row')} have {listed(lengths, 4)} "
        "numbers; pass ",
        AS_POINTS,
        " if each row is a point",
        *(", or ", Option("format", "sparse"), " if it is two points and their distance") * (lengths[0] == 3),
    )


def point_names(
    sheet: Sheet, margins: Margins, spans: list[Span], shape: str, n: int
) -> tuple[str, ...] | None:
    """The names of the `n` points. The numbers 0, 1, ... are no names."""
    down = [span.name for span in spans] if margins.row_names else []
    across = margins.header
    if (len(across) > max(len(down), 1) and len(across) == n + 1) or (across and not across[0]):
        across = across[1:]
    if len(down) == n - 1:
        # R prints the n - 1 rows and columns that are not empty.
        if shape == "lower":
            down = [margins.name_above or (across[0] if across else ""), *down]
        else:
            down = [*down, across[-1] if across else ""]
    if len(down) == len(across) == n and down != across and sorted(down) == sorted(across):
        raise InputError(sheet.where, ": the rows and the columns name the points in different orders")
    if not down and shape != "square" and len(across) == n + 1:
        across = []
    names = next((names for names in (down, across) if len(names) == n), None)
    return None if names is None or counts_from(names, 0) else tuple(names)
