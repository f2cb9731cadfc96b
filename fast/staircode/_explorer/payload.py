"""The data inside a page, as web/staircode.js reads it."""

import base64
import json
from typing import Any

import numpy as np
from numpy.typing import NDArray

from staircode._core.ages import birth_times
from staircode._core.arrays import Floats, Indices, Metadata, Steps
from staircode._core.sorting import grade_keys
from staircode._explorer.choices import Classes
from staircode._explorer.gluing import gluing
from staircode._explorer.layout import layouts
from staircode._explorer.selection import select, tread_ends, veil
from staircode._queries import betti, prominence
from staircode._queries.renumbering import restrict

_BYTES_PER_POINT = 400
_LEAST_BUDGET = 8_000_000
# Upper bounds, in base64, for the arrays below.
_STEP_BYTES = 38
_POINT_BYTES = 56
_CLASS_BYTES = _EDGE_BYTES = 6
_RANKED = 200


def payload(
    steps: Steps,
    metadata: Metadata,
    max_points: int,
    positions: Floats | None = None,
    classes: Classes | None = None,
) -> dict[str, Any]:
    """The staircases that fit in a page, numbered by age, with all that is drawn beside them."""
    n, names = len(steps.order), metadata.names

    point_bytes = _POINT_BYTES + _CLASS_BYTES * (classes is not None)
    budget = max(_LEAST_BUDGET, _BYTES_PER_POINT * max_points)
    budget -= 0 if metadata.edges is None else _EDGE_BYTES * len(metadata.edges)
    budget -= 0 if classes is None else len(embed(classes.names))

    def cost(x: int) -> int:
        name = 0 if names is None else len(embed(names[x])) + 1
        return int(steps.offsets[x + 1] - steps.offsets[x]) * _STEP_BYTES + point_bytes + name

    ranking = prominence.ranking(steps, min(max_points, n))
    kept = select(steps, ranking, cost, max_points, budget)
    shown = restrict(steps, kept)
    places, caption = layouts(shown, metadata, kept, positions)
    ages = np.full(n, -1, np.int32)
    ages[kept] = shown.order
    prominent = ages[ranking]
    arrays: dict[str, NDArray[Any]] = {
        "rows": kept if metadata.rows is None else metadata.rows[kept],
        "offsets": shown.offsets,
        "times": shown.times,
        "heights": shown.heights,
        "conquerors": shown.conquerors,
        **{name: array.astype(np.float32) for name, array in places.items()},
        "prominent": prominent[prominent >= 0][:_RANKED],
        **_betti_at_corners(steps, shown),
        **gluing(steps, shown, kept),
    }
    if metadata.edges is not None:
        ends = ages[metadata.edges]
        arrays["edges"] = ends[(ends >= 0).all(axis=1)]
    if classes is not None:
        arrays["classes"] = classes.members[kept]
    if len(kept) < n:
        arrays["veilTimes"], arrays["veilHeights"] = veil(steps, kept)
    return {
        "shown": len(kept),
        "total": n,
        "lastBirth": float(steps.times[steps.offsets[steps.order[-1]]]) if n else 0.0,
        "descending": bool(steps.descending),
        "sigmaLabel": metadata.sigma_label,
        "epsilonLabel": metadata.epsilon_label,
        "layout": caption,
        "names": None if names is None else [names[x] for x in kept],
        "classNames": None if classes is None else classes.names,
        "arrays": {name: _encode(array) for name, array in arrays.items()},
    }


def embed(value: object) -> str:
    """JSON that cannot end the script element around it, whatever its strings hold."""
    return json.dumps(value, separators=(",", ":"), allow_nan=False).replace("<", "\\u003c")


def _betti_at_corners(steps: Steps, shown: Steps) -> dict[str, Indices]:
    """The Betti numbers of the whole staircode at each foot, and at both ends of each tread.

    They vanish away from the staircases' corners, so this loses none when every point is shown.
    """
    births = birth_times(shown)
    corners = (
        (births, np.zeros(len(births))),
        (shown.times, shown.heights),
        (tread_ends(shown), shown.heights),
    )
    multiplicities = {}
    for degree, (grades, corner) in enumerate(zip(betti.resolve(steps, None).grades(), corners, strict=True)):
        known, asked = np.sort(grade_keys(grades)), grade_keys(np.column_stack(corner))
        counts = np.searchsorted(known, asked, "right") - np.searchsorted(known, asked, "left")
        multiplicities[f"beta{degree}"] = counts.astype(np.int32)
    return multiplicities


def _encode(array: NDArray[Any]) -> dict[str, str]:
    if array.dtype.kind != "f":
        signed = array.min(initial=0) < 0
        array = array.astype(np.int32 if signed else np.min_scalar_type(array.max(initial=0)))
    little_endian = array.astype(array.dtype.newbyteorder("<"))
    return {"type": array.dtype.name, "base64": base64.b64encode(little_endian.tobytes()).decode()}
