"""GraphML and GML, through NetworkX."""

import io
import re
from contextlib import suppress
from math import isfinite, nan
from typing import Any

import numpy as np

from staircode._base.extras import require
from staircode._errors import FilePlace, InputError, Option, quoted, warn
from staircode._readers.archives import damage_reported
from staircode._readers.dataset import Dataset
from staircode._readers.edges import WEIGHTS
from staircode._readers.options import Options
from staircode._readers.source import Source
from staircode._readers.wording import COLUMNS, listed
from staircode._tables.column_names import folded

_ENDS = ("source", "target")


def read_graphml(source: Source, options: Options) -> Dataset:
    """The one graph in `source`. Its nodes are named by their ids."""
    networkx = require("networkx", "networkx", "Reading a GraphML file")
    content = source.content()
    tags = content.replace(b"\0", b"")  # So that UTF-16 can be searched too.
    if b"<!ENTITY" in tags:
        raise InputError(source.where, " defines XML entities, which can unpack to any size; write them out")
    if len(re.findall(rb"<graph[\s>]", tags)) > 1:
        raise InputError(source.where, " holds several graphs; keep one graph to a file")
    with damage_reported(source.where, "GraphML file"):
        graph = networkx.read_graphml(io.BytesIO(content), force_multigraph=True)
    return _dataset(source.where, graph, [*graph], options)


def read_gml(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """The graph in `text`. Its nodes are named by their labels, if those tell them apart."""
    networkx = require("networkx", "networkx", "Reading a GML file")
    # NetworkX refuses a repeated edge unless the file announces it, and other writers do not.
    text = re.sub(rb"(?m)^([^#\n]*?\bgraph\s*\[)", rb"\1 multigraph 1 ", text, count=1)
    # It also reads 1e-3 as 1, followed by an attribute e.
    text = re.sub(rb'"[^"]*"|(?<=[\s-])(\d+)(?=[eE][-+]?\d)', lambda m: m[0] + b".0" * bool(m[1]), text)
    with damage_reported(where, "GML file"):
        graph = networkx.parse_gml(text.decode(), label=None)
    labels = [str(label) for _, label in graph.nodes(data="label") if label is not None]
    return _dataset(where, graph, labels if len(set(labels)) == len(graph) else [*graph], options)


def _dataset(where: FilePlace, graph: Any, labels: list[Any], options: Options) -> Dataset:
    names = dict(zip(graph, map(str, labels), strict=True))
    if not names or len(set(names.values())) < len(names):
        raise InputError(where, " gives two nodes one name; rename one of them" if names else " has no nodes")
    node_default, edge_default = (
        own if isinstance(own := graph.graph.get(key), dict) else {}
        for key in ("node_default", "edge_default")
    )
    edges = [(names[u], names[v], edge_default | own) for u, v, own in graph.edges(data=True)]
    if graph.is_directed():
        warn(where, " is a directed graph; the directions of the edges are ignored")
    weight = _weight(where, [own for _, _, own in edges], options)
    data: list[tuple[Any, ...]] = [(u, v) for u, v, _ in edges]
    if weight is not None:
        data = [(u, v, _number(own.get(weight, 1))) for u, v, own in edges]
        for u, v, _ in (edge for edge in data if not edge[2] >= 0):
            raise InputError(
                where,
                f": the {weight} between {quoted(u)} and {quoted(v)} is no number of 0 or more; pass ",
                Option("columns", [*_ENDS]),
                " to leave the weights out",
            )
    dataset = Dataset(
        "edges",
        data,
        metric=options.metric or "shortest_path",
        names=tuple(names.values()),
        columns=_ENDS if weight is None else (*_ENDS, weight),
    )
    if weight is not None and (bare := sum(weight not in own for _, _, own in edges)):
        dataset.notes.append(f"edges without a {weight} have 1: {bare:,} of {len(edges):,}")
    nodes = [node_default | own for _, own in graph.nodes(data=True)]
    if options.function and any(options.function in own for own in nodes):
        values = [_number(own.get(options.function)) for own in nodes]
        if absent := [
            quoted(name) for name, x in zip(names.values(), values, strict=True) if not isfinite(x)
        ]:
            raise InputError(
                where, f": {quoted(options.function)} is no finite number at {listed(absent, 4)}"
            )
        dataset.f, dataset.function_name = np.array(values), options.function
    return dataset


def _weight(where: FilePlace, edges: list[dict[Any, Any]], options: Options) -> str | None:
    """The attribute that holds the weights. The edges count as a table of source, target and the rest."""
    known = [*{key: 0 for own in edges for key in own if isinstance(key, str) and key != "id"}]
    if options.columns is not None:
        ends, rest = tuple(map(folded, options.columns[:2])), options.columns[2:]
        if ends != _ENDS or len(rest) > 1 or not set(rest) <= set(known):
            choice = f" and perhaps one of {listed([*map(quoted, known)])}" * bool(known)
            raise InputError(where, ": ", COLUMNS, f" names source, target{choice}")
        return rest[0] if rest else None
    weight = next((key for key in known if folded(key) in WEIGHTS), None)
    numeric = [key for key in known if any(isfinite(_number(own.get(key))) for own in edges[:100])]
    if weight is None and numeric:
        warn(
            where,
            f": the edges have the numbers {listed([*map(quoted, numeric)])}, but no weight; ",
            Option("columns", [*_ENDS, numeric[0]]),
            " takes one, and ",
            Option("columns", [*_ENDS]),
            " confirms none",
        )
    return weight


def _number(value: Any) -> float:
    with suppress(TypeError, ValueError, OverflowError):
        return float(value)
    return nan
