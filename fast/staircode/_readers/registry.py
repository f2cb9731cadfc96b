"""One entry for each format. Its module loads on first use, so the command can list them without NumPy."""

import re
from collections.abc import Callable
from importlib import import_module
from typing import Any, NamedTuple

from staircode._core.choices import Kind

Test = Callable[[Any], object]


class Format(NamedTuple):
    """The tests and the reader of a text format take its plain text; those of the others, the source."""

    read: Callable[..., Any]
    signature: Test | None = None
    suffixes: tuple[str, ...] = ()
    hint: Test = bool
    """What must hold too for a suffix to count, since a plain table can have any name."""
    holds: Kind | None = None


def _lazy(name: str) -> Callable[..., Any]:
    module, function = f"staircode._readers.{name}".rsplit(".", 1)
    return lambda *arguments: getattr(import_module(module), function)(*arguments)


def _head(pattern: bytes) -> Test:
    return lambda source: re.match(pattern, source.head(), re.DOTALL)


def _text(pattern: bytes) -> Test:
    return lambda text: re.match(pattern, text, re.IGNORECASE)


BINARY = {
    "npy": Format(_lazy("formats.npz.read_npy"), _head(rb"\x93NUMPY")),
    "xlsx": Format(_lazy("formats.excel.read_workbook"), _lazy("archives.is_workbook")),
    "npz": Format(_lazy("formats.npz.read_npz"), _head(rb"PK\x03\x04")),
    # Version 4 has no signature. It begins with a 32-bit type below 5,000, and a size.
    "mat": Format(
        _lazy("formats.matlab.read_mat"),
        _head(rb"MATLAB 5\.0 MAT"),
        (".mat",),
        _head(rb"(..\0\0|\0\0..).{0,3}\0"),
    ),
    "parquet": Format(
        _lazy("formats.parquet.read_parquet"), _head(rb"PAR1[\x15\x18\x19]"), (".parquet",), _head(rb"PAR1")
    ),
    "graphml": Format(
        _lazy("formats.networks.read_graphml"),
        _head(rb"(\xef\xbb\xbf)?\s*(?=<).*<graphml\b"),
        (".graphml",),
        _head(rb".{0,9}<"),
        "edges",
    ),
}
TEXT = {
    "rivet": Format(_lazy("formats.rivet.read_rivet"), _lazy("formats.rivet.is_rivet")),
    "off": Format(
        _lazy("formats.off.read_off"),
        _lazy("formats.off.is_off"),
        (".off",),
        _lazy("formats.off.begins_with_counts"),
        "points",
    ),
    "arff": Format(
        _lazy("formats.arff.read_arff"), _text(rb"(?:\s|[%#].*)*+(.*\n){0,9}[ \t]*@(relation|attribute)\s")
    ),
    "mtx": Format(_lazy("formats.market.read_market"), _text(rb"\s*.{0,9}%MatrixMarket")),
    "gml": Format(
        _lazy("formats.networks.read_gml"),
        _text(rb'(?:\s|#.*|\w+[ \t]+(?:"[^"]*"|[\d.]+\n)){0,999}+graph\s*\['),
        holds="edges",
    ),
    "phylip": Format(
        _lazy("formats.phylip.read_phylip"),
        _lazy("formats.phylip.is_phylip"),
        (".phy", ".phylip"),
        _lazy("formats.phylip.begins_with_count"),
        "distances",
    ),
    "sparse": Format(
        _lazy("formats.ripser.read_sparse"),
        None,
        (".sparse",),
        _text(rb"\s*\d+[ \t,]+\d+[ \t,]+[^\s,]+ *\n"),
        "distances",
    ),
    "lower-distance": Format(
        _lazy("formats.ripser.read_lower"), None, (".lower_distance_matrix",), holds="distances"
    ),
    "upper-distance": Format(
        _lazy("formats.ripser.read_upper"), None, (".upper_distance_matrix",), holds="distances"
    ),
    "edges": Format(
        _lazy("contents.read_edge_list"), _lazy("contents.is_edge_list"), (".edges", ".edgelist")
    ),
    "adjacency": Format(_lazy("contents.read_table"), holds="edges"),
    "table": Format(_lazy("contents.read_table")),
}
FORMATS = BINARY | TEXT
