"""PHYLIP's distance matrices: a count, then each point's name and distances, which may run over lines."""

import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice, product

import numpy as np

from staircode._errors import FilePlace, InputError, quoted
from staircode._readers.dataset import Dataset
from staircode._readers.matrix import distances_in, from_triangle
from staircode._readers.options import Options
from staircode._readers.text.sheet import Row, Sheet
from staircode._tables.cells import is_number, is_text
from staircode._tables.wording import counted

_COUNT = re.compile(rb"\s*(\d{1,9})[ \t]*\n")
_ZERO = re.compile(r"[-+]?[0.,]+([eE].*)?")
_SIMILAR = re.compile(r"1(00)?([.,]0*)?")
_EMBOSS = re.compile(rb"\s*Distance Matrix *\n-+ *\n(?s:.*?)\n(?:\t *(\d+))+[ \t]*\n")
_NAME_WIDTH = 10
_TELLING_ROWS = 3

Naming = Callable[[str], tuple[str, list[str]]]
Record = tuple[str, list[Row]]
Layout = tuple[Naming, str, bool]
"""How a line's name is split off, the shape, and whether the diagonal is there."""


def _in_words(line: str) -> tuple[str, list[str]]:
    """The name runs up to the last word, however long. Most programs write this relaxed form."""
    cells = line.split()
    size = 1 + max((k for k, cell in enumerate(cells[:20]) if is_text(cell)), default=0)
    return " ".join(cells[:size]), cells[size:]


def _in_columns(line: str) -> tuple[str, list[str]]:
    """PHYLIP's own form, in which a name can end in a number or touch the first distance."""
    name, rest = line.split("\t", 1) if "\t" in line.strip() else (line[:_NAME_WIDTH], line[_NAME_WIDTH:])
    return name.strip(), rest.split()


_SHAPES = (("square", True), ("lower", False), ("upper", False), ("lower", True), ("upper", True))
_LAYOUTS: list[Layout] = [(naming, *shape) for naming, shape in product((_in_words, _in_columns), _SHAPES)]


def begins_with_count(text: bytes) -> bool:
    """Whether a count is followed by a name. A bare triangle or column also begins with one number."""
    return bool(_COUNT.match(text)) and any(
        is_text(line.split()[0]) for _, line in islice(_lines(text), 1, 3)
    )


def is_phylip(text: bytes) -> bool:
    """Whether the first rows fit a layout."""
    text = _from_emboss(text)
    if not (count := _COUNT.match(text)) or int(count[1]) < 2:
        return False
    widths = [len(line.split()) for _, line in islice(_lines(text), 1, 3)]
    if not begins_with_count(text) and (widths[:1] == [2] or widths[1:] == [1]):
        return False
    return bool(_layouts(text, int(count[1])))


def read_phylip(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """The one matrix in `text`."""
    text = _from_emboss(text)
    if not (count := _COUNT.match(text)) or not (n := int(count[1])):
        raise InputError(where, " does not begin as a PHYLIP matrix does, with the number of points")
    errors = []
    for layout in _layouts(text, n) or [_likeliest(text, n)]:
        try:
            records = [*_records(where, text, n, layout)]
            break
        except InputError as error:
            errors.append(error)
    else:
        raise errors[0]
    style = Sheet(where, b"", replace(options, separator=" "))
    values = [np.concatenate([distances_in(style, row) for row in rows]) for _, rows in records]
    for (name, rows), own in zip(records, values, strict=True):
        if (own < 0).any():
            raise InputError(
                where.at(rows[0].line),
                f": {quoted(name)} has the distance {own.min():g}; write inf where two points have no "
                "distance",
            )
    shape = layout[1]
    if shape == "square":
        matrix = np.array(values)
    else:
        matrix = from_triangle(values if shape == "upper" else values[::-1], shape, True)
    notes = [f"PHYLIP's {shape} {'matrix' if shape == 'square' else 'triangle'}"]
    return Dataset(
        "distances", matrix, metric="precomputed", names=tuple(name for name, _ in records), notes=notes
    )


def _from_emboss(text: bytes) -> bytes:
    """EMBOSS's distmat has a title, and each name with its number after the distances. Lines stay put."""
    if not (header := _EMBOSS.match(text)):
        return text
    rows = re.sub(rb"(?m)^[ \t]*(.*)\t(\S.*?) \d+ *$", rb"\2\t\1", text[header.end() :])
    return header[1] + b"\n" * header[0].count(b"\n") + rows


def _lines(text: bytes) -> Iterator[tuple[int, str]]:
    lines = ((number, raw.decode()) for number, raw in enumerate(io.BytesIO(text), 1))
    return ((number, line) for number, line in lines if line.strip())


def _layouts(text: bytes, n: int) -> list[Layout]:
    """Those that the first rows fit. In "Sample 1" the number could be a distance, so distinct names win."""
    repeats = {}
    for layout in _LAYOUTS:
        _, shape, has_diagonal = layout
        with suppress(InputError):
            records = [*islice(_records(FilePlace(""), text, n, layout), min(n, _TELLING_ROWS))]
            rows = [[cell for row in own for cell in row.cells] for _, own in records]
            diagonal = [row[0 if shape == "upper" else k] for k, row in enumerate(rows) if has_diagonal]
            # Similarities are known by their square, so that they can be refused by name.
            is_similar = (
                shape == "square" and begins_with_count(text) and all(map(_SIMILAR.fullmatch, diagonal))
            )
            fits = is_similar or all(map(_ZERO.fullmatch, diagonal))
            if fits and all(is_number(cell) for row in rows for cell in row):
                repeats[layout] = len(records) - len({name for name, _ in records})
    return sorted(repeats, key=repeats.__getitem__)


def _likeliest(text: bytes, n: int) -> Layout:
    """For a faulty file, the layout in whose terms to describe the fault."""
    first = next((len(_in_words(line)[1]) for _, line in islice(_lines(text), 1, 2)), 0)
    return _in_words, *{0: ("lower", False), n - 1: ("upper", False)}.get(first, ("square", True))


def _records(where: FilePlace, text: bytes, n: int, layout: Layout) -> Iterator[Record]:
    """Each point's name, and the lines of its distances."""
    naming, shape, has_diagonal = layout
    lines = islice(_lines(text), 1, None)
    for k in range(n):
        if (first := next(lines, None)) is None:
            raise InputError(where, f" announces {counted(n, 'point')}, but ends after {k:,}")
        name, cells = naming(first[1])
        rows, found = [Row(first[0], 0, cells)], len(cells)
        expected = n if shape == "square" else (k if shape == "lower" else n - 1 - k) + has_diagonal
        while found < expected and (more := next(lines, None)) and not is_text(more[1].split()[0]):
            rows.append(Row(more[0], 0, more[1].split()))
            found += len(rows[-1].cells)
        if found != expected or not name:
            what = "a square matrix" if shape == "square" else f"the {shape} triangle"
            raise InputError(
                where.at(first[0]),
                f": {quoted(name)} has {counted(found, 'distance')}; {what} of {counted(n, 'point')} has "
                f"a name and {expected:,} here",
            )
        yield name, rows
    if extra := next(lines, None):
        raise InputError(where.at(extra[0]), f" is past the {counted(n, 'point')}; keep one matrix to a file")
