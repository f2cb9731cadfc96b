"""Weka's ARFF. The rows become a table with the file's own line numbers.

SciPy's reader has no strings or sparse rows, and drops surplus cells in silence.
"""

import io
import re
from dataclasses import replace

from staircode._errors import FilePlace, InputError, quoted
from staircode._readers.contents import read_sheet
from staircode._readers.dataset import Dataset
from staircode._readers.options import Options
from staircode._readers.source import check_unpacked_size
from staircode._readers.text.sheet import Sheet
from staircode._tables.wording import counted

_DATA = re.compile(rb"^[ \t]*@data\b.*\n?", re.IGNORECASE | re.MULTILINE)
_QUOTED = r"""'(?:\\.|[^'\\])*+'|"(?:\\.|[^"\\])*+\""""
_ATTRIBUTE = re.compile(
    rf"^[ \t]*@attribute\s+({_QUOTED}|[^\s{{]+)\s*(\{{\s*(?:{_QUOTED}|[^,}}]*)|\w+)",
    re.IGNORECASE | re.MULTILINE,
)
_CELL = re.compile(rf"{_QUOTED}|%.*|[{{}}]|[^\s,%{{}}]+|(?<![^,])(?=\s*,)")
_SPACED_CELL = re.compile(rf"{_QUOTED}|%.*|[{{}}]|[^\s,%{{}}](?:[^,%{{}}]*[^\s,%{{}}])?")
_NOT_CSV = re.compile(rb"""[%'"{#` \t]""")


def read_arff(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """The instances. Only numeric attributes are coordinates, so a class such as {1,2} is not."""
    if (data := _DATA.search(text)) is None:
        raise InputError(where, " is an ARFF file without @data")
    names, numeric, absent = _attributes(where, text[: data.start()].decode())
    line = text.count(b"\n", 0, data.start()) + 1
    table = io.BytesIO()
    table.write(b"\n" * (line - 1) + ",".join(map(_for_csv, names)).encode() + b"\n")
    body = text[data.end() :]
    if _NOT_CSV.search(body) or body.count(b",") != (len(names) - 1) * len(body.split()):
        for number, raw in enumerate(io.BytesIO(body), line + 1):
            table.write(_row(where.at(number), raw.decode().strip(), absent).encode() + b"\n")
            check_unpacked_size(where, table.tell())
    else:
        table.write(body)
    own = replace(options, header=line, separator=",", decimal=".")
    return read_sheet(Sheet(where, table.getvalue(), own, numeric=numeric), own)


def _attributes(where: FilePlace, header: str) -> tuple[list[str], list[int], list[str]]:
    """The names, the numeric columns, and what a sparse row leaves out: 0, or the first value declared."""
    declared = _ATTRIBUTE.findall(header)
    if not declared or len(declared) != len(re.findall(r"(?im)^[ \t]*@attribute", header)):
        raise InputError(where, " is an ARFF file that does not give each attribute a name and a type")
    types = ["nominal" if own[0] == "{" else own.lower() for _, own in declared]
    if "relational" in types:
        raise InputError(where, " has a relational attribute, and so no one table; save it as CSV")
    numeric = [k for k, own in enumerate(types) if own.startswith(("numeric", "real", "int"))]
    for k in sorted(
        {k for k, own in enumerate(types) if own not in ("nominal", "string", "date")} - {*numeric}
    ):
        raise InputError(where, f" is a damaged or incomplete ARFF file: {quoted(declared[k][1])} is no type")
    absent = [own[1:].strip() if own[0] == "{" else "0" for _, own in declared]
    return [_unquoted(name) for name, _ in declared], numeric, absent


def _row(place: FilePlace, line: str, absent: list[str]) -> str:
    """One instance as CSV. Spaces part the cells, unless commas alone give as many as are declared."""
    cells, width = _cells(_CELL, line), len(absent)
    if cells[:1] != ["{"] and len(cells) > width == len(spaced := _cells(_SPACED_CELL, line)):
        cells = spaced
    if cells[:1] == ["{"]:
        given, cells = cells[1:], [*absent]
        if given[-1:] != ["}"] or len(given) % 2 == 0:
            raise InputError(place, ": a sparse row is {index value, index value, ...}")
        for index, value in zip(given[:-1:2], given[1::2], strict=True):
            if not (index.isdecimal() and len(index) < 10 and int(index) < width):
                raise InputError(place, f": {quoted(index)} is not the index of an attribute, counted from 0")
            cells[int(index)] = value
    if 0 < len(cells) < width:
        raise InputError(
            place, f" has {counted(len(cells), 'value')} for {width:,} attributes; write ? for a gap"
        )
    return ",".join(_for_csv(_unquoted(cell)) for cell in cells)


def _cells(pattern: re.Pattern[str], line: str) -> list[str]:
    """The instance's weight, in braces at the end, is dropped."""
    cells = [cell for cell in pattern.findall(line) if not cell.startswith("%")]
    return cells[:-3] if len(cells) > 3 and cells[-3::2] == ["{", "}"] else cells


def _unquoted(cell: str) -> str:
    is_quoted = len(cell) > 1 and cell[0] == cell[-1] and cell[0] in "'\""
    return re.sub(r"\\([^ntr])", r"\1", cell[1:-1]) if is_quoted else cell


def _for_csv(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"' if re.search('[,"#`]', cell) else cell
