"""A staircode as plain arrays and JSON values, and the checks on the way back.

Files and pickles both come through `unpack`. The kernels check nothing, so whatever it lets through
must be safe for every one of them.
"""

from collections.abc import Mapping
from typing import Any, get_args, get_type_hints

import numpy as np
from numpy.typing import NDArray

from staircode._base.limits import MAX_POINTS, MAX_STEPS
from staircode._base.threads import spans, thread_count, thread_map
from staircode._core.arrays import Floats, Indices, Metadata, Steps
from staircode._core.numbers import first_index
from staircode._errors import InputError, LimitError
from staircode._storage import faults

VERSION = 1
TYPES = {
    "offsets": "<i8",
    "times": "<f8",
    "heights": "<f8",
    "conquerors": "<i4",
    "order": "<i4",
    "rows": "<i8",
    "sketch": "<f8",
    "edges": "<i4",
    "nearest_older": "<i4",
    "nearest_listed": "<i4",
    "nearest_distances": "<f8",
}
_DRAWING = ("rows", "sketch", "edges")
_NEAREST = ("nearest_older", "nearest_listed", "nearest_distances")
_SKETCH_KINDS = get_args(get_type_hints(Metadata)["sketch_kind"])
_POINTS_PER_TASK = 2**17

Arrays = dict[str, NDArray[Any]]


def pack(steps: Steps, metadata: Metadata) -> tuple[dict[str, Any], Arrays]:
    """The header and the arrays."""
    fields = steps._asdict() | metadata._asdict() | {"nearest_listed": None}
    if steps.nearest_distances is not None:  # only ties in f make one differ from the first height
        listed = np.flatnonzero(steps.nearest_distances != steps.heights[steps.offsets[:-1]])
        fields |= {"nearest_listed": listed, "nearest_distances": steps.nearest_distances[listed]}
    header = {"format": "staircode", "version": VERSION}
    header |= {name: value for name, value in fields.items() if name not in TYPES}
    header["descending"] = bool(steps.descending)
    held = [name for name in TYPES if fields[name] is not None]
    return header, {name: np.ascontiguousarray(fields[name], TYPES[name]) for name in held}


def check_version(header: object) -> None:
    if not isinstance(header, dict) or header.get("format") != "staircode":
        raise InputError("its header does not describe a staircode")
    version = header.get("version")
    if type(version) is not int or version < 1:
        raise InputError(f"its format version is {version!r:.40}, not a positive integer")
    if version > VERSION:
        raise InputError(
            f"its format is version {version}, newer than the version {VERSION} that this release reads; "
            "upgrade staircode"
        )


def unpack(header: Mapping[str, Any], arrays: Mapping[str, Any]) -> tuple[Steps, Metadata]:
    """The reverse of `pack`, or an `InputError` that names the first fault."""
    check_version(header)
    optional = _DRAWING if any(name in arrays for name in _NEAREST) else _DRAWING + _NEAREST
    checked = {name: _array(arrays, name) for name in TYPES if name in arrays or name not in optional}
    n, total = len(checked["order"]), len(checked["times"])
    if n > MAX_POINTS or total > MAX_STEPS:
        limits = f"{MAX_POINTS:,} and {MAX_STEPS:,}"
        raise LimitError(f"it has {n:,} points and {total:,} steps; the limits are {limits}")
    for name, length in {
        "offsets": n + 1,
        "heights": total,
        "conquerors": total,
        "rows": n,
        "sketch": n,
        "nearest_older": n,
        "nearest_distances": len(checked.get("nearest_listed", ())),
    }.items():
        if name in checked and len(checked[name]) != length:
            raise InputError(f"{name} has {len(checked[name]):,} entries where {length:,} are needed")
    rows, sketch, edges = (checked.pop(name, None) for name in _DRAWING)
    nearest = [checked.pop(name) for name in _NEAREST if name in checked]

    steps = Steps(**checked, descending=_field(header, "descending", bool))
    ages = _check_steps(steps)
    if nearest:
        steps = _with_nearest(steps, ages, *nearest)
    labels = _field(header, "sigma_label", str), _field(header, "epsilon_label", str)
    metadata = Metadata(_names(header, n), *labels, rows, sketch, _field(header, "sketch_kind", str), edges)
    _check_drawing(metadata, n)
    return steps, metadata


def _array(arrays: Mapping[str, Any], name: str) -> NDArray[Any]:
    array, dtype, ndim = arrays.get(name), np.dtype(TYPES[name]), 2 if name in ("sketch", "edges") else 1
    if not isinstance(array, np.ndarray) or array.dtype != dtype or array.ndim != ndim:
        raise InputError(f"it has no {ndim}-dimensional {dtype.name} array called {name}")
    return np.require(array, dtype.newbyteorder("="), ["C_CONTIGUOUS", "ALIGNED", "ENSUREARRAY"])


def _field(header: Mapping[str, Any], name: str, kind: type) -> Any:
    if not isinstance(header.get(name), kind):
        raise InputError(f"its header has no {kind.__name__} called {name}")
    return header[name]


def _names(header: Mapping[str, Any], n: int) -> tuple[str, ...] | None:
    names = header.get("names")
    if names is None:
        return None
    if isinstance(names, list | tuple) and len(names) == n:
        kinds = set(map(type, names))
        if all(issubclass(kind, str) for kind in kinds):
            return tuple(names)
    raise InputError(f"its names are not {n:,} strings")


def _check_drawing(metadata: Metadata, n: int) -> None:
    edges = metadata.edges
    if edges is not None and (edges.shape[1] != 2 or ((edges < 0) | (edges >= n)).any()):
        raise InputError("its edges are not pairs of its points")
    if metadata.sketch_kind not in _SKETCH_KINDS:
        raise InputError(f"its sketch_kind is {metadata.sketch_kind!r:.40}, not one of {_SKETCH_KINDS}")
    if metadata.rows is not None and (metadata.rows < 0).any():
        raise InputError("its rows hold a negative number")
    widths = [2] if metadata.sketch_kind == "latlon" else range(9)
    if metadata.sketch is not None and metadata.sketch.shape[1] not in widths:
        raise InputError(f"its sketch of {metadata.sketch_kind} has {metadata.sketch.shape[1]} columns")


def _check_steps(steps: Steps) -> Indices:
    """Returns the age of each row."""
    place = faults.first_bad_offset(steps.offsets, len(steps.times))
    if place >= 0:
        raise InputError(
            f"offsets[{place}] is wrong: offsets must strictly rise from 0 to the number of steps"
        )
    ages = np.full(len(steps.order), -1, np.int32)
    place = faults.first_bad_age(steps, ages)
    if place >= 0:
        raise InputError(f"order[{place}] is wrong: order must hold each row once")

    def check(span: tuple[int, int]) -> None:
        point = faults.first_bad_staircase(steps, ages, *span)
        if point >= 0:
            raise InputError(
                f"the steps of point {point} are wrong: times must be finite and rise, heights must fall "
                "and not be negative, and each conqueror must be an older row, or -1 at height inf"
            )
        age = faults.first_out_of_order(steps, *span)
        if age >= 0:
            raise InputError(f"order[{age}] is wrong: order must go by birth and then by row")

    tasks = spans(0, len(ages), _POINTS_PER_TASK)
    with thread_map(thread_count(None, small=len(tasks) <= 1)) as run:
        list(run(check, tasks))
    return ages


def _with_nearest(steps: Steps, ages: Indices, nearest: Indices, listed: Indices, given: Floats) -> Steps:
    n = len(ages)
    if (np.diff(listed, prepend=-1, append=n) <= 0).any():
        raise InputError("nearest_listed is wrong: it must hold rows, in rising order")
    distances = steps.heights[steps.offsets[:-1]]
    distances[listed] = given
    is_older = (nearest >= 0) & (nearest < n) & (ages.take(nearest, mode="clip") < ages)
    good = np.where(distances == np.inf, nearest == -1, is_older & (distances >= 0))
    if not good.all():
        raise InputError(
            f"the nearest older point of point {first_index(~good)[0]} is wrong: it must be an older row "
            "at a distance that is not negative, or -1 at distance inf"
        )
    return steps._replace(nearest_older=nearest, nearest_distances=distances)
