"""Graphs as adjacency matrices: an entry that is neither absent nor a dense zero is an edge."""

import numpy as np

from staircode._errors import FilePlace, InputError, warn
from staircode._readers.dataset import Dataset
from staircode._readers.edges import names_its_ends
from staircode._readers.matrix import bare_matrix, named_matrix, read_matrix
from staircode._readers.options import Options
from staircode._readers.text.sheet import Sheet
from staircode._tables.squares import is_adjacency


def adjacency_matrix(sheet: Sheet, options: Options) -> Dataset | None:
    """The matrix in the sheet of a graph, unless its rows are edges."""
    if options.format == "edges" or options.columns is not None or names_its_ends(sheet, options):
        return None
    if (dataset := named_matrix(sheet, options)) is not None:
        return dataset
    if options.format == "adjacency":
        return read_matrix(sheet, options)
    if (found := bare_matrix(sheet, options)) is None:
        return None
    shape, dataset = found
    return dataset if shape != "square" or is_adjacency(sheet.where, dataset.data, sheet.is_text) else None


def as_graph(where: FilePlace, dataset: Dataset, options: Options) -> Dataset:
    """The graph whose adjacency matrix was read as the distances in `dataset`."""
    matrix, n = dataset.data, len(dataset)
    names = dataset.names or tuple(map(str, range(n)))
    if len(set(names)) < n:
        raise InputError(where, " gives two nodes one name; rename one of them")
    if not isinstance(matrix, np.ndarray):
        entries = matrix.tocoo()
        rows, columns, weights = entries.row, entries.col, entries.data
    elif matrix.ndim == 1:
        stored = np.flatnonzero(matrix)
        rows, columns, weights = (part[stored] for part in (*np.triu_indices(n, 1), matrix))
    else:
        rows, columns = np.nonzero(matrix)
        weights = matrix[rows, columns]
    # `compute` judges the weights, since it may be told to ignore them.
    kept = (rows != columns) & (weights != np.inf)
    rows, columns, weights = rows[kept], columns[kept], weights[kept].astype(np.float64)
    edges = np.unique(
        np.column_stack([np.minimum(rows, columns), np.maximum(rows, columns), weights]), axis=0
    )
    if (rows < columns).any() and (rows > columns).any() and 2 * len(edges) > len(rows):
        warn(where, " is not symmetric; the directions of the edges are ignored")
    nodes = np.array(names, object)
    parts = [nodes[edges[:, k].astype(np.intp)].tolist() for k in (0, 1)]
    parts += [] if (weights == 1).all() else [edges[:, 2].tolist()]
    dataset.kind, dataset.metric = "edges", options.metric or "shortest_path"
    dataset.data, dataset.names = list(zip(*parts, strict=True)), names
    dataset.notes.append("read as an adjacency matrix")
    return dataset
