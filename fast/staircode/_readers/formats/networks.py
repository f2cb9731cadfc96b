"""GraphML and GML, through NetworkX."""

import re
from contextlib import suppress
from math import isfinite, nan
from typing import Any
from xml.etree import ElementTree

import numpy as np

from staircode._base.extras import require
from staircode._core.arrays import Floats
from staircode._errors import FilePlace, InputError, Option, quoted, warn
from staircode._readers.archives import damage_reported
from staircode._readers.dataset import Dataset
from staircode._readers.options import Options
from staircode._readers.source import Source
from staircode._tables.cells import BOOLEANS
from staircode._tables.column_names import folded
from staircode._tables.edges import warn_of_no_weight, weight_among
from staircode._tables.wording import COLUMNS, listed

_ENDS = ("source", "target")


def read_graphml(source: Source, options: Options) -> Dataset:
    """The one graph in `source`. Its nodes are named by their ids."""
    networkx = require("networkx", "networkx", "Reading a GraphML file")
    content = source.content()
    if b"<!ENTITY" in content.replace(b"\0", b""):  # So that UTF-16 can be searched too.
        raise InputError(source.where, " defines XML entities, which can unpack to any size; write them out")
    with damage_reported(source.where, "GraphML file"):
        root = ElementTree.fromstring(content)
        if len(root.findall(".//{*}graph")) > 1:
            raise InputError(source.where, " holds several graphs; keep one graph to a file")
        # NetworkX would refuse a bad value that is never used, and miss a default for "all".
        defaults: dict[str, dict[str, Any]] = {"node": {}, "edge": {}}
        for key in root.iterfind("{*}key"):
            key.attrib |= {"attr.type": "string", "attr.name": key.get("attr.name", key.get("id", ""))}
            for domain, own in defaults.items():
                if key.get("for", "all") in (domain, "all") and (default := key.findtext("{*}default")):
                    own[key.attrib["attr.name"]] = default
        # It would also merge parallel edges of one id or key, and refuse a graph with both kinds of edge.
        edges = root.findall(".//{*}edge")
        is_directed = {edge.attrib.pop("directed", "") for edge in edges} & {"true", "1"}
        for k, edge in enumerate(edges):
            edge.set("id", str(k))
        graph = networkx.parse_graphml(ElementTree.tostring(root, "unicode"), force_multigraph=True)
    return _dataset(source.where, graph, [*graph], options, defaults, bool(is_directed))


def read_gml(where: FilePlace, text: bytes, options: Options) -> Dataset:
    """The graph in `text`. Its nodes are named by their labels, if those tell them apart."""
    networkx = require("networkx", "networkx", "Reading a GML file")
    # NetworkX refuses a repeated edge unless the file announces it, and other writers do not.
    text = re.sub(rb"(?m)^([^#\n]*?\bgraph\s*\[)", rb"\1 multigraph 1 ", text, count=1)
    # It also reads 1e-3 as 1, trips over a quote in a comment, and refuses parallel edges of one key.
    tokens = rb'("[^"]*")|#.*|(?<=[\s+-])(\d+)(?=[eE][-+]?\d)|(?<=[\s[])(key)(?=\s)'
    text = re.sub(tokens, lambda m: m[1] or (m[2] + b".0" if m[2] else b"key_" if m[3] else b""), text)
    with damage_reported(where, "GML file"):
        graph = networkx.parse_gml(text.decode(), label=None)
    labels = [str(label) for _, label in graph.nodes(data="label") if label is not None]
    labels = labels if len(set(labels)) == len(graph) else [*graph]
    return _dataset(where, graph, labels, options, {"node": {}, "edge": {}}, False)


def _dataset(
    where: FilePlace,
    graph: Any,
    ids: list[Any],
    options: Options,
    defaults: dict[str, Any],
    is_directed: bool,
) -> Dataset:
    nodes, label = [defaults["node"] | own for _, own in graph.nodes(data=True)], options.label
    # igraph numbers the nodes, and keeps their names in an attribute.
    are_numbered = ids in ([f"n{k}" for k in range(len(ids))], [*range(len(ids))])
    if not (label or options.function_file) and are_numbered:
        label = "name" if len({str(own["name"]) for own in nodes if "name" in own}) == len(ids) else None
    if label and (label != "id" or any(label in own for own in nodes)):
        ids = _attribute(where, nodes, label, Option("label"))
    names = dict(zip(graph, map(str, ids), strict=True))
    if not names or len(set(names.values())) < len(names):
        raise InputError(where, " gives two nodes one name; rename one of them" if names else " has no nodes")
    edges = [(names[u], names[v], defaults["edge"] | own) for u, v, own in graph.edges(data=True)]
    if is_directed or graph.is_directed():
        warn(where, " is a directed graph; the directions of the edges are ignored")
    weight = None if options.weights == "ignore" else _weight(where, [own for _, _, own in edges], options)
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
        notes=[f"labels: {label}"] * bool(label),
    )
    if weight is not None and (bare := sum(weight not in own for _, _, own in edges)):
        dataset.notes.append(f"edges without a {weight} have 1: {bare:,} of {len(edges):,}")

    def numbers(name: str, option: str) -> Floats:
        values = np.array([*map(_number, _attribute(where, nodes, name, Option(option)))])
        if absent := [
            quoted(node) for node, x in zip(names.values(), values, strict=True) if not isfinite(x)
        ]:
            raise InputError(where, f": {quoted(name)} is no finite number at {listed(absent, 4)}")
        return values

    if options.function and any(options.function in own for own in nodes):
        dataset.f, dataset.function_name = numbers(options.function, "function"), options.function
    dataset._extras = tuple(
        numbers(name, option)
        if holds_numbers
        else [*map(str, _attribute(where, nodes, name, Option(option)))]
        for option, name, holds_numbers in options.extras
    )
    return dataset


def _attribute(where: FilePlace, nodes: list[dict[str, Any]], name: str, option: Option) -> list[Any]:
    if not any(name in own for own in nodes):
        known = listed([quoted(str(key)) for key in {key: 0 for own in nodes for key in own}]) or "none"
        raise InputError(
            where, f": no node has the attribute {quoted(name)} for ", option, f"; they have {known}"
        )
    return [own.get(name, "") for own in nodes]


def _weight(where: FilePlace, edges: list[dict[Any, Any]], options: Options) -> str | None:
    """The attribute that holds the weights. The edges count as a table of source, target and the rest."""
    known = [
        *{key: 0 for own in edges for key in own if isinstance(key, str) and key not in ("id", "key", "key_")}
    ]
    if options.columns is not None:
        ends, rest = tuple(map(folded, options.columns[:2])), options.columns[2:]
        if ends != _ENDS or len(rest) > 1 or not set(rest) <= set(known):
            choice = f" and perhaps one of {listed([*map(quoted, known)])}" * bool(known)
            raise InputError(where, ": ", COLUMNS, f" names source, target{choice}")
        return rest[0] if rest else None
    if (found := weight_among(where, known)) is None:
        numeric = [key for key in known if any(isfinite(_number(own.get(key))) for own in edges[:100])]
        warn_of_no_weight(where, _ENDS, numeric)
    return None if found is None else known[found]


def _number(value: Any) -> float:
    with suppress(TypeError, ValueError, OverflowError):
        return BOOLEANS[value.lower()] if str(value).lower() in BOOLEANS else float(value)
    return nan
