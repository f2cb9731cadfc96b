"""The steps with the points numbered by age, so that older means smaller."""

from typing import NamedTuple

import numpy as np

from staircode._base.lazy import pickled_as
from staircode._core.ages import ages_of, flip
from staircode._core.arrays import Floats, Indices, Offsets, Steps
from staircode._queries.renumbering import restrict


@pickled_as("staircode._AgedSteps")
class AgedSteps(NamedTuple):
    """Like `Steps`, but point 0 is the oldest. Conquerors and owners are numbered by age too."""

    offsets: Offsets
    times: Floats
    heights: Floats
    conquerors: Indices
    owners: Indices
    """The point of each step."""
    rows: Indices
    """The user's row of each point."""
    ages: Indices
    """The number of each of the user's rows."""
    descending: bool

    def sigma(self, time: float) -> float:
        return flip(time, self.descending)

    def staircase(self, point: int) -> tuple[tuple[float, float], ...]:
        """The (time, height) steps of a point."""
        own = slice(self.offsets[point], self.offsets[point + 1])
        return tuple(zip(self.times[own].tolist(), self.heights[own].tolist(), strict=True))

    def in_user_units(self, steps: tuple[tuple[float, float], ...]) -> tuple[tuple[float, float], ...]:
        return tuple((self.sigma(time), height) for time, height in steps)


def numbered_by_age(steps: Steps) -> AgedSteps:
    offsets, times, heights, conquerors, points, descending = restrict(steps, steps.order)[:6]
    owners = np.repeat(points, np.diff(offsets))
    return AgedSteps(
        offsets, times, heights, conquerors, owners, steps.order, ages_of(steps.order), descending
    )
