"""From the command line to data or a staircode, saying what was understood."""

import os
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import fields
from math import isfinite, isqrt
from typing import Any

import numpy as np

from staircode._base.guard import say
from staircode._cli.spelling import spelled
from staircode._core.choices import descends
from staircode._errors import InputError, Option
from staircode._readers.dataset import Dataset
from staircode._readers.options import Extra, Options
from staircode._readers.reading import read, read_source
from staircode._readers.source import open_source
from staircode._staircode import Staircode, load
from staircode._storage.archive import is_saved
from staircode._tables.wording import Note, counted, listed

_READING = [field.name for field in fields(Options) if field.name not in ("extras", "is_kind_implied")]
_FOR_GRAPHS = ("weights", "diffusion_time")
_PARAMETERS = ("metric_params", "n_neighbors", "bandwidth")
_COMPUTING = ("descending", "max_scale", "method", *_PARAMETERS, *_FOR_GRAPHS)


def staircode_of(arguments: Namespace, path: str | None = None) -> Staircode:
    """The staircode that the command line asks for, of FILE or of another `path`."""
    data = load_input(arguments, path)
    return data if isinstance(data, Staircode) else computed(data, arguments)


def staircode_and_columns(arguments: Namespace, extras: Sequence[Extra]) -> tuple[Staircode, list[Any]]:
    """The staircode of FILE, and for each of `extras` a value for each point: floats, or a list of text."""
    data = load_input(arguments, extras=extras)
    columns = [] if isinstance(data, Staircode) else list(data._extras)
    if len(columns) < len(extras):
        raise InputError(
            f"{arguments.file} has no columns that describe its points for ", Option(extras[0].option)
        )
    return data if isinstance(data, Staircode) else computed(data, arguments), columns


def computed(dataset: Dataset, arguments: Namespace, **overrides: Any) -> Staircode:
    """The staircode of `dataset`, by the command line's options."""
    return dataset.compute(**computing_options(arguments), **overrides)


def load_input(
    arguments: Namespace, path: str | None = None, extras: Sequence[Extra] = ()
) -> Dataset | Staircode:
    """The data or the saved staircode in FILE, with the command line's word over the file's."""
    options = Options(**{name: _given(arguments, name) for name in _READING}, extras=tuple(extras))
    with open_source(arguments.file if path is None else path) as source:
        if is_saved(source.head()):
            _refuse(arguments, [*_READING, *_COMPUTING], f"{source.where} is a staircode, already computed")
            code = load(source.file)  # type: ignore[arg-type]
            _report(arguments, [f"{source.where}: a saved staircode of {counted(len(code), 'point')}"])
            return code
        dataset = read_source(source, options)
    if dataset.kind == "edges":
        has_labels = any(note.startswith("labels: ") for note in dataset.notes)
        _refuse(
            arguments, ["method", *_PARAMETERS, *["label"] * (not has_labels)], f"{source.where} is a graph"
        )
    else:
        _refuse(arguments, _FOR_GRAPHS, f"{source.where} is not read as a graph (see --kind edges)")
    if dataset.function_name or dataset.f == "eccentricity":
        _refuse(arguments, ["n_neighbors"], f"the function is {dataset.function_name or dataset.f}")
    if arguments.descending is not None:
        dataset.descending = arguments.descending
    if arguments.max_scale is not None:
        dataset.max_scale = arguments.max_scale
    _report(arguments, _understood(str(source.where), dataset))
    return dataset


def computing_options(arguments: Namespace) -> dict[str, Any]:
    """The keywords for `compute` that a dataset does not hold."""
    names = ("method", *_PARAMETERS, *_FOR_GRAPHS)
    given = {name: value for name in names if (value := _given(arguments, name)) is not None}
    if "metric_params" in given:
        given["metric_params"] = _metric_parameters(given["metric_params"])
    return {**given, "n_jobs": arguments.jobs, "progress": False if arguments.quiet else None}


def _metric_parameters(pairs: list[tuple[str, list[float] | str]]) -> dict[str, Any]:
    """A file is a table of numbers. Given as one list, the matrix VI goes row by row."""
    parameters: dict[str, Any] = {}
    for name, value in pairs:
        if name in parameters:
            raise InputError(Option("metric_params"), f" gives {name} twice")
        if isinstance(value, str) and not os.path.exists(value):
            raise InputError(
                Option("metric_params", f"{name}={value}"), " is neither numbers between commas nor a file"
            )
        array = np.squeeze(read(value, kind="points").data if isinstance(value, str) else value)
        if name == "VI" and array.ndim == 1 and (side := isqrt(array.size)) ** 2 == array.size:
            array = array.reshape(side, side)
        parameters[name] = array.tolist()
    return parameters


def _given(arguments: Namespace, name: str) -> Any:
    """The value of an option by its name in Python. The command's own `format` is that of its output."""
    return getattr(arguments, "input_format" if name == "format" else name, None)


def _refuse(arguments: Namespace, names: Sequence[str], reason: str) -> None:
    for name in names:
        value = _given(arguments, name)
        if value is not None and (name != "skip_missing" or value):
            raise InputError(
                f"{reason}, so ",
                Option(name, value if value == 0 and name in ("header", "descending") else None),
                " does not apply",
            )


def _report(arguments: Namespace, lines: list[str]) -> None:
    if not arguments.quiet:
        for k, line in enumerate(lines):
            text = "".join(map(spelled, line.parts)) if isinstance(line, Note) else line
            say(f"  {text}" if k else text)


def _understood(name: str, dataset: Dataset) -> list[str]:
    points = counted(len(dataset), "node" if dataset.kind == "edges" else "point")
    if dataset.kind == "points":
        lines = [f"{name}: {points}", f"coordinates: {listed(dataset.columns)}"]
    elif dataset.kind == "distances":
        lines = [f"{name}: distances between {points}{' with names' * bool(dataset.names)}"]
    else:
        if dataset.columns:
            u, v, *weight = dataset.columns
            edges = f"edges: between {u} and {v}, " + (f"weighted by {weight[0]}" if weight else "unweighted")
        else:
            edges = f"edges: {'weighted' if dataset.data and len(dataset.data[0]) == 3 else 'unweighted'}"
        lines = [f"{name}: a graph of {points} and {counted(len(dataset.data), 'edge')}", edges]
    limit = f", up to {dataset.max_scale:g}" if isfinite(dataset.max_scale) else ""
    return [*lines, f"function: {_function(dataset)}", f"metric: {dataset.metric}{limit}", *dataset.notes]


def _function(dataset: Dataset) -> str:
    name = dataset.function_name or dataset.f
    default = "" if name else " (the default; choose with --function)"
    name = name or ("degree" if dataset.kind == "edges" else "codensity")
    descending = descends(None if dataset.function_name else str(name), dataset.descending)
    return f"{name}, {'large' if descending else 'small'} values first{default}"
