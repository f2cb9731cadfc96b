"""Matrix Market files, through SciPy."""

import io
import re

import numpy as np

from staircode._base.limits import check_points
from staircode._errors import FilePlace, InputError, quoted
from staircode._readers.adjacency import as_graph
from staircode._readers.archives import damage_reported
from staircode._readers.arrays import from_array, from_sparse
from staircode._readers.dataset import Dataset
from staircode._readers.options import Options
from staircode._tables.wording import counted

_HEADER = re.compile(rb"\s*(.*\n)(?:\s|%.*)*+(.*\n)")
_VALUES = {
    "pattern": rb"",
    "integer": rb"-?\d++",
    "real": rb"-?(?:(?:\d++\.?\d*+|\.\d++)(?:e[-+]?\d++)?|inf(?:inity)?|nan)",
}


def read_market(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """The matrix. A square pattern has no values, so it is a graph, with nodes counted from 1."""
    from scipy.io import mminfo, mmread

    text += b"\n"
    with damage_reported(where, "Matrix Market file"):
        if (header := _HEADER.match(text)) is None:
            raise ValueError("it has no line of sizes")
        start = header[1] + header[2]
        rows, columns, entries, layout, field, symmetry = mminfo(io.BytesIO(start))
    if field == "complex" or symmetry not in ("general", "symmetric"):
        raise InputError(where, f" holds a {field} {symmetry} matrix, which is neither points nor distances")
    check_points(max(rows, columns))
    # SciPy reads "1,5" as 1, drops the rest of a line, and allocates whatever the header claims.
    body = re.sub(rb"%.*|(?<![eE])\+", b"", text[header.end() :])
    cells = [rb"\d++"] * 2 * (layout == "coordinate") + [_VALUES.get(field, _VALUES["real"])]
    entry = rb"[ \t]++".join(filter(None, cells))
    if bad := re.search(rb"(?im)^(?![ \t]*+(?:%b)?[ \t]*+$).+" % entry, body):
        line = text.count(b"\n", 0, header.end()) + body.count(b"\n", 0, bad.start()) + 1
        raise InputError(
            where.at(line), f": {quoted(bad[0].decode())} is no entry of a {field} {layout} matrix"
        )
    if layout == "array" and symmetry == "symmetric":
        entries = rows * (rows + 1) // 2
    if (found := re.subn(rb"\S.*", b"", body)[1]) != entries or not rows * columns:
        raise InputError(where, f" announces {counted(entries, 'value')} in {rows:,} rows, and has {found:,}")
    if symmetry == "symmetric" and rows != columns:
        raise InputError(where, f" is {rows:,} x {columns:,}, so it cannot be symmetric as it announces")
    with damage_reported(where, "Matrix Market file"):
        matrix = mmread(io.BytesIO(start + body))
    if isinstance(matrix, np.ndarray):
        dataset = from_array(where, matrix[:, 0] if columns == 1 else matrix, options)
    else:
        dataset = from_sparse(where, matrix, options)
    if dataset.kind == "distances" and (
        options.kind == "edges" or (field, options.kind) == ("pattern", None)
    ):
        dataset.names = tuple(map(str, range(1, len(dataset) + 1)))
        return as_graph(where, dataset, options)
    return dataset
