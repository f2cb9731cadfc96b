"""The coefficient fields: the rationals and GF(p)."""

from dataclasses import dataclass
from fractions import Fraction

from staircode._base.lazy import pickled_as

Coefficient = int | Fraction


@pickled_as("staircode._Field")
@dataclass(frozen=True)
class Field:
    """Exact arithmetic. Rationals stay integers for as long as they can, which is nearly always."""

    characteristic: int

    def __str__(self) -> str:
        return f"GF({self.characteristic})" if self.characteristic else "Q"

    def reduce(self, value: Coefficient) -> Coefficient:
        return value % self.characteristic if self.characteristic else value

    def inverse(self, value: Coefficient) -> Coefficient:
        if self.characteristic:
            return pow(int(value), -1, self.characteristic)
        return value if abs(value) == 1 else 1 / Fraction(value)
