"""Edge lists in text. Nodes can be words, so their header cannot be told by its want of numbers."""

import re

from staircode._errors import Option, warn
from staircode._readers.options import Options
from staircode._readers.text.header import Layout, find_layout, headless_layout, layout_under
from staircode._readers.text.sheet import Row, Sheet
from staircode._tables.cells import is_number, is_text
from staircode._tables.column_names import folded
from staircode._tables.edges import ENDS, POSSIBLE_ENDS, are_ends
from staircode._tables.wording import NO_HEADER

_ATTRIBUTES = re.compile(rb"[ \t,;]\{[^{}\n]*\}$", re.MULTILINE)
_WEIGHT_ATTRIBUTE = re.compile(rb"'weight': (?:np\.\w+\()?([^,})]+)")


def without_attributes(data: bytes) -> bytes:
    """NetworkX ends each line with a dict, "0 1 {'weight': 4}". Only the weight is kept."""

    def weight(attributes: re.Match[bytes]) -> bytes:
        found = _WEIGHT_ATTRIBUTE.search(attributes[0])
        return attributes[0][:1] + found[1] if found else b""

    return _ATTRIBUTES.sub(weight, data)


def has_attributes(data: bytes) -> bool:
    """Whether the text begins like an edge list that NetworkX wrote."""
    return re.match(rb"[^\s,;]+[ \t,;][^\s,;]+[ \t,;]\{('[^\n]*)?\}\n", data) is not None


def names_its_ends(sheet: Sheet, options: Options) -> bool:
    """Whether a header in `sheet` says that the rows are edges."""
    header = _header_with(sheet, ENDS)
    return header is not None and are_ends(header.cells, options)


def _header_with(sheet: Sheet, pairs: tuple[tuple[str, ...], ...]) -> Row | None:
    for row in sheet.sample[:10]:
        names = set(map(folded, row.cells))
        if any(names.issuperset(pair) for pair in pairs):
            return row
    return None


def edge_layout(sheet: Sheet, options: Options) -> Layout:
    rows = sheet.sample
    if options.header is None:
        asked = tuple(folded(name) for name in options.columns or () if not name.isdecimal())
        header = _header_with(sheet, (asked,) if asked else ENDS)
        if header is None and rows and _header_with(sheet, POSSIBLE_ENDS) is rows[0]:
            nodes = {cell for row in rows[1:] for cell in row.cells}
            header = rows[0] if nodes.isdisjoint(rows[0].cells) else None
        if header is None and len(rows) > 1 and not rows[0].cells[0] and len(rows[0].cells) > 2:
            header = rows[0]  # The empty corner above an index.
        if header is not None:
            return layout_under(sheet, header, rows[rows.index(header) + 1 :])
    # A column of numbers under a word shows the header. Nodes such as 1, 2, "hub" must not pass for one.
    all_numeric = [k for k in range(3) if len(rows) > 1 and all(is_number(row.cell(k)) for row in rows[1:])]
    if options.header or any(len(row.cells) > 2 and is_number(row.cells[2]) for row in rows):
        return find_layout(sheet, options)
    if options.header is None and all_numeric[:2] == [0, 1] and all(map(is_text, rows[0].cells)):
        return find_layout(sheet, options)
    layout = headless_layout(sheet, rows, options)
    if options.header is None and layout.header_line is None and len(rows) > 2:
        nodes = {cell for row in rows[1:] for cell in row.cells[:2]}
        if nodes.isdisjoint(rows[0].cells[:2]) and all(map(is_text, rows[0].cells)):
            warn(
                sheet.place(rows[0].line),
                " is read as an edge; pass ",
                Option("header", rows[0].line),
                " if it names the columns, or ",
                NO_HEADER,
                " to confirm",
            )
    return layout
