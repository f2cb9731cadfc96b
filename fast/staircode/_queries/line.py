"""Lines along which clusters only merge."""

import math
from typing import NamedTuple, TypedDict

from staircode._base.lazy import pickled_as
from staircode._core.ages import Values, flip
from staircode._core.numbers import number
from staircode._errors import InputError, Option
from staircode._queries.arguments import LARGEST

_SLOPE, _INTERCEPT, _SIGMA = Option("slope"), Option("intercept"), Option("sigma")


class KernelLine(TypedDict):
    """The `Line` of staircases.pxd."""

    vertical: bool
    slope: float
    intercept: float


@pickled_as("staircode._Line")
class Line(NamedTuple):
    """epsilon = slope * sigma + intercept in the user's units, or the vertical line at `sigma`.

    A *position* on the line is a time, or on a vertical line a scale. Positions always rise.
    """

    slope: float | None
    intercept: float | None
    sigma: float | None
    descending: bool

    def for_kernel(self) -> KernelLine:
        if self.sigma is not None:
            time = flip(self.sigma, self.descending)
            return {"vertical": True, "slope": 0.0, "intercept": min(time, LARGEST)}
        assert self.slope is not None
        assert self.intercept is not None
        return {"vertical": False, "slope": abs(self.slope), "intercept": self.intercept}

    def flip(self, values: Values) -> Values:
        """Positions in the user's units, or the reverse."""
        return flip(values, self.descending and self.sigma is None)

    def __str__(self) -> str:
        if self.sigma is not None:
            return f"sigma = {self.sigma:g}"
        return f"epsilon = {self.slope:g} * sigma + {self.intercept:g}".replace("+ -", "- ")


def checked_line(slope: float | None, intercept: float | None, sigma: float | None, descending: bool) -> Line:
    if sigma is not None:
        if slope is not None or intercept is not None:
            raise InputError(
                "pass ", _SLOPE, " and ", _INTERCEPT, ", or ", _SIGMA, " for a vertical slice, but not both"
            )
        return Line(None, None, number(sigma, "sigma"), descending)
    if slope is None or intercept is None:
        raise InputError(
            "a line needs both ", _SLOPE, " and ", _INTERCEPT, "; pass neither for the default line"
        )
    slope, intercept = number(slope, "slope"), number(intercept, "intercept")
    if math.isinf(slope):
        raise InputError(_SLOPE, " is infinite; pass ", _SIGMA, " for a vertical slice")
    if math.isinf(intercept):
        raise InputError(_INTERCEPT, " is infinite; it must be finite")
    if slope < 0 and not descending:
        raise InputError(
            _SLOPE,
            f" {slope:g} is negative, so clusters would split along the line; pass a slope of 0 or "
            "more, or compute with ",
            Option("descending", True),
            " if large values are the old ones",
        )
    if slope > 0 and descending:
        raise InputError(
            _SLOPE,
            f" {slope:g} is positive, but this staircode is descending: epsilon must grow as sigma "
            f"falls, or clusters would split along the line; pass a slope of 0 or less, such as {-slope:g}",
        )
    return Line(slope, intercept, None, descending)
