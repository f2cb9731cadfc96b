"""Geomview's Object File Format, in which GUDHI keeps points. Only the vertices are read."""

import re
from dataclasses import replace
from itertools import islice

from staircode._errors import FilePlace, InputError, Option, warn
from staircode._readers.contents import read_vertices
from staircode._readers.dataset import Dataset
from staircode._readers.options import Options
from staircode._readers.text.header import usual_width
from staircode._readers.text.sheet import Sheet
from staircode._tables.wording import confirmed_by, counted

_GAP = rb"(?:\s|[#%].*)*+"
_COUNTS = rb"(?P<vertices>\d{1,18})[ \t]+(?P<faces>\d{1,18})(?:[ \t]+\d+){0,2}[ \t]*(?:#.*)?(?:\n|\Z)"
# The keyword's letters add texture coordinates, a colour, a normal, a fourth coordinate and a dimension.
_HEADER = re.compile(
    rb"%b(?P<keyword>(?P<more>(?:ST)?C?N?)(?P<four>4)?(?P<n>n)?OFF)?%b(?(n)(?P<dimension>\d{1,6})\s%b)%b"
    % (_GAP, _GAP, _GAP, _COUNTS)
)
_LINE = re.compile(rb"\S.*")


def is_off(text: bytes) -> bool:
    return bool((header := _HEADER.match(text)) and header["keyword"])


def begins_with_counts(text: bytes) -> bool:
    """The keyword is optional. Then the counts must be right, or they could be a point."""
    if not (header := _HEADER.match(text)) or len(header[0].splitlines()[-1].split()) != 3:
        return b"OFF" in text[:99]
    lines = sum(1 for _ in _LINE.finditer(_without_comments(text)))
    return int(header["vertices"]) + int(header["faces"]) == lines - 1


def read_off(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """The vertices, one to a line."""
    if (header := _HEADER.match(text)) is None:
        raise InputError(where, " does not begin as an OFF file does, with the numbers of vertices and faces")
    n, faces = int(header["vertices"]), int(header["faces"])
    body = b"\n" * text.count(b"\n", 0, header.end()) + _without_comments(text[header.end() :])
    lines = _LINE.finditer(body)
    found, end = 0, 0
    for line in islice(lines, n):
        found, end = found + 1, line.end()
    if found < n or not n:
        raise InputError(where, f" announces {n:,} vertices, and has {counted(found, 'line')} for them")
    if (others := sum(1 for _ in lines)) != faces:
        warn(where, f" announces {counted(faces, 'face')}, but its {n:,} vertices are followed by {others:,}")
    sheet = Sheet(where, body[:end], replace(options, separator=" "))
    width = usual_width(sheet.sample)
    dimension = int(header["dimension"] or 3) + bool(header["four"])
    if not sheet.sample or (width < dimension and (header["n"] or header["four"])):
        raise InputError(where, f" announces {dimension} coordinates, but its vertices have {width}")
    sheet.numeric = list(range(min(width, dimension) if header["more"] else width))
    dataset = read_vertices(sheet, sheet.sample, options)
    used = dataset.data.shape[1]
    if options.columns is None and (used > dimension or (header["four"] and used == dimension)):
        meaning = "the last is a divisor, as in Geomview" if used == dimension else f"only {dimension} are"
        warn(
            where,
            f": all {used} numbers of a vertex are taken for coordinates, though the keyword says that "
            f"{meaning}",
            *confirmed_by(Option("columns", list(range(1, used + 1)) if used < 10 else ...)),
        )
    dataset.notes = [note for note in dataset.notes if not note.startswith("not used")]
    dataset.notes.insert(
        0, "the vertices of an OFF file" + f"; not used: {counted(faces, 'face')}" * bool(faces)
    )
    return dataset


def _without_comments(text: bytes) -> bytes:
    return re.sub(rb"[#%].*", b"", text)
