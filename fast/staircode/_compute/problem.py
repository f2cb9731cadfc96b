"""A space with the values of its function, and the way from there to a staircode."""

import math
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple

from staircode._base.threads import thread_count
from staircode._core.arrays import Floats, Metadata, Steps
from staircode._core.choices import descends
from staircode._core.numbers import count
from staircode._errors import InputError, Option
from staircode._methods import choose
from staircode._methods.all_pairs import FEW_POINTS
from staircode._methods.recording import Recording, record
from staircode._methods.two_scales import joined
from staircode._neighbours.functions import NEIGHBOURS, built_in
from staircode._spaces import Metric, Parameters, Space
from staircode._spaces.validation import check_descending, check_space, checked_bandwidth
from staircode._staircode import Staircode


class Problem(NamedTuple):
    """A validated augmented space."""

    space: Space
    f: Floats
    descending: bool
    metadata: Metadata

    def solve(
        self, method: str = "auto", n_jobs: int | None = None, progress: bool | None = None
    ) -> Staircode:
        return Staircode(self.steps(method, n_jobs, progress), self.metadata)

    def steps(self, method: str, n_jobs: int | None, progress: bool | None) -> Steps:
        if not (scales := self.space.scales) or method == "paper":
            return self.record(method, n_jobs, progress).steps()
        fine = self._replace(space=scales.fine).steps(method, n_jobs, progress)
        if self.space.max_scale <= scales.border:
            return fine
        return joined(self._replace(space=scales.coarse).steps(method, n_jobs, progress), fine)

    def record(self, method: str, n_jobs: int | None, progress: bool | None) -> Recording:
        run, threads = choose(method, self.space), thread_count(n_jobs, self.space.n <= FEW_POINTS)
        return record(
            lambda order, _, recorder, bar: run(self.space, order, recorder, threads, bar),
            self.f,
            self.descending,
            self.space.max_scale,
            progress,
        )


def prepare(
    data: Any,
    f: Any = None,
    metric: Metric = "euclidean",
    descending: bool | None = None,
    max_scale: float = math.inf,
    n_jobs: int | None = None,
    columns: Sequence[Hashable] | None = None,
    names: Any = None,
    progress: bool | None = None,
    *,
    metric_params: Parameters | None = None,
    n_neighbors: int | None = None,
    bandwidth: float | None = None,
) -> Problem:
    """Validate the arguments of `compute`, and compute f if it is not given."""
    check_descending(descending)
    space, f, label, names = check_space(data, f, metric, max_scale, n_jobs, columns, names, metric_params)
    name = f if isinstance(f, str) else None
    descending = descends(name, descending)
    if bandwidth is not None:
        bandwidth = checked_bandwidth(bandwidth)
        if name != "density":
            raise InputError(Option("bandwidth"), " applies only to ", Option("f", "density"))
    k = NEIGHBOURS if n_neighbors is None else count(n_neighbors, "n_neighbors", 1)
    if isinstance(f, str):
        f = built_in(f, space, thread_count(n_jobs, space.n <= FEW_POINTS), progress, k, bandwidth)
    metadata = space.describe()
    if names is not None or label:
        metadata = metadata._replace(names=names, sigma_label=label or metadata.sigma_label)
    return Problem(space, f, descending, metadata)
