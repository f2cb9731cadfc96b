"""Reading a file: its format's reader, and then its function."""

import os
from collections.abc import Sequence
from dataclasses import replace

from staircode._core.choices import GRAPH_FUNCTIONS, GRAPH_METRICS, SPACE_FUNCTIONS, Kind
from staircode._errors import InputError, Option, quoted
from staircode._readers import arrays
from staircode._readers.adjacency import as_graph
from staircode._readers.dataset import Dataset
from staircode._readers.formats.excel import read_worksheet
from staircode._readers.formats.npy import load_npy
from staircode._readers.function_file import attach_function
from staircode._readers.options import Options
from staircode._readers.origin import Origin
from staircode._readers.recognition import binary_format, is_named_for_edges, recognise
from staircode._readers.registry import FORMATS
from staircode._readers.source import Source, open_source
from staircode._readers.text.encoding import plain_text
from staircode._readers.text.sheet import Sheet
from staircode._spaces.validation import is_sparse
from staircode._storage.archive import is_saved
from staircode._tables.squares import refuse_similarities
from staircode._tables.wording import COLUMNS, FUNCTION, Note, listed


def read(
    path: str | os.PathLike[str],
    *,
    kind: Kind | None = None,
    columns: Sequence[str | int] | None = None,
    function: str | int | None = None,
    function_file: str | os.PathLike[str] | None = None,
    label: str | int | None = None,
    metric: str | None = None,
    skip_missing: bool = False,
    header: int | None = None,
    separator: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
    array: str | None = None,
    format: str | None = None,
) -> Dataset:
    """Read a data file as the `staircode` command does.

    Points, distances and graphs: as tables in text, .xlsx, ARFF or Parquet; as .npy, .npz, .mat or
    Matrix Market; as OFF, PHYLIP, GraphML or GML; as Ripser and RIVET take them; any of them in gzip.
    Each option is the command's option of the same name, and whatever is left out is worked out from
    the file. A reading that should be checked gives an `InputWarning`.

    Parameters
    ----------
    path : path-like
        The file, or "-" for standard input.
    kind : {"points", "distances", "edges"}, optional
        What the file holds.
    columns : sequence of str or int, optional
        The columns of the coordinates, or of an edge or a pair: by name, or by number counted from 1.
    function, label : str or int, optional
        The columns of the function and of the points' names. `function` may also name a function that
        `compute` knows. In GraphML and GML they name attributes of the nodes.
    function_file : path-like, optional
        Another file, which holds the function's values.
    metric : str, optional
        As in `compute`, or for a graph in `staircode.graphs.compute`.
    skip_missing : bool
        Leave out the rows that lack a number, where they would be an error.
    header : int, optional
        The line of the column names, or 0 if there are none.
    separator : {"comma", "semicolon", "tab", "space", "pipe"}, optional
        What parts the cells. The character itself will do.
    decimal : {"point", "comma"}, optional
        The decimal mark. The character itself will do.
    encoding, sheet, array : str, optional
        The encoding of text, the worksheet of a workbook, the array of an .npz or .mat file.
    format : str, optional
        The command's ``--input-format``: "table", "edges", "adjacency", "off", "lower-distance",
        "upper-distance", "sparse", "phylip", "rivet", "arff", "mtx", "gml", "graphml", "npy", "npz",
        "mat", "parquet" or "xlsx".

    Returns
    -------
    Dataset
        `Dataset.compute` gives the staircode.

    See Also
    --------
    load : Reads a saved staircode.

    Examples
    --------
    >>> import pathlib, staircode
    >>> _ = pathlib.Path("wells.csv").write_text("name;x;y;depth\\nA;0;0;1,5\\nB;3;4;2,5\\n")
    >>> staircode.read("wells.csv", function="depth").compute().steps("B").tolist()
    [[2.5, 5.0]]
    """
    options = Options(
        kind=kind,
        columns=None
        if columns is None
        else tuple(map(str, [columns] if isinstance(columns, str) else columns)),
        function=None if function is None else str(function),
        function_file=None if function_file is None else os.fspath(function_file),
        label=None if label is None else str(label),
        metric=metric,
        skip_missing=skip_missing,
        header=header,
        separator=separator,
        decimal=decimal,
        encoding=encoding,
        sheet=sheet,
        array=array,
        format=format,
    )
    with open_source(os.fspath(path)) as source:
        if is_saved(source.head()):
            raise InputError(source.where, " is a saved staircode, not data; open it with staircode.load")
        return read_source(source, options)


def read_source(source: Source, options: Options) -> Dataset:
    """The data in `source`, with its function."""
    is_given = options.kind is not None
    options = _settled(options)
    name, content = recognise(source, options)
    options = _fitted(source, name, options)
    own = replace(options, function=None) if options.function_file else options
    dataset: Dataset = FORMATS[name].read(*content, own)
    if (options.kind, dataset.kind) == ("edges", "distances"):
        dataset = as_graph(source.where, dataset, options)
    if options.kind not in (None, dataset.kind):
        raise InputError(source.where, f" holds {dataset.kind}, not {options.kind}")
    if dataset._origin.rows is None:
        dataset._origin = Origin.of(source.where)
    dataset._origin = dataset._origin._replace(kind_is_given=is_given)
    if dataset.kind == "points" and options.kind is None and len(dataset) == dataset.data.shape[1] > 1:
        dataset.notes.append(
            Note(
                "the table is square, and its rows are read as points, not as distances (see ",
                Option("kind"),
                ")",
            )
        )
    if dataset.kind == "distances":
        refuse_similarities(source.where, dataset.data)
        is_dense = not is_sparse(dataset.data)
        if (options.columns and is_dense) or (options.label and dataset.names is None):
            raise InputError(
                source.where,
                " holds distances, so it has no columns for ",
                COLUMNS,
                " or ",
                Option("label", ...),
            )
        if options.metric not in (None, "precomputed"):
            raise InputError(
                source.where, " holds distances, so ", Option("metric", options.metric), " does not apply"
            )
    if options.function_file:
        _function_file(dataset, options.function_file, options)
    elif options.function and dataset.function_name is None:
        known = GRAPH_FUNCTIONS if dataset.kind == "edges" else SPACE_FUNCTIONS
        if options.function not in known:
            raise InputError(
                source.where,
                f" holds {dataset.kind} and no column {quoted(options.function)}; ",
                FUNCTION,
                f" can compute {listed(known)}, and ",
                Option("function_file", ...),
                " reads its values",
            )
        dataset.f = options.function
    return dataset


def _settled(options: Options) -> Options:
    """`options`, with the kind of data that the others imply."""
    implied = options.kind
    if options.metric == "precomputed":
        implied = "distances"
    elif options.metric in GRAPH_METRICS:
        implied = "edges"
    elif options.metric:
        implied = "points"
    if options.kind not in (None, implied):
        raise InputError(
            Option("metric", options.metric),
            f" is for {implied}, and does not go with ",
            Option("kind", options.kind),
        )
    return replace(options, kind=implied, is_kind_implied=options.kind is None)


def _fitted(source: Source, name: str, options: Options) -> Options:
    """`options` for a file in the format `name`, which may hold one kind of data only."""
    if options.sheet is not None and name != "xlsx":
        raise InputError(source.where, " is not an .xlsx file, so ", Option("sheet"), " does not apply")
    if options.array is not None and name not in ("npz", "mat"):
        raise InputError(
            source.where, " is not an .npz or .mat file, so ", Option("array"), " does not apply"
        )
    holds = FORMATS[name].holds
    if holds and options.kind not in (None, holds) and (holds, options.kind) != ("distances", "edges"):
        option = Option("metric", options.metric) if options.metric else Option("kind", options.kind)
        raise InputError(source.where, f" is in the format {name}, which holds {holds}; leave out ", option)
    if (name == "xlsx" and is_named_for_edges(source)) or (name == "mtx" and options.weights):
        holds = "edges"
    return replace(options, kind=options.kind or holds)


def _function_file(dataset: Dataset, path: str, options: Options) -> None:
    own = Options(function=options.function, decimal=options.decimal, encoding=options.encoding)
    with open_source(path) as source:
        name = binary_format(source)
        if name == "npy":
            if dataset.kind == "edges" and dataset.columns:
                raise InputError(source.where, ": a graph's function needs a table of nodes and values")
            dataset.f = arrays.function_values(source.where, load_npy(source), dataset)
            dataset.function_name = "function"
            dataset.notes.append(f"function values from {source.where}, in the order of the rows")
        elif name == "xlsx":
            attach_function(dataset, read_worksheet(source, own)[0], own)
        elif name is None:
            data = plain_text(source.where, source.content(), own.encoding)
            attach_function(dataset, Sheet(source.where, data, own), own)
        else:
            raise InputError(source.where, f" is in the format {name}; save a function as CSV, .xlsx or .npy")
