"""The one place that runs the recorder."""

from collections.abc import Callable
from typing import NamedTuple

from staircode._base.limits import MAX_STEPS
from staircode._base.progress import Progress
from staircode._core.ages import by_age, flip
from staircode._core.arrays import Floats, Indices, Steps
from staircode._errors import LimitError, Option, Phrase
from staircode._kernels.recorder import Recorder, TooManySteps

Feed = Callable[[Indices, Floats, Recorder, Progress], None]
"""(rows from old to young, their times, recorder, progress from 0 to 1): add the candidate edges."""


class Recording(NamedTuple):
    recorder: Recorder
    order: Indices
    descending: bool

    def steps(self) -> Steps:
        offsets, times, heights, conquerors, nearest, distances = self.recorder.finish(self.order)
        return Steps(offsets, times, heights, conquerors, self.order, self.descending, nearest, distances)


def record(feed: Feed, f: Floats, descending: bool, max_scale: float, progress: bool | None) -> Recording:
    """Record what the edges from `feed` do to the points, which have the values `f` by row."""
    order, times = by_age(flip(f, descending) + 0.0)  # adding turns a negative zero into zero
    recorder = Recorder(times, max_scale, MAX_STEPS)
    try:
        if len(order):
            with Progress("staircode", 1.0, progress) as bar:
                feed(order, times, recorder, bar)
    except TooManySteps:
        raise LimitError(
            f"the staircode has more steps than the limit of {MAX_STEPS:,}; round ",
            Phrase("f", "the function"),
            ", or lower ",
            Option("max_scale"),
        ) from None
    return Recording(recorder, order, descending)
