"""NumPy's files, SciPy's sparse matrices, and finding the data among named arrays."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import cache
from typing import Any

import numpy as np

from staircode._core.choices import Kind
from staircode._errors import FilePlace, InputError, Option, quoted, warn
from staircode._readers.archives import damage_reported, open_zip
from staircode._readers.arrays import from_array, from_sparse, function_values, per_point
from staircode._readers.dataset import Dataset
from staircode._readers.formats.npy import PickleError, array_in, load_npy
from staircode._readers.options import Options
from staircode._readers.source import Source
from staircode._spaces.validation import is_sparse
from staircode._tables.arrays import Array, as_labels
from staircode._tables.column_names import folded
from staircode._tables.wording import FUNCTION, Note, confirmed_by, listed

_KIND_OF_NAME: dict[str, Kind | None] = {
    "points": "points",
    "distances": "distances",
    "data": None,
    "X": None,
}


def read_npy(source: Source, options: Options) -> Dataset:
    """The data in an .npy file."""
    return from_array(source.where, load_npy(source), options)


def read_npz(source: Source, options: Options) -> Dataset:
    """The data in an .npz file."""
    archive = open_zip(source)
    keys = [name.removesuffix(".npy") for name in archive.namelist() if name.endswith(".npy")]

    @cache
    def load(key: str) -> Array:
        with damage_reported(source.where, ".npz file"):
            return array_in(_title(source.where, key), archive.read(f"{key}.npy"))

    if not keys:
        raise InputError(source.where, " is a zip archive, but neither .xlsx nor .npz; unpack it first")
    if {"format", "shape", "data"} <= set(keys):
        return from_sparse(source.where, _sparse(source, {key: load(key) for key in keys}), options)
    return from_arrays(source.where, keys, load, options)


def from_arrays(where: FilePlace, keys: list[str], load: Callable[[str], Any], options: Options) -> Dataset:
    """The data among the arrays called `keys`. `function` and `label` may name the others."""
    if not keys:
        raise InputError(where, " holds no array")
    function, label = _key(options.function, keys), _key(options.label, keys)
    beside = [name for extra in options.extras if (name := _key(extra.column, keys))]
    beside *= len(beside) == len(options.extras)
    free = [key for key in keys if key not in (function, label, *beside)]
    key = _key(options.array, keys) if options.array else next((k for k in _KIND_OF_NAME if k in free), None)
    passed_over = []
    if options.array is None and (key is None or (key == "X" and load(key).ndim == 1)):
        arrays = {}
        for other in keys:
            with suppress(PickleError):
                arrays[other] = load(other)
        vectors = {name: array for name, array in arrays.items() if array.ndim}
        if _are_columns(vectors) and options.kind != "distances":
            with damage_reported(where, "set of arrays"):
                table = np.rec.fromarrays([*vectors.values()], [(k, v.dtype) for k, v in vectors.items()])
            return from_array(where, np.asarray(table), options)
        tables = free if len(free) == 1 else [k for k in free if k in arrays and arrays[k].ndim == 2]
        key = tables[0] if len(tables) == 1 else key
        passed_over = [k for k in free if k != key and k in vectors and vectors[k].dtype.kind in "iuf"]
    if key is None:
        raise InputError(
            where, f" holds {listed([*map(quoted, keys)])}; name the data with ", Option("array", ...)
        )
    own = replace(
        options,
        kind=options.kind or _KIND_OF_NAME.get(key),
        function=None if function else options.function,
        label=None if label else options.label,
        extras=() if beside else options.extras,
        is_kind_implied=options.is_kind_implied and key != "points",
    )
    for name in (name for name in (function, label, *beside) if name and is_sparse(load(name))):
        raise InputError(_title(where, name), " is a sparse matrix, not one value for each point")
    if is_sparse(load(key)):
        dataset = from_sparse(where, load(key), own)
    else:
        dataset = from_array(where, load(key), own, load(function) if function else None)
    dataset.notes.insert(0, f"array {quoted(key)}")
    if unused := [quoted(other) for other in free if other != key]:
        dataset.notes.append(
            Note(
                f"not used: {listed(unused)}; ", FUNCTION, " and ", Option("label", ...), " can name an array"
            )
        )
    if dataset.kind == "points" and (
        alike := [quoted(k) for k in passed_over if load(k).size == len(dataset)]
    ):
        warn(
            where,
            f": the points are {quoted(key)} alone, without {listed(alike)}",
            *confirmed_by(Option("array", key)),
        )
    if dataset.kind == "edges" and (function or label):
        raise InputError(where, ": an edge list's nodes have no order, so no array can hold their values")
    if function:
        dataset.f = function_values(_title(where, function), load(function), dataset)
        dataset.function_name = function
    if label:
        dataset.names = tuple(as_labels(per_point(_title(where, label), load(label), dataset)))
    if beside:
        dataset._extras = tuple(
            function_values(_title(where, name), load(name), dataset)
            if extra.holds_numbers
            else as_labels(per_point(_title(where, name), load(name), dataset))
            for name, extra in zip(beside, options.extras, strict=True)
        )
    return dataset


def _title(where: FilePlace, key: str) -> FilePlace:
    return replace(where, within=f"array {quoted(key)}")


def _key(name: str | None, keys: list[str]) -> str | None:
    """The array called `name`, in any case if that leaves no doubt."""
    if name is None or name in keys:
        return name
    alike = [key for key in keys if folded(key) == folded(name)]
    return alike[0] if len(alike) == 1 else None


def _are_columns(arrays: dict[str, Array]) -> bool:
    """Whether they are vectors of one length, as from savez(x=x, y=y)."""
    shapes = [array.shape for array in arrays.values()]
    return len(shapes) > 1 and len(set(shapes)) == len(shapes[0]) == 1


def _sparse(source: Source, arrays: dict[str, Array]) -> Any:
    """As scipy.sparse.load_npz, which would trust the headers of the arrays."""
    from scipy import sparse

    with damage_reported(source.where, "sparse matrix"):
        layout, shape = as_labels(arrays["format"].reshape(1))[0], tuple(arrays["shape"].tolist())
        if layout == "coo":
            places = arrays["coords"] if "coords" in arrays else (arrays["row"], arrays["col"])
            return sparse.coo_array((arrays["data"], (places[0], places[1])), shape=shape, copy=True)
        if layout in ("csr", "csc"):
            parts = (arrays["data"], arrays["indices"], arrays["indptr"])
            return getattr(sparse, f"{layout}_array")(parts, shape=shape, copy=True)
    raise InputError(source.where, f" is a sparse matrix in {quoted(layout)} format; save it as csr or coo")
