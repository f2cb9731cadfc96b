"""What every space offers."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from threading import get_ident
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from staircode._core.arrays import Floats, Indices, Metadata
from staircode._kernels.edges import Form, keys_to_lengths
from staircode._spaces.screens import Screening

Filler = Callable[[Indices, Floats], None]
"""(rows, block): fill the block with the keys from those points to the leading ones of some columns."""

Reader = Callable[[Indices, int], Floats]
"""(rows, width) -> the keys to the first `width` columns, good until that thread's next call."""

_SKETCH_LANDMARKS = 8
_WORTH_THREADS_NS = 5e6


class Scales(NamedTuple):
    """Two quick spaces in place of a slow one: for the distances above `border`, and for those up to it."""

    coarse: "Space"
    fine: "Space"
    border: float


def reader(fill: Filler, columns: int) -> Reader:
    thread_buffers: dict[int, Floats] = {}  # fresh memory would cost as much as the keys

    def read(rows: Indices, width: int) -> Floats:
        size, thread = len(rows) * width, get_ident()
        if thread not in thread_buffers or len(thread_buffers[thread]) < size:
            thread_buffers[thread] = np.empty(len(rows) * columns)
        block = thread_buffers[thread][:size].reshape(len(rows), width)
        fill(rows, block)
        return block

    return read


class Space(ABC):
    """n points with a symmetric, non-negative dissimilarity.

    Kernels compare *keys*, which rise with the distance and may be cheaper, such as its square.
    `form` and `unit` say how a key becomes a distance.
    """

    n: int
    max_scale: float
    form = Form.PLAIN
    unit = 1.0
    pair_cost = 1.0
    """Roughly the nanoseconds that one key takes. It sizes the tasks."""
    thread_safe = True
    mirrored = False
    """Whether keys are computed, and come out the same in both directions to the last bit."""
    has_norm = False
    """Whether the metric is one that method "tree" takes."""
    scale_label = "distance"
    scales: Scales | None = None

    @abstractmethod
    def filler(self, columns: Indices) -> Filler: ...

    def reader(self, columns: Indices) -> Reader:
        return reader(self.filler(columns), len(columns))

    @cached_property
    def screening(self) -> Screening | None:
        return None

    @cached_property
    def kept(self) -> dict[str, Any]:
        """What the search for the function leaves for that of the edges."""
        return {}

    @cached_property
    def key_limit(self) -> float:
        """A key from which on every distance is above `max_scale`."""
        return self.key_above(self.max_scale)

    def key_above(self, length: float) -> float:
        """The least key whose distance is above `length`, or inf."""
        if self.form == Form.PLAIN or length == math.inf:
            return math.nextafter(length, math.inf)
        # Bisect over the float64 values, whose bit patterns rise with them.
        within, beyond = 0, int(np.float64(np.inf).view(np.int64))
        while beyond - within > 1:
            middle = (within + beyond) // 2
            if self.lengths(np.array([middle], np.int64).view(np.float64))[0] <= length:
                within = middle
            else:
                beyond = middle
        return float(np.int64(beyond).view(np.float64))

    def lengths(self, keys: Floats) -> Floats:
        """Turn contiguous keys into distances, in place."""
        if self.form != Form.PLAIN:
            keys_to_lengths(keys.reshape(-1), self.form, self.unit)
        return keys

    def distances_from(self, indices: ArrayLike) -> Floats:
        """The (k, n) distances from some points to all; inf above `max_scale`."""
        read = self.reader(np.arange(self.n, dtype=np.int32))
        rows = self.lengths(read(np.ascontiguousarray(indices, np.int32), self.n))
        rows[rows > self.max_scale] = np.inf
        return rows

    def threads_for(self, pairs: int, threads: int) -> int:
        """`threads`, or one where that many keys are too little work or the metric allows no more."""
        return threads if self.thread_safe and pairs * self.pair_cost >= _WORTH_THREADS_NS else 1

    def rows_per_task(self) -> int:
        """Enough rows to outweigh a task's overhead, and few enough for the cache and for Ctrl-C."""
        cost = self.pair_cost
        by_memory = max(8, 2**19 // max(self.n, 1), 32 if cost > 2 else 0)
        return max(1, min(64, by_memory, int(2e8 / (cost * max(self.n, 1)))))

    def describe(self) -> Metadata:
        """Metadata whose sketch is each point's distance to a few far-apart landmarks."""
        if self.n == 0:
            return Metadata(epsilon_label=self.scale_label)
        read = self.reader(np.arange(self.n, dtype=np.int32))
        sketch = np.empty((self.n, min(self.n, _SKETCH_LANDMARKS)))
        nearest = np.full(self.n, np.inf)
        for column in sketch.T:
            column[:] = self.lengths(read(np.array([nearest.argmax()], np.int32), self.n))[0]
            np.minimum(nearest, column, out=nearest)
        np.minimum(sketch, sketch.max(initial=0, where=sketch < np.inf), out=sketch)
        return Metadata(epsilon_label=self.scale_label, sketch=sketch, sketch_kind="projection")
